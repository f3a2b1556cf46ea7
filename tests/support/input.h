/* Input devices for a vfdd that runs on the stand-in for evdev. Their events have the layout of the kernel's header. */
#pragma once

#include "support/fake_input.h"
#include "support/process.h"

/* A prefix for a command line, like $fake. It works once a device has been made. */
#define WITH_INPUT "env LD_PRELOAD=.logs/input.so "

enum input_kind { INPUT_BUTTONS, INPUT_REMOTE, INPUT_KEYBOARD, INPUT_KNOB, INPUT_ABSOLUTE_KNOB, INPUT_MOUSE };

struct input {
    struct input_facts facts;
    int number, fd;
};

/* It is ./input/eventNUMBER once it is plugged in. Only a remote and a keyboard repeat by themselves. */
struct input *input_create(int number, const char *name, enum input_kind kind);
void input_plug(struct input *input);
void input_unplug(struct input *input);

/* Makes a change of the facts known. */
void input_update(const struct input *input);

/* Each sends whole reports. A tap is a press and a release. */
void input_send(const struct input *input, int type, int code, int value);
void input_tap(const struct input *input, int code);

/* Whether the process has the device open and is waiting for its events. */
bool input_is_read_by(const struct input *input, const struct process *process);
