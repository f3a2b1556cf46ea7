/* Turns text of any character set into UTF-8: by the built-in tables, or else by the C library's iconv. */
#pragma once

#include <stdint.h>

#include "core/buffer.h"
#include "core/error.h"

enum { CONVERT_SIZE_MAX = 1 << 20 };

/* These append to a buffer, and put a NUL after the text. Finish the buffer even if they fail. What the set does not
 * define gives U+FFFD. */
bool convert_text(const char *charset, const char *bytes, size_t size, struct buffer *out, struct error *error);

/* `unmarked` is the set of a string that names none, or NULL for the standard's ISO 6937. */
bool convert_dvb(const char *unmarked, const char *bytes, size_t size, bool is_short, struct buffer *out,
                 struct error *error);

/* The characters of the bytes from 80 on, in a set that has ASCII and one byte for each character. */
struct upper_half {
    uint32_t characters[128];
};

bool convert_read_upper_half(const char *charset, struct upper_half *half, struct error *error);
