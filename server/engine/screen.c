#include "server/engine/screen.h"

#include <stdlib.h>
#include <string.h>

struct snapshot {
    struct vfd_screen screen;
    struct vfd_cell cells[CELLS_MAX];
    const char *rows[CELLS_MAX + 1], *symbols[SYMBOLS_MAX + 1];
    char model[NAME_SIZE], symbol_names[SYMBOLS_MAX][NAME_SIZE];
    char text[CELLS_MAX * (TEXT_CHARACTER_MAX + 1)];
};

struct vfd_screen *screen_snapshot(const struct panel *panel, const struct glass *glass) {
    struct snapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot)
        return NULL;
    snapshot->screen = (struct vfd_screen){.model = strcpy(snapshot->model, panel->model),
                                           .cols = glass->cols,
                                           .rows = glass->rows,
                                           .text = snapshot->rows,
                                           .cells = snapshot->cells,
                                           .symbols = snapshot->symbols,
                                           .brightness = glass->brightness,
                                           .underline = panel->underline,
                                           .has_segments = glass->kind == GLASS_SEGMENTS,
                                           .is_virtual = !*panel->device,
                                           .is_lcd = panel->is_lcd};
    char *text = snapshot->text, row_text[GLASS_ROW_SIZE];
    for (int row = 0; row < glass->rows; row++) {
        glass_row(glass, row, row_text);
        snapshot->rows[row] = text;
        text = stpcpy(text, row_text) + 1;
    }
    for (int i = 0; i < glass->cols * glass->rows; i++)
        snapshot->cells[i] =
            (struct vfd_cell){glass->cells[i].shape, glass->cells[i].character, glass->cells[i].annunciators};
    for (int i = 0, lit = 0; i < panel->symbol_count; i++)
        if (glass->symbols >> i & 1)
            snapshot->symbols[lit++] = strcpy(snapshot->symbol_names[i], panel->symbols[i].name);
    return &snapshot->screen;
}

json_t *screen_json(const struct panel *panel, const struct glass *glass) {
    json_t *rows = json_array(), *shapes = json_array(), *annunciators = json_array(), *symbols = json_array();
    int failed = 0;
    for (int row = 0; row < glass->rows; row++) {
        char text[GLASS_ROW_SIZE];
        glass_row(glass, row, text);
        failed |= json_array_append_new(rows, json_string(text));
    }
    for (int i = 0; i < glass->cols * glass->rows; i++) {
        failed |= json_array_append_new(shapes, json_integer((json_int_t)glass->cells[i].shape));
        failed |= json_array_append_new(annunciators, json_integer(glass->cells[i].annunciators));
    }
    for (int i = 0; i < panel->symbol_count; i++)
        if (glass->symbols >> i & 1)
            failed |= json_array_append_new(symbols, json_string(panel->symbols[i].name));
    json_t *screen = json_pack("{ss so si so so so}", "model", panel->model, "rows", rows, "brightness",
                               glass->brightness, "symbols", symbols, "annunciators", annunciators, "shapes", shapes);
    if (!failed)
        return screen;
    json_decref(screen);
    return NULL;
}

json_t *screen_json_with_glass(const struct panel *panel, const struct glass *glass) {
    json_t *screen = screen_json(panel, glass), *symbols = json_array();
    int failed = 0;
    for (int i = 0; i < panel->symbol_count; i++)
        failed |= json_array_append_new(symbols, json_string(panel->symbols[i].name));
    json_t *cell_mm = json_pack("{sf sf sf sf}", "width", panel->cell_mm.width, "height", panel->cell_mm.height,
                                "pitch", panel->cell_mm.pitch, "row_pitch", panel->cell_mm.row_pitch);
    failed |= json_object_set_new(screen, "glass",
                                  json_pack("{si si sb si so so sb}", "cols", panel->cols, "rows", panel->rows,
                                            "segments", panel->kind == GLASS_SEGMENTS, "underline", panel->underline,
                                            "cell_mm", cell_mm, "symbols", symbols, "lcd", panel->is_lcd));
    if (!failed)
        return screen;
    json_decref(screen);
    return NULL;
}

json_t *screen_json_of_all(const struct engine *engine) {
    json_t *panels = json_array();
    int failed = 0;
    for (int i = 0; i < engine_panel_count(engine); i++) {
        struct glass glass;
        engine_glass(engine, i, &glass);
        failed |= json_array_append_new(panels, screen_json_with_glass(engine_panel(engine, i), &glass));
    }
    json_t *result = failed ? NULL : json_pack("{sO}", "panels", panels);
    json_decref(panels);
    return result;
}
