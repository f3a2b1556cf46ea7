#include "bindings/natives/recording.h"

#include <string.h>

enum { STROKES_MAX = 2048 };

/* A frame with too many strokes is simply not recorded. */
bool paint(struct scene *scene, struct stroke stroke) {
    if (scene->is_recording)
        scene->is_recording = buffer_length(&scene->strokes) < STROKES_MAX * sizeof stroke &&
                              buffer_append(&scene->strokes, (const char *)&stroke, sizeof stroke);
    return stroke_apply(scene->context->compositor, &stroke);
}

/* record_strokes(): starts to keep what is drawn. */
static int record_strokes(lua_State *lua) {
    struct scene *scene = scene_of(lua);
    buffer_finish(&scene->strokes);
    scene->is_recording = true;
    return 0;
}

/* take_strokes(): stops that, and returns them as a string, or nil if they were too many. */
static int take_strokes(lua_State *lua) {
    struct scene *scene = scene_of(lua);
    bool is_whole = scene->is_recording;
    scene->is_recording = false;
    if (is_whole)
        lua_pushlstring(lua, scene->strokes.bytes, buffer_length(&scene->strokes));
    buffer_finish(&scene->strokes);
    return is_whole;
}

/* play_strokes(strokes): draws them again. Returns false if their widgets would now have drawn something else. */
static int play_strokes(lua_State *lua) {
    struct compositor *compositor = scene_of(lua)->context->compositor;
    size_t size = 0;
    const char *strokes = luaL_checklstring(lua, 1, &size);
    bool holds = true;
    for (struct stroke stroke; holds && size >= sizeof stroke; strokes += sizeof stroke, size -= sizeof stroke) {
        memcpy(&stroke, strokes, sizeof stroke);
        holds = stroke_apply(compositor, &stroke);
    }
    lua_pushboolean(lua, holds);
    return 1;
}

const luaL_Reg recording_natives[] = {
    {"record_strokes", record_strokes}, {"take_strokes", take_strokes}, {"play_strokes", play_strokes}, {NULL, NULL}};
