#include "server/engine/engine.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "bindings/description.h"
#include "hw/keys/inputs.h"
#include "hw/links/link.h"
#include "server/engine/brightness.h"
#include "server/engine/key_events.h"
#include "server/engine/runner.h"
#include "server/engine/store.h"
#include "sys/zone.h"

#define DEFAULT_SCENE "stb"
#define DEFAULT_PANEL "20S401DA1"

/* Scenes can use ui.lcdproc and canvas:lcdproc() whether or not that server runs, so the name is always given. */
#define CLIENT_SCREEN_NAME "lcdproc"

/* A scene's listeners may set keys and emit events in their turn. One frame waits for up to this many rounds of that.
 */
enum { DELIVERIES_MAX = 8 };

/* A panel as the engine runs it. */
struct display {
    struct engine *engine;
    int index;
    struct driver *driver;
    struct timer wake, wake_wall; /* for when its frame will change by itself */
};

struct engine {
    struct engine_config config;
    struct state state;
    struct keeper keeper;
    struct store *store; /* NULL if there is none */
    struct warnings warnings;
    struct font font;
    struct scene_context context;
    struct runner runner;
    struct feeds feeds;
    struct key_events key_events;
    struct inputs *inputs; /* NULL if there are none */
    bool has_started;
    struct engine_listener *listeners;
    struct file_watch zone_file;

    struct display displays[PANELS_MAX];
    uint64_t stale; /* a bit for each display that must be drawn again */
    uint64_t due;   /* and for each whose time for a frame has come */
    struct timer flush;
    bool flushing, needs_delivery;
};

struct loop *engine_loop(const struct engine *engine) {
    return engine->config.loop;
}

struct state *engine_state(struct engine *engine) {
    return &engine->state;
}

struct keeper *engine_keeper(struct engine *engine) {
    return &engine->keeper;
}

struct warnings *engine_warnings(struct engine *engine) {
    return &engine->warnings;
}

struct key_listener engine_key_listener(struct engine *engine) {
    return key_events_listener(&engine->key_events);
}

const struct warning *engine_first_warning(const struct engine *engine) {
    return engine->warnings.first;
}

struct scene_status engine_scene_status(const struct engine *engine) {
    const struct runner *runner = &engine->runner;
    return (struct scene_status){runner->name, *runner->last_error ? runner->last_error : NULL,
                                 runner->error_count + engine->feeds.error_count};
}

int engine_feed_count(const struct engine *engine) {
    return engine->feeds.count;
}

struct feed_status engine_feed_status(const struct engine *engine, int index) {
    return feeds_status(&engine->feeds, index);
}

int engine_panel_count(const struct engine *engine) {
    return engine->context.panel_count;
}

const struct panel *engine_panel(const struct engine *engine, int index) {
    return engine->context.panels[index];
}

struct driver_status engine_panel_status(const struct engine *engine, int index) {
    return driver_status(engine->displays[index].driver);
}

const struct frame *engine_frame(const struct engine *engine, int index) {
    return driver_frame(engine->displays[index].driver);
}

void engine_glass(const struct engine *engine, int index, struct glass *glass) {
    const struct scene *scene = engine->runner.scene;
    driver_glass(engine->displays[index].driver, scene ? scene_font(scene) : NULL, glass);
}

void engine_set_client_screen(struct engine *engine, bool (*draw)(void *data, struct compositor *compositor),
                              void *data) {
    engine->context.client_screen.draw = draw;
    engine->context.client_screen.data = data;
}

void engine_listen(struct engine *engine, struct engine_listener *listener) {
    listener->next = engine->listeners;
    engine->listeners = listener;
}

void engine_unlisten(struct engine *engine, struct engine_listener *listener) {
    struct engine_listener **place = &engine->listeners;
    while (*place != listener)
        place = &(*place)->next;
    *place = listener->next;
}

static void ask_for_flush(struct engine *engine) {
    if (timer_is_running(&engine->flush))
        return;
    /* A flush that asks for another waits a moment. Otherwise a scene that answers its own events would keep the loop
     * from doing anything else. */
    timer_after(&engine->flush, engine->flushing ? MILLISECOND : 0);
}

static void ask_for_delivery(void *data) {
    struct engine *engine = data;
    engine->needs_delivery = true;
    ask_for_flush(engine);
}

void engine_redraw(struct engine *engine) {
    engine->stale = UINT64_MAX;
    ask_for_flush(engine);
}

static void on_wake(void *data) {
    struct display *display = data;
    display->engine->due |= UINT64_C(1) << display->index;
    ask_for_flush(display->engine);
}

