/* The calls into main.lua, and into feed_main.lua. */
#include "bindings/scene.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bindings/natives/canvas.h"
#include "bindings/natives/charsets.h"
#include "bindings/natives/feeds.h"
#include "bindings/natives/files.h"
#include "bindings/natives/fingerprint.h"
#include "bindings/natives/glyphs.h"
#include "bindings/natives/json.h"
#include "bindings/natives/readers.h"
#include "bindings/natives/recording.h"
#include "bindings/natives/sources.h"
#include "bindings/natives/spelling.h"
#include "bindings/natives/surroundings.h"
#include "bindings/value.h"
#include "core/feed_name.h"

static int run_timers(lua_State *lua) {
    vm_push_field(lua, "timers", "run");
    lua_call(lua, 0, 0);
    return 0;
}

static void on_timer(void *data) {
    scene_call(data, run_timers, NULL);
}

static int add_natives(lua_State *lua) {
    vm_add_natives(lua, canvas_natives);
    vm_add_natives(lua, charsets_natives);
    vm_add_natives(lua, feeds_natives);
    vm_add_natives(lua, files_natives);
    vm_add_natives(lua, fingerprint_natives);
    vm_add_natives(lua, glyphs_natives);
    vm_add_natives(lua, json_natives);
    vm_add_natives(lua, readers_natives);
    vm_add_natives(lua, recording_natives);
    vm_add_natives(lua, sources_natives);
    vm_add_natives(lua, spelling_natives);
    vm_add_natives(lua, surroundings_natives);
    return 0;
}

struct scene *scene_create(const struct scene_context *context, struct scene_listener listener, struct claims *claims,
                           struct error *error) {
    struct scene *scene = calloc(1, sizeof *scene);
    if (!scene) {
        error_no_memory(error);
        return NULL;
    }
    scene->context = context;
    scene->listener = listener;
    scene->claims = claims;
    timer_init(&scene->timer, context->loop, on_timer, scene);
    if (vm_open(&scene->vm, context->limits, context->stock_dir, scene, error) &&
        vm_call(&scene->vm, add_natives, NULL, error))
        return scene;
    scene_destroy(scene);
    return NULL;
}

void scene_destroy(struct scene *scene) {
    if (!scene)
        return;
    sources_close_all(scene);
    vm_close(&scene->vm);
    warnings_clear(scene->context->warnings, scene, NULL);
    timer_stop(&scene->timer);
    font_finish(&scene->font);
    buffer_finish(&scene->strokes);
    json_decref(scene->wanted_feeds);
    free(scene);
}

json_t *scene_files(const struct scene *scene) {
    return scene->vm.files;
}

json_t *scene_wanted_feeds(const struct scene *scene) {
    return scene->wanted_feeds;
}

const struct font *scene_font(const struct scene *scene) {
    return &scene->font;
}

struct loading {
    const char *name;
    enum scene_origin origin;
    bool is_reload, missing;
    char *saved; /* the former scene's notifications and its widgets' memory, as Lua text */
    size_t saved_size;
};

static int save(lua_State *lua) {
    struct loading *loading = vm_argument(lua);
    vm_push_field(lua, "main", "save");
    lua_pushboolean(lua, loading->is_reload);
    lua_call(lua, 1, 1);
    const char *text = lua_tolstring(lua, -1, &loading->saved_size);
    loading->saved = malloc(loading->saved_size);
    if (!loading->saved)
        return luaL_error(lua, "out of memory");
    memcpy(loading->saved, text, loading->saved_size);
    return 0;
}

static void push_list(lua_State *lua, const char *const *strings) {
    lua_newtable(lua);
    for (int i = 0; strings && strings[i]; i++) {
        lua_pushstring(lua, strings[i]);
        lua_rawseti(lua, -2, i + 1);
    }
}

static void push_panel(lua_State *lua, const struct panel *panel) {
    const char *kind = panel->kind == GLASS_DOTS ? "dots" : "segments";
    json_t *facts =
        json_pack("{ss si si ss si sb s{}}", "model", panel->model, "cols", panel->cols, "rows", panel->rows, "kind",
                  kind, "slots", panel->slots, "underline", panel->underline != 0, "symbols");
    value_push(lua, vm_hold_value(lua, facts));
    lua_getfield(lua, -1, "symbols");
    for (int i = 0; i < panel->symbol_count; i++) {
        lua_pushboolean(lua, true);
        lua_setfield(lua, -2, panel->symbols[i].name);
    }
    lua_pop(lua, 1);
}

/* A load returns nothing, or a problem and whether that is only that there is no such file. */
static int take_result(lua_State *lua, struct loading *loading) {
    loading->missing = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return lua_isnil(lua, -1) ? 0 : lua_error(lua);
}

static bool call_loader(struct scene *scene, lua_CFunction loader, struct loading *loading, struct error *error) {
    bool loaded = vm_call(&scene->vm, loader, loading, error);
    if (loading->missing)
        error->code = ENOENT;
    return loaded;
}

