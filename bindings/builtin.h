/* The Lua files that are compiled in: the runtime, the stock widgets, scenes and feeds, and the panels' descriptions.
 * All but the descriptions may be bytecode (cmake/precompile.cmake). No other file is ever loaded as bytecode. */
#pragma once

#include <lauxlib.h>

/* As luaL_loadbuffer(), for the file that has this path in the source tree. It is an error if there is none. The
 * chunk's name is "=" and the path for a file of the runtime, and "@" and the path for any other. */
int builtin_load(lua_State *lua, const char *path);

extern const luaL_Reg builtin_natives[];
