#include "server/engine/key_events.h"

/* An event whose number is 0 has no value, so a press is just what `vfdctl emit` sends. */
static void emit(struct key_events *events, const char *name, int number) {
    struct error error;
    json_t *value = number ? json_integer(number) : json_null();
    bool is_emitted = value ? state_emit(events->state, name, value, &error) : error_no_memory(&error);
    json_decref(value);
    if (!is_emitted && !events->is_losing)
        log_write(events->log, LOG_LEVEL_WARNING, "the key %s is lost: %s", name, error.text);
    events->is_losing = !is_emitted;
}

static void on_pressed(void *data, const char *name, int repeats) {
    emit(data, name, repeats);
}

static void on_turned(void *data, int steps) {
    if (steps)
        emit(data, "Turn", steps);
}

struct key_listener key_events_listener(struct key_events *events) {
    return (struct key_listener){on_pressed, on_turned, events};
}
