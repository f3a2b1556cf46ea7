#include "tools/svg/recording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int hundredths(double millimetres) {
    return (int)lround(millimetres * 100);
}

static void record_glass(struct recorded_glass *glass, const struct panel *panel) {
    *glass = (struct recorded_glass){.kind = panel->kind,
                                     .is_lcd = panel->is_lcd,
                                     .cols = panel->cols,
                                     .rows = panel->rows,
                                     .width = hundredths(panel->cell_mm.width),
                                     .height = hundredths(panel->cell_mm.height),
                                     .pitch = hundredths(panel->cell_mm.pitch),
                                     .row_pitch = hundredths(panel->cell_mm.row_pitch),
                                     .underline = panel->underline,
                                     .symbol_count = panel->symbol_count};
    memcpy(glass->model, panel->model, NAME_SIZE);
    for (int i = 0; i < panel->symbol_count; i++)
        memcpy(glass->symbols[i], panel->symbols[i].name, NAME_SIZE);
}

static bool append_frame(struct recording *recording, struct recorded_panel *panel, struct error *error) {
    if (recording->frame_count == RECORDING_FRAMES_MAX)
        return error_set(error, "more than the limit of %d frames in a picture; give a shorter --for, or --every",
                         RECORDING_FRAMES_MAX);
    if (panel->count == panel->capacity) {
        int capacity = 2 * panel->capacity + 1;
        struct recorded_frame *grown = realloc(panel->frames, capacity * sizeof *grown);
        if (!grown)
            return error_no_memory(error);
        panel->frames = grown;
        panel->capacity = capacity;
    }
    panel->count++;
    recording->frame_count++;
    return true;
}

static bool record_frame(struct recording *recording, struct recorded_panel *panel, const struct glass *glass,
                         int64_t ms, struct error *error) {
    bool replaces_last = panel->count > 0 && panel->frames[panel->count - 1].ms == ms;
    if (!replaces_last && !append_frame(recording, panel, error))
        return false;
    struct recorded_frame *frame = &panel->frames[panel->count - 1];
    *frame = (struct recorded_frame){.ms = ms, .brightness = glass->brightness, .symbols = glass->symbols};
    for (int i = 0; i < glass->cols * glass->rows; i++) {
        frame->shapes[i] = glass->cells[i].shape;
        frame->underlined[i] = glass->cells[i].annunciators & panel->glass.underline;
        panel->characters[i] = glass->cells[i].character;
    }
    return true;
}

bool recording_add(struct recording *recording, int index, const struct panel *panel, const struct glass *glass,
                   int64_t ms, struct error *error) {
    if (index < 0 || index > recording->panel_count || index == PANELS_MAX)
        return error_set(error, "panel %d comes out of turn", index);
    if (index < recording->panel_count)
        return record_frame(recording, recording->panels[index], glass, ms, error);

    struct recorded_panel *added = calloc(1, sizeof *added);
    if (!added)
        return error_no_memory(error);
    record_glass(&added->glass, panel);
    if (!record_frame(recording, added, glass, ms, error)) {
        free(added);
        return false;
    }
    recording->panels[recording->panel_count++] = added;
    return true;
}

void recording_finish(struct recording *recording) {
    for (int i = 0; i < recording->panel_count; i++) {
        free(recording->panels[i]->frames);
        free(recording->panels[i]);
    }
    *recording = (struct recording){0};
}
