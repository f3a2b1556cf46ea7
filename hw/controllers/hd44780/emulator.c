/* The HD44780, the PT6314, Noritake's CU-U modules and Winstar's WS0010. */
#include "hw/controllers/hd44780/emulator.h"

#include <string.h>

#include "hw/bus.h"

/* What a chip takes with its slowest oscillator. */
struct variant {
    enum { BY_BACKLIGHT, BY_FUNCTION, BY_DATA_AFTER_FUNCTION, BY_POWER_MODE } dims;
    bool starts_with_two_lines, resets_on_zeros;
    int64_t power_time, clear_time, home_time, other_time;
};

static const struct variant *variant_of(const struct emulator *emulator) {
    return emulator->panel->chip->variant;
}

static const struct hd44780_state *state_of(const struct emulator *emulator) {
    return (const void *)emulator->chip_state;
}

static void busy_for(struct emulator *emulator, int64_t time) {
    emulator->busy_until = MAX(emulator->busy_until, emulator->last_edge + time);
}

/* The chip clears its text at power-on, but a driver cannot know that the power has been off. */
static void power_on(struct emulator *emulator) {
    struct hd44780_state *chip = hd44780_state(emulator);
    memset(chip->ddram, '%', sizeof chip->ddram);
    memset(chip->cgram, 0x15, sizeof chip->cgram);
    chip->has_eight_bits = true;
    chip->has_two_lines = variant_of(emulator)->starts_with_two_lines;
    if (emulator->panel->rows > 4)
        emulator_fault(emulator, "its two lines make at most four rows");
}

static int line_length(const struct hd44780_state *chip) {
    return chip->has_two_lines ? 40 : 80;
}

static bool is_ddram_address(const struct hd44780_state *chip, int address) {
    return chip->has_two_lines ? (address & 0x3F) < 0x28 : address < 0x50;
}

/* With two lines, 00-27 and 40-67 run into each other. */
static void move_counter(struct hd44780_state *chip, int step) {
    if (chip->in_cgram) {
        chip->counter = (chip->counter + step) & 0x3F;
        return;
    }
    bool is_in_second_line = chip->has_two_lines && chip->counter >= 0x40;
    int place = is_in_second_line ? chip->counter - 0x40 + 40 : chip->counter;
    place = (place + step + 80) % 80;
    chip->counter = chip->has_two_lines && place >= 40 ? 0x40 + place - 40 : place;
}

static void shift_display(struct hd44780_state *chip, int cells_left) {
    chip->shift = (chip->shift + cells_left + 80) % 80;
}

static void set_counter(struct hd44780_state *chip, bool in_cgram, int address) {
    chip->in_cgram = in_cgram;
    chip->counter = address;
    chip->counter_in_doubt = false;
}

static void set_function(struct emulator *emulator, uint8_t instruction) {
    struct hd44780_state *chip = hd44780_state(emulator);
    chip->has_eight_bits = instruction & 0x10;
    chip->has_two_lines = instruction & 0x08;
    chip->has_tall_font = instruction & 0x04;
    if (variant_of(emulator)->dims == BY_FUNCTION)
        chip->dimming = instruction & 0x03;
    chip->follows_function = variant_of(emulator)->dims == BY_DATA_AFTER_FUNCTION;
    if (!chip->has_eight_bits && !emulator->panel->link->drives_bus)
        emulator_fault(emulator, "function %02X asks for four bits on the serial input", instruction);
}

/* On a WS0010, this instruction with both low bits set chooses the mode and switches the internal supply. */
static void move_or_shift(struct emulator *emulator, uint8_t instruction) {
    struct hd44780_state *chip = hd44780_state(emulator);
    bool is_rightwards = instruction & 0x04;
    if (variant_of(emulator)->dims == BY_POWER_MODE && (instruction & 0x03) == 0x03) {
        chip->is_graphic = instruction & 0x08;
        chip->is_dim = !(instruction & 0x04);
    } else if (instruction & 0x08) {
        shift_display(chip, is_rightwards ? -1 : 1);
    } else {
        move_counter(chip, is_rightwards ? 1 : -1);
    }
}

