/* The state: keys with JSON values, and the changes and messages that wait to be delivered. It outlives every scene. */
#pragma once

#include <stdint.h>

#include "core/literal.h"
#include "core/state_limits.h"

enum message_kind { MESSAGE_EVENT, MESSAGE_NOTIFICATION };

struct message {
    struct message *next;
    enum message_kind kind;
    json_t *value; /* null for an event that has none */
    int64_t time;  /* of an event, in ms; -1 if times were not being recorded */
    bool is_taken; /* a client or a menu has taken the event, so the rest of the scene is not to hear it */
    char name[];   /* of an event */
};

/* What has happened since the last delivery. Zeroed, it is empty. */
struct pending {
    json_t *changes; /* an object with the new value of each key that changed, or null; NULL if none did */
    struct message *first_message, *last_message;
    size_t message_count, message_memory;
};

struct state_owner {
    int64_t (*now)(void *data);     /* the time, on a clock that never steps */
    void (*on_pending)(void *data); /* there is something for state_take_pending() */
    void *data;
};

/* Its fields are private, as are those of a state. */
struct state_data {
    json_t *values;
    json_t *versions;                /* of each key that is set */
    json_t *changed_at, *emitted_at; /* times in ms, by name */
    size_t memory;
    struct pending pending;
};

struct state {
    struct state_data data;
    struct state_owner owner;
    uint64_t last_version;
    bool records_times;
};

bool state_init(struct state *state, struct state_owner owner, struct error *error);
void state_finish(struct state *state);

/* Until this is called, values count as having been there from the start, and have no time of change. */
void state_record_times(struct state *state);

/* These borrow the value and may keep a reference, so it must not change afterwards. NULL or a JSON null unsets. */
bool state_set(struct state *state, const char *key, json_t *value, struct error *error);
bool state_set_all(struct state *state, json_t *values, struct error *error); /* all, or none if past a limit */
bool state_emit(struct state *state, const char *name, json_t *value, struct error *error);
bool state_notify(struct state *state, json_t *notification, struct error *error); /* see notification.h */

/* As state_set(), but the key's time of change stays as it is, so that no popup comes up for it. */
bool state_set_quietly(struct state *state, const char *key, json_t *value, struct error *error);

/* A borrowed value, or NULL if the key is unset. */
json_t *state_get(const struct state *state, const char *key);

/* Whether setting one in place of the other would be no change. Either may be NULL. */
bool state_is_same_value(const json_t *a, const json_t *b);

/* A new object of all keys, or NULL when out of memory. */
json_t *state_get_all(const struct state *state);

/* A number that is different after every change of a key, and 0 while it is unset. */
uint64_t state_version(const struct state *state, const char *key);

/* When a key last changed or an event was last emitted, in ms, or -1. The event "" stands for any. */
int64_t state_changed_at(const struct state *state, const char *key);
int64_t state_emitted_at(const struct state *state, const char *name);

/* An event counts under its own name only once it has been delivered, and only if nobody has taken it. */
void state_record_events(struct state *state, const struct pending *delivered);

/* Hands over what is pending. The caller finishes it. */
struct pending state_take_pending(struct state *state);
void pending_finish(struct pending *pending);

/* A snapshot lets the caller undo all that is done to the state after it. It ends by being either restored or released,
 * and nothing may be taken from the state before then. */
bool state_snapshot(const struct state *state, struct state_data *snapshot, struct error *error);
void state_restore(struct state *state, struct state_data *snapshot);
void state_release(struct state_data *snapshot);

/* Undoes what has been done to one key since the snapshot, which goes on. */
bool state_restore_key(struct state *state, const struct state_data *snapshot, const char *key, struct error *error);
