/* Reads the field `dialect` of a description. */
#pragma once

#include <jansson.h>

#include "hw/panel.h"

/* The controller's read_table(). */
bool dialect_read(struct panel *panel, json_t *fields, struct error *error);
