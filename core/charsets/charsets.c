#include "core/charsets/charsets.h"

#include <stdio.h>
#include <string.h>
#include <uchar.h>
#include <utf8proc.h>

#include "core/text.h"
#include "core/util.h"

enum { NAME_MAX_SIZE = 16, BYTE_ORDER_MARK = 0xFEFF, SWAPPED_BYTE_ORDER_MARK = 0xFFFE };

SELDOM_READ static const struct {
    char name[10];
    uint16_t upper_half[128];
} one_byte_sets[] = {
#include "core/charsets/tables.inc"
};

/* From A0 on, with DVB's euro at A4. Row C has the accents, which come before their letters. */
static const char16_t iso_6937[] = u"\u00A0¡¢£€¥#§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿"
                                   u"\uFFFD\u0300\u0301\u0302\u0303\u0304\u0306\u0307"
                                   u"\u0308\u0308\u030A\u0327\u0332\u030B\u0328\u030C"
                                   u"—¹®©™♪¬¦\uFFFD\uFFFD\uFFFD\uFFFD⅛⅜⅝⅞"
                                   u"\u2126ÆÐªĦ\uFFFDĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ\u00AD";

/* Writes a name in small letters and digits alone, and by its table's name if it has several. */
static void simplify(const char *name, char plain[NAME_MAX_SIZE]) {
    static const char parts_of_latin[][3] = {"1", "2", "3", "4", "9", "10", "13", "14", "15", "16"};
    char letters[NAME_MAX_SIZE] = "";
    for (size_t length = 0; *name && length < sizeof letters - 1; name++)
        if (!strchr("-_ ", *name))
            letters[length++] = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
    memcpy(plain, letters, NAME_MAX_SIZE);
    if (!strncmp(letters, "windows", 7))
        snprintf(plain, NAME_MAX_SIZE, "cp%s", letters + 7);
    if (!strcmp(letters, "koi8"))
        snprintf(plain, NAME_MAX_SIZE, "koi8r");
    for (int i = 0; i < LENGTH(parts_of_latin); i++) {
        char latin[NAME_MAX_SIZE];
        snprintf(latin, sizeof latin, "latin%d", i + 1);
        if (!strcmp(letters, latin))
            snprintf(plain, NAME_MAX_SIZE, "iso8859%s", parts_of_latin[i]);
    }
}

bool encoding_find(const char *name, struct encoding *encoding) {
    static const struct {
        char name[8];
        int kind;
    } others[] = {{"iso6937", ENCODING_ISO_6937}, {"utf8", ENCODING_UTF8},      {"ucs2", ENCODING_UCS2},
                  {"ucs2be", ENCODING_UCS2},      {"ucs2le", ENCODING_UCS2_LE}, {"utf16", ENCODING_UCS2},
                  {"utf16be", ENCODING_UCS2},     {"utf16le", ENCODING_UCS2_LE}};
    char plain[NAME_MAX_SIZE];
    simplify(name, plain);
    for (int i = 0; i < LENGTH(others); i++) {
        if (!strcmp(plain, others[i].name)) {
            *encoding = (struct encoding){.kind = others[i].kind};
            return true;
        }
    }
    for (int i = 0; i < LENGTH(one_byte_sets); i++) {
        if (!strcmp(plain, one_byte_sets[i].name)) {
            *encoding = (struct encoding){ENCODING_ONE_BYTE, one_byte_sets[i].upper_half};
            return true;
        }
    }
    return false;
}

static uint8_t next_byte(struct text_reader *reader) {
    return (uint8_t)*reader->next++;
}

static uint32_t with_accent(uint8_t letter, uint32_t accent) {
    if (letter == 'g' && accent == 0x0301) /* Its cedilla is written above it, and coded as an acute. */
        return U'ģ';
    int32_t points[] = {letter, (int32_t)accent};
    utf8proc_normalize_utf32(points, LENGTH(points), UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    return (uint32_t)points[0]; /* the plain letter, if there is no such accented one */
}

static uint32_t next_of_iso_6937(struct text_reader *reader) {
    uint8_t byte = next_byte(reader);
    if (byte < 0xA0)
        return byte;
    static const char16_t spacing_accents[] = u"`´^~¯˘˙¨¨˚¸_˝˛ˇ";
    uint32_t character = iso_6937[byte - 0xA0];
    if (byte < 0xC1 || byte > 0xCF)
        return character;
    if (reader->next < reader->end && *reader->next == ' ') {
        reader->next++;
        return spacing_accents[byte - 0xC1];
    }
    bool has_letter = reader->next < reader->end && *reader->next >= ' ' && *reader->next <= '~';
    return has_letter ? with_accent(next_byte(reader), character) : TEXT_REPLACEMENT;
}

static uint32_t next_unit(struct text_reader *reader, bool is_little_endian) {
    uint32_t first = next_byte(reader);
    if (reader->next == reader->end)
        return TEXT_REPLACEMENT;
    uint32_t second = next_byte(reader);
    return is_little_endian ? second << 8 | first : first << 8 | second;
}

/* UCS-2 has no surrogates, but much that is sent as UCS-2 is UTF-16. */
static uint32_t next_of_ucs2(struct text_reader *reader, bool is_little_endian) {
    uint32_t unit = next_unit(reader, is_little_endian);
    if (unit < 0xD800 || unit > 0xDFFF)
        return unit;
    struct text_reader ahead = *reader;
    uint32_t low = ahead.next < ahead.end ? next_unit(&ahead, is_little_endian) : 0;
    if (unit >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return TEXT_REPLACEMENT;
    *reader = ahead;
    return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

static uint32_t next_character(struct encoding encoding, struct text_reader *reader) {
    switch (encoding.kind) {
    case ENCODING_ISO_6937: return next_of_iso_6937(reader);
    case ENCODING_UCS2: return next_of_ucs2(reader, false);
    case ENCODING_UCS2_LE: return next_of_ucs2(reader, true);
    case ENCODING_UTF8: return text_next(reader);
    case ENCODING_ONE_BYTE: break;
    }
    uint8_t byte = next_byte(reader);
    return byte < 0x80 ? byte : encoding.upper_half[byte - 0x80];
}

bool encoding_decode(struct encoding encoding, const char *bytes, size_t size, struct buffer *out) {
    for (struct text_reader reader = {bytes, bytes + size}; reader.next < reader.end;) {
        bool is_first = reader.next == bytes;
        uint32_t character = next_character(encoding, &reader);
        char utf8[TEXT_CHARACTER_MAX];
        if (is_first && character == SWAPPED_BYTE_ORDER_MARK && encoding.kind == ENCODING_UCS2)
            encoding.kind = ENCODING_UCS2_LE;
        else if (is_first && character == BYTE_ORDER_MARK)
            continue;
        else if (!buffer_append(out, utf8, text_encode(character, utf8)))
            return false;
    }
    return true;
}
