/* A shape is what one cell lights: a uint64_t with a bit for each dot or segment. */
#pragma once

#include <stdint.h>

enum glass_kind { GLASS_DOTS, GLASS_SEGMENTS, GLASS_KINDS };

enum { DOT_COLS = 5, DOT_ROWS = 7, SEGMENT_COUNT = 14 };

/* Dots go row by row from the top left. */
#define DOT(col, row) (UINT64_C(1) << ((row)*DOT_COLS + (col)))
#define ALL_DOTS ((UINT64_C(1) << (DOT_COLS * DOT_ROWS)) - 1)

enum segment {
    SEGMENT_TOP = 1 << 0,
    SEGMENT_UPPER_RIGHT = 1 << 1,
    SEGMENT_LOWER_RIGHT = 1 << 2,
    SEGMENT_BOTTOM = 1 << 3,
    SEGMENT_LOWER_LEFT = 1 << 4,
    SEGMENT_UPPER_LEFT = 1 << 5,
    SEGMENT_MIDDLE_LEFT = 1 << 6,
    SEGMENT_MIDDLE_RIGHT = 1 << 7,
    SEGMENT_DIAGONAL_UPPER_LEFT = 1 << 8,
    SEGMENT_UPPER_STEM = 1 << 9,
    SEGMENT_DIAGONAL_UPPER_RIGHT = 1 << 10,
    SEGMENT_DIAGONAL_LOWER_LEFT = 1 << 11,
    SEGMENT_LOWER_STEM = 1 << 12,
    SEGMENT_DIAGONAL_LOWER_RIGHT = 1 << 13,
    ALL_SEGMENTS = (1 << SEGMENT_COUNT) - 1,
};
