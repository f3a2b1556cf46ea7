/* A serial module that takes the commands of its description's dialect. Where modules differ, it takes the reading that
 * needs most from its driver: a cell keeps the shape that it was written with, a reset erases the glyphs, and nothing
 * but a position says where the cursor is. */
#include "hw/controllers/emulator.h"

#include "hw/controllers/dialect/table.h"

enum { NOWHERE = -1 };

struct module {
    struct module_cell {
        uint64_t dots;
        uint8_t code;
        bool is_glyph, is_on_other_page;
    } cells[CELLS_MAX];
    uint64_t glyphs[SLOTS_MAX];
    int cursor;
    bool is_past_row; /* the cursor's cell ends a row, and has been written */
    int brightness;
    bool is_off, is_on_other_page, has_glyph_setup;
    uint8_t pending[DIALECT_COMMAND_MAX * DIALECT_DIGITS_MAX]; /* the start of a command */
    int pending_size;
};

_Static_assert(sizeof(struct module) <= CHIP_STATE_MAX, "the emulator has no room for this state");

/* The arguments that a command came with. */
struct received {
    int numbers[TOKEN_DOTS]; /* by the kind of token */
    bool has[TOKEN_DOTS];
    bool disagrees; /* an argument came twice, with two values */
    uint8_t dots[DOT_ROWS];
};

static struct module *module_of(struct emulator *emulator) {
    return (struct module *)(void *)emulator->chip_state;
}

static void fill(struct module *module, struct module_cell cell) {
    for (int i = 0; i < CELLS_MAX; i++)
        module->cells[i] = cell;
    module->cursor = NOWHERE;
}

static void reset(struct module *module) {
    *module = (struct module){.brightness = 100};
    fill(module, (struct module_cell){.is_glyph = true});
    for (int slot = 0; slot < SLOTS_MAX; slot++)
        module->glyphs[slot] = ALL_DOTS & UINT64_C(0x6DB6DB6DB);
}

/* Many modules greet with a text of their own. */
static void power_on(struct emulator *emulator) {
    reset(module_of(emulator));
    fill(module_of(emulator), (struct module_cell){.code = (uint8_t)rom_code(&emulator->panel->rom, PLACEHOLDER)});
}

static void busy_for(struct emulator *emulator, enum timing timing) {
    emulator->busy_until = emulator->last_edge + emulator->panel->least_timing[timing];
}

static void advance(struct emulator *emulator) {
    struct module *module = module_of(emulator);
    const struct panel *panel = emulator->panel;
    int next = module->cursor + 1;
    bool runs_on = dialect_of(panel)->wraps && next < panel->addresses;
    if (next % panel->cols || runs_on)
        module->cursor = next;
    else
        module->is_past_row = true;
}

static int slot_of_code(const struct panel *panel, int code) {
    for (int slot = 0; slot < panel->slots; slot++)
        if (panel->slot_codes[slot] == code)
            return slot;
    return NOWHERE;
}

static void write_cell(struct emulator *emulator, uint8_t code) {
    struct module *module = module_of(emulator);
    const struct panel *panel = emulator->panel;
    bool shows_glyphs = module->has_glyph_setup || !dialect_find(dialect_of(panel), ROLE_GLYPH_SETUP, 0);
    int slot = shows_glyphs ? slot_of_code(panel, code) : NOWHERE;
    bool is_on_other_page = code >= 0x80 && module->is_on_other_page;
    if (slot == NOWHERE && (!panel->rom.characters[code] || is_on_other_page))
        emulator_fault(emulator, "code %02X is not in the ROM map", code);
    if (slot == NOWHERE && code < ' ')
        return;
    if (module->cursor == NOWHERE || module->is_past_row) {
        emulator_fault(emulator, "code %02X was written where the dialect leaves the cursor's place open", code);
        return;
    }
    module->cells[module->cursor] = slot == NOWHERE
                                        ? (struct module_cell){.code = code, .is_on_other_page = is_on_other_page}
                                        : (struct module_cell){.dots = module->glyphs[slot], .is_glyph = true};
    advance(emulator);
}

