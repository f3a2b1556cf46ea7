/* The HD44780 and its relatives, on the four-bit bus or on the clocked serial input that the VFDs have. */
#include "hw/controllers/encoder.h"

#include "hw/bus.h"

enum {
    CLEAR = 0x01,
    HOME = 0x02,
    ADDRESSES_RISE = 0x06,
    DISPLAY_OFF = 0x08,
    DISPLAY_ON = 0x0C,
    FUNCTION = 0x20,
    FUNCTION_EIGHT_BITS = 0x10,
    FUNCTION_TWO_LINES = 0x08,
    GLYPH_ADDRESS = 0x40,
    TEXT_ADDRESS = 0x80,
    WS0010_DIM = 0x13,
    WS0010_NORMAL = 0x17,
};

/* On the serial input, one of these comes before each byte. */
enum { SERIAL_INSTRUCTION = 0xF8, SERIAL_DATA = 0xFA };

enum { SECOND_LINE = 0x40, GLYPH_ROWS = 8, CELLS = 80, LEVEL_MAX = 3 };

/* These allow for the slowest oscillator that the datasheet does. */
#define INSTRUCTION_WAIT (53 * MICROSECOND)
#define FIRST_WAKE_WAIT (4100 * MICROSECOND)
#define SECOND_WAKE_WAIT (100 * MICROSECOND)

/* The chips differ in how they are dimmed, and the WS0010 also in how it finds the nibbles' phase. */
enum variant { HD44780, PT6314, CU_U, WS0010 };

static enum variant variant_of(const struct encoder *encoder) {
    return *(const enum variant *)encoder->controller->variant;
}

static bool is_on_bus(const struct encoder *encoder) {
    return encoder->panel->link->drives_bus;
}

/* Every byte on the bus carries the backlight. So set_level() and darken() keep the encoder's level up to date. */
static uint8_t backlight(const struct encoder *encoder) {
    return variant_of(encoder) == HD44780 && encoder->level > 0 ? BUS_BACKLIGHT : 0;
}

static void rest_bus(struct encoder *encoder) {
    BATCH_ADD(encoder->batch, backlight(encoder));
}

/* RS must be steady before E rises, and the data until after it has fallen. That takes three bytes for a nibble. */
static void send_nibble(struct encoder *encoder, unsigned nibble, int64_t wait) {
    uint8_t levels = (uint8_t)(nibble << BUS_DATA_SHIFT | backlight(encoder));
    BATCH_ADD(encoder->batch, levels, levels | BUS_E, levels);
    batch_pause(encoder->batch, wait);
}

static void send_byte(struct encoder *encoder, bool is_data, unsigned byte) {
    if (is_on_bus(encoder)) {
        unsigned others = backlight(encoder) | (is_data ? BUS_RS : 0);
        uint8_t high = (uint8_t)(byte >> 4 << BUS_DATA_SHIFT | others);
        uint8_t low = (uint8_t)((byte & 0x0F) << BUS_DATA_SHIFT | others);
        BATCH_ADD(encoder->batch, high, high | BUS_E, high, low, low | BUS_E, low);
    } else {
        /* A stray clock edge can spoil the first command after a rest, so that is one which changes nothing. */
        if (encoder->batch->follows_rest && encoder->how != COMMIT_START) {
            BATCH_ADD(encoder->batch, SERIAL_INSTRUCTION, ADDRESSES_RISE);
            batch_pause(encoder->batch, INSTRUCTION_WAIT);
        }
        BATCH_ADD(encoder->batch, is_data ? SERIAL_DATA : SERIAL_INSTRUCTION, (uint8_t)byte);
    }
    batch_pause(encoder->batch, INSTRUCTION_WAIT);
}

static void send_instruction(struct encoder *encoder, unsigned instruction) {
    send_byte(encoder, false, instruction);
}

static void send_data(struct encoder *encoder, unsigned byte) {
    send_byte(encoder, true, byte);
}

static void pause_for_slow_command(struct encoder *encoder) {
    batch_pause(encoder->batch, MAX(encoder->panel->timing[TIMING_COMMAND_WAIT], INSTRUCTION_WAIT));
}

/* On the VFDs, 0 is the brightest. */
static unsigned dimming(const struct encoder *encoder) {
    return (unsigned)(LEVEL_MAX - encoder->level);
}

