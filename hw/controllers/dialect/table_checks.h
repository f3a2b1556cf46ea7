/* What a dialect must satisfy as a whole, once each of its fields has been read. An error blames the field at fault. */
#pragma once

#include "hw/controllers/dialect/table.h"

/* Fails if the module could not tell two commands apart, or a cell's position does not fit its command. */
bool dialect_check_commands(const struct panel *panel, struct error *error);

/* Takes out of the ROM map every code that the module would not show as that character: the controls, those that begin
 * a command, and those that hold glyphs. So no text can become a command. */
bool dialect_reserve_codes(struct panel *panel, struct error *error);
