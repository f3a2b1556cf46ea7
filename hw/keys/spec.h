/* What --keys takes: `DEVICE[,option[=on|off]]...`, where DEVICE is a path, or a name that may have wildcards. */
#pragma once

#include "core/error.h"

enum { KEYS_DEVICE_MAX = 255 }; /* bytes */

struct keys_spec {
    char device[KEYS_DEVICE_MAX + 1];
    bool is_path;
    bool grab;    /* no other program gets its keys */
    bool typing;  /* a keyboard's letters and digits are events too */
    bool reverse; /* its knob is wired the other way round */
};

/* Reads one of a list of specs. The error names it, and blames that value of the option. */
bool keys_spec_parse(struct keys_spec *spec, const char *const *texts, int index, struct error *error);

/* For a spec that is no path. */
bool keys_spec_matches(const struct keys_spec *spec, const char *name);
