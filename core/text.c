#include "core/text.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "core/util.h"

/* Code points of a grapheme past this many cannot change its cell. */
enum { GRAPHEME_MAX = 8 };

static const uint16_t windows_1252[32] = {0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                          0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x8D,   0x017D, 0x8F,
                                          0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                          0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};

uint32_t text_next(struct text_reader *reader) {
    const uint8_t *bytes = (const uint8_t *)reader->next;
    int32_t character = 0;
    utf8proc_ssize_t length = bytes[0] < 0x80 ? -1 : utf8proc_iterate(bytes, reader->end - reader->next, &character);
    reader->next += MAX(length, 1);
    if (length > 0)
        return (uint32_t)character;
    return bytes[0] >= 0x80 && bytes[0] < 0xA0 ? windows_1252[bytes[0] - 0x80] : bytes[0];
}

size_t text_encode(uint32_t character, char out[TEXT_CHARACTER_MAX]) {
    return (size_t)utf8proc_encode_char((int32_t)character, (uint8_t *)out);
}

/* Half-width katakana and full-width ASCII are ordinary characters here, where every cell is equally wide. */
static uint32_t fold_width(uint32_t character) {
    int32_t folded[4];
    if (character > 0xFF00 && character < 0xFFA0 &&
        utf8proc_decompose_char((int32_t)character, folded, LENGTH(folded), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT,
                                NULL) == 1)
        return (uint32_t)folded[0];
    return character;
}

/* What a code point shows when it leads a cell, or 0 for nothing. */
static uint32_t visible_form(int32_t character) {
    const utf8proc_property_t *property = utf8proc_get_property(character);
    switch (property->category) {
    case UTF8PROC_CATEGORY_ZS:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP: return ' ';
    case UTF8PROC_CATEGORY_CC: return (character >= '\t' && character <= '\r') || character == 0x85 ? ' ' : 0;
    case UTF8PROC_CATEGORY_CF:
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_MC:
    case UTF8PROC_CATEGORY_ME: return 0;
    default: break;
    }
    /* Half of a flag would pair up with its neighbour if the cells were read as text again. */
    if (property->boundclass == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR)
        return TEXT_REPLACEMENT;
    return property->ignorable ? 0 : (uint32_t)character;
}

static size_t read_grapheme(struct text_reader *reader, char out[GRAPHEME_MAX * TEXT_CHARACTER_MAX]) {
    uint32_t last = text_next(reader);
    size_t size = text_encode(fold_width(last), out);
    int32_t state = 0;
    for (size_t count = 1; reader->next < reader->end; count++) {
        struct text_reader ahead = *reader;
        uint32_t character = text_next(&ahead);
        if (utf8proc_grapheme_break_stateful((int32_t)last, (int32_t)character, &state))
            break;
        if (count < GRAPHEME_MAX)
            size += text_encode(fold_width(character), out + size);
        *reader = ahead;
        last = character;
    }
    return size;
}

uint32_t text_next_cell(struct text_reader *reader) {
    while (reader->next < reader->end) {
        const uint8_t *bytes = (const uint8_t *)reader->next;
        if (bytes[0] >= ' ' && bytes[0] <= '~' && (reader->end - reader->next == 1 || bytes[1] < 0x80))
            return (uint8_t)*reader->next++;

        char grapheme[GRAPHEME_MAX * TEXT_CHARACTER_MAX];
        size_t size = read_grapheme(reader, grapheme);
        int32_t points[GRAPHEME_MAX * 4]; /* no canonical decomposition is longer than four */
        const utf8proc_option_t form_c = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
        utf8proc_ssize_t count =
            utf8proc_decompose((const uint8_t *)grapheme, (utf8proc_ssize_t)size, points, LENGTH(points), form_c);
        count = utf8proc_normalize_utf32(points, CLAMP(count, 0, LENGTH(points)), form_c);
        for (int i = 0; i < count; i++) {
            uint32_t character = visible_form(points[i]);
            if (character)
                return character;
        }
    }
    return 0;
}

char *text_to_utf8(const char *text, size_t size, size_t *new_size) {
    char scratch[TEXT_CHARACTER_MAX];
    size_t length = 0;
    for (struct text_reader reader = {text, text + size}; reader.next < reader.end;)
        length += text_encode(text_next(&reader), scratch);
    char *out = malloc(length + 1);
    if (!out)
        return NULL;
    length = 0;
    for (struct text_reader reader = {text, text + size}; reader.next < reader.end;)
        length += text_encode(text_next(&reader), out + length);
    out[length] = '\0';
    *new_size = length;
    return out;
}

static bool steers_direction(uint32_t character) {
    return (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

void text_printable(char *out, size_t size, const char *text) {
    size_t length = 0;
    for (struct text_reader reader = {text, text + strlen(text)}; reader.next < reader.end;) {
        uint32_t character = text_next(&reader);
        char piece[12] = "";
        if (character == '\n')
            strcpy(piece, "\n  ");
        else if (character == '\t')
            strcpy(piece, "  ");
        else if (character < ' ' || (character >= 0x7F && character < 0xA0))
            snprintf(piece, sizeof piece, "\\x%02X", (unsigned)character);
        else if (steers_direction(character))
            snprintf(piece, sizeof piece, "\\u%04X", (unsigned)character);
        else
            text_encode(character, piece);
        size_t piece_length = strlen(piece);
        if (length + piece_length >= size)
            break;
        memcpy(out + length, piece, piece_length);
        length += piece_length;
    }
    out[length] = '\0';
}

char *text_trim_end(char *text) {
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    text[length] = '\0';
    return text;
}

char *text_trim(char *text) {
    return text_trim_end(text + strspn(text, " \t"));
}
