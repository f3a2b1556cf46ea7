#include "bindings/natives/stack.h"

#include <stdbool.h>

static bool is_users_file(lua_State *lua) {
    bool has_text = lua_getfield(lua, -1, "user_text") != LUA_TNIL;
    lua_pop(lua, 1);
    return has_text;
}

/* caller(known_files, levels): the file and the line for errors.caller(), or nothing. */
static int caller(lua_State *lua) {
    lua_Integer levels = luaL_checkinteger(lua, 2);
    lua_settop(lua, 1);
    lua_Debug call;
    for (int level = 1; level <= levels && lua_getstack(lua, level, &call); level++) {
        lua_getinfo(lua, "S", &call);
        if (call.source[0] != '@') /* C or the runtime */
            continue;
        bool is_known = lua_getfield(lua, 1, call.source) == LUA_TTABLE;
        bool is_users = is_known && is_users_file(lua);
        bool is_first = is_known && lua_gettop(lua) == 2;
        if (!is_users && !is_first) {
            lua_pop(lua, 1);
            continue;
        }
        lua_getinfo(lua, "l", &call);
        lua_pushinteger(lua, call.currentline);
        if (is_users)
            return 2;
    }
    return lua_gettop(lua) - 1;
}

const luaL_Reg stack_natives[] = {{"caller", caller}, {NULL, NULL}};
