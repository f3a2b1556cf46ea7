#include "hw/keys/decoder.h"

#include <stdio.h>

#include "hw/keys/names.h"

enum { NO_KEY = -1 };
enum { RELEASED, PRESSED, REPEATED }; /* the values of an EV_KEY */

/* The main block of a keyboard and its numeric pad, with Shift and the like: all that a password could be told from. */
static bool is_typing_key(unsigned code) {
    static const uint16_t others[] = {KEY_102ND,    KEY_RO,      KEY_KPJPCOMMA, KEY_RIGHTCTRL, KEY_KPSLASH,
                                      KEY_RIGHTALT, KEY_KPEQUAL, KEY_KPCOMMA,   KEY_YEN};
    for (int i = 0; i < LENGTH(others); i++)
        if (code == others[i])
            return true;
    bool is_in_main_block = code >= KEY_1 && code <= KEY_CAPSLOCK && code != KEY_ENTER;
    return is_in_main_block || (code >= KEY_KP7 && code <= KEY_KPDOT);
}

static void report_held_key(const struct key_decoder *decoder, const char *suffix, int repeats) {
    struct key_name kernel_name = key_kernel_name((unsigned)decoder->held);
    char name[sizeof kernel_name.text + sizeof KEY_LONG_SUFFIX];
    snprintf(name, sizeof name, "%s%s", key_event_name(kernel_name.text), suffix);
    decoder->config.listener.pressed(decoder->config.listener.data, name, repeats);
}

static void repeat(struct key_decoder *decoder) {
    if (decoder->repeats < INT32_MAX)
        decoder->repeats++;
    report_held_key(decoder, "", decoder->repeats);
}

static void on_repeat_due(void *data) {
    struct key_decoder *decoder = data;
    repeat(decoder);
    if (decoder->repeats < KEY_OWN_REPEATS_MAX)
        timer_after(&decoder->repeat, KEY_REPEAT_PERIOD);
}

static void on_long_press(void *data) {
    report_held_key(data, KEY_LONG_SUFFIX, 0);
}

void key_decoder_start(struct key_decoder *decoder, const struct key_decoder_config *config,
                       const struct evdev_state *state) {
    *decoder = (struct key_decoder){.config = *config, .state = *state, .held = NO_KEY};
    timer_init(&decoder->repeat, config->loop, on_repeat_due, decoder);
    timer_init(&decoder->long_press, config->loop, on_long_press, decoder);
}

void key_decoder_stop(struct key_decoder *decoder) {
    decoder->held = NO_KEY;
    timer_stop(&decoder->repeat);
    timer_stop(&decoder->long_press);
}

/* As on a keyboard, only the key that was pressed last repeats. */
static void press(struct key_decoder *decoder, unsigned code) {
    const struct key_decoder_config *config = &decoder->config;
    key_decoder_stop(decoder);
    if (config->traits.is_keyboard && !config->typing && is_typing_key(code))
        return;
    decoder->held = (int)code;
    decoder->repeats = 0;
    if (!config->traits.repeats)
        timer_after(&decoder->repeat, KEY_REPEAT_DELAY);
    timer_after(&decoder->long_press, KEY_LONG_PRESS);
    report_held_key(decoder, "", 0);
}

static void move_key(struct key_decoder *decoder, unsigned code, bool is_down) {
    if (evdev_has(&decoder->state.down, code) == is_down)
        return;
    evdev_mark(&decoder->state.down, code, is_down);
    if (is_down)
        press(decoder, code);
    else if (decoder->held == (int)code)
        key_decoder_stop(decoder);
}

static void take_key(struct key_decoder *decoder, unsigned code, int32_t value) {
    if (value != REPEATED) {
        move_key(decoder, code, value != RELEASED);
    } else if (decoder->held == (int)code) {
        timer_stop(&decoder->repeat); /* Some devices repeat by themselves, and do not say so. */
        repeat(decoder);
    }
}

static void turn(const struct key_decoder *decoder, int64_t steps) {
    int limited = (int)CLAMP(steps, -KEY_TURN_MAX, KEY_TURN_MAX);
    if (limited)
        decoder->config.listener.turned(decoder->config.listener.data, decoder->config.reverse ? -limited : limited);
}

/* A knob that rolls over from its last position to its first has gone the short way round. */
static void move_knob(struct key_decoder *decoder, int32_t position) {
    int64_t positions = decoder->config.traits.positions;
    int64_t steps = (int64_t)position - decoder->state.position;
    decoder->state.position = position;
    if (2 * steps > positions)
        steps -= positions;
    else if (2 * steps < -positions)
        steps += positions;
    turn(decoder, steps);
}

static void take_event(struct key_decoder *decoder, const struct evdev_event *event) {
    const struct evdev_traits *traits = &decoder->config.traits;
    if (event->type == EV_SYN && event->code == SYN_DROPPED) {
        decoder->is_discarding = true;
        decoder->has_lost_events = true;
    } else if (decoder->is_discarding) {
        decoder->is_discarding = event->type != EV_SYN || event->code != SYN_REPORT;
    } else if (event->type == EV_KEY && event->code < EVDEV_KEY_CODES) {
        take_key(decoder, event->code, event->value);
    } else if (event->type == EV_REL && evdev_is_knob(traits, event->code)) {
        turn(decoder, event->value);
    } else if (event->type == EV_ABS && traits->is_absolute && event->code == traits->axis) {
        move_knob(decoder, event->value);
    }
}

/* The caller catches up only after all that it has read. Asking the kernel for the keys also takes their waiting events
 * away, so a press that was read before that and taken after it could lose its release. */
bool key_decoder_take(struct key_decoder *decoder, const struct evdev_event *events, size_t count) {
    for (size_t i = 0; i < count; i++)
        take_event(decoder, &events[i]);
    return !decoder->has_lost_events;
}

void key_decoder_catch_up(struct key_decoder *decoder, const struct evdev_state *state) {
    decoder->has_lost_events = false;
    for (unsigned code = 0; code < EVDEV_KEY_CODES; code++)
        move_key(decoder, code, evdev_has(&state->down, code));
    if (decoder->config.traits.is_absolute)
        move_knob(decoder, state->position);
}