static void on_sent(void *data) {
    struct display *display = data;
    for (struct engine_listener *listener = display->engine->listeners; listener; listener = listener->next)
        if (listener->glass)
            listener->glass(listener->data, display->index);
}

static void on_clock_change(void *data, bool suspended) {
    struct engine *engine = data;
    engine->context.clock_changes++;
    engine_redraw(engine);
    if (!suspended)
        return;
    engine_flush(engine);
    for (int i = 0; i < engine->context.panel_count; i++)
        driver_restart(engine->displays[i].driver);
}

static void draw(struct engine *engine, int panel, bool is_only_due) {
    struct display *display = &engine->displays[panel];
    struct frame frame;
    struct wake wake;
    bool drawn = scene_draw(engine->runner.scene, panel, is_only_due, &frame, &wake);
    timer_stop(&display->wake);
    timer_stop(&display->wake_wall);
    if (wake.at != NO_WAKE)
        timer_at(&display->wake, wake.at);
    if (wake.at_wall != NO_WAKE)
        timer_at_wall(&display->wake_wall, wake.at_wall);
    brightness_apply(&engine->state, &engine->warnings, &frame);
    if (drawn)
        driver_show(display->driver, &frame);
}

static void tell_listener(const struct engine_listener *listener, const struct pending *pending) {
    if (listener->changes && json_object_size(pending->changes))
        listener->changes(listener->data, pending->changes);
    for (const struct message *message = pending->first_message; message; message = message->next) {
        if (message->kind != MESSAGE_EVENT)
            continue;
        if (listener->event)
            listener->event(listener->data, message->name, message->value);
        if (listener->untaken_event && !message->is_taken)
            listener->untaken_event(listener->data, message->name, message->value);
    }
}

static void offer_events(const struct engine_listener *listener, const struct pending *pending) {
    for (struct message *message = pending->first_message; message; message = message->next)
        if (listener->takes_event && message->kind == MESSAGE_EVENT && !message->is_taken)
            message->is_taken = listener->takes_event(listener->data, message->name, message->value);
}

static void deliver(struct engine *engine) {
    struct pending pending = state_take_pending(&engine->state);
    if (json_object_get(pending.changes, BRIGHTNESS_KEY))
        engine->stale = UINT64_MAX;
    keeper_look_at(&engine->keeper, pending.changes);
    for (const struct engine_listener *listener = engine->listeners; listener; listener = listener->next)
        offer_events(listener, &pending);
    engine->stale |= scene_deliver(engine->runner.scene, &pending);
    state_record_events(&engine->state, &pending);
    feeds_deliver(&engine->feeds, &pending);
    for (const struct engine_listener *listener = engine->listeners; listener; listener = listener->next)
        tell_listener(listener, &pending);
    pending_finish(&pending);
}

void engine_flush(struct engine *engine) {
    if (!engine->runner.scene || engine->flushing)
        return;
    engine->flushing = true;
    for (int round = 0; round < DELIVERIES_MAX && engine->needs_delivery; round++) {
        engine->needs_delivery = false;
        deliver(engine);
    }
    timer_stop(&engine->flush);
    if (engine->needs_delivery)
        ask_for_flush(engine);
    uint64_t stale = engine->stale, due = engine->due;
    engine->stale = 0;
    engine->due = 0;
    for (int i = 0; i < engine->context.panel_count; i++)
        if ((stale | due) >> i & 1)
            draw(engine, i, !(stale >> i & 1));
    engine->flushing = false;
}

static void on_flush(void *data) {
    engine_flush(data);
}

static void on_scene_loaded(void *data) {
    struct engine *engine = data;
    if (engine->has_started)
        feeds_follow_scene(&engine->feeds, engine->runner.scene);
    engine_redraw(engine);
}

static void on_zone_changed(void *data) {
    tzset();
    on_clock_change(data, false);
}

static void on_lua_error(void *data, const char *message) {
    const struct engine *engine = data;
    for (const struct engine_listener *listener = engine->listeners; listener; listener = listener->next)
        if (listener->error)
            listener->error(listener->data, message);
}

/* Listeners show one error at a time, so a feed that is mended must not take away the scene's. */
static void on_feed_error(void *data, const char *message) {
    const struct engine *engine = data;
    if (message || !*engine->runner.last_error)
        on_lua_error(data, message);
}

static void on_warning(void *data, const char *subject) {
    const struct engine *engine = data;
    for (const struct engine_listener *listener = engine->listeners; listener; listener = listener->next)
        if (listener->warning)
            listener->warning(listener->data, subject);
}

static int64_t tell_time(void *data) {
    return loop_now(engine_loop(data));
}

