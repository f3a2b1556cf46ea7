/* A frame: what a scene wants on one panel, before any thought of ROM codes or slots. */
#pragma once

#include <stdbool.h>

#include "core/shape.h"

enum { CELLS_MAX = 160, SYMBOLS_MAX = 64, ANNUNCIATORS_MAX = 8 };

/* Who gets a slot when there are too few: the highest. */
enum {
    PRIORITY_ACCENT = 40, /* a letter that can be read without its accent; punctuation */
    PRIORITY_GLYPH = 50,  /* a glyph that does not say */
    PRIORITY_LETTER = 60, /* a letter of another script */
    PRIORITY_MAX = 100,
    PRIORITY_SPELT = 101,  /* a letter of a text that was spelt so that its letters fit beside the other shapes */
    PRIORITY_SYMBOL = 102, /* a spare cell, whose dots are wired to symbols on the glass */
};

/* What a cell shows. With no forms it is just a character. On glass of a kind that it has no form for, and when it gets
 * no slot, the character stands in. */
struct glyph {
    uint64_t dots;
    uint32_t character;
    uint16_t segments;
    uint8_t forms; /* a bit for each enum glass_kind */
    uint8_t priority;
};

struct cell {
    struct glyph glyph;
    uint8_t annunciators; /* bit 0 is AD1 */
};

struct frame {
    int cols, rows;
    int brightness;   /* 0 to 100; 0 is dark */
    bool all_on;      /* the controller's lamp test, where it has one */
    uint64_t symbols; /* a bit for each named annunciator of the panel */
    struct cell cells[CELLS_MAX];
};

static inline struct glyph glyph_of_shape(enum glass_kind kind, uint64_t shape, uint32_t stand_in, int priority) {
    return (struct glyph){.dots = kind == GLASS_DOTS ? shape : 0,
                          .segments = (uint16_t)(kind == GLASS_SEGMENTS ? shape : 0),
                          .forms = (uint8_t)(1 << kind),
                          .character = stand_in,
                          .priority = (uint8_t)priority};
}