static void take_position(struct emulator *emulator, const struct received *received) {
    struct module *module = module_of(emulator);
    const struct panel *panel = emulator->panel;
    module->cursor = NOWHERE;
    module->is_past_row = false;
    for (int row = 0; row < panel->rows; row++) {
        int col = received->numbers[TOKEN_COL];
        if (received->has[TOKEN_CELL])
            col = received->numbers[TOKEN_CELL] - dialect_of(panel)->row_addresses[row];
        else if (row != received->numbers[TOKEN_ROW])
            continue;
        if (col >= 0 && col < panel->cols)
            module->cursor = row * panel->cols + col;
    }
    if (module->cursor == NOWHERE)
        emulator_fault(emulator, "a position is off the glass");
}

static bool is_dot_lit(const uint8_t *bytes, enum packing packing, int col, int row) {
    int dot = row * 5 + col;
    switch (packing) {
    case PACKING_ROWS_MSB: return bytes[row] >> (4 - col) & 1;
    case PACKING_ROWS_LSB: return bytes[row] >> col & 1;
    case PACKING_COLUMNS_MSB: return bytes[col] >> (6 - row) & 1;
    case PACKING_COLUMNS_LSB: return bytes[col] >> row & 1;
    case PACKING_STREAM_MSB: return bytes[dot / 8] >> (7 - dot % 8) & 1;
    default: return bytes[dot / 8] >> dot % 8 & 1;
    }
}

static void take_glyph(struct emulator *emulator, const struct received *received) {
    const struct panel *panel = emulator->panel;
    int slot = received->numbers[TOKEN_SLOT];
    if (received->has[TOKEN_CODE])
        slot = slot_of_code(panel, received->numbers[TOKEN_CODE]);
    busy_for(emulator, TIMING_COMMAND_WAIT);
    if (slot < 0 || slot >= panel->slots || received->disagrees) {
        emulator_fault(emulator, "a glyph is for none of the panel's slots");
        return;
    }
    uint64_t dots = 0;
    for (int row = 0; row < DOT_ROWS; row++)
        for (int col = 0; col < DOT_COLS; col++)
            if (is_dot_lit(received->dots, dialect_of(panel)->packing, col, row))
                dots |= DOT(col, row);
    module_of(emulator)->glyphs[slot] = dots;
}

/* The levels are taken to be even steps. */
static int brightness_of(const struct dialect *dialect, const struct dialect_command *command) {
    int place = 0;
    int count = 0;
    for (int i = 0; i < dialect->command_count; i++) {
        count += dialect->commands[i].role == ROLE_LEVEL;
        if (&dialect->commands[i] == command)
            place = count;
    }
    return 100 * place / MAX(count, 1);
}

static void take_motion(struct emulator *emulator, enum role role) {
    struct module *module = module_of(emulator);
    const struct panel *panel = emulator->panel;
    if (module->cursor == NOWHERE)
        return;
    if (role == ROLE_TAB) {
        advance(emulator);
    } else if (role == ROLE_CARRIAGE_RETURN) {
        module->cursor -= module->cursor % panel->cols;
        module->is_past_row = false;
    } else {
        int below = module->cursor + panel->cols;
        module->cursor = below < panel->addresses ? below : NOWHERE;
    }
}

static void take_command(struct emulator *emulator, const struct dialect_command *command,
                         const struct received *received) {
    struct module *module = module_of(emulator);
    switch (command->role) {
    case ROLE_FILLER: module->cursor = NOWHERE; break;
    case ROLE_RESET:
        reset(module);
        busy_for(emulator, TIMING_RESET_WAIT);
        break;
    case ROLE_CLEAR:
        fill(module, (struct module_cell){.is_glyph = true});
        busy_for(emulator, TIMING_COMMAND_WAIT);
        break;
    case ROLE_POSITION: take_position(emulator, received); break;
    case ROLE_LEVEL: module->brightness = brightness_of(dialect_of(emulator->panel), command); break;
    case ROLE_ON:
    case ROLE_OFF: module->is_off = command->role == ROLE_OFF; break;
    case ROLE_GLYPH: take_glyph(emulator, received); break;
    case ROLE_GLYPH_SETUP: module->has_glyph_setup = true; break;
    case ROLE_PAGE:
    case ROLE_OTHER_PAGE: module->is_on_other_page = command->role == ROLE_OTHER_PAGE; break;
    case ROLE_TAB:
    case ROLE_CARRIAGE_RETURN:
    case ROLE_LINE_FEED: take_motion(emulator, command->role); break;
    default: break; /* It sets a mode that the emulator does not model. */
    }
}

