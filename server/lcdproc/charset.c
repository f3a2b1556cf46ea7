#include "server/lcdproc/charset.h"

#include "core/text.h"

bool lcd_is_utf8(const char *line, size_t size) {
    for (struct text_reader reader = {line, line + size}; reader.next < reader.end;) {
        const char *start = reader.next;
        if (text_next(&reader) >= 0x80 && reader.next == start + 1)
            return false;
    }
    return true;
}

bool lcd_from_charset(const struct upper_half *half, const char *bytes, size_t size, struct buffer *out) {
    if (!buffer_reserve(out, size * TEXT_CHARACTER_MAX))
        return false;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)bytes[i];
        out->end += text_encode(byte < 0x80 ? byte : half->characters[byte - 0x80], out->bytes + out->end);
    }
    out->bytes[out->end] = '\0';
    return true;
}

static char byte_of(const struct upper_half *half, uint32_t character) {
    if (character < 0x80)
        return (char)character;
    for (int i = 0; i < LENGTH(half->characters); i++)
        if (half->characters[i] == character)
            return (char)(0x80 + i);
    return '?';
}

bool lcd_to_charset(const struct upper_half *half, const char *text, size_t size, struct buffer *out) {
    if (!buffer_reserve(out, size))
        return false;
    for (struct text_reader reader = {text, text + size}; reader.next < reader.end;)
        out->bytes[out->end++] = byte_of(half, text_next(&reader));
    out->bytes[out->end] = '\0';
    return true;
}
