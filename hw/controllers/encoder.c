#include "hw/controllers/encoder.h"

#include <limits.h>
#include <string.h>

void encoder_init(struct encoder *encoder, const struct panel *panel) {
    *encoder = (struct encoder){.panel = panel, .controller = panel->controller, .light = LIGHT_DARK};
}

static void mark_all_stale(struct encoder *encoder, bool stale) {
    memset(encoder->codes.stale, stale, sizeof encoder->codes.stale);
    memset(encoder->annunciators.stale, stale, sizeof encoder->annunciators.stale);
}

void encoder_forget(struct encoder *encoder, bool blank) {
    memset(encoder->codes.values, rom_code(&encoder->panel->rom, ' '), sizeof encoder->codes.values);
    mark_all_stale(encoder, !blank);
    encoder->defined = 0;
    encoder->cursor = UNKNOWN;
}

void encoder_add_startup(struct encoder *encoder) {
    const struct panel *panel = encoder->panel;
    for (int i = 0; i < panel->startup_count; i++) {
        batch_add(encoder->batch, panel->startup[i].bytes, panel->startup[i].size);
        batch_pause(encoder->batch, panel->timing[TIMING_COMMAND_WAIT]);
    }
}

static void write_ram(struct encoder *encoder, struct ram *ram, const uint8_t *values,
                      void (*write)(struct encoder *, const uint8_t *, const bool *)) {
    bool dirty[CELLS_MAX], any = false;
    for (int address = 0; address < encoder->panel->addresses; address++) {
        dirty[address] = ram->stale[address] || ram->values[address] != values[address];
        any |= dirty[address];
        ram->values[address] = values[address];
        ram->stale[address] = false;
    }
    if (any)
        write(encoder, values, dirty);
}

/* The bit of the slot that a code shows, or 0. */
static unsigned slot_bit(const struct encoder *encoder, uint8_t code) {
    const uint8_t *codes = encoder->panel->slot_codes;
    const uint8_t *found = memchr(codes, code, encoder->panel->slots);
    return found ? 1U << (found - codes) : 0;
}

static void define_slots(struct encoder *encoder, unsigned slots) {
    for (int slot = 0; slot < encoder->panel->slots; slot++)
        if (slots >> slot & 1)
            encoder->controller->define_glyph(encoder, slot, encoder->shapes[slot]);
    encoder->defined |= slots;
    if (!slots || !encoder->controller->rewrite_after_glyph)
        return;
    for (int address = 0; address < encoder->panel->addresses; address++)
        if (slots & slot_bit(encoder, encoder->codes.values[address]))
            encoder->codes.stale[address] = true;
}

/* Some slots are about to get new shapes while cells still show them. This rewrites those cells first, so that none
 * shows a shape that it should not. A cell that is to show one of these slots, and now shows another of them, gets its
 * stand-in meanwhile. */
static void vacate(struct encoder *encoder, const struct image *image, const uint8_t *codes, unsigned slots) {
    uint8_t interim[CELLS_MAX];
    for (int address = 0; address < encoder->panel->addresses; address++) {
        uint8_t old = encoder->codes.values[address];
        if (!(slots & slot_bit(encoder, codes[address])))
            interim[address] = codes[address];
        else if (slots & slot_bit(encoder, old) && old != codes[address])
            interim[address] = image->cells[address].code;
        else
            interim[address] = old;
    }
    write_ram(encoder, &encoder->codes, interim, encoder->controller->write_codes);
}