static int load(lua_State *lua) {
    static const char *const origins[] = {"any", "named", "error"};
    struct loading *loading = vm_argument(lua);
    const struct scene_context *context = scene_of(lua)->context;
    vm_push_field(lua, "main", "load");
    lua_pushstring(lua, loading->name);
    lua_pushstring(lua, origins[loading->origin]);
    lua_newtable(lua);
    for (int i = 0; i < context->panel_count; i++) {
        push_panel(lua, context->panels[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    push_list(lua, context->widget_dirs);
    push_list(lua, context->scene_dirs);
    lua_pushlstring(lua, loading->saved, loading->saved_size);
    lua_call(lua, 6, 2);
    return take_result(lua, loading);
}

bool scene_load(struct scene *scene, const char *name, enum scene_origin origin, struct scene *former, bool is_reload,
                struct error *error) {
    struct loading loading = {.name = name, .origin = origin, .is_reload = is_reload};
    /* A scene too broken to hand on its memory must not keep its mended self from loading. */
    if (former && !vm_call(&former->vm, save, &loading, error)) {
        log_write(scene->context->log, LOG_LEVEL_WARNING, "the widgets' memory is lost: %s", error->text);
        loading.saved_size = 0;
    }
    bool loaded = call_loader(scene, load, &loading, error);
    free(loading.saved);
    return loaded;
}

static int load_feed(lua_State *lua) {
    struct loading *loading = vm_argument(lua);
    vm_push_field(lua, "feed_main", "load");
    lua_pushstring(lua, loading->name);
    lua_pushstring(lua, feed_name_of(loading->name).text);
    lua_call(lua, 2, 2);
    return take_result(lua, loading);
}

bool scene_load_feed(struct scene *scene, const char *source, struct error *error) {
    return call_loader(scene, load_feed, &(struct loading){.name = source}, error);
}

struct delivery {
    const struct pending *pending;
    uint64_t stale;
};

static void push_changed_keys(lua_State *lua, json_t *changes) {
    lua_createtable(lua, (int)json_object_size(changes), 0);
    int count = 0;
    for (void *at = json_object_iter(changes); at; at = json_object_iter_next(changes, at)) {
        lua_pushstring(lua, json_object_iter_key(at));
        lua_rawseti(lua, -2, ++count);
    }
}

static void push_messages(lua_State *lua, const struct pending *pending) {
    lua_createtable(lua, (int)pending->message_count, 0);
    int count = 0;
    for (const struct message *message = pending->first_message; message; message = message->next) {
        bool is_event = message->kind == MESSAGE_EVENT;
        lua_createtable(lua, 0, 3);
        if (is_event) {
            lua_pushstring(lua, message->name);
            lua_setfield(lua, -2, "event");
            lua_pushboolean(lua, message->is_taken);
            lua_setfield(lua, -2, "is_taken");
        }
        value_push(lua, message->value);
        lua_setfield(lua, -2, is_event ? "value" : "notification");
        lua_rawseti(lua, -2, ++count);
    }
}

static void read_what_was_taken(lua_State *lua, int messages, const struct pending *pending) {
    int count = 0;
    for (struct message *message = pending->first_message; message; message = message->next) {
        lua_rawgeti(lua, messages, ++count);
        lua_getfield(lua, -1, "is_taken");
        message->is_taken = lua_toboolean(lua, -1);
        lua_pop(lua, 2);
    }
}

static int deliver(lua_State *lua) {
    struct delivery *delivery = vm_argument(lua);
    push_messages(lua, delivery->pending);
    int messages = lua_gettop(lua);
    vm_push_field(lua, scene_of(lua)->claims ? "feed_main" : "main", "deliver");
    push_changed_keys(lua, delivery->pending->changes);
    lua_pushvalue(lua, messages);
    lua_call(lua, 2, 1);
    delivery->stale = (uint64_t)lua_tointeger(lua, -1);
    read_what_was_taken(lua, messages, delivery->pending);
    return 0;
}

uint64_t scene_deliver(struct scene *scene, const struct pending *pending) {
    struct delivery delivery = {pending, UINT64_MAX};
    scene_call(scene, deliver, &delivery);
    return delivery.stale;
}

struct drawing {
    const char *function;
    int panel;
    bool is_only_due, drawn;
    struct wake wake;
};

static int64_t to_wake(lua_State *lua, int index, int64_t unit) {
    if (!lua_isinteger(lua, index) || lua_tointeger(lua, index) >= NO_WAKE / unit)
        return NO_WAKE;
    return lua_tointeger(lua, index) * unit;
}

static int draw(lua_State *lua) {
    struct drawing *drawing = vm_argument(lua);
    vm_push_field(lua, "main", drawing->function);
    lua_pushinteger(lua, drawing->panel + 1);
    lua_pushboolean(lua, drawing->is_only_due);
    lua_call(lua, 2, 3);
    drawing->drawn = lua_toboolean(lua, -3);
    drawing->wake = (struct wake){to_wake(lua, -2, MILLISECOND), to_wake(lua, -1, SECOND)};
    return 0;
}

static bool draw_frame(struct scene *scene, struct drawing *drawing, struct frame *frame) {
    const struct panel *panel = scene->context->panels[drawing->panel];
    scene->panel = panel;
    compositor_begin(scene->context->compositor, panel->cols, panel->rows, panel->underline, panel->slots == 0);
    scene_call(scene, draw, drawing);
    compositor_end(scene->context->compositor, frame);
    scene->panel = NULL;
    scene->is_recording = false;
    return drawing->drawn;
}

bool scene_draw(struct scene *scene, int panel, bool is_only_due, struct frame *frame, struct wake *wake) {
    struct drawing drawing = {"draw", panel, is_only_due, false, {NO_WAKE, NO_WAKE}};
    bool drawn = draw_frame(scene, &drawing, frame);
    *wake = drawing.wake;
    return drawn;
}

void scene_draw_trial(struct scene *scene, int panel) {
    struct frame unused;
    draw_frame(scene, &(struct drawing){.function = "draw_trial", .panel = panel}, &unused);
}

bool scene_draw_farewell(struct scene *scene, int panel, struct frame *frame) {
    return draw_frame(scene, &(struct drawing){.function = "draw_farewell", .panel = panel}, frame);
}
