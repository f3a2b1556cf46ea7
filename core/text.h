/* Text as it comes in. Everywhere, bytes that are not UTF-8 are read as Windows-1252. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { TEXT_CHARACTER_MAX = 4, TEXT_REPLACEMENT = 0xFFFD };

struct text_reader {
    const char *next, *end;
};

/* The next code point. The reader must not be at its end. */
uint32_t text_next(struct text_reader *reader);

/* The character of the next cell, or 0 at the end. A cell is one grapheme, in normal form C, less the marks that do not
 * compose. Line breaks, tabs and every kind of space give ' '. Other controls and zero-width characters give no cell.
 */
uint32_t text_next_cell(struct text_reader *reader);

/* Writes a code point as UTF-8, with no NUL, and returns its length. */
size_t text_encode(uint32_t character, char out[TEXT_CHARACTER_MAX]);

/* A copy in valid UTF-8 that ends with a NUL and that the caller frees, or NULL when out of memory. */
char *text_to_utf8(const char *text, size_t size, size_t *new_size);

/* Copies as much as fits, with control characters spelt out (\x1B). A line break stays, and the next line is indented,
 * so that no text can pass for a log line of its own. */
void text_printable(char *out, size_t size, const char *text);

/* These cut off spaces and tabs in place, at the end or at both ends, and return the start of what is left. */
char *text_trim_end(char *text);
char *text_trim(char *text);