/* Takes over the image's shapes, and returns a bit for each slot that must be defined for them. */
static unsigned take_shapes(struct encoder *encoder, const struct image *image) {
    unsigned used = image_slots(image, encoder->panel);
    unsigned changing = 0;
    for (int slot = 0; slot < encoder->panel->slots; slot++) {
        bool is_in_place = encoder->defined >> slot & 1 && encoder->shapes[slot] == image->shapes[slot];
        if (used >> slot & 1 && !is_in_place) {
            encoder->shapes[slot] = image->shapes[slot];
            changing |= 1U << slot;
        }
    }
    /* Noise can add a glyph to a controller that evicts its oldest. Each glyph that a refresh then sends evicts another
     * of ours, and the refresh ends by evicting the intruder only if ours were first defined in the order in which it
     * sends them. So a slot is never defined before all the lower ones are. */
    if (encoder->controller->evicts_oldest && changing) {
        unsigned up_to_highest = UINT_MAX >> __builtin_clz(changing);
        changing |= up_to_highest & ~encoder->defined;
    }
    return changing;
}

/* Defining a slot changes every cell that shows it. So the slots that are off the glass come first, and the others only
 * once they have been vacated. */
static void write_cells(struct encoder *encoder, const struct image *image) {
    uint8_t codes[CELLS_MAX] = {0};
    unsigned on_glass = 0;
    for (int address = 0; address < encoder->panel->addresses; address++) {
        struct fitted cell = image->cells[address];
        codes[address] = cell.slot == NO_SLOT ? cell.code : encoder->panel->slot_codes[cell.slot];
        on_glass |= slot_bit(encoder, encoder->codes.values[address]);
    }
    unsigned changing = take_shapes(encoder, image);
    unsigned changing_on_glass = changing & on_glass;
    unsigned repeated = encoder->how == COMMIT_REFRESH ? encoder->defined : 0;
    define_slots(encoder, (changing | repeated) & ~changing_on_glass);
    if (changing_on_glass) {
        vacate(encoder, image, codes, changing_on_glass);
        define_slots(encoder, changing_on_glass);
    }
    write_ram(encoder, &encoder->codes, codes, encoder->controller->write_codes);
}

static void write_annunciators(struct encoder *encoder, const struct image *image) {
    uint8_t bits[CELLS_MAX];
    for (int address = 0; address < encoder->panel->addresses; address++)
        bits[address] = (uint8_t)(image->annunciators[address] & ((1 << encoder->panel->outputs) - 1));
    write_ram(encoder, &encoder->annunciators, bits, encoder->controller->write_annunciators);
}

/* A panel with no symbol on a port gets no command for them, so its start-up commands may set them instead. */
static void write_ports(struct encoder *encoder, uint8_t lit) {
    if (encoder->panel->ports)
        encoder->controller->set_ports(encoder, lit ^ encoder->panel->ports_active_low);
    encoder->lit_ports = lit;
}

void encoder_commit(struct encoder *encoder, const struct image *image, enum commit how, struct batch *batch) {
    const struct controller *controller = encoder->controller;
    batch_init(batch, encoder->panel, controller->no_operation, encoder->wires_have_rested);
    encoder->batch = batch;
    encoder->how = how;

    bool dark = image->light >= LIGHT_DARK;
    bool gets_darker = dark && image->light > encoder->light;
    if (how == COMMIT_START || gets_darker || (dark && how == COMMIT_REFRESH)) {
        write_ports(encoder, 0);
        controller->darken(encoder, image->light);
        encoder->light = LIGHT_DARK;
    }
    if (dark)
        return;

    bool everything = how != COMMIT_UPDATE || encoder->light == LIGHT_DARK;
    if (how == COMMIT_REFRESH)
        mark_all_stale(encoder, true);
    if (everything)
        controller->configure(encoder);
    if (everything || encoder->level != image->level)
        controller->set_level(encoder, image->level);
    write_cells(encoder, image);
    if (encoder->panel->outputs)
        write_annunciators(encoder, image);
    if (everything || encoder->lit_ports != image->lit_ports)
        write_ports(encoder, image->lit_ports);
    if (controller->set_light && (everything || encoder->light != image->light))
        controller->set_light(encoder, image->light);
    encoder->level = image->level;
    encoder->light = image->light;
}
