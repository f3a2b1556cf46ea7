#include "core/textfile.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"

static char *from_utf16(const uint8_t *bytes, size_t size, bool big_endian, size_t *new_size) {
    char *out = malloc(size / 2 * 3 + 1);
    if (!out)
        return NULL;
    size_t length = 0, high_byte = big_endian ? 0 : 1;
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t unit = (uint32_t)bytes[i + high_byte] << 8 | bytes[i + 1 - high_byte];
        uint32_t next = i + 3 < size ? (uint32_t)bytes[i + 2 + high_byte] << 8 | bytes[i + 3 - high_byte] : 0;
        if (unit >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            i += 2;
        } else if (unit >= 0xD800 && unit < 0xE000) {
            unit = TEXT_REPLACEMENT;
        }
        length += text_encode(unit, out + length);
    }
    *new_size = length;
    return out;
}

char *textfile_decode(const char *bytes, size_t size, size_t *new_size) {
    /* Without a mark, UTF-16 shows in the zero half of its first character: our files all start with ASCII. */
    bool big_endian = size >= 2 && (!memcmp(bytes, "\xFE\xFF", 2) || (!bytes[0] && bytes[1]));
    bool little_endian = size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || (bytes[0] && !bytes[1]));
    size_t length = 0;
    char *text = big_endian || little_endian ? from_utf16((const uint8_t *)bytes, size, big_endian, &length)
                                             : text_to_utf8(bytes, size, &length);
    if (!text)
        return NULL;

    size_t from = 0, to = 0;
    while (length - from >= 3 && !memcmp(text + from, "\xEF\xBB\xBF", 3))
        from += 3;
    for (; from < length; from++) {
        if (text[from] != '\r')
            text[to++] = text[from];
        else if (from + 1 == length || text[from + 1] != '\n')
            text[to++] = '\n';
    }
    text[to] = '\0';
    *new_size = to;
    return text;
}
