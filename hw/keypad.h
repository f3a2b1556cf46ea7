/* The keys of a panel whose link brings a byte for each press. */
#pragma once

#include <stdint.h>

#include "core/error.h"

enum { KEYPAD_KEYS_MAX = 32, KEYPAD_NAME_SIZE = 24 };

struct keypad {
    int count;
    struct keypad_key {
        uint8_t byte;
        char name[KEYPAD_NAME_SIZE]; /* of its event */
    } keys[KEYPAD_KEYS_MAX];
};

/* Reads the option keys=, such as "A:Up+B:Down". It adds to the keys that there are, and "off" takes them all away. */
bool keypad_read(struct keypad *keypad, const char *text, struct error *error);

/* The event for a byte, or NULL if that is no key's. */
const char *keypad_event(const struct keypad *keypad, uint8_t byte);
