/* The character sets that are built in: ISO 6937, ISO 8859, Windows-125x, KOI8, UCS-2 and UTF-8. */
#pragma once

#include <stdint.h>

#include "core/buffer.h"

struct encoding {
    enum { ENCODING_ONE_BYTE, ENCODING_ISO_6937, ENCODING_UCS2, ENCODING_UCS2_LE, ENCODING_UTF8 } kind;
    const uint16_t *upper_half; /* of a set with one byte for each character */
};

/* Takes the usual spellings of a name, such as "ISO-8859-5", "latin2" and "windows-1251". */
bool encoding_find(const char *name, struct encoding *encoding);

/* Appends UTF-8, with U+FFFD for what the set does not define. Returns false when out of memory. */
bool encoding_decode(struct encoding encoding, const char *bytes, size_t size, struct buffer *out);
