/* run_lua SCRIPT [ARGUMENT]...: the least of a Lua interpreter, so that a native build needs only Lua's library. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>

int main(int count, char **words) {
    lua_State *lua = luaL_newstate();
    if (!lua || count < 2)
        return 2;
    luaL_openlibs(lua);
    int status = luaL_loadfile(lua, words[1]);
    if (status == LUA_OK) {
        luaL_checkstack(lua, count, NULL);
        for (int i = 2; i < count; i++)
            lua_pushstring(lua, words[i]);
        status = lua_pcall(lua, count - 2, 0, 0);
    }
    if (status != LUA_OK)
        fprintf(stderr, "%s\n", lua_tostring(lua, -1));
    lua_close(lua);
    return status != LUA_OK;
}
