/* A scene: one Lua state that runs a scene file and draws it on every panel. All that it starts ends with it.
 *
 * A feed runs in the same way. It has claims, which take what it sets, and it is never drawn. */
#pragma once

#include "bindings/context.h"

#define NO_WAKE INT64_MAX

enum scene_origin {
    SCENE_ANY,   /* a file, or a name */
    SCENE_NAMED, /* only a stock scene, or one in the scene folders */
    SCENE_ERROR, /* the name is a message to show */
};

/* With claims, it is a feed. */
struct scene *scene_create(const struct scene_context *context, struct scene_listener listener, struct claims *claims,
                           struct error *error);
void scene_destroy(struct scene *scene);

/* Runs the scene file, once. The notifications of `former`, which may be NULL, carry over, and so does its widgets'
 * memory if `is_reload`. `former` is not changed. The error's code is ENOENT if there is no such scene. */
bool scene_load(struct scene *scene, const char *name, enum scene_origin origin, struct scene *former, bool is_reload,
                struct error *error);

/* Runs a feed's file, once. The source is a stock feed's name or a path. The error's code is as for a scene. */
bool scene_load_feed(struct scene *scene, const char *source, struct error *error);

/* The sources of the feeds that the scene has asked for, as a list; or NULL. */
json_t *scene_wanted_feeds(const struct scene *scene);

/* Every path that the scene read or looked for, as a file set of watcher.h. */
json_t *scene_files(const struct scene *scene);

const struct font *scene_font(const struct scene *scene);

/* Passes on what was pending in the state, and marks the events that the scene takes. Returns a bit for each panel
 * that must be drawn again. */
uint64_t scene_deliver(struct scene *scene, const struct pending *pending);

/* When a frame will next change by itself, on each of the loop's clocks, or NO_WAKE. */
struct wake {
    int64_t at, at_wall;
};

/* False if there is no frame, which has been reported. `is_only_due` says that the frame's time has come, and that
 * nothing else calls for it. */
bool scene_draw(struct scene *scene, int panel, bool is_only_due, struct frame *frame, struct wake *wake);

/* Draws the scene, and whatever covers it, only to see whether that reports an error. */
void scene_draw_trial(struct scene *scene, int panel);

/* False if the scene has no farewell. */
bool scene_draw_farewell(struct scene *scene, int panel, struct frame *frame);