static void send_function(struct encoder *encoder) {
    unsigned function = FUNCTION;
    if (!is_on_bus(encoder))
        function |= FUNCTION_EIGHT_BITS;
    if (encoder->panel->rows > 1 || panel_is_split(encoder->panel))
        function |= FUNCTION_TWO_LINES;
    if (variant_of(encoder) == PT6314)
        function |= dimming(encoder);
    send_instruction(encoder, function);
}

/* Puts the chip in four-bit mode with a high nibble to come, from either mode and either phase. The first nibble may
 * complete any instruction, even a slow one. */
static void find_phase(struct encoder *encoder) {
    int64_t first_wait = MAX(FIRST_WAKE_WAIT, encoder->panel->timing[TIMING_COMMAND_WAIT]);
    if (variant_of(encoder) == WS0010) {
        for (int i = 0; i < 5; i++)
            send_nibble(encoder, 0x0, i == 0 ? first_wait : SECOND_WAKE_WAIT);
    } else {
        send_nibble(encoder, 0x3, first_wait);
        send_nibble(encoder, 0x3, SECOND_WAKE_WAIT);
        send_nibble(encoder, 0x3, INSTRUCTION_WAIT);
    }
    send_nibble(encoder, 0x2, INSTRUCTION_WAIT);
}

/* Makes the chip take instructions, whatever state it is in. At a start it may only just have got its power. */
static void resynchronise(struct encoder *encoder) {
    if (is_on_bus(encoder))
        rest_bus(encoder);
    else if (encoder->how == COMMIT_START)
        send_function(encoder);
    if (encoder->how == COMMIT_START)
        batch_pause(encoder->batch, MAX(encoder->panel->timing[TIMING_RESET_WAIT], INSTRUCTION_WAIT));
    if (is_on_bus(encoder))
        find_phase(encoder);
    send_function(encoder);
    encoder->cursor = UNKNOWN;
}

static void darken(struct encoder *encoder, enum light goal) {
    (void)goal;
    bool is_start = encoder->how == COMMIT_START;
    if (variant_of(encoder) == HD44780)
        encoder->level = 0;
    else if (is_start)
        encoder->level = LEVEL_MAX;
    if (encoder->how != COMMIT_UPDATE)
        resynchronise(encoder);
    send_instruction(encoder, DISPLAY_OFF);
    if (is_start) {
        send_instruction(encoder, CLEAR);
        pause_for_slow_command(encoder);
    }
    encoder_forget(encoder, is_start);
}

/* The first byte of each is an instruction, and the others are data. */
static void send_startup(struct encoder *encoder) {
    const struct panel *panel = encoder->panel;
    for (int i = 0; i < panel->startup_count; i++) {
        for (int j = 0; j < panel->startup[i].size; j++) {
            send_byte(encoder, j > 0, panel->startup[i].bytes[j]);
            pause_for_slow_command(encoder);
        }
    }
}

/* Home undoes any shift of the display, as the clear of a start does. */
static void configure(struct encoder *encoder) {
    if (encoder->how != COMMIT_START) {
        resynchronise(encoder);
        send_instruction(encoder, HOME);
        pause_for_slow_command(encoder);
    }
    send_instruction(encoder, ADDRESSES_RISE);
    send_startup(encoder);
}

static void set_level(struct encoder *encoder, int level) {
    uint8_t old_backlight = backlight(encoder);
    encoder->level = level;
    switch (variant_of(encoder)) {
    case HD44780:
        if (backlight(encoder) != old_backlight)
            rest_bus(encoder);
        break;
    case PT6314: send_function(encoder); break;
    case CU_U:
        send_function(encoder);
        send_data(encoder, dimming(encoder));
        encoder->cursor = UNKNOWN;
        break;
    case WS0010: send_instruction(encoder, level ? WS0010_NORMAL : WS0010_DIM); break;
    }
}

/* The leftmost dot is bit 4. */
static unsigned glyph_row(uint64_t shape, int row) {
    unsigned bits = 0;
    for (int col = 0; col < DOT_COLS; col++)
        if (shape & DOT(col, row))
            bits |= 0x10U >> col;
    return bits;
}

