/* Where a panel gets the shape of a character from. Finding that out takes several searches, so answers are kept. */
#pragma once

#include "core/fit.h"

enum origin { ORIGIN_NONE, ORIGIN_ROM, ORIGIN_FONT, ORIGIN_OWN_FONT };

struct supplied {
    uint64_t shape; /* if it comes from a font, and so takes a slot */
    uint32_t character;
    enum origin origin;
};

/* Set the first two fields, and zero the rest. */
struct supply {
    struct charset charset;
    const struct font *own_font; /* the scene's */
    struct supplied known[128];
};

struct supplied supply_find(struct supply *supply, uint32_t character);
