#include "core/art.h"

static const char strokes[5][ART_COLS + 1] = {".---.", "|\\|/|", ".-.-.", "|/|\\|", ".---."};

static const uint16_t segments[5][ART_COLS] = {
    {0, SEGMENT_TOP, SEGMENT_TOP, SEGMENT_TOP, 0},
    {SEGMENT_UPPER_LEFT, SEGMENT_DIAGONAL_UPPER_LEFT, SEGMENT_UPPER_STEM, SEGMENT_DIAGONAL_UPPER_RIGHT,
     SEGMENT_UPPER_RIGHT},
    {0, SEGMENT_MIDDLE_LEFT, 0, SEGMENT_MIDDLE_RIGHT, 0},
    {SEGMENT_LOWER_LEFT, SEGMENT_DIAGONAL_LOWER_LEFT, SEGMENT_LOWER_STEM, SEGMENT_DIAGONAL_LOWER_RIGHT,
     SEGMENT_LOWER_RIGHT},
    {0, SEGMENT_BOTTOM, SEGMENT_BOTTOM, SEGMENT_BOTTOM, 0},
};

int art_rows(enum glass_kind kind) {
    return kind == GLASS_DOTS ? DOT_ROWS : LENGTH(strokes);
}

uint64_t art_element(enum glass_kind kind, int col, int row) {
    return kind == GLASS_DOTS ? DOT(col, row) : segments[row][col];
}

char art_mark(enum glass_kind kind, int col, int row) {
    return (char)(kind == GLASS_DOTS ? '#' : strokes[row][col]);
}

bool art_read_row(enum glass_kind kind, int row, const char *marks, size_t length, uint64_t *shape,
                  struct error *error) {
    int quoted = (int)MIN(length, 40);
    if (length != ART_COLS)
        return error_set(error, "'%.*s' is not five marks of '#' or '.'", quoted, marks);
    for (int col = 0; col < ART_COLS; col++) {
        if (marks[col] == '.')
            continue;
        uint64_t element = art_element(kind, col, row);
        if (!element)
            return error_set(error, "'%.*s' has a mark in column %d, where 14-segment art has no segment", quoted,
                             marks, col + 1);
        if (marks[col] != '#' && marks[col] != art_mark(kind, col, row))
            return error_set(error, "'%.*s' must have '%c' or '.' in column %d", quoted, marks,
                             art_mark(kind, col, row), col + 1);
        *shape |= element;
    }
    return true;
}
