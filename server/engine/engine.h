/* The engine joins the state, a scene, the feeds and the panels' drivers. It draws a frame when something that the last
 * one read has changed. There is no tick. It runs on its owner's loop, real or virtual, and on one thread at a time. */
#pragma once

#include "bindings/scene.h"
#include "hw/driver.h"
#include "hw/keys/listener.h"
#include "server/engine/feeds.h"

/* The lists end with NULL, and may be NULL. All of it must outlive the engine. */
struct engine_config {
    struct loop *loop;
    struct log log;
    const char *const *panels, *const *widget_dirs, *const *scene_dirs, *const *feeds, *const *keys;
    const char *stock_dir;
    struct limits limits;
    bool no_devices; /* every panel is virtual, whatever its SPEC says, and no keys are read */
    bool watch;      /* reload when the files of the scene or of a feed change */

    const char *store; /* the file that kept keys live in, or NULL */
    bool store_is_read_only;
};

/* Any callback may be NULL. None may remove a listener. */
struct engine_listener {
    void (*glass)(void *data, int panel); /* it may differ now */
    void (*changes)(void *data, json_t *values);
    void (*event)(void *data, const char *name, json_t *value); /* every one, whoever has taken it */
    /* The first is asked before the scene, and returns whether it takes the event. The second gets what is left. */
    bool (*takes_event)(void *data, const char *name, json_t *value);
    void (*untaken_event)(void *data, const char *name, json_t *value);
    void (*error)(void *data, const char *message);   /* of Lua; NULL once a scene has loaded */
    void (*warning)(void *data, const char *subject); /* one has been raised */
    void *data;
    struct engine_listener *next;
};

/* What a user may want to know of the scene. The texts last until the engine is next called or runs. */
struct scene_status {
    const char *name;  /* NULL before the start */
    const char *error; /* the last of Lua's since a scene was loaded, or NULL */
    int error_count;   /* since the start, those of the feeds too */
};

struct engine *engine_create(const struct engine_config *config, struct error *error);

/* Closes the devices as they are. For a farewell and a last save of the store, stop the engine first. */
void engine_destroy(struct engine *engine);

void engine_listen(struct engine *engine, struct engine_listener *listener);
void engine_unlisten(struct engine *engine, struct engine_listener *listener);

/* Loads the first scene, and the feeds. If the scene is broken while files are watched, that is logged and shown, and
 * is no failure. Nor is a broken feed. */
bool engine_start(struct engine *engine, const char *scene, struct error *error);

/* Each puts a new scene in the old one's place, or fails, logs why, and changes nothing. A reload also
 * reloads the feeds whose files have changed. */
bool engine_reload(struct engine *engine, struct error *error);
bool engine_switch(struct engine *engine, const char *scene, enum scene_origin origin, struct error *error);

/* Ends the scene, runs the loop until its farewell has been sent, and saves the store. Both take a bounded time. */
void engine_stop(struct engine *engine);

/* Has every panel drawn again. */
void engine_redraw(struct engine *engine);

/* Does now what the loop would do next: delivers what is pending in the state, and draws the frames that are stale. */
void engine_flush(struct engine *engine);

/* Sets the `draw` of the scenes' client_screen. NULL takes it away. */
void engine_set_client_screen(struct engine *engine, bool (*draw)(void *data, struct compositor *compositor),
                              void *data);

/* Where any source of keys reports them. They become events. */
struct key_listener engine_key_listener(struct engine *engine);

struct loop *engine_loop(const struct engine *engine);
struct state *engine_state(struct engine *engine);
struct keeper *engine_keeper(struct engine *engine); /* for the keys that are set before the start */
struct warnings *engine_warnings(struct engine *engine);
const struct warning *engine_first_warning(const struct engine *engine);
struct scene_status engine_scene_status(const struct engine *engine);
int engine_feed_count(const struct engine *engine);
struct feed_status engine_feed_status(const struct engine *engine, int index);

/* Panels count from 0. They are fixed once the engine is made, so any thread may ask for the first two of these. */
int engine_panel_count(const struct engine *engine);
const struct panel *engine_panel(const struct engine *engine, int index);
struct driver_status engine_panel_status(const struct engine *engine, int index);
const struct frame *engine_frame(const struct engine *engine, int index); /* the last that the scene drew */
void engine_glass(const struct engine *engine, int index, struct glass *glass);
