#include "core/state.h"

#include <stdlib.h>
#include <string.h>

#include "core/duration.h"
#include "core/notification.h"

/* Lua gets all waiting messages at once, and must have room for them. */
enum { MESSAGE_MEMORY_MAX = 4 << 20 };

static void free_messages(struct message *message) {
    while (message) {
        struct message *next = message->next;
        json_decref(message->value);
        free(message);
        message = next;
    }
}

void pending_finish(struct pending *pending) {
    json_decref(pending->changes);
    free_messages(pending->first_message);
    *pending = (struct pending){0};
}

/* A snapshot shares its messages with the state, so this leaves them alone. */
void state_release(struct state_data *data) {
    json_decref(data->values);
    json_decref(data->versions);
    json_decref(data->changed_at);
    json_decref(data->emitted_at);
    json_decref(data->pending.changes);
    *data = (struct state_data){0};
}

static bool has_all_tables(const struct state_data *data) {
    return data->values && data->versions && data->changed_at && data->emitted_at;
}

bool state_init(struct state *state, struct state_owner owner, struct error *error) {
    *state = (struct state){.owner = owner};
    state->data.values = json_object();
    state->data.versions = json_object();
    state->data.changed_at = json_object();
    state->data.emitted_at = json_object();
    if (has_all_tables(&state->data))
        return true;
    state_release(&state->data);
    return error_no_memory(error);
}

void state_finish(struct state *state) {
    pending_finish(&state->data.pending);
    state_release(&state->data);
}

bool state_snapshot(const struct state *state, struct state_data *snapshot, struct error *error) {
    const struct state_data *data = &state->data;
    *snapshot = *data;
    snapshot->values = literal_copy(data->values);
    snapshot->versions = literal_copy(data->versions);
    snapshot->changed_at = literal_copy(data->changed_at);
    snapshot->emitted_at = literal_copy(data->emitted_at);
    snapshot->pending.changes = literal_copy(data->pending.changes);
    bool lost_changes = data->pending.changes && !snapshot->pending.changes;
    if (has_all_tables(snapshot) && !lost_changes)
        return true;
    state_release(snapshot);
    return error_no_memory(error);
}

void state_restore(struct state *state, struct state_data *snapshot) {
    struct message *last_kept = snapshot->pending.last_message;
    struct message **first_added = last_kept ? &last_kept->next : &state->data.pending.first_message;
    free_messages(*first_added);
    *first_added = NULL;
    state_release(&state->data);
    state->data = *snapshot;
}

/* Returns false when out of memory. */
static bool restore_member(json_t *table, const json_t *old_table, const char *key) {
    json_t *old = json_object_get(old_table, key);
    if (old)
        return json_object_set(table, key, old) == 0;
    json_object_del(table, key);
    return true;
}

bool state_restore_key(struct state *state, const struct state_data *snapshot, const char *key, struct error *error) {
    struct state_data *data = &state->data;
    size_t memory_of_others = data->memory - state_memory_of(state_get(state, key));
    bool is_restored = restore_member(data->values, snapshot->values, key) &&
                       restore_member(data->versions, snapshot->versions, key) &&
                       restore_member(data->changed_at, snapshot->changed_at, key) &&
                       restore_member(data->pending.changes, snapshot->pending.changes, key);
    data->memory = memory_of_others + state_memory_of(state_get(state, key));
    if (!is_restored)
        return error_no_memory(error);
    return true;
}

struct pending state_take_pending(struct state *state) {
    struct pending pending = state->data.pending;
    state->data.pending = (struct pending){0};
    return pending;
}

json_t *state_get(const struct state *state, const char *key) {
    return json_object_get(state->data.values, key);
}

json_t *state_get_all(const struct state *state) {
    return literal_copy(state->data.values);
}

uint64_t state_version(const struct state *state, const char *key) {
    return (uint64_t)json_integer_value(json_object_get(state->data.versions, key));
}

void state_record_times(struct state *state) {
    state->records_times = true;
}

/* In ms, or -1 while times are not recorded. */
static int64_t time_to_record(const struct state *state) {
    return state->records_times ? state->owner.now(state->owner.data) / MILLISECOND : -1;
}

/* A table that is full forgets the name that it has had the longest. */
static void record_time(json_t *times, const char *name, int64_t time, size_t capacity) {
    if (time < 0)
        return;
    if (json_object_size(times) >= capacity && !json_object_get(times, name))
        json_object_del(times, json_object_iter_key(json_object_iter(times)));
    json_object_set_new(times, name, json_integer(time));
}

void state_record_events(struct state *state, const struct pending *delivered) {
    for (const struct message *message = delivered->first_message; message; message = message->next)
        if (message->kind == MESSAGE_EVENT && !message->is_taken)
            record_time(state->data.emitted_at, message->name, message->time, STATE_EVENTS_MAX);
}

static int64_t recorded_time(const json_t *times, const char *name) {
    const json_t *time = json_object_get(times, name);
    return time ? json_integer_value(time) : -1;
}

int64_t state_changed_at(const struct state *state, const char *key) {
    return recorded_time(state->data.changed_at, key);
}

