#include "tools/vfdd/render.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bindings/description.h"
#include "server/engine/screen.h"
#include "tools/svg/svg.h"
#include "tools/vfdd/config.h"
#include "tools/vfdd/messages.h"
#include "tools/vfdd/picture.h"

struct rendering {
    const struct arguments *arguments;
    struct engine *engine;
    const struct cue *next_cue;
    struct glass *printed;      /* the last frame of each panel */
    uint64_t maybe_changed;     /* a bit for each panel whose glass may differ from that */
    struct recording recording; /* the frames of an SVG, which is written at the end */
    bool was_given_bad_value;
};

static void on_glass(void *data, int panel) {
    struct rendering *rendering = data;
    rendering->maybe_changed |= UINT64_C(1) << panel;
}

static bool gave_present_value(const struct setting *setting, const char *key, const struct state *state) {
    if (strcmp(setting->key, key) != 0)
        return false;
    struct error error;
    json_t *given = setting_value(setting, &error);
    bool is_present = json_equal(given, state_get(state, key));
    json_decref(given);
    return is_present;
}

/* A bad value fails a check only if the user gave it. What a source fetches may be wrong through no fault of theirs. */
static void on_warning(void *data, const char *subject) {
    struct rendering *rendering = data;
    const struct settings *settings = &rendering->arguments->settings;
    const struct state *state = engine_state(rendering->engine);
    for (int i = 0; i < settings->count; i++)
        if (gave_present_value(&settings->items[i], subject, state))
            rendering->was_given_bad_value = true;
    for (const struct cue *cue = rendering->arguments->cues.first; cue != rendering->next_cue; cue = cue->next)
        if (!cue->is_event && gave_present_value(&cue->setting, subject, state))
            rendering->was_given_bad_value = true;
}

static bool print_json(const struct panel *panel, const struct glass *glass, int index, int64_t ms) {
    json_t *line = json_pack("{sI si}", "ms", (json_int_t)ms, "panel", index);
    bool is_made = json_object_update_new(line, screen_json(panel, glass)) == 0;
    bool is_printed = is_made && json_dumpf(line, stdout, JSON_COMPACT) == 0 && putchar('\n') != EOF;
    json_decref(line);
    return is_printed;
}

static bool print_text(const struct panel *panel, const struct glass *glass, int64_t ms) {
    struct vfd_screen *screen = screen_snapshot(panel, glass);
    if (!screen)
        return false;
    picture_plain(stdout, screen, ms);
    free(screen);
    return !ferror(stdout);
}

static bool put_frame(struct rendering *rendering, int index, const struct glass *glass, int64_t ms,
                      struct error *error) {
    const struct arguments *arguments = rendering->arguments;
    const struct panel *panel = engine_panel(rendering->engine, index);
    if (arguments->format == FORMAT_SVG) {
        /* For a still picture all frames get the same time, so that each replaces the one before. */
        return recording_add(&rendering->recording, index, panel, glass, arguments->animate ? ms : 0, error);
    }
    bool is_printed =
        arguments->format == FORMAT_JSON ? print_json(panel, glass, index, ms) : print_text(panel, glass, ms);
    if (!is_printed)
        return error_set(error, "cannot write the frames");
    return true;
}

/* With --every, all panels are printed at each multiple of it. */
static bool put_samples(struct rendering *rendering, int64_t now, struct error *error) {
    if (now % rendering->arguments->every != 0)
        return true;
    int count = engine_panel_count(rendering->engine);
    if (now > 0 && count > 1 && rendering->arguments->format == FORMAT_TEXT)
        putchar('\n');
    for (int i = 0; i < count; i++) {
        struct glass glass;
        engine_glass(rendering->engine, i, &glass);
        if (!put_frame(rendering, i, &glass, now / MILLISECOND, error))
            return false;
    }
    return true;
}

static bool put_changes(struct rendering *rendering, int64_t now, struct error *error) {
    for (int i = 0; i < engine_panel_count(rendering->engine); i++) {
        /* An SVG has every panel from the start, even one on which nothing has been drawn. */
        bool is_new_to_svg = rendering->arguments->format == FORMAT_SVG && i == rendering->recording.panel_count;
        bool may_have_changed = rendering->maybe_changed >> i & 1;
        if (!may_have_changed && !is_new_to_svg)
            continue;
        struct glass glass;
        engine_glass(rendering->engine, i, &glass);
        if (glass_equal(&glass, &rendering->printed[i]))
            continue;
        rendering->printed[i] = glass;
        if (!put_frame(rendering, i, &glass, now / MILLISECOND, error))
            return false;
    }
    rendering->maybe_changed = 0;
    return true;
}

