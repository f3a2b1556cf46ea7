/* Turns the events of one input device into presses, repeats, long presses and turns. It does no I/O. */
#pragma once

#include "hw/keys/evdev.h"
#include "hw/keys/listener.h"
#include "sys/loop.h"

/* The first two are for keys that the kernel does not repeat, and are what it uses for remotes. */
#define KEY_REPEAT_DELAY (500 * MILLISECOND)
#define KEY_REPEAT_PERIOD (125 * MILLISECOND)
#define KEY_LONG_PRESS (800 * MILLISECOND)

enum {
    KEY_OWN_REPEATS_MAX = 480, /* a minute's worth, so that a button which is stuck lets the panel rest */
    KEY_TURN_MAX = 1000,       /* steps in one event */
};

struct key_decoder_config {
    struct loop *loop;
    struct key_listener listener;
    struct evdev_traits traits;
    bool typing, reverse; /* as in a keys_spec */
};

/* Its fields are private. */
struct key_decoder {
    struct key_decoder_config config;
    struct evdev_state state;
    int held; /* the key that was pressed last, if it is still down; or -1 */
    int repeats;
    struct timer repeat, long_press;
    bool is_discarding, has_lost_events;
};

/* A key that is down at the start counts only once it is pressed again. */
void key_decoder_start(struct key_decoder *decoder, const struct key_decoder_config *config,
                       const struct evdev_state *state);
void key_decoder_stop(struct key_decoder *decoder);

/* Returns false if the kernel has dropped events. Then catch up with how the device stands now. */
bool key_decoder_take(struct key_decoder *decoder, const struct evdev_event *events, size_t count);
void key_decoder_catch_up(struct key_decoder *decoder, const struct evdev_state *state);