static bool check_place_for_panel(const struct engine *engine, const struct panel *panel, struct error *error) {
    if (engine->context.panel_count == PANELS_MAX)
        return error_set(error, "more than the limit of %d panels", PANELS_MAX);
    bool needs_device_alone = *panel->device && !panel->link->shares_device;
    for (int i = 0; i < engine->context.panel_count && needs_device_alone; i++)
        if (!strcmp(engine->context.panels[i]->device, panel->device))
            return error_set(error, "two panels cannot share %s", panel->device);
    return true;
}

static bool add_panel(struct engine *engine, const char *spec, struct error *error) {
    struct panel panel;
    if (!description_load(spec, &panel, error))
        return false;
    if (engine->config.no_devices)
        *panel.device = '\0';
    if (!check_place_for_panel(engine, &panel, error))
        return error_mark_usage(error);
    if (*panel.warning)
        log_write(&engine->config.log, LOG_LEVEL_WARNING, "panel %s: %s", panel.model, panel.warning);

    int index = engine->context.panel_count;
    struct display *display = &engine->displays[index];
    struct loop *loop = engine->config.loop;
    display->engine = engine;
    display->index = index;
    struct driver_config config = {loop,    &engine->font, &engine->config.log,
                                   on_sent, display,       engine_key_listener(engine)};
    display->driver = driver_create(&panel, &config, error);
    if (!display->driver)
        return false;
    timer_init(&display->wake, loop, on_wake, display);
    timer_init(&display->wake_wall, loop, on_wake, display);
    engine->context.panels[engine->context.panel_count++] = driver_panel(display->driver);
    return true;
}

static bool check_folders(const char *option, const char *const *folders, struct error *error) {
    for (int i = 0; folders && folders[i]; i++) {
        struct stat status;
        if (stat(folders[i], &status) < 0)
            error_from_errno(error, errno);
        else if (!S_ISDIR(status.st_mode))
            error_from_errno(error, ENOTDIR);
        else
            continue;
        error_prefix(error, "cannot use the folder %s: ", folders[i]);
        return error_blame_option(error, option, i);
    }
    return true;
}

static bool make_context(struct engine *engine, struct error *error) {
    const struct engine_config *config = &engine->config;
    engine->context = (struct scene_context){.loop = config->loop,
                                             .state = &engine->state,
                                             .keeper = &engine->keeper,
                                             .log = &config->log,
                                             .warnings = &engine->warnings,
                                             .font = &engine->font,
                                             .compositor = malloc(sizeof(struct compositor)),
                                             .watcher = watcher_create(config->loop, error),
                                             .widget_dirs = config->widget_dirs,
                                             .scene_dirs = config->scene_dirs,
                                             .stock_dir = config->stock_dir,
                                             .limits = config->limits,
                                             .client_screen.name = CLIENT_SCREEN_NAME,
                                             .ask_for_delivery = ask_for_delivery,
                                             .data = engine};
    if (!engine->context.compositor || !engine->context.watcher)
        return error_no_memory(error);
    return check_folders("widgets", config->widget_dirs, error) && check_folders("scenes", config->scene_dirs, error) &&
           state_init(&engine->state, (struct state_owner){tell_time, ask_for_delivery, engine}, error) &&
           font_read_builtin(&engine->font, error);
}

static bool add_panels(struct engine *engine, struct error *error) {
    const char *const *specs = engine->config.panels;
    if (!specs || !*specs)
        return add_panel(engine, DEFAULT_PANEL, error);
    for (int i = 0; specs[i]; i++)
        if (!add_panel(engine, specs[i], error))
            return error_blame_option(error, "panel", i);
    return true;
}

static bool add_inputs(struct engine *engine, struct error *error) {
    const struct engine_config *config = &engine->config;
    if (!config->keys || !*config->keys)
        return true;
    struct inputs_config inputs = {config->loop, &config->log, &engine->warnings, engine_key_listener(engine), NULL};
    engine->inputs = inputs_create(config->keys, &inputs, error);
    return engine->inputs != NULL;
}

/* The watch starts before the zone is read, so that a change between the two is not missed. */
static void follow_clock_and_zone(struct engine *engine) {
    struct loop *loop = engine->config.loop;
    loop_on_clock_change(loop, on_clock_change, engine);
    engine->zone_file = (struct file_watch){.changed = on_zone_changed, .data = engine};
    struct error error;
    if (!loop_is_virtual(loop) && !zone_watch_start(&engine->zone_file, engine->context.watcher, &error))
        log_write(&engine->config.log, LOG_LEVEL_WARNING, "a change of the time zone will go unnoticed: %s",
                  error.text);
    zone_load(loop, &engine->config.log);
}