static bool put_frames(struct rendering *rendering, int64_t now, struct error *error) {
    if (rendering->arguments->subcommand == CHECK)
        return true;
    if (rendering->arguments->every > 0)
        return put_samples(rendering, now, error);
    return put_changes(rendering, now, error);
}

/* Moves the virtual clock to the next timer or cue, or to `limit` if that is sooner. */
static bool advance(struct rendering *rendering, int64_t limit, struct error *error) {
    struct loop *loop = engine_loop(rendering->engine);
    const struct cue *cue = rendering->next_cue;
    loop_advance(loop, cue ? MIN(limit, cue->time) : limit);
    if (!cue || cue->time > loop_now(loop))
        return true;
    if (!cues_play(&rendering->next_cue, loop_now(loop), engine_state(rendering->engine), error))
        return false;
    engine_flush(rendering->engine);
    loop_advance(loop, loop_now(loop));
    return true;
}

/* Moves the virtual clock from timer to timer until `end`. With --every, it also stops at each multiple of that. */
static bool run_clock(struct rendering *rendering, int64_t end, struct error *error) {
    struct loop *loop = engine_loop(rendering->engine);
    int64_t every = rendering->arguments->every;
    if (!advance(rendering, 0, error) || !put_frames(rendering, loop_now(loop), error))
        return false;
    while (loop_now(loop) < end) {
        int64_t before = loop_now(loop);
        int64_t next_sample = every > 0 ? (before / every + 1) * every : end;
        if (!advance(rendering, MIN(next_sample, end), error))
            return false;
        /* A timer that was already due does not move the clock, and no time is sampled twice. */
        if (every > 0 && loop_now(loop) == before)
            continue;
        if (!put_frames(rendering, loop_now(loop), error))
            return false;
    }
    return true;
}

static bool apply_settings(struct keeper *keeper, const struct settings *settings, struct error *error) {
    for (int i = 0; i < settings->count; i++) {
        json_t *value = setting_value(&settings->items[i], error);
        if (!value)
            return false;
        const char *key = settings->items[i].key;
        bool is_flag = i < settings->command_line_count;
        bool is_set =
            is_flag ? keeper_set_override(keeper, key, value, error) : keeper_set_default(keeper, key, value, error);
        json_decref(value);
        if (!is_set)
            return false;
    }
    return true;
}

/* Without --for, the last cue is the end. */
static int64_t end_of(const struct arguments *arguments) {
    if (arguments->duration >= 0)
        return arguments->duration;
    return arguments->cues.last ? arguments->cues.last->time : 0;
}

static bool check_cues(const struct arguments *arguments, struct error *error) {
    const struct cue *last = arguments->cues.last;
    if (!last || last->time <= end_of(arguments))
        return true;
    error_set(error, "--after %s is past the end, which --for puts at %s", duration_format(last->time).text,
              duration_format(end_of(arguments)).text);
    return error_mark_usage(error);
}

static bool play(struct rendering *rendering, struct error *error) {
    const struct arguments *arguments = rendering->arguments;
    rendering->printed = calloc(engine_panel_count(rendering->engine), sizeof *rendering->printed);
    if (!rendering->printed)
        return error_no_memory(error);
    if (!apply_settings(engine_keeper(rendering->engine), &arguments->settings, error))
        return false;
    if (!engine_start(rendering->engine, arguments->scene, error)) {
        config_locate(arguments, error);
        return false;
    }
    int64_t end = end_of(arguments);
    if (!run_clock(rendering, end, error))
        return false;
    if (arguments->format != FORMAT_SVG)
        return true;
    return svg_write(stdout, &rendering->recording, arguments->animate ? end / MILLISECOND : 0, error);
}

