/* What a scene runs in: the things that it shares with its owner, and that outlive it. */
#pragma once

#include "bindings/limits.h"
#include "core/arbiter.h"
#include "core/compositor.h"
#include "core/log.h"
#include "core/state.h"
#include "core/warnings.h"
#include "hw/panel.h"
#include "sys/watcher.h"

/* A screen that another program has laid out, and that covers the scene unless the scene gives it a place. */
struct client_screen {
    const char *name; /* of the widget and of the canvas method that draw it */
    /* Whether a screen is up. Unless the compositor is NULL, this also draws it on the top layer. The function is NULL
     * while no server for such programs runs. */
    bool (*draw)(void *data, struct compositor *compositor);
    void *data;
};

struct scene_context {
    struct loop *loop;
    struct state *state;
    struct keeper *keeper;
    const struct log *log;
    struct warnings *warnings; /* a scene is the owner of its own */
    const struct font *font;
    struct compositor *compositor;
    struct watcher *watcher;
    const struct panel *panels[PANELS_MAX];
    int panel_count;
    const char *const *widget_dirs; /* ends with NULL; may be NULL */
    const char *const *scene_dirs;  /* likewise */
    const char *stock_dir;          /* a source tree whose widgets/ and scripts/ replace the built-in ones, or NULL */
    struct limits limits;
    struct client_screen client_screen;
    json_t *feed_names; /* a list, of the feeds that run now; may be NULL */
    int clock_changes;  /* how often the date has been set, or the time zone */

    void (*ask_for_delivery)(void *data); /* the scene wants a scene_deliver() soon */
    void *data;
};

/* What a scene tells its owner. */
struct scene_listener {
    void (*on_error)(void *data, const char *message);          /* a Lua error that the scene survives */
    void (*on_repeated_error)(void *data, const char *message); /* one that is not to be logged again */
    void (*on_files)(void *data);                               /* scene_files() has grown since the load */
    void *data;
};
