/* Text art, in which fonts and glyphs are drawn: rows of five marks, '.' for unlit. 5x7 art has seven rows and lights a
 * dot with '#'. 14-segment art has five, and lights a segment with '#' or with the stroke that art_mark() gives. */
#pragma once

#include "core/error.h"
#include "core/shape.h"

enum { ART_COLS = 5, ART_ROWS_MAX = 7 };

int art_rows(enum glass_kind kind);

/* The dot or segment at a place in the art, or 0 where there is none, and the mark that shows it lit. */
uint64_t art_element(enum glass_kind kind, int col, int row);
char art_mark(enum glass_kind kind, int col, int row);

/* Adds one row of art to a shape. */
bool art_read_row(enum glass_kind kind, int row, const char *marks, size_t length, uint64_t *shape,
                  struct error *error);
