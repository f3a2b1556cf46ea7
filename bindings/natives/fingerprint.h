/* A hash of all the Lua data that some functions can reach, by which a change of any variable is noticed. */
#pragma once

#include <lauxlib.h>

extern const luaL_Reg fingerprint_natives[];