static void take_instruction(struct emulator *emulator, uint8_t instruction) {
    struct hd44780_state *chip = hd44780_state(emulator);
    chip->follows_function = false;
    if (instruction & 0x80) {
        set_counter(chip, false, instruction & 0x7F);
    } else if (instruction & 0x40) {
        set_counter(chip, true, instruction & 0x3F);
    } else if (instruction & 0x20) {
        set_function(emulator, instruction);
    } else if (instruction & 0x10) {
        move_or_shift(emulator, instruction);
    } else if (instruction & 0x08) {
        chip->is_on = instruction & 0x04;
        chip->shows_cursor = instruction & 0x03;
    } else if (instruction & 0x04) {
        chip->counts_down = !(instruction & 0x02);
        chip->shifts_on_write = instruction & 0x01;
    } else if (instruction & 0x02) {
        set_counter(chip, false, 0);
        chip->shift = 0;
        busy_for(emulator, variant_of(emulator)->home_time);
    } else if (instruction & 0x01) {
        memset(chip->ddram, ' ', sizeof chip->ddram);
        set_counter(chip, false, 0);
        chip->shift = 0;
        chip->counts_down = false;
        busy_for(emulator, variant_of(emulator)->clear_time);
    }
}

/* The CU-U's datasheet does not say whether this byte moves the address counter. */
static void take_dimming(struct emulator *emulator, uint8_t byte) {
    struct hd44780_state *chip = hd44780_state(emulator);
    if (byte > 3)
        emulator_fault(emulator, "data %02X came straight after a function, and so was taken for the brightness", byte);
    chip->dimming = byte & 0x03;
    chip->follows_function = false;
    chip->counter_in_doubt = true;
}

static void take_data(struct emulator *emulator, uint8_t byte) {
    struct hd44780_state *chip = hd44780_state(emulator);
    if (chip->follows_function) {
        take_dimming(emulator, byte);
        return;
    }
    if (chip->counter_in_doubt)
        emulator_fault(emulator, "data %02X came with no address since the brightness", byte);
    if (chip->in_cgram)
        chip->cgram[chip->counter] = byte;
    else if (is_ddram_address(chip, chip->counter))
        chip->ddram[chip->counter] = byte;
    else
        emulator_fault(emulator, "data %02X was written at %02X, where there is no RAM", byte, (unsigned)chip->counter);
    int step = chip->counts_down ? -1 : 1;
    move_counter(chip, step);
    if (chip->shifts_on_write && !chip->in_cgram)
        shift_display(chip, step);
}

static void execute(struct emulator *emulator, bool is_data, uint8_t byte) {
    (is_data ? take_data : take_instruction)(emulator, byte);
    busy_for(emulator, variant_of(emulator)->other_time);
}

/* The power may have come only with the first change of the pins. The first two nibbles after it need long waits. */
static void check_start(struct emulator *emulator) {
    struct hd44780_state *chip = hd44780_state(emulator);
    if (chip->strobes == 2)
        return;
    if (emulator->last_edge - chip->first_driven_at < variant_of(emulator)->power_time)
        emulator_fault(emulator, "a nibble came before the chip had had time to start");
    busy_for(emulator, chip->strobes == 0 ? 4100 * MICROSECOND : 100 * MICROSECOND);
    chip->strobes++;
}

/* In eight-bit mode the four lines that are not wired count as low, which is the worst case: it means one line. */
static void take_nibble(struct emulator *emulator, bool is_data, uint8_t nibble) {
    struct hd44780_state *chip = hd44780_state(emulator);
    check_start(emulator);
    if (chip->has_eight_bits) {
        chip->awaits_low_nibble = false;
        execute(emulator, is_data, (uint8_t)(nibble << 4));
    } else if (chip->awaits_low_nibble) {
        chip->awaits_low_nibble = false;
        execute(emulator, is_data, (uint8_t)(chip->high_nibble << 4 | nibble));
    } else {
        chip->awaits_low_nibble = true;
        chip->high_nibble = nibble;
    }
    chip->zero_nibbles = nibble == 0 && !is_data ? MIN(chip->zero_nibbles + 1, 5) : 0;
    if (variant_of(emulator)->resets_on_zeros && chip->zero_nibbles == 5)
        chip->has_eight_bits = true;
}

static void take_pins(struct emulator *emulator, uint8_t pins) {
    struct hd44780_state *chip = hd44780_state(emulator);
    uint8_t before = chip->pins;
    uint8_t changed = (before ^ pins) & (uint8_t)~BUS_BACKLIGHT;
    chip->pins = pins;
    if (!chip->has_been_driven)
        chip->first_driven_at = emulator->last_edge;
    chip->has_been_driven = true;
    if (!(changed & BUS_E))
        return;
    if (pins & BUS_E) {
        chip->e_rose_at = emulator->last_edge;
        if (changed & (BUS_RS | BUS_RW))
            emulator_fault(emulator, "RS or RW changed as E rose");
        return;
    }
    if (changed != BUS_E)
        emulator_fault(emulator, "another signal changed as E fell");
    if (emulator->last_edge - chip->e_rose_at < 450)
        emulator_fault(emulator, "E was high for less than 450 ns");
    if (before & BUS_RW)
        emulator_fault(emulator, "RW was high, so the panel drove the bus");
    else
        take_nibble(emulator, before & BUS_RS, before >> BUS_DATA_SHIFT);
}

