#include "hw/bus.h"

#include <math.h>

#include "core/reading.h"

bool bus_read_pin(const struct panel *panel, const char *text, int *pin, struct error *error) {
    (void)panel;
    double number = 0;
    if (!reading_number(text, &number) || number < 0 || number > BUS_PIN_MAX || number != floor(number))
        return error_set(error, "give the number of a pin, from 0, not '%s'", text);
    *pin = (int)number;
    return true;
}

bool bus_read_backlight_pin(const struct panel *panel, const char *text, int *pin, struct error *error) {
    if (reading_is_same_word(text, "none")) {
        *pin = BUS_UNWIRED;
        return true;
    }
    if (!bus_read_pin(panel, text, pin, error))
        return error_set(error, "give the number of the pin that switches the backlight, or none, not '%s'", text);
    return true;
}

struct bus_wiring bus_wiring_of(const struct panel *panel, const struct bus_wiring *usual) {
    const int *options = panel->link_options;
    struct bus_wiring wiring = *usual;
    for (int signal = 0; signal < BUS_SIGNALS; signal++)
        if (options[signal] != BUS_UNSET)
            wiring.pins[signal] = options[signal];
    if (options[BUS_OPTION_BACKLIGHT_ACTIVE] != BUS_UNSET)
        wiring.backlight_active_low = options[BUS_OPTION_BACKLIGHT_ACTIVE] == 1;
    return wiring;
}

bool bus_check_wiring(const struct panel *panel, const struct bus_wiring *wiring, int last_pin, struct error *error) {
    const struct link_option *options = panel->link->options;
    for (int signal = 0; signal < BUS_SIGNALS; signal++) {
        int pin = wiring->pins[signal];
        if (pin > last_pin)
            return error_set(error, "%s: give a pin from 0 to %d, not %d", options[signal].name, last_pin, pin);
        for (int other = 0; other < signal && pin >= 0; other++)
            if (wiring->pins[other] == pin)
                return error_set(error, "%s and %s are both on pin %d; give each a pin of its own%s",
                                 options[other].name, options[signal].name, pin,
                                 signal == SIGNAL_BACKLIGHT ? ", or backlight=none" : "");
    }
    return true;
}

bool bus_level(const struct bus_wiring *wiring, enum bus_signal signal, uint8_t byte) {
    switch (signal) {
    case SIGNAL_E: return byte & BUS_E;
    case SIGNAL_RS: return byte & BUS_RS;
    case SIGNAL_BACKLIGHT: return (bool)(byte & BUS_BACKLIGHT) != wiring->backlight_active_low;
    default: return byte >> (BUS_DATA_SHIFT + signal - SIGNAL_D4) & 1;
    }
}

uint8_t bus_at_panel(const struct bus_wiring *wiring, uint8_t byte) {
    return wiring->pins[SIGNAL_BACKLIGHT] < 0 ? byte | BUS_BACKLIGHT : byte;
}

bool bus_receive(const struct panel *panel, int64_t start, int64_t bit_time, struct byte_times *times,
                 struct error *error) {
    (void)panel, (void)bit_time, (void)error;
    *times = (struct byte_times){start, start};
    return true;
}