struct engine *engine_create(const struct engine_config *config, struct error *error) {
    struct engine *engine = calloc(1, sizeof *engine);
    if (!engine) {
        error_no_memory(error);
        return NULL;
    }
    engine->config = *config;
    engine->warnings =
        (struct warnings){.log = &engine->config.log, .now = tell_time, .on_raised = on_warning, .data = engine};
    engine->runner.config =
        (struct runner_config){&engine->context, config->watch, NULL, on_scene_loaded, on_lua_error, engine};
    engine->feeds.config = (struct feeds_config){&engine->context, config->watch, on_feed_error, engine};
    engine->keeper =
        (struct keeper){.state = &engine->state, .log = &engine->config.log, .warnings = &engine->warnings};
    engine->key_events = (struct key_events){.state = &engine->state, .log = &engine->config.log};
    timer_init(&engine->flush, config->loop, on_flush, engine);
    if (!make_context(engine, error) || !add_panels(engine, error) || !add_inputs(engine, error)) {
        engine_destroy(engine);
        return NULL;
    }
    follow_clock_and_zone(engine);
    return engine;
}

static bool open_store(struct engine *engine, struct error *error) {
    const struct engine_config *config = &engine->config;
    struct store_config store = {config->loop, &config->log, &engine->warnings, config->store,
                                 config->store_is_read_only};
    engine->store = store_create(&store, error);
    if (!engine->store)
        return false;
    engine->keeper.store = store_for_keeper(engine->store);
    return true;
}

bool engine_start(struct engine *engine, const char *scene, struct error *error) {
    if (engine->config.store && !open_store(engine, error))
        return false;
    if (!runner_start(&engine->runner, scene ? scene : DEFAULT_SCENE, error)) {
        bool is_in_the_scene = error->code == EINVAL; /* The message then names a line of the scene's own. */
        return error_blame_option(error, is_in_the_scene ? NULL : "scene", 0);
    }
    /* The feeds come after the scene, so that they find the settings that it keeps or sets. */
    if (!feeds_start(&engine->feeds, engine->config.feeds, error)) {
        runner_stop(&engine->runner);
        feeds_finish(&engine->feeds);
        return false;
    }
    feeds_follow_scene(&engine->feeds, engine->runner.scene);
    state_record_times(&engine->state);
    if (engine->inputs && !engine->config.no_devices)
        inputs_start(engine->inputs);
    engine->has_started = true;
    return true;
}

bool engine_reload(struct engine *engine, struct error *error) {
    feeds_reload(&engine->feeds);
    return runner_reload(&engine->runner, error);
}

bool engine_switch(struct engine *engine, const char *scene, enum scene_origin origin, struct error *error) {
    return runner_switch(&engine->runner, scene, origin, error);
}

static void end_scene(struct engine *engine) {
    inputs_destroy(engine->inputs);
    engine->inputs = NULL;
    file_watch_stop(&engine->zone_file);
    runner_stop(&engine->runner);
    feeds_finish(&engine->feeds);
    for (int i = 0; i < engine->context.panel_count; i++) {
        timer_stop(&engine->displays[i].wake);
        timer_stop(&engine->displays[i].wake_wall);
    }
}

void engine_stop(struct engine *engine) {
    for (int i = 0; i < engine->context.panel_count; i++) {
        struct frame farewell;
        bool has_farewell = engine->runner.scene && scene_draw_farewell(engine->runner.scene, i, &farewell);
        if (has_farewell)
            brightness_apply(&engine->state, &engine->warnings, &farewell);
        driver_stop(engine->displays[i].driver, has_farewell ? &farewell : NULL);
    }
    end_scene(engine);
    for (int i = 0; i < engine->context.panel_count; i++)
        while (!driver_is_stopped(engine->displays[i].driver))
            loop_turn(engine->config.loop);
    keeper_look_at_all(&engine->keeper);
    store_flush(engine->store);
}

void engine_destroy(struct engine *engine) {
    if (!engine)
        return;
    end_scene(engine);
    loop_on_clock_change(engine->config.loop, NULL, NULL);
    for (int i = 0; i < engine->context.panel_count; i++)
        driver_destroy(engine->displays[i].driver);
    timer_stop(&engine->flush);
    watcher_destroy(engine->context.watcher);
    free(engine->context.compositor);
    font_finish(&engine->font);
    store_destroy(engine->store);
    keeper_finish(&engine->keeper);
    state_finish(&engine->state);
    runner_finish(&engine->runner);
    warnings_finish(&engine->warnings);
    free(engine);
}
