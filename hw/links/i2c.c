/* The four-bit bus through a backpack: a port expander on I2C. i2c-dev blocks, so a thread does the sending. */
#include "hw/bus.h"

#include <stdio.h>

#include "core/reading.h"
#include "hw/devices/device.h"
#include "hw/devices/i2c.h"
#include "hw/sender.h"

enum option { OPTION_ADDRESS = BUS_OPTION_COUNT, OPTION_BACKPACK };
enum wire { WIRE_SCL, WIRE_SDA };

/* A PCF8574 or an MCP23008 has one of eight addresses from 20, and a PCF8574A one of eight from 38. */
enum { LOW_ADDRESSES = 0x20, HIGH_ADDRESSES = 0x38, ADDRESS_JUMPERS = 0x07 };
enum { LAST_PIN = 7 };

/* Each byte that a PCF8574 gets sets its pins. An MCP23008 has registers. */
enum expander { PCF8574, MCP23008 };
enum { MCP23008_DIRECTIONS = 0x00, MCP23008_PINS = 0x09, ALL_OUTPUTS = 0x00 };

/* The device tree sets the clock. The emulator and traces take it to be the usual 100 kHz. */
#define BIT_TIME (10 * MICROSECOND)
#define BYTE_TIME (9 * BIT_TIME)
/* A byte takes this long even at 400 kHz, so a shorter byte_gap needs no pause. */
#define LEAST_BYTE_TIME (22 * MICROSECOND)

struct backpack {
    enum expander expander;
    int address, other_address; /* The second is tried if no chip answers at the first. It may be 0. */
    struct bus_wiring wiring;
};

/* The rows are in the order of these names, and the pins in that of E, RS, D4 to D7 and the backlight. */
#define BACKPACK_NAMES "usual=ywrobot=dfrobot=sainsmart=pcf8574|lcm1602|lcdproc=electrofun|mjkdz|adafruit=mcp23008"
static const struct backpack backpacks[] = {
    {PCF8574, 0x27, 0x3F, {{2, 0, 4, 5, 6, 7, 3}, false}}, {PCF8574, 0x27, 0x3F, {{2, 0, 4, 5, 6, 7, 3}, true}},
    {PCF8574, 0x27, 0x3F, {{6, 4, 0, 1, 2, 3, 7}, true}},  {PCF8574, 0x27, 0x3F, {{4, 6, 0, 1, 2, 3, 7}, true}},
    {MCP23008, 0x20, 0, {{2, 1, 3, 4, 5, 6, 7}, false}},
};

static struct backpack backpack_of(const struct panel *panel) {
    struct backpack backpack = backpacks[panel->link_options[OPTION_BACKPACK]];
    backpack.wiring = bus_wiring_of(panel, &backpack.wiring);
    if (panel->link_options[OPTION_ADDRESS]) {
        backpack.address = panel->link_options[OPTION_ADDRESS];
        backpack.other_address = 0;
    }
    return backpack;
}

/* A pin that has no signal stays low, which is right for RW. */
static uint8_t pins_of(const struct bus_wiring *wiring, uint8_t byte) {
    unsigned pins = 0;
    for (int signal = 0; signal < BUS_SIGNALS; signal++)
        if (wiring->pins[signal] >= 0 && bus_level(wiring, signal, byte))
            pins |= 1U << wiring->pins[signal];
    return (uint8_t)pins;
}

/* Steps through the transactions that carry one command. */
struct walk {
    const struct backpack *backpack;
    const uint8_t *next, *end; /* of the command's bytes */
    int64_t gap;               /* after each transaction */
    bool sends_singly, owes_set_up;

    /* The present transaction. Its last `carried` bytes stand for those just before `next`. */
    uint8_t bytes[COMMAND_SIZE_MAX];
    int size, carried;
};

static struct walk walk_begin(const struct panel *panel, const struct backpack *backpack, const uint8_t *bytes,
                              int size) {
    int64_t gap = panel->timing[TIMING_BYTE_GAP] > LEAST_BYTE_TIME ? panel->timing[TIMING_BYTE_GAP] : 0;
    bool has_registers = backpack->expander == MCP23008;
    return (struct walk){.backpack = backpack,
                         .next = bytes,
                         .end = bytes + size,
                         .gap = gap,
                         .sends_singly = gap || has_registers,
                         .owes_set_up = has_registers && size == 1};
}

