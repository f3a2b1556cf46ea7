/* Counts the slots that a frame and its moving texts can need at the worst moment. */
#pragma once

#include "core/spelling/supply.h"
#include "core/text.h"

/* It stops growing once it has more than any panel has slots. */
struct shape_set {
    uint64_t shapes[SLOTS_MAX + 1];
    int count;
};

/* Zero it. Then add all that stands still, and after that what moves. */
struct demand {
    struct shape_set still, moving;
    int moving_at_once; /* the sum of each moving text's worst moment */
};

/* Adds a glyph if it wants a slot with at least that priority, and is not a letter of a spelt text. */
void demand_add_glyph(struct demand *demand, const struct supply *supply, const struct glyph *glyph,
                      int least_priority);

/* These take text with one code point for each cell. Of a moving text, any `width` cells in a row can show at once,
 * but none from both sides of a '\n'. */
void demand_add_still_text(struct demand *demand, struct supply *supply, struct text_reader text);
void demand_add_moving_text(struct demand *demand, struct supply *supply, struct text_reader text, size_t width);

int demand_total(const struct demand *demand);
