#include "hw/controllers/emulator.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "hw/links/link.h"

void emulator_fault(struct emulator *emulator, const char *format, ...) {
    emulator->faults++;
    if (emulator->faults > 1)
        return;
    va_list args;
    va_start(args, format);
    vsnprintf(emulator->first_fault, sizeof emulator->first_fault, format, args);
    va_end(args);
}

static void check_time(struct emulator *emulator, enum timing timing, int64_t time) {
    int64_t passed = time - emulator->last_edge;
    int64_t least = emulator->panel->least_timing[timing];
    if (passed < least)
        emulator_fault(emulator, "%s is %" PRId64 " ns, and must be %" PRId64, timing_names[timing], passed, least);
}

static void on_pin(struct probe *probe, enum pin pin, bool high, int64_t time) {
    struct emulator *emulator = CONTAINER_OF(probe, struct emulator, probe);
    if (pin != PIN_CS || emulator->selected == !high)
        return;
    if (!high) {
        check_time(emulator, TIMING_CS_HIGH, time);
    } else if (emulator->byte_since_select) {
        check_time(emulator, TIMING_CS_HOLD, time);
        check_time(emulator, TIMING_BYTE_GAP, time);
        if (emulator->panel->chip->end_command)
            emulator->panel->chip->end_command(emulator);
    }
    emulator->selected = !high;
    emulator->byte_since_select = false;
    emulator->last_edge = time;
}

static void check_byte_timing(struct emulator *emulator, int64_t start, int64_t bit_time) {
    const struct link_type *link = emulator->panel->link;
    struct byte_times times;
    struct error error;
    if (!link->receive(emulator->panel, start, bit_time, &times, &error))
        emulator_fault(emulator, "%s", error.text);
    if (link->has_chip_select && !emulator->byte_since_select)
        check_time(emulator, TIMING_CS_SETUP, times.first_bit);
    else
        check_time(emulator, TIMING_BYTE_GAP, start);
    emulator->byte_since_select = true;
    emulator->last_edge = times.last_bit;
}

static void on_byte(struct probe *probe, uint8_t byte, int64_t start, int64_t bit_time) {
    struct emulator *emulator = CONTAINER_OF(probe, struct emulator, probe);
    if (emulator->panel->link->has_chip_select && !emulator->selected) {
        emulator_fault(emulator, "byte %02X came while CS was high", byte);
        return;
    }
    check_byte_timing(emulator, start, bit_time);
    if (start < emulator->busy_until)
        emulator_fault(emulator, "byte %02X came %" PRId64 " ns before a slow command had ended", byte,
                       emulator->busy_until - start);
    emulator->panel->chip->take_byte(emulator, byte);
}

void emulator_init(struct emulator *emulator, const struct panel *panel) {
    *emulator =
        (struct emulator){.probe = {.pin = on_pin, .byte = on_byte}, .panel = panel, .last_edge = -DURATION_MAX};
    panel->chip->power_on(emulator);
}

static struct glass_cell read_cell(const struct emulator *emulator, int address, const struct font *font,
                                   const struct font *scene_font) {
    const struct panel *panel = emulator->panel;
    struct output output = panel->chip->output(emulator, address);
    uint8_t wired_outputs = (uint8_t)((1 << panel->outputs) - 1);
    struct glass_cell cell = {output.shape, 0, output.annunciators & wired_outputs};
    if (output.source == OUTPUT_SHAPE) {
        cell.character = cell.shape ? 0 : ' ';
        if (!cell.character && scene_font)
            cell.character = font_character(scene_font, panel->kind, cell.shape);
        if (!cell.character)
            cell.character = font_character(font, panel->kind, cell.shape);
        if (!cell.character)
            cell.character = GLASS_UNKNOWN_GLYPH;
        return cell;
    }
    cell.character = output.source == OUTPUT_ROM ? panel->rom.characters[output.code] : 0;
    if (!cell.character)
        cell.character = GLASS_UNKNOWN_CODE;
    /* A character that our fonts cannot draw shows as a chequerboard, or as all segments. */
    if (cell.character != ' ' && !fit_font_shape(font, panel->kind, cell.character, &cell.shape))
        cell.shape = panel->kind == GLASS_DOTS ? ALL_DOTS & UINT64_C(0x555555555) : ALL_SEGMENTS;
    return cell;
}

/* A lamp on a port is lit even if the glass is dark. */
static bool is_lit(const struct emulator *emulator, const struct symbol *symbol, const struct font *font) {
    const struct panel *panel = emulator->panel;
    if (symbol->ports)
        return (panel->chip->ports(emulator) ^ panel->ports_active_low) & symbol->ports;
    if (!panel->chip->brightness(emulator))
        return false;
    struct glass_cell cell = read_cell(emulator, symbol->address, font, NULL);
    return cell.annunciators & symbol->outputs || cell.shape & symbol->shape;
}

void emulator_glass(const struct emulator *emulator, const struct font *font, const struct font *scene_font,
                    struct glass *glass) {
    const struct panel *panel = emulator->panel;
    glass->kind = panel->kind;
    glass->cols = panel->cols;
    glass->rows = panel->rows;
    glass->brightness = panel->chip->brightness(emulator);
    glass->symbols = 0;
    for (int i = 0; i < panel->cols * panel->rows; i++) {
        int address = panel_address(panel, i % panel->cols, i / panel->cols);
        glass->cells[i] =
            glass->brightness ? read_cell(emulator, address, font, scene_font) : (struct glass_cell){.character = ' '};
    }
    for (int i = 0; i < panel->symbol_count; i++)
        if (is_lit(emulator, &panel->symbols[i], font))
            glass->symbols |= UINT64_C(1) << i;
}
