#include "bindings/builtin.h"

#include <string.h>

#include "bindings/budget.h"
#include "core/asset.h"

extern const struct asset bindings_lua[], hw_panels[];

static const struct asset *const collections[] = {bindings_lua, hw_panels};

static const struct asset *find(const char *path) {
    for (int i = 0; i < LENGTH(collections); i++)
        for (const struct asset *file = collections[i]; file->name; file++)
            if (strcmp(file->name, path) == 0)
                return file;
    return NULL;
}

static bool is_bytecode(const struct asset *file) {
    return file->data[0] == LUA_SIGNATURE[0];
}

int builtin_load(lua_State *lua, const char *path) {
    static const char runtime[] = "bindings/lua/";
    const struct asset *file = find(path);
    if (!file)
        return luaL_error(lua, "%s is not built in", path);
    if (is_bytecode(file))
        return luaL_loadbufferx(lua, file->data, file->size, path, "b");
    bool is_runtime = strncmp(path, runtime, sizeof runtime - 1) == 0;
    int status = budget_compile(lua, file->data, file->size, lua_pushfstring(lua, is_runtime ? "=%s" : "@%s", path));
    lua_remove(lua, -2);
    return status;
}

/* load_builtin(path, globals): the file, as a function. */
static int load_builtin(lua_State *lua) {
    if (builtin_load(lua, luaL_checkstring(lua, 1)) != LUA_OK)
        return lua_error(lua);
    lua_pushvalue(lua, 2);
    lua_setupvalue(lua, -2, 1);
    return 1;
}

static int is_builtin(lua_State *lua) {
    lua_pushboolean(lua, find(luaL_checkstring(lua, 1)) != NULL);
    return 1;
}

/* builtin_text(path): a file's source, or nil if that is not compiled in. */
static int builtin_text(lua_State *lua) {
    const struct asset *file = find(luaL_checkstring(lua, 1));
    if (!file || is_bytecode(file))
        return 0;
    lua_pushlstring(lua, file->data, file->size);
    return 1;
}

/* builtin_paths(): the paths of all the files, as the keys of a table. */
static int builtin_paths(lua_State *lua) {
    lua_newtable(lua);
    for (int i = 0; i < LENGTH(collections); i++) {
        for (const struct asset *file = collections[i]; file->name; file++) {
            lua_pushboolean(lua, true);
            lua_setfield(lua, -2, file->name);
        }
    }
    return 1;
}

const luaL_Reg builtin_natives[] = {{"load_builtin", load_builtin},
                                    {"is_builtin", is_builtin},
                                    {"builtin_text", builtin_text},
                                    {"builtin_paths", builtin_paths},
                                    {NULL, NULL}};