static bool walk_next(struct walk *walk) {
    walk->size = 0;
    walk->carried = 0;
    if (walk->owes_set_up) {
        walk->bytes[walk->size++] = MCP23008_DIRECTIONS;
        walk->bytes[walk->size++] = ALL_OUTPUTS;
        walk->owes_set_up = false;
        return true;
    }
    if (walk->next == walk->end)
        return false;
    if (walk->backpack->expander == MCP23008)
        walk->bytes[walk->size++] = MCP23008_PINS;
    walk->carried = walk->sends_singly ? 1 : (int)(walk->end - walk->next);
    for (int i = 0; i < walk->carried; i++)
        walk->bytes[walk->size++] = pins_of(&walk->backpack->wiring, *walk->next++);
    return true;
}

struct i2c {
    struct sender sender;
    struct backpack backpack;
    struct i2c_chip chip;
    bool has_answered;
};

static bool open_device(struct sender *sender, struct error *error) {
    struct i2c *i2c = CONTAINER_OF(sender, struct i2c, sender);
    i2c->backpack = backpack_of(sender->panel);
    return i2c_open(&i2c->chip, sender->panel->device, i2c->backpack.address, error);
}

static int transact(struct i2c *i2c, const uint8_t *bytes, int size) {
    int failure = i2c_write(&i2c->chip, bytes, size);
    bool may_be_elsewhere = i2c_is_unanswered(failure) && !i2c->has_answered && i2c->backpack.other_address;
    if (may_be_elsewhere && i2c_claim(&i2c->chip, i2c->backpack.other_address))
        failure = i2c_write(&i2c->chip, bytes, size);
    i2c->has_answered |= !failure;
    return failure;
}

static int send_command(struct sender *sender, const uint8_t *bytes, int size) {
    struct i2c *i2c = CONTAINER_OF(sender, struct i2c, sender);
    struct walk walk = walk_begin(sender->panel, &i2c->backpack, bytes, size);
    walk.sends_singly |= i2c->chip.is_smbus;
    while (walk_next(&walk)) {
        int failure = transact(i2c, walk.bytes, walk.size);
        if (failure)
            return failure;
        sender_rest(walk.gap);
    }
    return 0;
}

static void explain(struct sender *sender, int failure, struct error *error) {
    const struct i2c *i2c = CONTAINER_OF(sender, struct i2c, sender);
    if (i2c->has_answered || !i2c_is_unanswered(failure)) {
        device_lost(error, sender->panel->device, failure);
        return;
    }
    char other[16] = "";
    if (i2c->chip.address != i2c->backpack.address)
        snprintf(other, sizeof other, " or 0x%02X", (unsigned)i2c->chip.address);
    error_set_code(error, failure,
                   "nothing answers at 0x%02X%s on %s; check the wiring, and give the address= that i2cdetect shows",
                   (unsigned)i2c->backpack.address, other, sender->panel->device);
}

static void close_device(struct sender *sender) {
    i2c_close(&CONTAINER_OF(sender, struct i2c, sender)->chip);
}

static struct link *open_link(const struct panel *panel, struct loop *loop, struct link_listener listener,
                              struct error *error) {
    static const struct sender_device device = {open_device, send_command, explain, close_device};
    return sender_open(&device, sizeof(struct i2c), panel, loop, listener, error);
}

/* A transaction is a start, the address, its bytes and a stop. This is how long it takes until a byte is through. */
static int64_t time_through(int bytes) {
    return BIT_TIME + (1 + bytes) * BYTE_TIME;
}

static int64_t time_until_next(const struct walk *walk) {
    return time_through(walk->size) + 2 * BIT_TIME + walk->gap;
}

