/* Between scene.c and the C functions that its runtime calls. */
#pragma once

#include "bindings/scene.h"
#include "bindings/vm.h"

struct scene {
    struct vm vm;
    const struct scene_host *host;
    struct font font;          /* the scene's own characters */
    const struct panel *panel; /* while it is being drawn */
    struct timer timer;        /* for the soonest of the Lua timers */
    struct source *sources;
};

/* For a call into Lua that nobody waits for: an error is reported, and the scene goes on. */
void scene_call(struct scene *scene, lua_CFunction function, void *argument);

void sources_close_all(struct scene *scene);

static inline struct scene *scene_of(lua_State *lua) {
    return vm_of(lua)->owner;
}

extern const luaL_Reg canvas_natives[], host_natives[], source_natives[];
