/* A panel's options, which both a SPEC and a description set by name. docs/panels.md lists them.
 *
 * They are those that every panel has, one for each of its timings, and those of its link. */
#pragma once

#include "hw/panel.h"

/* Gives a panel the default of every option. It must have its link already. */
void options_init(struct panel *panel);

/* Calls back with the name of every option but the timings, whichever link it belongs to. */
void options_list(void (*callback)(void *data, const char *name), void *data);

/* Fails for a name that is no option of any panel, and suggests the nearest. */
bool option_check_name(const char *name, struct error *error);

/* The error does not repeat the name. An option that the panel takes but has no use for leaves a warning in it. */
bool option_set(struct panel *panel, const char *name, const char *value, struct error *error);

/* Fails for options that do not go together. Call it once all are set. */
bool options_check(const struct panel *panel, struct error *error);