static int render_with_engine(const struct arguments *arguments, struct engine *engine) {
    struct rendering rendering = {.arguments = arguments, .engine = engine, .next_cue = arguments->cues.first};
    struct engine_listener listener = {.glass = on_glass, .warning = on_warning, .data = &rendering};
    engine_listen(engine, &listener);
    struct error error;
    int status = play(&rendering, &error) ? EXIT_SUCCESS : print_failure(&error);
    if (arguments->subcommand == CHECK)
        engine_stop(engine); /* This draws the farewell, which may have errors too. */
    if (engine_scene_status(engine).error_count > 0)
        status = EXIT_FAILURE;
    if (arguments->subcommand == CHECK && rendering.was_given_bad_value)
        status = EXIT_FAILURE;
    engine_unlisten(engine, &listener);
    free(rendering.printed);
    recording_finish(&rendering.recording);
    return status;
}

static int render_on_panels(const struct arguments *arguments, const char *const *panels) {
    struct error error;
    int64_t start = arguments->at >= 0 ? arguments->at : time(NULL) * SECOND;
    struct loop *loop = loop_create_virtual(start, &error);
    if (!loop)
        return print_failure(&error);
    struct engine_config config = {.loop = loop,
                                   .log = {print_message, NULL},
                                   .panels = panels,
                                   .widget_dirs = arguments->widget_dirs.items,
                                   .scene_dirs = arguments->scene_dirs.items,
                                   .feeds = arguments->feeds.items,
                                   .keys = arguments->keys.items,
                                   .stock_dir = arguments->stock_dir,
                                   .limits = arguments->limits,
                                   .no_devices = true,
                                   .store = arguments->store,
                                   .store_is_read_only = true};
    struct engine *engine = engine_create(&config, &error);
    if (!engine)
        config_locate(arguments, &error);
    int status = engine ? render_with_engine(arguments, engine) : print_failure(&error);
    engine_destroy(engine);
    loop_destroy(loop);
    return status;
}

/* Returns a list that ends with NULL and that the caller frees, or NULL. The texts stay the JSON's. */
static const char **list_of(const json_t *texts, struct error *error) {
    const char **list = calloc(json_array_size(texts) + 1, sizeof *list);
    if (!list) {
        error_no_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < json_array_size(texts); i++)
        list[i] = json_string_value(json_array_get(texts, i));
    return list;
}

static int render_on_every_model(const struct arguments *arguments) {
    struct error error;
    json_t *models = description_models(&error);
    if (!models)
        return print_failure(&error);
    const char **panels = list_of(models, &error);
    int status = panels ? render_on_panels(arguments, panels) : print_failure(&error);
    free(panels);
    json_decref(models);
    return status;
}

/* Returns the SPEC with the null device for its trace, if it has one, or NULL when out of memory. The option is added
 * rather than taken out, since a description can name a trace too. */
static const char *discard_trace(const char *spec, struct arena *arena) {
    struct panel panel;
    struct error ignored; /* The engine reports it. */
    if (!description_load(spec, &panel, &ignored) || !*panel.trace)
        return spec;
    static const char option[] = ",trace=/dev/null";
    size_t size = strlen(spec) + sizeof option;
    char *longer = arena_allocate(arena, size);
    if (longer)
        snprintf(longer, size, "%s%s", spec, option);
    return longer;
}

static bool discard_traces(const struct list *specs, const char **panels, struct arena *arena) {
    for (int i = 0; i < specs->count; i++) {
        /* The engine stops at the first panel past its limit, and a file may name thousands. */
        panels[i] = i < PANELS_MAX ? discard_trace(specs->items[i], arena) : specs->items[i];
        if (!panels[i])
            return false;
    }
    panels[specs->count] = NULL;
    return true;
}

/* A server may be running with the same config file, and the traces that it names are that server's. */
static int render_on_configured_panels(const struct arguments *arguments) {
    struct arena arena = {0};
    const char **panels = arena_allocate(&arena, (arguments->panels.count + 1) * sizeof *panels);
    struct error no_memory;
    error_no_memory(&no_memory);
    bool is_listed = panels && discard_traces(&arguments->panels, panels, &arena);
    int status = is_listed ? render_on_panels(arguments, panels) : print_failure(&no_memory);
    arena_finish(&arena);
    return status;
}

int render_main(const struct arguments *arguments) {
    struct error error;
    if (!check_cues(arguments, &error))
        return print_failure(&error);
    setlocale(LC_TIME, "");
    if (arguments->subcommand == CHECK && arguments->panels.count == 0)
        return render_on_every_model(arguments);
    if (!flags_was_given(&arguments->command_line, "--panel"))
        return render_on_configured_panels(arguments);
    return render_on_panels(arguments, arguments->panels.items);
}
