/* How a source of keys reports them, whether it is an input device, a terminal, or the keypad on a panel's own link. */
#pragma once

struct key_listener {
    /* The name is that of the event, such as "Enter". `repeats` is 0 for a press, and counts up while a key is held. */
    void (*pressed)(void *data, const char *name, int repeats);
    /* A knob has moved. Clockwise is positive. */
    void (*turned)(void *data, int steps);
    void *data;
};
