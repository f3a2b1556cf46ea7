/* Builds a frame from nested layers.
 *
 * A layer is opened over a rectangle of the layer below, drawn on, and merged down. It is clipped to all the layers
 * below it. What it did not draw is transparent: each cell, each annunciator, each symbol and the brightness by itself.
 * Of two layers over the same place, the one merged later is on top. Columns and rows count from 0. */
#pragma once

#include "core/frame.h"

enum { LAYERS_MAX = 48 };

struct rect {
    int col, row, cols, rows;
};

struct layer_cell {
    struct cell cell; /* transparent while its character is 0 */
    uint8_t annunciators_drawn;
};

struct layer {
    struct rect area, clip;   /* on the panel */
    struct layer_cell *cells; /* those of the clip; see has_cells */
    uint64_t symbols, symbols_drawn;
    int brightness; /* -1 is transparent */
    bool has_cells; /* Until something is drawn in one, `cells` is not even cleared. */
    bool is_spelt;  /* for whoever draws on it or above it: text is to get PRIORITY_SPELT */
};

struct compositor {
    int depth;
    uint8_t underline;
    bool lacks_slots; /* tells those who draw that no glyph will show */
    struct layer layers[LAYERS_MAX];
    struct layer_cell cells[LAYERS_MAX * CELLS_MAX];
};

/* Starts a frame, with one layer over the whole panel. `underline` has the annunciators that belong to a cell's
 * character: a character that covers another covers those too. */
void compositor_begin(struct compositor *compositor, int cols, int rows, uint8_t underline, bool lacks_slots);
void compositor_end(struct compositor *compositor, struct frame *frame);

/* Returns false when there are LAYERS_MAX already. Coordinates must be within a million of the origin. */
bool compositor_open(struct compositor *compositor, struct rect area);
/* With `beneath`, the layer goes under what the layer below has drawn so far. */
void compositor_merge(struct compositor *compositor, bool beneath);
void compositor_discard(struct compositor *compositor);

/* These draw on the top layer, in its own coordinates. */
void compositor_glyph(struct compositor *compositor, int col, int row, struct glyph glyph);
void compositor_fill(struct compositor *compositor, struct glyph glyph);
void compositor_annunciators(struct compositor *compositor, int col, int row, uint8_t mask, bool on);
void compositor_symbol(struct compositor *compositor, int symbol, bool on);
void compositor_brightness(struct compositor *compositor, int brightness);
int compositor_get_brightness(const struct compositor *compositor); /* of the top layer; 100 if none was set */

/* The cells of the top layer's clip, row by row. */
struct layer_cell *compositor_cells(struct compositor *compositor);

/* Whether no cell of the top layer is transparent. */
bool compositor_is_opaque(const struct compositor *compositor);
