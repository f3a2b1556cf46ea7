#include "core/compositor.h"

#include <string.h>

#include "core/util.h"

static struct rect intersect(struct rect a, struct rect b) {
    int col = MAX(a.col, b.col), row = MAX(a.row, b.row);
    int cols = MIN(a.col + a.cols, b.col + b.cols) - col, rows = MIN(a.row + a.rows, b.row + b.rows) - row;
    return cols > 0 && rows > 0 ? (struct rect){col, row, cols, rows} : (struct rect){0};
}

static struct layer *top(struct compositor *compositor) {
    return &compositor->layers[compositor->depth - 1];
}

static struct layer_cell *cells_of(struct layer *layer) {
    if (!layer->has_cells)
        memset(layer->cells, 0, sizeof *layer->cells * layer->clip.cols * layer->clip.rows);
    layer->has_cells = true;
    return layer->cells;
}

struct layer_cell *compositor_cells(struct compositor *compositor) {
    return cells_of(top(compositor));
}

/* The cell at a place on the panel, or NULL outside the clip. */
static struct layer_cell *cell_at(struct layer *layer, int col, int row) {
    col -= layer->clip.col;
    row -= layer->clip.row;
    bool inside = col >= 0 && col < layer->clip.cols && row >= 0 && row < layer->clip.rows;
    return inside ? &cells_of(layer)[row * layer->clip.cols + col] : NULL;
}

static void push(struct compositor *compositor, struct rect area, struct rect clip, struct layer_cell *cells) {
    compositor->layers[compositor->depth++] = (struct layer){area, clip, cells, .brightness = -1};
}

void compositor_begin(struct compositor *compositor, int cols, int rows, uint8_t underline, bool lacks_slots) {
    struct rect panel = {0, 0, cols, rows};
    compositor->depth = 0;
    compositor->underline = underline;
    compositor->lacks_slots = lacks_slots;
    push(compositor, panel, panel, compositor->cells);
}

void compositor_end(struct compositor *compositor, struct frame *frame) {
    struct layer *base = &compositor->layers[0];
    const struct layer_cell *cells = cells_of(base);
    frame->cols = base->area.cols;
    frame->rows = base->area.rows;
    frame->brightness = base->brightness < 0 ? 100 : base->brightness;
    frame->all_on = false;
    frame->symbols = base->symbols;
    for (int i = 0; i < frame->cols * frame->rows; i++) {
        frame->cells[i] = cells[i].cell;
        if (!frame->cells[i].glyph.character)
            frame->cells[i].glyph.character = ' ';
    }
    compositor->depth = 0;
}

bool compositor_open(struct compositor *compositor, struct rect area) {
    if (compositor->depth == LAYERS_MAX)
        return false;
    const struct layer *below = top(compositor);
    area.col += below->area.col;
    area.row += below->area.row;
    push(compositor, area, intersect(area, below->clip), below->cells + (ptrdiff_t)below->clip.cols * below->clip.rows);
    top(compositor)->is_spelt = below->is_spelt;
    return true;
}

static void set_annunciators(struct layer_cell *cell, uint8_t mask, uint8_t bits) {
    cell->cell.annunciators = (cell->cell.annunciators & ~mask) | (bits & mask);
    cell->annunciators_drawn |= mask;
}

static struct layer_cell cover(struct layer_cell below, const struct layer_cell *above, uint8_t underline) {
    uint8_t covered = above->annunciators_drawn;
    if (above->cell.glyph.character) {
        below.cell.glyph = above->cell.glyph;
        covered |= underline;
    }
    set_annunciators(&below, covered, above->cell.annunciators);
    return below;
}

static void merge_cells(const struct layer *from, struct layer *to, bool beneath, uint8_t underline) {
    if (!to->has_cells && from->clip.cols == to->clip.cols && from->clip.rows == to->clip.rows) {
        memcpy(to->cells, from->cells, sizeof *to->cells * to->clip.cols * to->clip.rows);
        to->has_cells = true;
        return;
    }
    const struct layer_cell *drawn = from->cells;
    for (int row = 0; row < from->clip.rows; row++) {
        int first = (from->clip.row - to->clip.row + row) * to->clip.cols + from->clip.col - to->clip.col;
        struct layer_cell *cell = cells_of(to) + first;
        for (int col = 0; col < from->clip.cols; col++, cell++, drawn++)
            if (drawn->cell.glyph.character || drawn->annunciators_drawn)
                *cell = beneath ? cover(*drawn, cell, underline) : cover(*cell, drawn, underline);
    }
}

void compositor_merge(struct compositor *compositor, bool beneath) {
    struct layer *from = top(compositor), *to = from - 1;
    if (from->has_cells)
        merge_cells(from, to, beneath, compositor->underline);
    const struct layer *above = beneath ? to : from, *below = beneath ? from : to;
    to->symbols = (below->symbols & ~above->symbols_drawn) | above->symbols;
    to->symbols_drawn |= from->symbols_drawn;
    to->brightness = above->brightness >= 0 ? above->brightness : below->brightness;
    compositor->depth--;
}

void compositor_discard(struct compositor *compositor) {
    compositor->depth--;
}

static struct layer_cell *drawn_cell(struct compositor *compositor, int col, int row) {
    struct layer *layer = top(compositor);
    return cell_at(layer, layer->area.col + col, layer->area.row + row);
}

void compositor_glyph(struct compositor *compositor, int col, int row, struct glyph glyph) {
    struct layer_cell *cell = drawn_cell(compositor, col, row);
    if (cell)
        cell->cell.glyph = glyph;
}

void compositor_fill(struct compositor *compositor, struct glyph glyph) {
    struct layer *layer = top(compositor);
    struct layer_cell *cells = cells_of(layer);
    for (int i = 0; i < layer->clip.cols * layer->clip.rows; i++)
        cells[i].cell.glyph = glyph;
}

void compositor_annunciators(struct compositor *compositor, int col, int row, uint8_t mask, bool on) {
    struct layer_cell *cell = drawn_cell(compositor, col, row);
    if (cell)
        set_annunciators(cell, mask, on ? mask : 0);
}

void compositor_symbol(struct compositor *compositor, int symbol, bool on) {
    struct layer *layer = top(compositor);
    uint64_t bit = UINT64_C(1) << symbol;
    layer->symbols = on ? layer->symbols | bit : layer->symbols & ~bit;
    layer->symbols_drawn |= bit;
}

void compositor_brightness(struct compositor *compositor, int brightness) {
    top(compositor)->brightness = CLAMP(brightness, 0, 100);
}

int compositor_get_brightness(const struct compositor *compositor) {
    int brightness = compositor->layers[compositor->depth - 1].brightness;
    return brightness < 0 ? 100 : brightness;
}

bool compositor_is_opaque(const struct compositor *compositor) {
    const struct layer *layer = &compositor->layers[compositor->depth - 1];
    for (int i = 0; i < layer->clip.cols * layer->clip.rows; i++)
        if (!layer->has_cells || !layer->cells[i].cell.glyph.character)
            return false;
    return true;
}
