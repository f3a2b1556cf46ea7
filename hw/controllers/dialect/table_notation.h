/* The notation in which a description writes a command: bytes in hex, and words for its arguments. */
#pragma once

#include "hw/controllers/dialect/table.h"

/* Reads a text like "1F 24 col+1 row+1", and returns the number of tokens, or -1. The word `dots` stands for as many
 * tokens as the packing has bytes. */
int notation_read(const char *text, enum packing packing, struct token tokens[DIALECT_COMMAND_MAX],
                  struct error *error);

/* The word for an argument. */
const char *notation_word(enum token_kind kind);
