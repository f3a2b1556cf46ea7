/* Keeps open the input devices that --keys names, through unplugging and late permissions, and reports their keys. */
#pragma once

#include "core/warnings.h"
#include "hw/keys/listener.h"
#include "sys/loop.h"

enum {
    INPUT_SPECS_MAX = 16,
    INPUT_DEVICES_MAX = 32, /* that are open at once, since one name can match several */
};

struct inputs_config {
    struct loop *loop;
    const struct log *log;
    struct warnings *warnings; /* has one for each spec whose device is not working; may be NULL */
    struct key_listener listener;
    void (*heard_from)(void *data, const char *device); /* before each report, with the listener's data; may be NULL */
};

/* Reads the specs, whose list ends with NULL. It opens nothing yet. */
struct inputs *inputs_create(const char *const *specs, const struct inputs_config *config, struct error *error);
void inputs_destroy(struct inputs *inputs);

/* A device that cannot be opened is no failure: that is logged, and it is waited for. */
void inputs_start(struct inputs *inputs);
