/* What a controller's encoder.c provides. The common encoder decides what to send and in which order, and calls these
 * functions to spell that in the controller's commands. They add their bytes to `encoder->batch`: see encoder.h.
 *
 * A start calls darken, configure, set_level, define_glyph, write_codes, write_annunciators, set_ports and set_light,
 * in that order. A refresh, and waking from dark, do the same without darken. Any other frame calls only those whose
 * values have changed. core/shape.h has the bits of a shape. After a slow command, pause for the panel's
 * TIMING_COMMAND_WAIT, and give that in the description. */
#pragma once

#ifdef BUILDING_EMULATOR
#error "An emulator is written from the datasheet alone, and may not include anything of the encoders."
#endif

#include <jansson.h>

#include "hw/image.h"

struct encoder;

struct controller {
    const char *name;    /* as a description gives it */
    const void *variant; /* for a family's own use, to tell its chips apart */
    enum glass_kind kind;
    bool has_bus;                 /* it works on the links that drive the four-bit bus of hw/bus.h */
    bool needs_bus;               /* and on no others */
    bool takes_highest_bit_first; /* on a link with a clock */
    bool can_split;               /* glass of one row may have its right half on a second line: see panel_is_split() */
    bool needs_chip_select;       /* its commands have no other frame, so a link that sends bytes must have one */
    bool has_opcodes;             /* no character shares a first byte with a command, so a description can forbid one */
    bool sets_grid_count;         /* it is told how many grids to scan, so there may be spare ones beside the text */
    int addresses_min, addresses_max;
    int slots;   /* for glyphs; may be 0 */
    int outputs; /* AD outputs for each cell; may be 0 */
    struct {
        uint8_t first, count;
    } output_opcodes;              /* if a panel forbids any of these, it is taken to have no AD outputs */
    int ports;                     /* pins for lamps, which are not scanned with the glass; may be 0 */
    int level_dimmest, level_max;  /* the lowest level of brightness at which the glass is lit, and the highest */
    bool switches_backlight;       /* level 0 is an LCD with its backlight off, and the other levels are all alike */
    int startup_bytes_max;         /* of all start-up commands together, if a batch has no room for the most; or 0 */
    int first_rom_code;            /* the lowest code that a ROM map may have */
    uint8_t slot_codes[SLOTS_MAX]; /* the code that shows each slot */
    bool rewrite_after_glyph;      /* a cell may keep showing a slot's old shape until it is written again */
    bool evicts_oldest; /* it takes a glyph on any code, and forgets the oldest when it has more than its slots */
    /* A command of one byte that does nothing, even if a stray clock edge shifts it by a bit. May be NULL. */
    const uint8_t *no_operation;
    const char *rom_advice; /* what the self-test tells someone who sees the wrong characters */
    /* And what it adds for someone who sees nothing, cells out of place, or the wrong brightness. Each may be NULL. */
    const char *start_advice, *order_advice, *level_advice;

    /* A controller may have a field of its own in a description: a table, whose entries `extends` merges. It reads
     * that into the `table` of a panel that is otherwise complete. It may lower the panel's `slots` and
     * `highest_level`, set its `slot_codes`, and take codes out of its ROM map. An error's `option` names the entry at
     * fault. Both are NULL if it has no such field. */
    const char *table_field;
    bool (*read_table)(struct panel *panel, json_t *entries, struct error *error);

    /* Makes the glass dark from any state, even from the middle of a command. It may clear the RAM, and must call
     * encoder_forget(). `goal` is the light that is wanted in the end: LIGHT_NORMAL in a start, LIGHT_DARK for a
     * brightness of 0, and LIGHT_OFF when the server leaves. */
    void (*darken)(struct encoder *encoder, enum light goal);
    /* Sends every setting but brightness and light, and calls encoder_add_startup(). It is also part of every refresh,
     * so it must not disturb a healthy panel. With no chip select, it must first end any command that noise began. */
    void (*configure)(struct encoder *encoder);
    void (*set_level)(struct encoder *encoder, int level);
    void (*define_glyph)(struct encoder *encoder, int slot, uint64_t shape); /* if it has slots */
    /* Each gets a value for every address, and writes at least the dirty ones in as few bytes as it can. */
    void (*write_codes)(struct encoder *encoder, const uint8_t *codes, const bool *dirty);
    void (*write_annunciators)(struct encoder *encoder, const uint8_t *bits, const bool *dirty); /* if it has outputs */
    void (*set_ports)(struct encoder *encoder, uint8_t bits);                                    /* if it has ports */
    /* Lights the glass, with LIGHT_NORMAL or LIGHT_ALL_ON. The two may be the same command, since the self-test also
     * fills the cells. NULL if the glass always shows the RAM. */
    void (*set_light)(struct encoder *encoder, enum light light);
};