/* The first byte is five ones, RW, RS and a zero. */
static void take_serial(struct emulator *emulator, uint8_t byte) {
    struct hd44780_state *chip = hd44780_state(emulator);
    chip->frame_size++;
    if (chip->frame_size == 1)
        chip->start_byte = byte;
    else if (chip->frame_size == 2 && (chip->start_byte & 0xFD) == 0xF8)
        execute(emulator, chip->start_byte & 0x02, byte);
}

static void end_command(struct emulator *emulator) {
    struct hd44780_state *chip = hd44780_state(emulator);
    if ((chip->start_byte & 0xFD) != 0xF8)
        emulator_fault(emulator, "a command starts with F8 or FA, not %02X", chip->start_byte);
    else if (chip->frame_size != 2)
        emulator_fault(emulator, "a command has two bytes, not %d", chip->frame_size);
    chip->frame_size = 0;
}

static void take_byte(struct emulator *emulator, uint8_t byte) {
    (emulator->panel->link->drives_bus ? take_pins : take_serial)(emulator, byte);
}

/* The glass has one or two lines of the chip's, and folds or splits them into its rows. */
static struct output output_at(const struct emulator *emulator, int address) {
    const struct hd44780_state *chip = state_of(emulator);
    const struct panel *panel = emulator->panel;
    int row = address / panel->cols;
    int col = address % panel->cols;
    bool is_in_second_line = row == 1 || row == 3;
    int place = row >= 2 ? panel->cols + col : col;
    if (panel_is_split(panel) && col >= panel->cols / 2) {
        is_in_second_line = true;
        place = col - panel->cols / 2;
    }
    if ((is_in_second_line && !chip->has_two_lines) || chip->is_graphic)
        return (struct output){.shape = 0};

    int at = (is_in_second_line ? 0x40 : 0x00) + (place + chip->shift) % line_length(chip);
    uint8_t code = chip->ddram[at];
    if (chip->shows_cursor && !chip->in_cgram && at == chip->counter)
        return (struct output){.shape = ALL_DOTS};
    if (chip->has_tall_font && !chip->has_two_lines)
        return (struct output){.source = OUTPUT_OTHER_ROM, .code = code};
    if (code >= 0x10)
        return (struct output){.source = OUTPUT_ROM, .code = code};
    uint64_t shape = 0;
    for (int y = 0; y < DOT_ROWS; y++)
        for (int x = 0; x < DOT_COLS; x++)
            if (chip->cgram[(code & 0x07) * 8 + y] >> (4 - x) & 1)
                shape |= DOT(x, y);
    return (struct output){.shape = shape};
}

/* The figures for an LCD with no backlight and for a dim OLED are an impression. */
static int brightness(const struct emulator *emulator) {
    const struct hd44780_state *chip = state_of(emulator);
    if (!chip->is_on)
        return 0;
    switch (variant_of(emulator)->dims) {
    case BY_BACKLIGHT: return chip->pins & BUS_BACKLIGHT ? 100 : 25;
    case BY_POWER_MODE: return chip->is_dim ? 50 : 100;
    default: return 100 - 25 * chip->dimming;
    }
}

#define CHIP(...)                                                                                                      \
    {                                                                                                                  \
        .variant = &(const struct variant){__VA_ARGS__}, .power_on = power_on, .take_byte = take_byte,                 \
        .end_command = end_command, .output = output_at, .brightness = brightness                                      \
    }

const struct chip hd44780_chip =
    CHIP(.dims = BY_BACKLIGHT, .power_time = 40 * MILLISECOND, .clear_time = 2200 * MICROSECOND,
         .home_time = 2200 * MICROSECOND, .other_time = 53 * MICROSECOND);

/* This one is never busy. */
const struct chip pt6314_chip =
    CHIP(.dims = BY_FUNCTION, .starts_with_two_lines = true, .power_time = 40 * MILLISECOND);

const struct chip cu_u_chip =
    CHIP(.dims = BY_DATA_AFTER_FUNCTION, .power_time = 260 * MILLISECOND, .clear_time = 2200 * MICROSECOND,
         .home_time = 2200 * MICROSECOND, .other_time = 53 * MICROSECOND);

const struct chip ws0010_chip =
    CHIP(.dims = BY_POWER_MODE, .resets_on_zeros = true, .power_time = 40 * MILLISECOND,
         .clear_time = 6200 * MICROSECOND, .home_time = 2200 * MICROSECOND, .other_time = 53 * MICROSECOND);
