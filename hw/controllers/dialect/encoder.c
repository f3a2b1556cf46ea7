/* Serial modules and pole displays: a stream of characters, with commands that the description's dialect spells. */
#include "hw/controllers/encoder.h"

#include <stdio.h>
#include <string.h>

#include "hw/controllers/dialect/table.h"
#include "hw/controllers/dialect/table_reader.h"

/* What a command's arguments stand for. */
struct arguments {
    int address, slot;
    uint8_t dots[DOT_ROWS];
};

struct filled_command {
    int size;
    uint8_t bytes[DIALECT_COMMAND_MAX * DIALECT_DIGITS_MAX + 1];
};

static int value_of(const struct panel *panel, struct token token, const struct arguments *arguments) {
    int col = arguments->address % panel->cols;
    int row = arguments->address / panel->cols;
    switch (token.kind) {
    case TOKEN_CELL: return token.value + dialect_of(panel)->row_addresses[row] + col;
    case TOKEN_COL: return token.value + col;
    case TOKEN_ROW: return token.value + row;
    case TOKEN_CODE: return token.value + panel->slot_codes[arguments->slot];
    case TOKEN_SLOT: return token.value + arguments->slot;
    case TOKEN_DOTS: return arguments->dots[token.value];
    case TOKEN_ANY: return 0;
    default: return token.value;
    }
}

static struct filled_command fill_in(const struct panel *panel, const struct dialect_command *command,
                                     const struct arguments *arguments) {
    struct filled_command filled = {.size = 0};
    for (int i = 0; i < command->size; i++) {
        struct token token = dialect_of(panel)->tokens[command->first + i];
        uint8_t value = (uint8_t)value_of(panel, token, arguments);
        if (token.is_decimal)
            filled.size += snprintf((char *)filled.bytes + filled.size, DIALECT_DIGITS_MAX + 1, "%d", value);
        else
            filled.bytes[filled.size++] = value;
    }
    return filled;
}

/* Adds the command that has this place in its role. Returns false if the dialect has none. */
static bool add_with(struct encoder *encoder, enum role role, int place, const struct arguments *arguments) {
    const struct dialect_command *command = dialect_find(dialect_of(encoder->panel), role, place);
    if (!command)
        return false;
    struct filled_command filled = fill_in(encoder->panel, command, arguments);
    batch_add(encoder->batch, filled.bytes, filled.size);
    return true;
}

static bool add(struct encoder *encoder, enum role role, int place) {
    return add_with(encoder, role, place, &(struct arguments){.address = 0});
}

static void pause_for(struct encoder *encoder, enum timing timing) {
    batch_pause(encoder->batch, encoder->panel->timing[timing]);
}

static bool add_slow(struct encoder *encoder, enum role role, enum timing timing) {
    if (!add(encoder, role, 0))
        return false;
    pause_for(encoder, timing);
    return true;
}

static int longest_command(const struct dialect *dialect) {
    int longest = 0;
    for (int i = 0; i < dialect->command_count; i++) {
        const struct dialect_command *command = &dialect->commands[i];
        int size = 0;
        for (int j = 0; j < command->size; j++)
            size += dialect->tokens[command->first + j].is_decimal ? DIALECT_DIGITS_MAX : 1;
        longest = MAX(longest, size);
    }
    return longest;
}

/* Ends any command that the module is in the middle of, by sending the filler until even the longest has all its bytes.
 * A start may follow a link that broke in the middle of a slow command, so there each filler needs a pause. */
static void resynchronise(struct encoder *encoder) {
    const struct dialect *dialect = dialect_of(encoder->panel);
    const struct dialect_command *filler = dialect_find(dialect, ROLE_FILLER, 0);
    encoder->cursor = UNKNOWN;
    if (!filler)
        return;
    for (int missing = longest_command(dialect) - 1; missing > 0; missing -= filler->size) {
        add(encoder, ROLE_FILLER, 0);
        if (encoder->how == COMMIT_START)
            pause_for(encoder, TIMING_COMMAND_WAIT);
    }
    pause_for(encoder, TIMING_COMMAND_WAIT);
}

static void add_setup(struct encoder *encoder) {
    int place = 0;
    while (add(encoder, ROLE_SETUP, place))
        place++;
}

/* Within a row, writing the cells on the way again may be shorter than a position. Where the two are equal the position
 * wins, since it does not carry an earlier error on. */
static void move(struct encoder *encoder, const uint8_t *codes, int to) {
    const struct panel *panel = encoder->panel;
    int from = encoder->cursor;
    if (from == to)
        return;
    const struct dialect_command *command = dialect_find(dialect_of(panel), ROLE_POSITION, 0);
    struct filled_command position = fill_in(panel, command, &(struct arguments){.address = to});
    bool can_walk = from != UNKNOWN && from < to && from / panel->cols == to / panel->cols;
    if (!can_walk || to - from >= position.size) {
        batch_add(encoder->batch, position.bytes, position.size);
        return;
    }
    for (int address = from; address < to; address++)
        BATCH_ADD(encoder->batch, codes[address]);
}

