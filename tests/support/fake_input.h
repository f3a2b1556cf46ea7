/* What the tests tell the stand-in for evdev about a device, in the file "facts/eventN". */
#pragma once

#include <linux/input.h>
#include <stdbool.h>
#include <stdint.h>

struct input_facts {
    char name[128];
    uint8_t codes[EV_CNT][KEY_CNT / 8]; /* for each type; those of type 0 are the types */
    uint8_t down[KEY_CNT / 8];
    struct input_absinfo axis;
    bool is_forbidden; /* opening it gives EACCES, even for root */
    bool is_grabbed;   /* by another program */
};
