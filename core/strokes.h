/* A stroke is one call of the compositor, as data. A list of them can draw a part of a frame again. */
#pragma once

#include "core/compositor.h"

enum stroke_kind {
    STROKE_OPEN,         /* area */
    STROKE_MERGE,        /* flag: beneath */
    STROKE_GLYPH,        /* col, row, glyph */
    STROKE_FILL,         /* glyph */
    STROKE_ANNUNCIATORS, /* col, row, number: their mask, flag: on */
    STROKE_SYMBOL,       /* number, flag: on */
    STROKE_BRIGHTNESS,   /* number */
    STROKE_MARK_SPELT,
    STROKE_IS_OPAQUE, /* flag: the answer that the later strokes rely on */
};

struct stroke {
    uint8_t kind;
    bool flag;
    int col, row, number;
    union {
        struct glyph glyph;
        struct rect area;
    };
};

/* Returns false if a layer cannot be opened, or if the answer to STROKE_IS_OPAQUE is another. */
bool stroke_apply(struct compositor *compositor, const struct stroke *stroke);
