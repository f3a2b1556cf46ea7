#include "bindings/budget.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bindings/slowness.h"
#include "sys/clock.h"

/* The hook runs after this many instructions, which is few enough to catch a loop around a slow library call in time.
 */
enum { HOOK_INSTRUCTIONS = 200 };

/* Past the limit of memory it is the hook that raises the error, because that error can name a line. The allocator
 * refuses memory only at this many times the limit. */
enum { REFUSAL_FACTOR = 3 };

/* An error inside our own runtime could leave one of its tables half changed. So after an overrun there, the hook waits
 * for up to this many instructions for users' code to run again. */
enum { RUNTIME_INSTRUCTIONS = 100000 };

/* Past this many widgets in one frame, the one that draws them is stopped too. */
enum { RESTARTS_MAX = 8 };

/* Code that passed the limit of memory may keep what it took. The rest of the scene must go on, so it is allowed this
 * much on top. */
#define MEMORY_GRACE ((size_t)512 << 10)

struct budget *budget_of(lua_State *lua) {
    void *budget = NULL;
    lua_getallocf(lua, &budget);
    return budget;
}

/* The limit is on processor time, so that a busy machine does not stop a scene. Reading that clock costs a system call,
 * so it is read only when the coarse clock has moved on. Most calls into Lua end before it does. */
static bool is_over_time(struct budget *budget) {
    int64_t coarse = read_clock(CLOCK_MONOTONIC_COARSE);
    if (coarse == budget->last_look)
        return false;
    budget->last_look = coarse;
    int64_t used = read_clock(CLOCK_THREAD_CPUTIME_ID);
    if (!budget->started)
        budget->started = used;
    int64_t taken = used - budget->started;
    if (taken <= budget->limits.time)
        return false;
    if (!budget->slowness)
        budget->slowness = slowness_measure();
    return taken > budget->limits.time * budget->slowness;
}

static bool is_over_memory(struct budget *budget, lua_State *lua) {
    if (budget->memory > budget->memory_allowed)
        lua_gc(lua, LUA_GCCOLLECT);
    return budget->memory > budget->memory_allowed;
}

bool budget_is_runtime(const lua_Debug *function) {
    static const char prefix[] = "=bindings/lua/";
    return !strncmp(function->source, prefix, sizeof prefix - 1);
}

static bool is_in_runtime(lua_State *lua, lua_Debug *event) {
    return lua_getinfo(lua, "S", event) && budget_is_runtime(event);
}

static void push_time_message(const struct budget *budget, lua_State *lua) {
    char allowance[48] = "";
    if (budget->slowness > 1)
        snprintf(allowance, sizeof allowance, ", times %d for this slow processor", budget->slowness);
    lua_pushfstring(lua, "stopped after running for %s, the limit%s (an endless loop? --lua-time raises it)",
                    duration_format(budget->limits.time).text, allowance);
}

static void raise_overrun(struct budget *budget, lua_State *lua) {
    budget->raised = true;
    luaL_where(lua, 0);
    if (budget->overrun == OVERRUN_TIME)
        push_time_message(budget, lua);
    else
        lua_pushfstring(lua,
                        "stopped at %d MiB of memory, the limit (endless growth or recursion? --lua-memory raises it)",
                        (int)(budget->limits.memory >> 20));
    lua_concat(lua, 2);
    lua_error(lua);
}

/* After an overrun the hook runs at every instruction and raises the error again, so that no pcall can swallow it. */
static int hook_period(const struct budget *budget) {
    return budget->overrun == OVERRUN_NONE ? HOOK_INSTRUCTIONS : 1;
}

static void hook(lua_State *lua, lua_Debug *event) {
    struct budget *budget = budget_of(lua);
    if (budget->overrun == OVERRUN_NONE && is_over_memory(budget, lua))
        budget->overrun = OVERRUN_MEMORY;
    if (budget->overrun == OVERRUN_NONE && is_over_time(budget))
        budget->overrun = OVERRUN_TIME;
    if (lua_gethookcount(lua) != hook_period(budget))
        lua_sethook(lua, hook, LUA_MASKCOUNT, hook_period(budget));
    if (budget->overrun == OVERRUN_NONE)
        return;
    /* This may be a coroutine, and the main thread has a hook of its own. */
    lua_sethook(budget->lua, hook, LUA_MASKCOUNT, 1);
    if (is_in_runtime(lua, event) && budget->instructions_since_overrun < RUNTIME_INSTRUCTIONS)
        budget->instructions_since_overrun++;
    else
        raise_overrun(budget, lua);
}

static void *allocate(void *data, void *block, size_t old_size, size_t size) {
    struct budget *budget = data;
    size_t before = block ? old_size : 0;
    if (!size) {
        pool_free(&budget->pool, block, before);
        budget->memory -= before;
        return NULL;
    }
    size_t ceiling = budget->limits.memory * REFUSAL_FACTOR;
    size_t room = ceiling - MIN(budget->memory, ceiling);
    if (size > before && size - before > room)
        return NULL;
    block = pool_resize(&budget->pool, block, before, size);
    if (!block)
        return NULL;
    budget->memory += size - before;
    if (budget->memory > budget->memory_allowed && budget->lua)
        lua_sethook(budget->lua, hook, LUA_MASKCOUNT, 1);
    return block;
}

