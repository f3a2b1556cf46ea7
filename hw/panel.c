#include "hw/panel.h"

const char *const timing_names[TIMINGS] = {"byte_gap",    "cs_setup",   "cs_hold",     "cs_high",
                                           "reset_pulse", "reset_wait", "enable_wait", "command_wait"};

const char *const segment_names[SEGMENT_COUNT] = {"top",         "upper_right",          "lower_right",
                                                  "bottom",      "lower_left",           "upper_left",
                                                  "middle_left", "middle_right",         "diagonal_upper_left",
                                                  "upper_stem",  "diagonal_upper_right", "diagonal_lower_left",
                                                  "lower_stem",  "diagonal_lower_right"};

int panel_address(const struct panel *panel, int col, int row) {
    return panel->first_address + row * panel->cols + (panel->right_to_left ? panel->cols - 1 - col : col);
}

bool panel_is_split(const struct panel *panel) {
    if (panel->split == SPLIT_AS_USUAL)
        return panel->cols == 16 && panel->rows == 1;
    return panel->split == SPLIT_ON;
}

int panel_level(const struct panel *panel, int percent) {
    int steps = panel->highest_level - panel->lowest_level + 1;
    return panel->lowest_level + (percent * steps + 99) / 100 - 1;
}
