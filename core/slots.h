/* The pool of a panel's glyph slots: which shape lives in which. */
#pragma once

#include <stdint.h>

enum { SLOTS_MAX = 16 };

/* Zero it and set `count`. */
struct slots {
    int count;
    uint64_t shapes[SLOTS_MAX];
    uint64_t last_used[SLOTS_MAX]; /* in frames; 0 is never */
    uint64_t frame;
};

/* Gives each of a frame's different shapes, at most `slots->count`, a slot. A resident shape keeps its own. A new one
 * takes the slot that has been off the glass the longest. */
void slots_assign(struct slots *slots, const uint64_t *shapes, int count, int *assigned);
