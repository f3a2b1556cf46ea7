/* A recording: the glass of some panels and what it showed over time, gathered to be drawn. */
#pragma once

#include "hw/glass.h"
#include "hw/panel.h"

enum { RECORDING_FRAMES_MAX = 10000 }; /* of all panels together */

/* What never changes. Lengths are in hundredths of a millimetre. */
struct recorded_glass {
    char model[NAME_SIZE];
    enum glass_kind kind;
    bool is_lcd;
    int cols, rows;
    int width, height, pitch, row_pitch; /* of the cells */
    int underline;                       /* the AD outputs wired to it */
    int symbol_count;
    char symbols[SYMBOLS_MAX][NAME_SIZE];
};

struct recorded_frame {
    int64_t ms;
    int brightness;
    uint64_t symbols;
    uint64_t shapes[CELLS_MAX];
    bool underlined[CELLS_MAX];
};

struct recorded_panel {
    struct recorded_glass glass;
    struct recorded_frame *frames;
    int count, capacity;
    uint32_t characters[CELLS_MAX]; /* of the last frame */
};

/* A zeroed recording is empty. */
struct recording {
    struct recorded_panel *panels[PANELS_MAX];
    int panel_count, frame_count;
};

/* Adds what the panel of that index shows at a time. The panels' first frames must come in the order of their indexes.
 * Times must not fall, and a frame replaces one of the same time. */
bool recording_add(struct recording *recording, int index, const struct panel *panel, const struct glass *glass,
                   int64_t ms, struct error *error);

void recording_finish(struct recording *recording);
