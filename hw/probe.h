/* Something that listens on a panel's wires: the emulator, or a trace. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum pin { PIN_CS, PIN_RESET, PIN_ENABLE, PINS };

struct probe {
    void (*pin)(struct probe *probe, enum pin pin, bool high, int64_t time);
    /* `start` is the first falling edge: of the clock, or of the start bit. */
    void (*byte)(struct probe *probe, uint8_t byte, int64_t start, int64_t bit_time);
    /* A whole command, before its pins and bytes. May be NULL. */
    void (*command)(struct probe *probe, const uint8_t *bytes, int size, int64_t time);
};