enum match { MATCH_NONE, MATCH_START, MATCH_WHOLE };

static bool is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

static void note_argument(struct received *received, struct token token, int value) {
    if (token.kind == TOKEN_DOTS) {
        received->dots[token.value] = (uint8_t)value;
    } else if (token.kind != TOKEN_BYTE && token.kind != TOKEN_ANY) {
        int number = value - token.value;
        received->disagrees |= received->has[token.kind] && received->numbers[token.kind] != number;
        received->numbers[token.kind] = number;
        received->has[token.kind] = true;
    }
}

/* How the bytes that are pending compare with a command. */
static enum match match(const struct module *module, const struct token *tokens, int count, struct received *received) {
    const uint8_t *next = module->pending;
    const uint8_t *end = next + module->pending_size;
    for (const struct token *token = tokens; token < tokens + count; token++) {
        if (next == end)
            return MATCH_START;
        int value = *next++;
        if ((token->kind == TOKEN_BYTE && value != token->value) || (token->is_decimal && !is_digit((uint8_t)value)))
            return MATCH_NONE;
        if (token->is_decimal) {
            value -= '0';
            for (int digits = 1; digits < DIALECT_DIGITS_MAX && next < end && is_digit(*next); digits++)
                value = value * 10 + *next++ - '0';
        }
        note_argument(received, *token, value);
    }
    return next == end ? MATCH_WHOLE : MATCH_NONE;
}

/* Whether a command gives way to another field that has the same bytes, and says more about what they do. */
static bool gives_way(const struct dialect_command *command) {
    return command->role == ROLE_FILLER || command->role == ROLE_OTHER_PAGE;
}

static void take_byte(struct emulator *emulator, uint8_t byte) {
    struct module *module = module_of(emulator);
    const struct dialect *dialect = dialect_of(emulator->panel);
    module->pending[module->pending_size++] = byte;
    const struct dialect_command *whole = NULL;
    struct received arguments = {.disagrees = false};
    bool may_go_on = false;
    for (int i = 0; i < dialect->command_count; i++) {
        const struct dialect_command *command = &dialect->commands[i];
        const struct token *tokens = dialect->tokens + command->first;
        if (tokens[0].value != module->pending[0])
            continue;
        struct received received = {.disagrees = false};
        enum match result = match(module, tokens, command->size, &received);
        may_go_on |= result == MATCH_START;
        if (result == MATCH_WHOLE && (!whole || gives_way(whole))) {
            whole = command;
            arguments = received;
        }
    }
    if (may_go_on && !whole)
        return;
    int size = module->pending_size;
    module->pending_size = 0;
    if (whole)
        take_command(emulator, whole, &arguments);
    else if (size == 1)
        write_cell(emulator, byte);
    else
        emulator_fault(emulator, "no command that begins with %02X has %02X as its byte %d", module->pending[0], byte,
                       size);
}

static struct output output_at(const struct emulator *emulator, int address) {
    const struct module *module = (const void *)emulator->chip_state;
    const struct module_cell *cell = &module->cells[address];
    if (cell->is_glyph)
        return (struct output){.shape = cell->dots};
    return (struct output){.source = cell->is_on_other_page ? OUTPUT_OTHER_ROM : OUTPUT_ROM, .code = cell->code};
}

static int brightness(const struct emulator *emulator) {
    const struct module *module = (const void *)emulator->chip_state;
    return module->is_off ? 0 : module->brightness;
}

const struct chip dialect_chip = {
    .power_on = power_on,
    .take_byte = take_byte,
    .output = output_at,
    .brightness = brightness,
};
