/* Stops Lua that runs too long or takes too much memory. sandbox.lua closes the ways round the hook that does it. */
#pragma once

#include <lauxlib.h>

#include "bindings/limits.h"
#include "bindings/pool.h"

/* What one Lua state has used. Its fields are private, but for `lua`. */
struct budget {
    lua_State *lua;
    struct limits limits;
    int slowness; /* what the limit of time is multiplied by; 0 until the default limit is first reached */
    struct pool pool;
    size_t memory, memory_allowed;
    int64_t started;   /* the thread's processor time when the hook first looked in this call; 0 until then */
    int64_t last_look; /* the coarse clock at the hook's last look */
    enum { OVERRUN_NONE, OVERRUN_TIME, OVERRUN_MEMORY } overrun;
    int instructions_since_overrun;
    bool raised;  /* the overrun has become a Lua error */
    int depth;    /* of calls to protect() */
    int restarts; /* new budgets that were given within the outermost of those */
};

/* Makes a Lua state that the budget watches over, or returns NULL. The budget must stay where it is. Close it
 * even if this fails. */
lua_State *budget_new_state(struct budget *budget, struct limits limits);
void budget_close_state(struct budget *budget);

struct budget *budget_of(lua_State *lua);

/* Gives the next call into Lua its full time. */
void budget_restart(struct budget *budget);

/* As luaL_loadbuffer(), for source text only. The time that it takes does not count. */
int budget_compile(lua_State *lua, const char *text, size_t size, const char *name);

extern const luaL_Reg budget_natives[];

/* Whether a function, for which lua_getinfo() has had the option S, is the runtime's own. */
bool budget_is_runtime(const lua_Debug *function);
