#include "bindings/vm.h"

#include <lualib.h>
#include <stdlib.h>

#include "bindings/builtin.h"
#include "bindings/natives/stack.h"
#include "core/nearest.h"

/* The heap, as a percentage of what is live, at which a collection starts. Each point costs a busy stb about 6 kB,
 * and Lua's own is 200. From 124 down to this, a frame takes 3 % more instructions. */
enum { COLLECTOR_PAUSE = 112 };

struct vm *vm_of(lua_State *lua) {
    return CONTAINER_OF(budget_of(lua), struct vm, budget);
}

char *vm_hold_text(lua_State *lua, char *text) {
    struct vm *vm = vm_of(lua);
    free(vm->held_text);
    vm->held_text = text;
    return text;
}

json_t *vm_hold_value(lua_State *lua, json_t *value) {
    struct vm *vm = vm_of(lua);
    json_decref(vm->held_value);
    vm->held_value = value;
    return value;
}

static int load_module(lua_State *lua) {
    const char *name = lua_pushfstring(lua, "bindings/lua/%s.lua", lua_tostring(lua, 1));
    if (builtin_load(lua, name) != LUA_OK)
        return lua_error(lua);
    lua_call(lua, 0, 1);
    return 1;
}

static int require(lua_State *lua) {
    luaL_requiref(lua, luaL_checkstring(lua, 1), load_module, 0);
    return 1;
}

void vm_push_field(lua_State *lua, const char *module, const char *field) {
    luaL_requiref(lua, module, load_module, 0);
    lua_getfield(lua, -1, field);
    lua_remove(lua, -2);
}

void vm_add_natives(lua_State *lua, const luaL_Reg *functions) {
    luaL_getsubtable(lua, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    luaL_getsubtable(lua, -1, "native");
    luaL_setfuncs(lua, functions, 0);
    lua_pop(lua, 2);
}

static int call_upvalue(lua_State *lua) {
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, lua_gettop(lua) - 1, LUA_MULTRET);
    return lua_gettop(lua);
}

/* keep_caller(f): f behind a C function. A tail call to a Lua function drops the caller from the stack, so an error
 * could not name the caller's line. A tail call to a C function does not. */
static int keep_caller(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushcclosure(lua, call_upvalue, 1);
    return 1;
}

/* nearest(wrong, names): the nearest in the list, and the hint of nearest.h. */
static int nearest(lua_State *lua) {
    struct nearest search = {.wrong = luaL_checkstring(lua, 1)};
    luaL_checktype(lua, 2, LUA_TTABLE);
    for (int i = 1; lua_rawgeti(lua, 2, i) != LUA_TNIL; i++) {
        if (lua_type(lua, -1) == LUA_TSTRING)
            nearest_offer(&search, lua_tostring(lua, -1));
        lua_pop(lua, 1);
    }
    lua_pushstring(lua, search.best);
    lua_pushstring(lua, nearest_hint(&search).text);
    return 2;
}

static int open_libraries(lua_State *lua) {
    static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},       {LUA_COLIBNAME, luaopen_coroutine},
                                         {LUA_TABLIBNAME, luaopen_table}, {LUA_STRLIBNAME, luaopen_string},
                                         {LUA_MATHLIBNAME, luaopen_math}, {LUA_UTF8LIBNAME, luaopen_utf8},
                                         {LUA_OSLIBNAME, luaopen_os},     {LUA_DBLIBNAME, luaopen_debug}};
    lua_gc(lua, LUA_GCINC, COLLECTOR_PAUSE, 0, 0);
    for (int i = 0; i < LENGTH(libraries); i++)
        luaL_requiref(lua, libraries[i].name, libraries[i].func, 1);
    lua_register(lua, "require", require);
    vm_add_natives(lua, (const luaL_Reg[]){{"keep_caller", keep_caller}, {"nearest", nearest}, {NULL, NULL}});
    vm_add_natives(lua, budget_natives);
    vm_add_natives(lua, builtin_natives);
    vm_add_natives(lua, stack_natives);
    return 0;
}

bool vm_open(struct vm *vm, struct limits limits, const char *stock_dir, void *owner, struct error *error) {
    *vm = (struct vm){.owner = owner, .stock_dir = stock_dir};
    vm->files = json_object();
    vm->lua = budget_new_state(&vm->budget, limits);
    if (!vm->files || !vm->lua)
        return error_no_memory(error);
    return vm_call(vm, open_libraries, NULL, error);
}

void vm_close(struct vm *vm) {
    budget_close_state(&vm->budget);
    free(vm->held_text);
    json_decref(vm->held_value);
    json_decref(vm->files);
    *vm = (struct vm){0};
}

void *vm_argument(lua_State *lua) {
    return lua_touserdata(lua, 1);
}

bool vm_call(struct vm *vm, lua_CFunction function, void *argument, struct error *error) {
    lua_State *lua = vm->lua;
    budget_restart(&vm->budget);
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, argument);
    int status = lua_pcall(lua, 1, 0, 0);
    vm_hold_text(lua, NULL);
    vm_hold_value(lua, NULL);
    if (status == LUA_OK)
        return true;
    if (status == LUA_ERRMEM)
        error_no_memory(error);
    else
        error_set(error, "%s", lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "an error with no message");
    lua_pop(lua, 1);
    return false;
}
