/* Keeps the strokes of a frame while replay.lua asks for them, and draws them again. */
#pragma once

#include "bindings/natives/scene_data.h"
#include "core/strokes.h"

extern const luaL_Reg recording_natives[];

/* Applies a stroke, and keeps it if the frame is being recorded. Returns what stroke_apply() does. */
bool paint(struct scene *scene, struct stroke stroke);
