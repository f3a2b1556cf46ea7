/* A panel: its description, and the options of this one specimen. Plain data. docs/descriptions.md has the fields. */
#pragma once

#include "core/fit.h"
#include "hw/keypad.h"

enum { PANELS_MAX = 64 };
enum { NAME_SIZE = 32, SUMMARY_SIZE = 96, PATH_SIZE = 512, COMMAND_SIZE_MAX = 64, STARTUP_COMMANDS_MAX = 16 };

enum { LINK_OPTIONS_MAX = 10 };

enum { CONTROLLER_TABLE_MAX = 1024 };

/* The times that a panel needs between things that happen on its wires. */
enum timing {
    TIMING_BYTE_GAP,     /* from the last clock or stop bit of a byte to the next byte */
    TIMING_CS_SETUP,     /* from CS low to the first clock */
    TIMING_CS_HOLD,      /* from the last clock to CS high */
    TIMING_CS_HIGH,      /* between commands */
    TIMING_RESET_PULSE,  /* the reset line held active */
    TIMING_RESET_WAIT,   /* after a reset, by line or by command, and after leaving standby */
    TIMING_ENABLE_WAIT,  /* after the supply is switched on */
    TIMING_COMMAND_WAIT, /* after a slow command */
    TIMINGS,
};

/* What descriptions and options call these, and the segments in the order of their bits. */
extern const char *const timing_names[TIMINGS];
extern const char *const segment_names[SEGMENT_COUNT];

/* A named annunciator. It is an AD output of a cell, or one element of a spare cell's glyph, or a port. */
struct symbol {
    char name[NAME_SIZE];
    int address;
    uint8_t outputs;
    uint64_t shape;
    uint8_t ports;
};

struct gpio_spec {
    char line[128]; /* "CHIP:OFFSET" or a line's name; empty if it is not wired */
    bool active_low;
};

struct panel {
    char model[NAME_SIZE], summary[SUMMARY_SIZE];
    char checked[SUMMARY_SIZE]; /* what the description was checked against, or empty */
    const struct controller *controller;
    const struct chip *chip; /* the controller's emulator */
    const struct link_type *link;
    enum glass_kind kind;
    int cols, rows;
    int addresses;     /* one for each grid that the controller scans: the text cells and any spare ones */
    int first_address; /* the lowest of the text cells */
    bool right_to_left;
    enum { SPLIT_AS_USUAL, SPLIT_OFF, SPLIT_ON } split;
    bool is_lcd; /* previews draw it dark on a lit ground */
    int slots;
    uint8_t slot_codes[SLOTS_MAX]; /* the code that shows each */
    struct rom rom;
    char rom_name[NAME_SIZE]; /* of a built-in map, in lower case; empty for a description's own */
    int lowest_level, highest_level;
    int outputs;              /* the controller's AD outputs, or 0 if the panel forbids their commands */
    uint8_t ports;            /* a bit for each port that has a symbol on it */
    uint8_t ports_active_low; /* and for each whose symbol lights when the port is off */
    uint8_t underline;        /* the AD outputs wired to a line under each cell */
    int symbol_count;
    struct symbol symbols[SYMBOLS_MAX];
    bool forbidden[256];
    int startup_count;
    struct {
        int size;
        uint8_t bytes[COMMAND_SIZE_MAX];
    } startup[STARTUP_COMMANDS_MAX];
    struct {
        double width, height, pitch, row_pitch;
    } cell_mm;
    struct keypad keypad;
    _Alignas(int64_t) unsigned char table[CONTROLLER_TABLE_MAX]; /* what the controller's read_table() made */

    /* What the datasheet demands, which the emulator checks. */
    int max_speed;
    int64_t least_timing[TIMINGS];

    /* What the link does. */
    char device[PATH_SIZE], trace[PATH_SIZE]; /* either may be empty */
    int64_t timing[TIMINGS];
    int link_options[LINK_OPTIONS_MAX]; /* in the order of the link's table of options */
    struct gpio_spec reset, enable;
    int64_t refresh; /* 0 is off */

    char warning[128]; /* about an option that was given and has no effect, or empty */
};

int panel_address(const struct panel *panel, int col, int row);

/* Whether a single row is wired as two halves, of which the right is the controller's second line. 16x1 usually is. */
bool panel_is_split(const struct panel *panel);

/* The controller's brightness level for 1 to 100 %. The panel's steps are spread evenly over that range. */
int panel_level(const struct panel *panel, int percent);
