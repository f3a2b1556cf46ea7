/* A panel's SPEC: `MODEL[:DEVICE][,option=value]...`. Spaces around its parts do not count, nor does the letter case of
 * an option's name. */
#pragma once

#include "hw/panel.h"

enum { SPEC_SIZE_MAX = 2048, SPEC_OPTIONS_MAX = 32 };

/* The strings point into `text`, so a spec cannot be copied. */
struct spec {
    char text[SPEC_SIZE_MAX];
    const char *model, *device;
    /* Each may be NULL. They are not among the options, since the description's loader applies them. */
    const char *rom, *size, *link, *slots, *variant;
    int option_count;
    struct {
        const char *name, *value;
    } options[SPEC_OPTIONS_MAX];
};

bool spec_parse(struct spec *spec, const char *text, struct error *error);

/* Applies the device and the options to a panel that holds its description. */
bool spec_apply(const struct spec *spec, struct panel *panel, struct error *error);