/* Whether the shape is made of whole rows or of whole columns, as the parts of bars and of big digits are. */
static bool is_fill(uint64_t shape) {
    bool has_whole_rows = true;
    bool has_whole_columns = true;
    for (int row = 0; row < DOT_ROWS; row++) {
        unsigned bits = glyph_row(shape, row);
        has_whole_rows &= bits == 0x00 || bits == 0x1F;
        has_whole_columns &= bits == glyph_row(shape, 0);
    }
    return has_whole_rows || has_whole_columns;
}

/* An LCD's cell has an eighth row, which the ROM's solid cell covers. A fill goes on into it, to end level with that.
 */
static void define_glyph(struct encoder *encoder, int slot, uint64_t shape) {
    send_instruction(encoder, GLYPH_ADDRESS + GLYPH_ROWS * (unsigned)slot);
    for (int row = 0; row < DOT_ROWS; row++)
        send_data(encoder, glyph_row(shape, row));
    bool goes_on = variant_of(encoder) == HD44780 && is_fill(shape);
    send_data(encoder, goes_on ? glyph_row(shape, DOT_ROWS - 1) : 0);
    encoder->cursor = UNKNOWN;
}

/* The third and fourth rows continue the first and second. The right half of a split row is the second line. */
static int ram_address(const struct panel *panel, int cell) {
    int cols = panel_is_split(panel) ? panel->cols / 2 : panel->cols;
    int row = cell / cols;
    return row % 2 * SECOND_LINE + row / 2 * cols + cell % cols;
}

/* The cells go in the order of their addresses. A new address costs as much as a character, so no clean cell is sent.
 */
static void write_codes(struct encoder *encoder, const uint8_t *codes, const bool *dirty) {
    const struct panel *panel = encoder->panel;
    for (int line = 0; line < 2; line++) {
        for (int cell = 0; cell < panel->addresses; cell++) {
            int address = ram_address(panel, cell);
            if (!dirty[cell] || address / SECOND_LINE != line)
                continue;
            if (address != encoder->cursor)
                send_instruction(encoder, TEXT_ADDRESS + (unsigned)address);
            send_data(encoder, codes[cell]);
            encoder->cursor = address + 1;
        }
    }
}

static void set_light(struct encoder *encoder, enum light light) {
    (void)light;
    send_instruction(encoder, DISPLAY_ON);
}

#define FAMILY(which)                                                                                                  \
    .variant = &(const enum variant){which}, .kind = GLASS_DOTS, .has_bus = true, .needs_chip_select = true,           \
    .takes_highest_bit_first = true, .can_split = true, .addresses_min = 1, .addresses_max = CELLS, .slots = 8,        \
    .startup_bytes_max = 64, .first_rom_code = 0x10, .slot_codes = {0, 1, 2, 3, 4, 5, 6, 7},                           \
    .rom_advice = "try rom=a00, rom=a02 or, to be safe, rom=a00-ascii.",                                               \
    .order_advice = "rows missing, cut short or out of order: give the glass's size, like size=20x4. If only the\n"    \
                    "    left half of a single row shows, try split=off, or split=on.",                                \
    .darken = darken, .configure = configure, .set_level = set_level, .define_glyph = define_glyph,                    \
    .write_codes = write_codes, .set_light = set_light

/* The backlight is off at the lowest of four levels, and so up to 25 %, which is what scenes dim to. */
const struct controller hd44780_controller = {
    FAMILY(HD44780),
    .name = "HD44780",
    .switches_backlight = true,
    .needs_bus = true,
    .level_max = LEVEL_MAX,
    .start_advice = "lit but blank, or blocks in every row: turn the contrast screw slowly from end to end.",
    .level_advice = "if the backlight is the wrong way round, give the other backlight_active=. If the text cannot\n"
                    "    be read without it, leave out variant=dimming.",
};

const struct controller pt6314_controller = {
    FAMILY(PT6314),
    .name = "PT6314",
    .level_max = LEVEL_MAX,
    .level_advice = "if the brightness never changes, try the model NORITAKE-CU-U.",
};

const struct controller cu_u_controller = {
    FAMILY(CU_U),
    .name = "CU-U",
    .level_max = LEVEL_MAX,
    .level_advice = "if the brightness never changes, or a stray character shows, try the model PT6314.",
};

const struct controller ws0010_controller = {
    FAMILY(WS0010),
    .name = "WS0010",
    .needs_bus = true,
    .level_max = 1,
    .start_advice = "nothing, even after cycling the power: try the model HD44780, which starts the usual way.",
    .level_advice = "if the dim step is dark, leave out variant=dimming.",
};
