#include "tools/client/screen_reader.h"

#include <stdio.h>
#include <string.h>

static bool read_name(const json_t *value, char name[NAME_SIZE]) {
    const char *text = json_string_value(value);
    if (!text || strlen(text) >= NAME_SIZE)
        return false;
    snprintf(name, NAME_SIZE, "%s", text);
    return true;
}

/* The range is the one that a description may give. */
static bool read_length(const json_t *cell_mm, const char *name, double *millimetres) {
    *millimetres = json_number_value(json_object_get(cell_mm, name));
    return *millimetres >= 0.5 && *millimetres <= 200;
}

static bool read_cell_size(const json_t *cell_mm, struct panel *panel) {
    return read_length(cell_mm, "width", &panel->cell_mm.width) &&
           read_length(cell_mm, "height", &panel->cell_mm.height) &&
           read_length(cell_mm, "pitch", &panel->cell_mm.pitch) &&
           read_length(cell_mm, "row_pitch", &panel->cell_mm.row_pitch);
}

static bool read_symbol_names(const json_t *names, struct panel *panel) {
    if (json_array_size(names) > SYMBOLS_MAX)
        return false;
    panel->symbol_count = (int)json_array_size(names);
    for (int i = 0; i < panel->symbol_count; i++)
        if (!read_name(json_array_get(names, i), panel->symbols[i].name))
            return false;
    return true;
}

static bool read_panel(json_t *screen, struct panel *panel) {
    json_t *model = NULL, *cell_mm = NULL, *symbols = NULL;
    int has_segments = 0, underline = 0, is_lcd = 0;
    if (json_unpack(screen, "{so s{si si sb si so so s?b}}", "model", &model, "glass", "cols", &panel->cols, "rows",
                    &panel->rows, "segments", &has_segments, "underline", &underline, "cell_mm", &cell_mm, "symbols",
                    &symbols, "lcd", &is_lcd) != 0)
        return false;
    if (panel->cols < 1 || panel->rows < 1 || panel->cols > CELLS_MAX / panel->rows)
        return false;
    panel->kind = has_segments ? GLASS_SEGMENTS : GLASS_DOTS;
    panel->is_lcd = is_lcd;
    panel->underline = (uint8_t)underline;
    return read_name(model, panel->model) && read_cell_size(cell_mm, panel) && read_symbol_names(symbols, panel);
}

static uint64_t lit_symbols(const json_t *names, const struct panel *panel) {
    uint64_t lit = 0;
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        for (int symbol = 0; name && symbol < panel->symbol_count; symbol++)
            if (!strcmp(name, panel->symbols[symbol].name))
                lit |= UINT64_C(1) << symbol;
    }
    return lit;
}

/* A row has one character for each column. */
static void read_characters(const json_t *rows, struct glass *glass) {
    for (int row = 0; row < glass->rows; row++) {
        const char *text = json_string_value(json_array_get(rows, row));
        if (!text)
            continue;
        struct text_reader reader = {text, text + strlen(text)};
        for (int col = 0; col < glass->cols && reader.next < reader.end; col++)
            glass->cells[row * glass->cols + col].character = text_next(&reader);
    }
}

static bool read_glass(json_t *screen, const struct panel *panel, struct glass *glass) {
    *glass = (struct glass){.kind = panel->kind, .cols = panel->cols, .rows = panel->rows};
    json_t *shapes = NULL, *annunciators = NULL, *symbols = NULL;
    if (json_unpack(screen, "{si so so so}", "brightness", &glass->brightness, "shapes", &shapes, "annunciators",
                    &annunciators, "symbols", &symbols) != 0)
        return false;
    int cells = glass->cols * glass->rows;
    if (json_array_size(shapes) != (size_t)cells || glass->brightness < 0 || glass->brightness > 100)
        return false;
    for (int i = 0; i < cells; i++) {
        glass->cells[i].shape = (uint64_t)json_integer_value(json_array_get(shapes, i));
        glass->cells[i].annunciators = (uint8_t)json_integer_value(json_array_get(annunciators, i));
    }
    glass->symbols = lit_symbols(symbols, panel);
    read_characters(json_object_get(screen, "rows"), glass);
    return true;
}

bool screen_read(json_t *screen, struct panel *panel, struct glass *glass, struct error *error) {
    *panel = (struct panel){0};
    if (!read_panel(screen, panel) || !read_glass(screen, panel, glass))
        return error_set(error, "the screen of a panel is not in the form that this version draws");
    return true;
}