/* Modules differ in where the cursor goes past the end of a row, so each row gets a position of its own. */
static void write_codes(struct encoder *encoder, const uint8_t *codes, const bool *dirty) {
    for (int address = 0; address < encoder->panel->addresses; address++) {
        if (!dirty[address])
            continue;
        move(encoder, codes, address);
        BATCH_ADD(encoder->batch, codes[address]);
        bool ends_row = (address + 1) % encoder->panel->cols == 0;
        encoder->cursor = ends_row ? UNKNOWN : address + 1;
    }
}

static void blank(struct encoder *encoder) {
    encoder_forget(encoder, true);
    if (add_slow(encoder, ROLE_CLEAR, TIMING_COMMAND_WAIT))
        return;
    bool every_cell[CELLS_MAX];
    memset(every_cell, true, sizeof every_cell);
    write_codes(encoder, encoder->codes.values, every_cell);
}

/* A reset is the only cure for a code that noise has redefined, so the panel gets one on its way to dark too. It gets
 * none while it stays dark, since a reset may show the cursor for a moment. */
static void darken(struct encoder *encoder, enum light goal) {
    resynchronise(encoder);
    bool wants_reset = encoder->how == COMMIT_START || (encoder->how == COMMIT_UPDATE && goal == LIGHT_DARK);
    bool has_reset = wants_reset && add_slow(encoder, ROLE_RESET, TIMING_RESET_WAIT);
    if (goal == LIGHT_NORMAL || goal == LIGHT_ALL_ON) {
        if (!has_reset)
            add_slow(encoder, ROLE_CLEAR, TIMING_COMMAND_WAIT);
        /* Every cell is then written, since a display that has been deselected takes no reset. */
        encoder_forget(encoder, false);
        return;
    }
    add_setup(encoder);
    blank(encoder);
    add(encoder, ROLE_OFF, 0);
}

static void configure(struct encoder *encoder) {
    if (encoder->how != COMMIT_START)
        resynchronise(encoder);
    add_setup(encoder);
    add(encoder, ROLE_PAGE, 0);
    if (encoder->panel->slots)
        add(encoder, ROLE_GLYPH_SETUP, 0);
    add(encoder, ROLE_ON, 0);
    encoder_add_startup(encoder);
}

static void set_level(struct encoder *encoder, int level) {
    add(encoder, ROLE_LEVEL, level);
}

static void set_dot(uint8_t *bytes, enum packing packing, int col, int row) {
    int dot = row * DOT_COLS + col;
    switch (packing) {
    case PACKING_ROWS_MSB: bytes[row] |= 0x10 >> col; break;
    case PACKING_ROWS_LSB: bytes[row] |= 0x01 << col; break;
    case PACKING_COLUMNS_MSB: bytes[col] |= 0x40 >> row; break;
    case PACKING_COLUMNS_LSB: bytes[col] |= 0x01 << row; break;
    case PACKING_STREAM_MSB: bytes[dot / 8] |= 0x80 >> dot % 8; break;
    case PACKING_STREAM_LSB: bytes[dot / 8] |= 0x01 << dot % 8; break;
    }
}

static void define_glyph(struct encoder *encoder, int slot, uint64_t shape) {
    struct arguments arguments = {.slot = slot};
    for (int row = 0; row < DOT_ROWS; row++)
        for (int col = 0; col < DOT_COLS; col++)
            if (shape & DOT(col, row))
                set_dot(arguments.dots, dialect_of(encoder->panel)->packing, col, row);
    add_with(encoder, ROLE_GLYPH, 0, &arguments);
    pause_for(encoder, TIMING_COMMAND_WAIT);
    encoder->cursor = UNKNOWN; /* A module that is built on an HD44780 may lose its place here. */
}

const struct controller dialect_controller = {
    .name = "dialect",
    .kind = GLASS_DOTS,
    .addresses_min = 1,
    .addresses_max = CELLS_MAX,
    .slots = SLOTS_MAX,
    .level_max = DIALECT_LEVELS_MAX - 1,
    .rewrite_after_glyph = true,
    .evicts_oldest = true, /* Noritake's modules do, and it costs the others nothing. */
    .rom_advice = "try another of the model's rom= maps, such as cp437 or cp858 on a pole display. rom=ascii is safe.",
    .start_advice = "stray letters among the eights: it has another command set, so check the model and any variant=.\n"
                    "    The switches of a pole display choose its command set, and most show it at power-on.",
    .order_advice = "if rows are missing, cut short or mixed up, give the right size=, like size=20x4.",
    .level_advice = "see whether the model has a variant= for your module. A MATRIX-ORBITAL needs variant=reversed\n"
                    "    if this is the brightest, and variant=lcd if it is an LCD.",
    .table_field = "dialect",
    .read_table = dialect_read,
    .darken = darken,
    .configure = configure,
    .set_level = set_level,
    .define_glyph = define_glyph,
    .write_codes = write_codes,
};
