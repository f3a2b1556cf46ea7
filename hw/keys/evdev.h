/* Linux's input devices, /dev/input/event*. */
#pragma once

#include <linux/input.h>
#include <stdint.h>

#include "core/error.h"

#define EVDEV_FOLDER "/dev/input"

enum { EVDEV_KEY_CODES = 0x300, EVDEV_NAME_SIZE = 256, LONG_BITS = 8 * sizeof(long) };

/* The kernel's own layout, which has 16 bytes on a 32-bit box even if time_t has 64 bits. Older headers get that wrong
 * in their struct input_event. */
struct evdev_event {
    __kernel_ulong_t seconds, microseconds;
    uint16_t type, code;
    int32_t value;
};

/* A bit for each code, in the kernel's layout. */
struct evdev_bits {
    unsigned long words[EVDEV_KEY_CODES / LONG_BITS];
};

bool evdev_has(const struct evdev_bits *bits, unsigned code);
void evdev_mark(struct evdev_bits *bits, unsigned code, bool is_set);

/* What kind of device it is. */
struct evdev_traits {
    bool has_keys;
    bool is_keyboard; /* it has a row of letters */
    bool repeats;     /* the kernel repeats its keys */
    bool is_pointer;  /* its X and Y are a mouse's movement, and no knob */
    bool has_knob;
    bool is_absolute; /* its knob tells a position on `axis`, and not steps */
    uint16_t axis;
    int64_t positions; /* in one turn of such a knob */
};

/* How it stands now. */
struct evdev_state {
    struct evdev_bits down;
    int32_t position;
};

/* Whether a relative axis is that of a knob or a wheel. */
bool evdev_is_knob(const struct evdev_traits *traits, unsigned axis);

/* Returns a descriptor that does not block, or -1. */
int evdev_open(const char *path, struct evdev_traits *traits, struct error *error);
bool evdev_grab(int fd, const char *path, struct error *error);
struct evdev_state evdev_read_state(int fd, const struct evdev_traits *traits);

/* Calls back for each device that there is, also those that may not be opened. It is false when out of memory. */
bool evdev_list(void (*found)(void *data, const char *path, const char *name), void *data, struct error *error);
