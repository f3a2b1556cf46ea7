/* Spelling a text for a panel, and counting the slots that it needs. */
#pragma once

#include "bindings/natives/scene_data.h"

extern const luaL_Reg spelling_natives[];
