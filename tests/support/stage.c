#include "support/stage.h"

static void on_log(void *data, enum log_level level, const char *message) {
    (void)level;
    struct stage *stage = data;
    size_t length = strlen(stage->log);
    snprintf(stage->log + length, (1 << 16) - length, "%s\n", message);
}

static struct stage *create(const char *panel, const char *store) {
    struct stage *stage = keep(calloc(1, sizeof *stage));
    struct error error;
    *stage = (struct stage){loop_create_virtual(NOON_2026, &error), NULL, {panel}, keep(calloc(1, 1 << 16))};
    struct engine_config config = {
        .loop = stage->loop, .log = {on_log, stage}, .panels = stage->panels, .store = store};
    stage->engine = engine_create(&config, &error);
    if (!stage->engine)
        FAIL("%s", error.text);
    return stage;
}

static struct stage *begin(struct stage *stage, const char *scene) {
    struct error error;
    if (!engine_start(stage->engine, scene, &error))
        FAIL("%s", error.text);
    stage_run(stage, 0);
    return stage;
}

struct stage *stage_open(const char *scene, const char *panel, ...) {
    struct stage *stage = create(panel, NULL);
    va_list args;
    va_start(args, panel);
    for (const char *setting; (setting = va_arg(args, const char *));)
        stage_set(stage, setting);
    va_end(args);
    return begin(stage, scene);
}

struct stage *stage_open_with_store(const char *scene, const char *panel, const char *store) {
    return begin(create(panel, store), scene);
}

void stage_close(struct stage *stage) {
    engine_destroy(stage->engine);
    loop_destroy(stage->loop);
}

void stage_set(struct stage *stage, const char *setting) {
    char key[STATE_NAME_MAX];
    snprintf(key, sizeof key, "%.*s", (int)strcspn(setting, "="), setting);
    json_t *value = literal_guess(setting + strlen(key) + 1);
    assert_true(state_set(engine_state(stage->engine), key, value, &(struct error){0}));
    json_decref(value);
}

void stage_run(struct stage *stage, int64_t duration) {
    int64_t end = loop_now(stage->loop) + duration;
    do
        loop_advance(stage->loop, end);
    while (loop_now(stage->loop) < end);
}

char *stage_row(struct stage *stage) {
    struct glass glass;
    char row[GLASS_ROW_SIZE];
    engine_glass(stage->engine, 0, &glass);
    glass_row(&glass, 0, row);
    return format("%s", row);
}