/* The expander's pins change as it acknowledges a byte. */
static int64_t play(const struct panel *panel, const uint8_t *bytes, int size, int64_t time, struct probe *probe) {
    struct backpack backpack = backpack_of(panel);
    for (struct walk walk = walk_begin(panel, &backpack, bytes, size); walk_next(&walk); time += time_until_next(&walk))
        for (int left = walk.carried; left > 0; left--)
            probe->byte(probe, bus_at_panel(&backpack.wiring, walk.next[-left]),
                        time + time_through(walk.size - left + 1), BIT_TIME);
    return time;
}

static int64_t record_bit(struct wire_recorder *recorder, bool high, int64_t time) {
    recorder->change(recorder, WIRE_SCL, false, time);
    recorder->change(recorder, WIRE_SDA, high, time + BIT_TIME / 4);
    recorder->change(recorder, WIRE_SCL, true, time + BIT_TIME / 2);
    return time + BIT_TIME;
}

/* The ninth bit is the expander's acknowledgement. */
static int64_t record_acknowledged(struct wire_recorder *recorder, uint8_t byte, int64_t time) {
    for (int bit = 7; bit >= 0; bit--)
        time = record_bit(recorder, byte >> bit & 1, time);
    return record_bit(recorder, false, time);
}

static void record_transaction(const struct walk *walk, int64_t time, struct wire_recorder *recorder) {
    recorder->change(recorder, WIRE_SDA, false, time + BIT_TIME / 2);
    time = record_acknowledged(recorder, (uint8_t)(walk->backpack->address << 1), time + BIT_TIME);
    for (int i = 0; i < walk->size; i++)
        time = record_acknowledged(recorder, walk->bytes[i], time);
    time = record_bit(recorder, false, time);
    recorder->change(recorder, WIRE_SDA, true, time);
}

static void record_command(const struct panel *panel, const uint8_t *bytes, int size, int64_t time,
                           struct wire_recorder *recorder) {
    struct backpack backpack = backpack_of(panel);
    for (struct walk walk = walk_begin(panel, &backpack, bytes, size); walk_next(&walk); time += time_until_next(&walk))
        record_transaction(&walk, time, recorder);
}

static bool read_expander_address(const char *text, int *address) {
    double number = 0;
    if (!reading_number(text, &number))
        return false;
    for (int jumpers = 0; jumpers <= ADDRESS_JUMPERS; jumpers++) {
        if (number == LOW_ADDRESSES + jumpers || number == HIGH_ADDRESSES + jumpers) {
            *address = (int)number;
            return true;
        }
    }
    return false;
}

/* i2cdetect prints hex with no 0x, and a description's number comes in decimal. Only 38 and 39 could be either. Other
 * addresses are refused, since the same bytes would overwrite an EEPROM or a clock. */
static bool read_address(const struct panel *panel, const char *text, int *address, struct error *error) {
    (void)panel;
    char as_hex[READING_MAX + 1];
    snprintf(as_hex, sizeof as_hex, "0x%s", text);
    if (read_expander_address(text, address) || read_expander_address(as_hex, address))
        return true;
    return error_set(error, "a backpack's address is from 0x20 to 0x27, or from 0x38 to 0x3F, not '%s'", text);
}

static bool check(const struct panel *panel, struct error *error) {
    struct backpack backpack = backpack_of(panel);
    return bus_check_wiring(panel, &backpack.wiring, LAST_PIN, error);
}

const struct link_type i2c_link = {
    .name = "i2c",
    .title = "panels on I2C",
    .device_name = "i2c",
    .advice = "blocks in the top row, garbage or flicker: try backpack=lcdproc, mjkdz or adafruit.\n"
              "    Eights, but no backlight: check its jumper, then try backpack=lcm1602.",
    .shares_device = true,
    .drives_bus = true,
    .longest_gap = 10 * MILLISECOND,
    .options =
        {
            BUS_OPTIONS,
            [OPTION_ADDRESS] = {"address", .read = read_address},
            [OPTION_BACKPACK] = {"backpack", .choices = BACKPACK_NAMES},
        },
    .check = check,
    .open = open_link,
    .play = play,
    .receive = bus_receive,
    .wires = {[WIRE_SCL] = "scl", [WIRE_SDA] = "sda"},
    .record_command = record_command,
};