lua_State *budget_new_state(struct budget *budget, struct limits limits) {
    bool has_own_time = limits.time > 0;
    if (!has_own_time)
        limits.time = LIMITS_TIME_DEFAULT;
    if (!limits.memory)
        limits.memory = LIMITS_MEMORY_DEFAULT;
    limits.memory = CLAMP(limits.memory, LIMITS_MEMORY_MIN, LIMITS_MEMORY_MAX);
    *budget = (struct budget){.limits = limits, .slowness = has_own_time ? 1 : 0, .memory_allowed = limits.memory};
    pool_init(&budget->pool);
    budget->lua = lua_newstate(allocate, budget);
    return budget->lua;
}

void budget_close_state(struct budget *budget) {
    if (budget->lua)
        lua_close(budget->lua);
    pool_finish(&budget->pool);
}

void budget_restart(struct budget *budget) {
    if (budget->overrun == OVERRUN_MEMORY && budget->raised) {
        lua_gc(budget->lua, LUA_GCCOLLECT);
        budget->memory_allowed = MAX(budget->limits.memory, budget->memory + MEMORY_GRACE);
    }
    budget->overrun = OVERRUN_NONE;
    budget->raised = false;
    budget->instructions_since_overrun = 0;
    budget->started = 0;
    budget->last_look = read_clock(CLOCK_MONOTONIC_COARSE);
    lua_sethook(budget->lua, hook, LUA_MASKCOUNT, HOOK_INSTRUCTIONS);
}

/* Compiling is most of a load, and its time is bounded by the file's size. If it counted, a slow box could not start.
 */
int budget_compile(lua_State *lua, const char *text, size_t size, const char *name) {
    struct budget *budget = budget_of(lua);
    int64_t before = read_clock(CLOCK_THREAD_CPUTIME_ID);
    int status = luaL_loadbufferx(lua, text, size, name, "t");
    if (budget->started)
        budget->started += read_clock(CLOCK_THREAD_CPUTIME_ID) - before;
    return status;
}

/* compile(text, name, globals): as load(), for files. */
static int compile(lua_State *lua) {
    size_t size = 0;
    const char *text = luaL_checklstring(lua, 1, &size);
    if (budget_compile(lua, text, size, luaL_checkstring(lua, 2)) != LUA_OK) {
        lua_pushnil(lua);
        lua_insert(lua, -2);
        return 2;
    }
    lua_pushvalue(lua, 3);
    lua_setupvalue(lua, -2, 1);
    return 1;
}

/* The runtime's message handler runs with no hook, or it would be stopped in its turn. */
static int handle_error(lua_State *lua) {
    struct budget *budget = budget_of(lua);
    size_t allowed = budget->memory_allowed;
    budget->memory_allowed = SIZE_MAX;
    lua_sethook(lua, NULL, 0, 0);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_pcall(lua, 1, 1, 0);
    budget->memory_allowed = allowed;
    lua_sethook(lua, hook, LUA_MASKCOUNT, hook_period(budget));
    return 1;
}

/* handler(f): f as a message handler for protect(). */
static int make_handler(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushcclosure(lua, handle_error, 1);
    return 1;
}

/* protect(handler, f, ...): true and the results, or false, the error and whether a limit was passed. The caller then
 * goes on with a new budget. */
static int protect(lua_State *lua) {
    struct budget *budget = budget_of(lua);
    if (!budget->depth)
        budget->restarts = 0;
    budget->depth++;
    int status = lua_pcall(lua, lua_gettop(lua) - 2, LUA_MULTRET, 1);
    budget->depth--;
    luaL_checkstack(lua, 2, NULL);
    lua_pushboolean(lua, status == LUA_OK);
    lua_replace(lua, 1);
    if (status == LUA_OK)
        return lua_gettop(lua);
    if (status == LUA_ERRMEM) {
        budget->overrun = OVERRUN_MEMORY;
        budget->raised = true;
    }
    lua_pushboolean(lua, budget->overrun != OVERRUN_NONE);
    if (budget->overrun != OVERRUN_NONE && (!budget->depth || budget->restarts < RESTARTS_MAX)) {
        budget->restarts++;
        budget_restart(budget);
    }
    return 3;
}

static int memory_limit(lua_State *lua) {
    lua_pushinteger(lua, (lua_Integer)budget_of(lua)->limits.memory);
    return 1;
}

static int call_unless_over(lua_State *lua) {
    if (budget_of(lua)->overrun == OVERRUN_NONE) {
        lua_pushvalue(lua, lua_upvalueindex(1));
        lua_insert(lua, 1);
        lua_call(lua, 1, 1);
    }
    return 1;
}

/* unless_over(f): a user's message handler, which is skipped once a limit is passed. Lua switches hooks off while it
 * handles an error that a hook raised, so nothing could stop a loop in such a handler. */
static int unless_over(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushcclosure(lua, call_unless_over, 1);
    return 1;
}

const luaL_Reg budget_natives[] = {{"compile", compile},         {"handler", make_handler},      {"protect", protect},
                                   {"unless_over", unless_over}, {"memory_limit", memory_limit}, {NULL, NULL}};
