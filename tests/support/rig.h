/* The far end of a real link: a pty or a device of the fake kernel's, with an emulator on it.
 *
 * On I2C that is behind the usual backpack at 27. On GPIO it is wired as RIG_LINES says. */
#pragma once

#include "support/harness.h"
#include "support/process.h"

#define RIG_LINES "rs=8,e=10,backlight=11,d4=12,d5=13,d6=14,d7=15"

enum { RIG_HEX_MAX = 1 << 18 };

struct rig {
    struct panel *panel;
    const char *device; /* a path in the test's folder */
    struct emulator emulator;
    int master, slave;
    size_t pins_read;
    char *hex; /* all that has come, in the notation of harness_commit() */
    size_t hex_size;
    int bytes;
    bool in_command;
    uint8_t lines; /* the levels of GPIO lines 8 to 15 */
};

/* The device is not there until it is plugged in, which gives a panel as after power-on. */
struct rig *rig_create(const char *spec);
void rig_plug(struct rig *rig);
void rig_unplug(struct rig *rig);

/* Both, and starts vfdd on it with more arguments. A SPEC's options go to vfdd too. */
struct rig *rig_start(const char *spec, const char *arguments, struct process **vfdd);

/* Takes in what has come. */
void rig_drain(struct rig *rig);

/* The same, and returns the glass's rows, joined by '\n'. */
char *rig_read(struct rig *rig);

/* What has come since the last call. */
char *rig_take_hex(struct rig *rig);

#define await_glass(rig, part) AWAIT(strstr(rig_read(rig), part))

/* The time of the fake kernel's first or last event that starts so, or -1. */
int64_t first_event(const char *event);
int64_t last_event(const char *event);
