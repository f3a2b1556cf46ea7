/* Translates for a client whose lines are in the character set of --lcdproc-charset, so that the model sees UTF-8. */
#pragma once

#include "sys/convert.h"

bool lcd_is_utf8(const char *line, size_t size);

/* These append to the buffer, with a NUL after the end, and return false when out of memory. */
bool lcd_from_charset(const struct upper_half *half, const char *bytes, size_t size, struct buffer *out);
bool lcd_to_charset(const struct upper_half *half, const char *text, size_t size, struct buffer *out);
