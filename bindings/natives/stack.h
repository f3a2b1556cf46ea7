/* What the runtime reads from Lua's stack too often to ask debug.getinfo, which makes a table for each level. */
#pragma once

#include <lauxlib.h>

extern const luaL_Reg stack_natives[];
