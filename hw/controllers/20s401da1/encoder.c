/* The controller of the 20S401DA1 module: a stream of characters and control codes (datasheet section 5.2). */
#include "hw/controllers/encoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    NOTHING = 0x00, /* until a glyph is defined on it */
    BACK_SPACE = 0x08,
    CURSOR_HOME = 0x0C,
    CLEAR = 0x0E,
    NORMAL_MODE = 0x11,
    CURSOR_OFF = 0x14,
    CURSOR_OFF_TOO = 0x17,
    FONT_TABLE_0 = 0x18,
    FONT_TABLE_1 = 0x19,
    ESCAPE = 0x1B,
    ESCAPE_GLYPH = 0x43,
    ESCAPE_POSITION = 0x48,
    ESCAPE_RESET = 0x49,
    ESCAPE_DIMMING = 0x4C,
};

enum { POSITION_COST = 3 };

static void pause_for(struct encoder *encoder, enum timing timing) {
    batch_pause(encoder->batch, encoder->panel->timing[timing]);
}

/* Ends any escape sequence that the module is in the middle of, by sending harmless bytes. The longest sequence wants
 * six more. It would take an ESC of ours as the code to redefine, and only a power cycle undoes that.
 *
 * A start uses 00 for this. A refresh cannot, since 00 may be a glyph by then, and would show. A start may follow a
 * link that broke in the middle of a glyph, so any of its six bytes may complete that slow command, and each needs a
 * pause. */
static void resynchronise(struct encoder *encoder) {
    for (int i = 0; i < 6; i++) {
        BATCH_ADD(encoder->batch, encoder->how == COMMIT_START ? NOTHING : CURSOR_OFF_TOO);
        if (encoder->how == COMMIT_START)
            pause_for(encoder, TIMING_COMMAND_WAIT);
    }
    pause_for(encoder, TIMING_COMMAND_WAIT);
    encoder->cursor = UNKNOWN;
}

/* The module has no off, so dark is blank. A reset blanks too, and is the only cure for a code that noise redefined. */
static void darken(struct encoder *encoder, enum light goal) {
    encoder_forget(encoder, true);
    if (goal == LIGHT_OFF && encoder->how != COMMIT_START) {
        BATCH_ADD(encoder->batch, CLEAR);
        pause_for(encoder, TIMING_COMMAND_WAIT);
        return;
    }
    resynchronise(encoder);
    BATCH_ADD(encoder->batch, ESCAPE, ESCAPE_RESET);
    pause_for(encoder, TIMING_RESET_WAIT);
}

static void configure(struct encoder *encoder) {
    if (encoder->how != COMMIT_START) {
        resynchronise(encoder);
        BATCH_ADD(encoder->batch, NORMAL_MODE);
        BATCH_ADD(encoder->batch, CURSOR_OFF);
    }
    BATCH_ADD(encoder->batch, strcmp(encoder->panel->rom_name, "ct1") == 0 ? FONT_TABLE_1 : FONT_TABLE_0);
    encoder_add_startup(encoder);
}

static void set_level(struct encoder *encoder, int level) {
    BATCH_ADD(encoder->batch, ESCAPE, ESCAPE_DIMMING, (uint8_t)(level * 0x40));
}

/* The 35 dots go row by row, lowest bit first, which is the order of a shape. */
static void define_glyph(struct encoder *encoder, int slot, uint64_t shape) {
    BATCH_ADD(encoder->batch, ESCAPE, ESCAPE_GLYPH, encoder->controller->slot_codes[slot], (uint8_t)shape,
              (uint8_t)(shape >> 8), (uint8_t)(shape >> 16), (uint8_t)(shape >> 24), (uint8_t)(shape >> 32));
    pause_for(encoder, TIMING_COMMAND_WAIT);
}

/* The datasheet does not say where the cursor goes past the end of a row. */
static int after(const struct encoder *encoder, int address) {
    return (address + 1) % encoder->panel->cols ? address + 1 : UNKNOWN;
}

/* The bytes that it takes to walk there, a cell at a time, within the row. */
static int walk_cost(const struct encoder *encoder, int from, int to) {
    int cols = encoder->panel->cols;
    return from != UNKNOWN && from / cols == to / cols ? abs(to - from) : CELLS_MAX;
}

static int move_cost(const struct encoder *encoder, int from, int to) {
    int walk = walk_cost(encoder, from, to), by_home = 1 + walk_cost(encoder, 0, to);
    return MIN(POSITION_COST, MIN(walk, by_home));
}

static void put(struct encoder *encoder, const uint8_t *codes) {
    BATCH_ADD(encoder->batch, codes[encoder->cursor]);
    encoder->cursor = after(encoder, encoder->cursor);
}

/* Where the costs are equal an absolute position wins, since it does not carry an earlier error on. */
static void move(struct encoder *encoder, const uint8_t *codes, int to) {
    int cost = move_cost(encoder, encoder->cursor, to);
    if (cost == POSITION_COST) {
        BATCH_ADD(encoder->batch, ESCAPE, ESCAPE_POSITION, (uint8_t)to);
        encoder->cursor = to;
    } else if (cost == 1 + walk_cost(encoder, 0, to)) {
        BATCH_ADD(encoder->batch, CURSOR_HOME);
        encoder->cursor = 0;
    }
    for (; encoder->cursor > to; encoder->cursor--)
        BATCH_ADD(encoder->batch, BACK_SPACE);
    while (encoder->cursor < to)
        put(encoder, codes);
}

/* The dirty cells are written in rising order, wrapping round at the end. This picks the one to start with: the one for
 * which coming from the cursor saves the most bytes over coming from the dirty cell before it. */
static int best_start(const struct encoder *encoder, const bool *dirty) {
    int best = UNKNOWN, best_gain = 0, previous = UNKNOWN;
    for (int address = 0; address < encoder->panel->addresses; address++) {
        if (!dirty[address])
            continue;
        int gain = move_cost(encoder, previous, address) - move_cost(encoder, encoder->cursor, address);
        if (best == UNKNOWN || gain > best_gain) {
            best = address;
            best_gain = gain;
        }
        previous = after(encoder, address);
    }
    return best;
}

static void write_codes(struct encoder *encoder, const uint8_t *codes, const bool *dirty) {
    int count = encoder->panel->addresses, start = best_start(encoder, dirty);
    for (int i = 0; i < count; i++) {
        int address = (start + i) % count;
        if (dirty[address]) {
            move(encoder, codes, address);
            put(encoder, codes);
        }
    }
}

const struct controller s401_controller = {
    .name = "20S401DA1",
    .kind = GLASS_DOTS,
    .addresses_min = 1,
    .addresses_max = CELLS_MAX,
    .slots = 16,
    .level_max = 3,
    .first_rom_code = 0x20,
    /* The only codes that are neither controls nor characters. A glyph on any other would replace it until a reset. */
    .slot_codes = {0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x0B, 0x0F, 0x10, 0x1A, 0x1C, 0x1D, 0x1E, 0x1F},
    .rewrite_after_glyph = true,
    .evicts_oldest = true,
    .rom_advice = "try rom=ct0, rom=ct1 or, to be safe, rom=ascii. If only some are wrong, check parity= too.",
    .start_advice = "a font sample that runs by itself is the module's own test: raise RXD and cycle the power.",
    .darken = darken,
    .configure = configure,
    .set_level = set_level,
    .define_glyph = define_glyph,
    .write_codes = write_codes,
};
