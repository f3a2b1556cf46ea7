/* vfd.decode and vfd.dvb. */
#pragma once

#include <lauxlib.h>

extern const luaL_Reg charsets_natives[];
