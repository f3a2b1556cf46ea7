/* The four-bit parallel bus, which links with `drives_bus` carry.
 *
 * Each byte of a batch gives the level of every signal, in the bits below. The link puts those on the pins that the
 * panel is wired to, and holds them for at least BUS_HOLD. Every start and every refresh begins with a command of a
 * single byte, before which a link sets its device up again if that can have lost power. */
#pragma once

#include "hw/links/link.h"

enum { BUS_RS = 0x01, BUS_RW = 0x02, BUS_E = 0x04, BUS_BACKLIGHT = 0x08, BUS_DATA_SHIFT = 4 };

#define BUS_HOLD MICROSECOND

/* The signals that have a pin. RW is always low. E is first, so that it is low before any other pin is claimed. */
enum bus_signal { SIGNAL_E, SIGNAL_RS, SIGNAL_D4, SIGNAL_D5, SIGNAL_D6, SIGNAL_D7, SIGNAL_BACKLIGHT, BUS_SIGNALS };

enum { BUS_UNSET = -1, BUS_UNWIRED = -2, BUS_PIN_MAX = 65535 };

struct bus_wiring {
    int pins[BUS_SIGNALS]; /* or one of BUS_UNSET and BUS_UNWIRED */
    bool backlight_active_low;
};

/* A link's table of options starts with BUS_OPTIONS, and its own follow from BUS_OPTION_COUNT on. */
enum { BUS_OPTION_BACKLIGHT_ACTIVE = BUS_SIGNALS, BUS_OPTION_COUNT };
/* clang-format off */
#define BUS_OPTIONS                                                                                                    \
    [SIGNAL_E] = {"e", BUS_UNSET, .read = bus_read_pin},                                                               \
    [SIGNAL_RS] = {"rs", BUS_UNSET, .read = bus_read_pin},                                                             \
    [SIGNAL_D4] = {"d4", BUS_UNSET, .read = bus_read_pin},                                                             \
    [SIGNAL_D5] = {"d5", BUS_UNSET, .read = bus_read_pin},                                                             \
    [SIGNAL_D6] = {"d6", BUS_UNSET, .read = bus_read_pin},                                                             \
    [SIGNAL_D7] = {"d7", BUS_UNSET, .read = bus_read_pin},                                                             \
    [SIGNAL_BACKLIGHT] = {"backlight", BUS_UNSET, .read = bus_read_backlight_pin},                                     \
    [BUS_OPTION_BACKLIGHT_ACTIVE] = {"backlight_active", BUS_UNSET, .choices = "high|low"}
/* clang-format on */

bool bus_read_pin(const struct panel *panel, const char *text, int *pin, struct error *error);
bool bus_read_backlight_pin(const struct panel *panel, const char *text, int *pin, struct error *error);

/* The `usual` wiring, with the changes that the panel's options make. */
struct bus_wiring bus_wiring_of(const struct panel *panel, const struct bus_wiring *usual);

/* Fails if a signal has a pin beyond `last_pin`, or shares one. */
bool bus_check_wiring(const struct panel *panel, const struct bus_wiring *wiring, int last_pin, struct error *error);

/* The level that a byte gives a signal's pin. */
bool bus_level(const struct bus_wiring *wiring, enum bus_signal signal, uint8_t byte);

/* The byte as the panel gets it. A backlight that has no pin is taken to be always lit. */
uint8_t bus_at_panel(const struct bus_wiring *wiring, uint8_t byte);

/* A link_type's `receive`. All the bits of a byte come at once. */
bool bus_receive(const struct panel *panel, int64_t start, int64_t bit_time, struct byte_times *times,
                 struct error *error);