int64_t state_emitted_at(const struct state *state, const char *name) {
    return recorded_time(state->data.emitted_at, name);
}

bool state_is_same_value(const json_t *a, const json_t *b) {
    if (json_is_number(a) && json_is_number(b) && json_typeof(a) != json_typeof(b))
        return json_number_value(a) == json_number_value(b);
    return a == b || json_equal(a, b);
}

/* What the state would hold after some changes. */
struct forecast {
    size_t keys, memory;
};

static struct forecast start_forecast(const struct state *state) {
    return (struct forecast){json_object_size(state->data.values), state->data.memory};
}

static void add_to_forecast(struct forecast *forecast, const json_t *values, const char *key, json_t *value) {
    size_t before = state_memory_of(json_object_get(values, key));
    size_t after = state_memory_of(value);
    if (before)
        forecast->keys--;
    if (after)
        forecast->keys++;
    forecast->memory = forecast->memory - before + after;
}

static bool check_forecast(struct forecast forecast, struct error *error) {
    if (forecast.keys > STATE_KEYS_MAX || forecast.memory > STATE_MEMORY_MAX)
        return error_set(error, "the state is full: the limit is %d keys and %d MiB", STATE_KEYS_MAX,
                         STATE_MEMORY_MAX >> 20);
    return true;
}

/* Each of these two returns false when out of memory. */
static bool note_change(struct pending *pending, const char *key, json_t *value) {
    if (!pending->changes)
        pending->changes = json_object();
    return json_object_set(pending->changes, key, value ? value : json_null()) == 0;
}

static bool replace_value(struct state *state, const char *key, json_t *value) {
    struct state_data *data = &state->data;
    if (!value) {
        json_object_del(data->versions, key);
        json_object_del(data->values, key);
        return true;
    }
    json_t *version = json_integer((json_int_t)++state->last_version);
    return json_object_set_new(data->versions, key, version) == 0 && json_object_set(data->values, key, value) == 0;
}

static bool store(struct state *state, const char *key, json_t *value, struct error *error) {
    struct state_data *data = &state->data;
    if (json_is_null(value))
        value = NULL;
    json_t *old = state_get(state, key);
    if (state_is_same_value(old, value))
        return true;
    size_t memory = data->memory - state_memory_of(old) + state_memory_of(value);
    if (!note_change(&data->pending, key, value) || !replace_value(state, key, value))
        return error_no_memory(error);
    data->memory = memory;
    record_time(data->changed_at, key, time_to_record(state), 2 * (size_t)STATE_KEYS_MAX);
    state->owner.on_pending(state->owner.data);
    return true;
}

bool state_set(struct state *state, const char *key, json_t *value, struct error *error) {
    if (!state_check(key, value, error))
        return false;
    struct forecast forecast = start_forecast(state);
    add_to_forecast(&forecast, state->data.values, key, value);
    return check_forecast(forecast, error) && store(state, key, value, error);
}

bool state_set_quietly(struct state *state, const char *key, json_t *value, struct error *error) {
    bool records_times = state->records_times;
    state->records_times = false;
    bool is_set = state_set(state, key, value, error);
    state->records_times = records_times;
    return is_set;
}

bool state_set_all(struct state *state, json_t *values, struct error *error) {
    struct forecast forecast = start_forecast(state);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(values, key, value) {
        if (!state_check(key, value, error))
            return false;
        add_to_forecast(&forecast, state->data.values, key, value);
    }
    if (!check_forecast(forecast, error))
        return false;
    json_object_foreach(values, key, value) {
        if (!store(state, key, value, error))
            return false;
    }
    return true;
}

static bool queue_message(struct state *state, enum message_kind kind, const char *name, json_t *value,
                          struct error *error) {
    struct pending *pending = &state->data.pending;
    size_t memory = pending->message_memory + state_memory_of(value);
    if (pending->message_count >= STATE_EVENTS_MAX || memory > MESSAGE_MEMORY_MAX)
        return error_set(error, "more than the limit of %d events or %d MiB are waiting", STATE_EVENTS_MAX,
                         MESSAGE_MEMORY_MAX >> 20);
    struct message *message = calloc(1, sizeof *message + strlen(name) + 1);
    if (!message)
        return error_no_memory(error);
    message->kind = kind;
    message->time = time_to_record(state);
    message->value = value ? json_incref(value) : json_null();
    strcpy(message->name, name);

    if (pending->last_message)
        pending->last_message->next = message;
    else
        pending->first_message = message;
    pending->last_message = message;
    pending->message_count++;
    pending->message_memory = memory;
    state->owner.on_pending(state->owner.data);
    return true;
}

bool state_emit(struct state *state, const char *name, json_t *value, struct error *error) {
    if (!state_check(name, value, error) || !queue_message(state, MESSAGE_EVENT, name, value, error))
        return false;
    record_time(state->data.emitted_at, "", time_to_record(state), STATE_EVENTS_MAX);
    return true;
}

bool state_notify(struct state *state, json_t *notification, struct error *error) {
    return notification_check(notification, error) &&
           queue_message(state, MESSAGE_NOTIFICATION, "", notification, error);
}
