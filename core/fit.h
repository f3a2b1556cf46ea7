/* Fits characters and glyphs to what a panel has: its ROM and its slots. docs/text.md states the rules. */
#pragma once

#include "core/font.h"
#include "core/frame.h"
#include "core/slots.h"

enum { PLACEHOLDER = '?', NO_SLOT = -1 };

/* The character of each code, or 0 where it is not known. Every ROM has the space and the placeholder. */
struct rom {
    uint32_t characters[256];
};

struct charset {
    enum glass_kind kind;
    const struct rom *rom;
    const struct font *font;
};

struct fitted {
    int8_t slot;  /* or NO_SLOT */
    uint8_t code; /* in the ROM: the cell's character, or its stand-in if it has a slot */
};

/* The code of a character, or -1. */
int rom_code(const struct rom *rom, uint32_t character);

/* These give the code or the shape of a character, or of one that looks the same. */
int rom_code_alike(const struct rom *rom, uint32_t character);
bool fit_font_shape(const struct font *font, enum glass_kind kind, uint32_t character, uint64_t *shape);

/* Segments show only capitals. */
uint32_t fit_shown_case(enum glass_kind kind, uint32_t character);

/* The shape that a scene's own font gives a character. */
bool fit_own_shape(const struct font *font, enum glass_kind kind, uint32_t character, uint64_t *shape);

/* The priority with which a glyph wants a slot for `shape`, or -1 if it needs none. */
int fit_wanted_shape(const struct charset *charset, const struct glyph *glyph, uint64_t *shape);

/* Fits up to CELLS_MAX cells, given in reading order. Which of them get a slot depends on these cells alone. */
void fit_cells(const struct charset *charset, struct slots *slots, const struct cell *cells, int count,
               struct fitted *fitted);
