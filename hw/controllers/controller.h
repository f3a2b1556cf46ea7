/* What a controller must provide. The encoder decides what to send and in which order; a controller spells it. */
#pragma once

#include "hw/image.h"

struct encoder;

struct controller {
    const char *name;
    enum glass_kind kind;
    bool needs_chip_select;
    int addresses_min, addresses_max;
    int slots, outputs, level_max;
    int first_rom_code;
    uint8_t slot_codes[SLOTS_MAX];
    bool rewrite_after_glyph; /* a cell may keep showing a slot's old shape until it is written again */
    bool evicts_oldest;       /* it keeps glyphs on any codes, up to its number of slots */

    /* Makes the glass dark from any state, in order to reach `goal`, and tells the encoder what the RAM then holds. */
    void (*darken)(struct encoder *encoder, enum light goal);
    /* Sends every setting but brightness and light. Must not disturb a healthy panel. */
    void (*configure)(struct encoder *encoder);
    void (*set_level)(struct encoder *encoder, int level);
    void (*define_glyph)(struct encoder *encoder, int slot, uint64_t shape);
    /* Each gets a value for every address, and writes at least the dirty ones in as few bytes as it can. */
    void (*write_codes)(struct encoder *encoder, const uint8_t *codes, const bool *dirty);
    void (*write_annunciators)(struct encoder *encoder, const uint8_t *bits, const bool *dirty); /* if it has outputs */
    /* LIGHT_NORMAL or LIGHT_ALL_ON. NULL if the glass always shows the RAM. */
    void (*set_light)(struct encoder *encoder, enum light light);
};

extern const struct controller controller_ml9289, controller_pt6302, controller_pt6394, controller_20s401da1;
extern const struct controller *const controllers[CONTROLLERS];
