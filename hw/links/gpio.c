/* The four-bit bus on lines of one GPIO chip. The lines of an expander can block, so a thread does the sending. */
#include "hw/bus.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "hw/devices/device.h"
#include "hw/devices/gpio.h"
#include "hw/sender.h"

/* A line is named by the chip's path, a colon and up to five digits. */
enum { CHIP_PATH_MAX = sizeof((struct gpio_spec){"", false}).line - sizeof ":65535" };

/* No wiring is usual, and to guess at one would drive pins that belong to something else. */
static struct bus_wiring wiring_of(const struct panel *panel) {
    static const struct bus_wiring unknown = {
        {BUS_UNSET, BUS_UNSET, BUS_UNSET, BUS_UNSET, BUS_UNSET, BUS_UNSET, BUS_UNWIRED}, false};
    return bus_wiring_of(panel, &unknown);
}

static int64_t hold_time(const struct panel *panel) {
    return MAX(BUS_HOLD, panel->timing[TIMING_BYTE_GAP]);
}

struct port {
    struct sender sender;
    struct bus_wiring wiring;
    struct gpio_line lines[BUS_SIGNALS];
    uint8_t last_byte;
};

static bool open_lines(struct sender *sender, struct error *error) {
    struct port *port = CONTAINER_OF(sender, struct port, sender);
    port->wiring = wiring_of(sender->panel);
    for (int signal = 0; signal < BUS_SIGNALS; signal++)
        port->lines[signal].fd = -1;
    for (int signal = 0; signal < BUS_SIGNALS; signal++) {
        int pin = port->wiring.pins[signal];
        if (pin == BUS_UNWIRED)
            continue;
        struct gpio_spec spec = {.active_low = false};
        snprintf(spec.line, sizeof spec.line, "%.*s:%u", CHIP_PATH_MAX, sender->panel->device, (uint16_t)pin);
        if (!gpio_request(&port->lines[signal], &spec, bus_level(&port->wiring, signal, port->last_byte), error))
            return false;
    }
    return true;
}

static int set_lines(struct port *port, uint8_t byte) {
    for (int signal = 0; signal < BUS_SIGNALS; signal++) {
        const struct gpio_line *line = &port->lines[signal];
        bool high = bus_level(&port->wiring, signal, byte);
        bool changes = line->fd >= 0 && high != bus_level(&port->wiring, signal, port->last_byte);
        if (changes && !line->write(line->fd, high))
            return errno;
    }
    port->last_byte = byte;
    return 0;
}

static int send_command(struct sender *sender, const uint8_t *bytes, int size) {
    for (int i = 0; i < size; i++) {
        int failure = set_lines(CONTAINER_OF(sender, struct port, sender), bytes[i]);
        if (failure)
            return failure;
        sender_rest(hold_time(sender->panel));
    }
    return 0;
}

static void explain(struct sender *sender, int failure, struct error *error) {
    device_lost(error, sender->panel->device, failure);
}

static void close_lines(struct sender *sender) {
    struct port *port = CONTAINER_OF(sender, struct port, sender);
    for (int signal = 0; signal < BUS_SIGNALS; signal++)
        gpio_release(&port->lines[signal]);
}

static struct link *open_link(const struct panel *panel, struct loop *loop, struct link_listener listener,
                              struct error *error) {
    static const struct sender_device device = {open_lines, send_command, explain, close_lines};
    return sender_open(&device, sizeof(struct port), panel, loop, listener, error);
}

static bool check(const struct panel *panel, struct error *error) {
    struct bus_wiring wiring = wiring_of(panel);
    if (strlen(panel->device) > CHIP_PATH_MAX)
        return error_set(error, "the GPIO chip's path is longer than the limit of %d bytes", CHIP_PATH_MAX);
    for (int signal = 0; signal < BUS_SIGNALS && *panel->device; signal++)
        if (wiring.pins[signal] == BUS_UNSET)
            return error_set(error, "%s= is missing: on GPIO, give the line of each signal, like %s",
                             panel->link->options[signal].name, "rs=25,e=24,d4=23,d5=17,d6=27,d7=22");
    return bus_check_wiring(panel, &wiring, BUS_PIN_MAX, error);
}

static int64_t play(const struct panel *panel, const uint8_t *bytes, int size, int64_t time, struct probe *probe) {
    struct bus_wiring wiring = wiring_of(panel);
    int64_t hold = hold_time(panel);
    for (int i = 0; i < size; i++, time += hold)
        probe->byte(probe, bus_at_panel(&wiring, bytes[i]), time, hold);
    return time;
}

static void record_byte(const struct panel *panel, uint8_t byte, int64_t start, int64_t bit_time,
                        struct wire_recorder *recorder) {
    (void)bit_time;
    struct bus_wiring wiring = wiring_of(panel);
    for (int signal = 0; signal < BUS_SIGNALS; signal++)
        recorder->change(recorder, signal, bus_level(&wiring, signal, byte), start);
}

static bool idles_low(const struct panel *panel, int wire) {
    return wire != SIGNAL_BACKLIGHT || !wiring_of(panel).backlight_active_low;
}

const struct link_type gpio_link = {
    .name = "gpio",
    .title = "panels on GPIO",
    .device_name = "gpiochip",
    .advice = "blocks in the top row, or garbage: check that RW is tied to ground, and that rs=, e= and d4= to\n"
              "    d7= are the numbers of GPIO lines, not of header pins. With long wires, try byte_gap=200us.",
    .shares_device = true,
    .drives_bus = true,
    .longest_gap = 10 * MILLISECOND,
    .options = {BUS_OPTIONS},
    .check = check,
    .open = open_link,
    .play = play,
    .receive = bus_receive,
    .wires = {[SIGNAL_E] = "e",
              [SIGNAL_RS] = "rs",
              [SIGNAL_D4] = "d4",
              [SIGNAL_D5] = "d5",
              [SIGNAL_D6] = "d6",
              [SIGNAL_D7] = "d7",
              [SIGNAL_BACKLIGHT] = "backlight"},
    .idles_low = idles_low,
    .record_byte = record_byte,
};
