#include "support/rig.h"

#include <fcntl.h>
#include <pty.h>
#include <unistd.h>

static bool is_on_pty(const struct rig *rig) {
    return is_on_link(rig->panel, "serial");
}

static const char *device_of(const struct panel *panel) {
    if (is_on_link(panel, "i2c"))
        return "i2c-1";
    if (is_on_link(panel, "gpio"))
        return "gpiochip0";
    return is_on_spi(panel) ? "spidev0.0" : "by-id-link";
}

struct rig *rig_create(const char *spec) {
    struct rig *rig = keep(calloc(1, sizeof *rig));
    rig->panel = load_panel(spec);
    rig->device = device_of(rig->panel);
    rig->hex = keep(calloc(1, RIG_HEX_MAX));
    rig->master = -1;
    emulator_init(&rig->emulator, rig->panel);
    return rig;
}

void rig_plug(struct rig *rig) {
    emulator_init(&rig->emulator, rig->panel);
    char name[64];
    if (is_on_link(rig->panel, "i2c"))
        write_file("chip-27", "");
    if (!is_on_pty(rig)) {
        write_file(rig->device, "");
    } else if (openpty(&rig->master, &rig->slave, name, NULL, NULL) < 0 ||
               fcntl(rig->master, F_SETFL, O_NONBLOCK) < 0 || fcntl(rig->master, F_SETFD, FD_CLOEXEC) < 0 ||
               fcntl(rig->slave, F_SETFD, FD_CLOEXEC) < 0 || symlink(name, rig->device) < 0) {
        FAIL("cannot make a pty");
    }
}

void rig_unplug(struct rig *rig) {
    rig_drain(rig);
    unlink(is_on_link(rig->panel, "i2c") ? "chip-27" : rig->device);
    if (rig->master >= 0) {
        close(rig->master);
        close(rig->slave);
    }
    rig->master = -1;
}

struct rig *rig_start(const char *spec, const char *arguments, struct process **vfdd) {
    struct rig *rig = rig_create(spec);
    rig_plug(rig);
    const char *options = strchrnul(spec, ',');
    *vfdd =
        start("$fake \"$vfdd\" %s --panel '%.*s:%s%s'", arguments, (int)(options - spec), spec, rig->device, options);
    return rig;
}

static void note_byte(struct rig *rig, unsigned byte) {
    const char *separator = !rig->hex_size ? "" : rig->in_command || is_on_pty(rig) ? " " : ", ";
    if (rig->hex_size + 8 < RIG_HEX_MAX)
        rig->hex_size += sprintf(rig->hex + rig->hex_size, "%s%02X", separator, byte);
    rig->in_command = true;
    rig->bytes++;
}

/* A pty keeps no time, so each byte counts as late enough. */
static void read_pty(struct rig *rig) {
    struct emulator *emulator = &rig->emulator;
    for (uint8_t byte; rig->master >= 0 && read(rig->master, &byte, 1) == 1;) {
        note_byte(rig, byte);
        emulator->probe.byte(&emulator->probe, byte, MAX(emulator->last_edge, 0) + SECOND,
                             SECOND / link_option(rig->panel, "baud"));
    }
}

/* A byte reaches the backpack's pins 90 us after the one before it, and the first follows the address. */
static void take_transaction(struct rig *rig, const char *hex, int64_t time) {
    rig->in_command = false;
    for (char *end = NULL; *hex == ' '; hex = end) {
        uint8_t byte = (uint8_t)strtol(hex, &end, 16);
        note_byte(rig, byte);
        time += 90 * MICROSECOND;
        rig->emulator.probe.byte(&rig->emulator.probe, byte, time + 90 * MICROSECOND, 10 * MICROSECOND);
    }
}

static void take_line(struct rig *rig, const char *text, int64_t time) {
    char *level = NULL;
    long bit = strtol(text, &level, 10) - 8;
    if (bit < 0 || bit > 7)
        return;
    rig->lines = (uint8_t)((rig->lines & ~(1 << bit)) | (level[1] == '1') << bit);
    rig->emulator.probe.byte(&rig->emulator.probe, rig->lines, time, 0);
}

static void read_pins(struct rig *rig) {
    struct probe *probe = &rig->emulator.probe;
    FILE *pins = fopen("pins", "re");
    if (!pins)
        return;
    fseek(pins, (long)rig->pins_read, SEEK_SET);
    for (char line[128]; fgets(line, sizeof line, pins) && strchr(line, '\n'); rig->pins_read += strlen(line)) {
        char *event = NULL, *rest = NULL;
        int64_t time = strtoll(line, &event, 10);
        if (!strncmp(event, " cs ", 4)) {
            probe->pin(probe, PIN_CS, event[4] == '1', time);
            rig->in_command = false;
        } else if (!strncmp(event, " byte ", 6)) {
            uint8_t byte = (uint8_t)strtol(event + 6, &rest, 16);
            if (is_like_hd44780(rig->panel))
                byte = reversed(byte);
            note_byte(rig, byte);
            probe->byte(probe, byte, time, strtoll(rest, NULL, 10));
        } else if (!strncmp(event, " i2c 27", 7)) {
            take_transaction(rig, event + 7, time);
        } else if (!strncmp(event, " gpio ", 6) && is_on_link(rig->panel, "gpio")) {
            take_line(rig, event + 6, time);
        } else if (!strncmp(event, " stray", 6)) {
            FAIL("a stray clock edge");
        }
    }
    fclose(pins);
}

void rig_drain(struct rig *rig) {
    (is_on_pty(rig) ? read_pty : read_pins)(rig);
}

char *rig_read(struct rig *rig) {
    rig_drain(rig);
    return glass_text(&rig->emulator);
}

char *rig_take_hex(struct rig *rig) {
    rig_drain(rig);
    char *hex = format("%.*s", (int)rig->hex_size, rig->hex);
    rig->hex_size = 0;
    *rig->hex = '\0';
    return hex;
}

static int64_t find_event(const char *event, bool last) {
    int64_t found = -1;
    for (char *lines = read_file("pins"), *line, *rest = NULL; (line = strsep(&lines, "\n")) && (last || found < 0);) {
        int64_t time = strtoll(line, &rest, 10);
        if (*rest && !strncmp(rest + 1, event, strlen(event)))
            found = time;
    }
    return found;
}

int64_t first_event(const char *event) {
    return find_event(event, false);
}

int64_t last_event(const char *event) {
    return find_event(event, true);
}
