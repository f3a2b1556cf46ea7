/* Turns what any source of keys reports into events. */
#pragma once

#include "core/log.h"
#include "core/state.h"
#include "hw/keys/listener.h"

/* Set the first two fields, and zero the rest. */
struct key_events {
    struct state *state;
    const struct log *log;
    bool is_losing; /* the last event was refused, and that has been logged */
};

/* Its calls only queue an event, so they may be made from any callback of the loop. */
struct key_listener key_events_listener(struct key_events *events);
