/* The inside of a scene, which scene.c shares with the natives: the C functions that the Lua runtime calls. */
#pragma once

#include "bindings/context.h"
#include "bindings/vm.h"
#include "core/buffer.h"
#include "sys/stragglers.h"

struct scene {
    struct vm vm;
    const struct scene_context *context;
    struct scene_listener listener;
    struct claims *claims;     /* NULL unless it is a feed */
    json_t *wanted_feeds;      /* NULL until it asks for one */
    struct font font;          /* the scene's own characters */
    const struct panel *panel; /* while it is being drawn */
    struct buffer strokes;     /* those since the last take_strokes(), while is_recording */
    bool is_recording;
    struct timer timer; /* for the soonest of the Lua timers */
    struct source *sources;
    struct stragglers stragglers;
};

static inline struct scene *scene_of(lua_State *lua) {
    return vm_of(lua)->owner;
}

/* Calls into Lua where nobody waits for the result: an error is reported, and the scene goes on. */
void scene_call(struct scene *scene, lua_CFunction function, void *argument);
