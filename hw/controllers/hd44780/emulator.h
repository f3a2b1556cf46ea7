/* The state of an emulated HD44780 or one of its relatives. It is in a header so that tests can disturb it. */
#pragma once

#include "hw/controllers/emulator.h"

struct hd44780_state {
    uint8_t ddram[0x80], cgram[0x40];
    int counter; /* the address counter */
    bool in_cgram, counts_down, shifts_on_write;
    int shift; /* of the display, in cells to the left */
    bool is_on, shows_cursor;
    bool has_eight_bits, has_two_lines, has_tall_font;
    int dimming;             /* of a VFD: from 0, which is brightest, to 3 */
    bool follows_function;   /* CU-U: a data byte would set the dimming */
    bool counter_in_doubt;   /* CU-U: such a byte has come since the last address */
    bool is_graphic, is_dim; /* WS0010 */
    int zero_nibbles;        /* WS0010: how many have come in a row */

    /* The four-bit bus */
    bool has_been_driven;
    int64_t first_driven_at, e_rose_at;
    int strobes; /* since power-on, up to 2 */
    uint8_t pins, high_nibble;
    bool awaits_low_nibble;

    /* The serial input */
    int frame_size;
    uint8_t start_byte;
};

_Static_assert(sizeof(struct hd44780_state) <= CHIP_STATE_MAX, "the emulator has no room for this state");

static inline struct hd44780_state *hd44780_state(struct emulator *emulator) {
    return (struct hd44780_state *)(void *)emulator->chip_state;
}
