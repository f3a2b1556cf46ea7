#include "core/charsets/dvb.h"

#include <stdio.h>
#include <string.h>

#include "core/text.h"

enum { FIRST_TEXT_BYTE = 0x20, ANY_ISO_8859 = 0x10, FIRST_NAMED = 0x11, KOREAN = 0x12, BIG5 = 0x14, COMPRESSED = 0x1F };
enum { EMPHASIS_ON = 0x86, EMPHASIS_OFF = 0x87, LINE_BREAK = 0x8A, TWO_BYTE_CONTROLS = 0xE000 };

static bool name_iso_8859(int part, struct dvb_header *header, struct error *error) {
    if (part < 1 || part == 12 || part > 16)
        return error_set(error, "the DVB string is in part %d of ISO 8859, which does not exist", part);
    snprintf(header->charset, sizeof header->charset, "ISO-8859-%d", part);
    return true;
}

bool dvb_read_header(const char *bytes, size_t size, struct dvb_header *header, struct error *error) {
    static const char named[][8] = {"UCS-2", "EUC-KR", "GBK", "BIG5", "UTF-8"};
    const unsigned char *start = (const unsigned char *)bytes;
    *header = (struct dvb_header){.size = 0};
    if (!size || !start[0] || start[0] >= FIRST_TEXT_BYTE)
        return true;
    header->size = start[0] == ANY_ISO_8859 ? 3 : 1;
    if (header->size > size)
        return error_set(error, "the DVB string ends before it has named its character set");
    if (start[0] == ANY_ISO_8859)
        return name_iso_8859(start[1] << 8 | start[2], header, error);
    if (start[0] <= 0x0B)
        return name_iso_8859(start[0] + 4, header, error);
    if (start[0] == COMPRESSED)
        return error_set(error, "the DVB string is compressed, as on Freesat, and only the host can unpack that");
    if (start[0] < FIRST_NAMED || start[0] >= FIRST_NAMED + LENGTH(named))
        return error_set(error, "the DVB string starts with %02X, which names no character set", start[0]);
    snprintf(header->charset, sizeof header->charset, "%s", named[start[0] - FIRST_NAMED]);
    header->has_pairs = start[0] >= KOREAN && start[0] <= BIG5;
    return true;
}

size_t dvb_find_control_pair(const char *bytes, size_t size) {
    const unsigned char *text = (const unsigned char *)bytes;
    for (size_t at = 0; at + 1 < size; at += text[at] < 0x80 ? 1 : 2)
        if (text[at] == TWO_BYTE_CONTROLS >> 8 && text[at + 1] >= 0x80 && text[at + 1] < 0xA0)
            return at;
    return size;
}

/* The tables with two bytes for a character have the control codes in the private use area. */
static uint32_t next_code(struct text_reader *reader) {
    uint32_t character = text_next(reader);
    bool is_control = character >= TWO_BYTE_CONTROLS + 0x80 && character < TWO_BYTE_CONTROLS + 0xA0;
    return is_control ? character - TWO_BYTE_CONTROLS : character;
}

static bool is_control(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

static bool has_short_name(struct text_reader reader) {
    for (bool is_marked = false; reader.next < reader.end;) {
        uint32_t code = next_code(&reader);
        if (code == EMPHASIS_ON || code == EMPHASIS_OFF)
            is_marked = code == EMPHASIS_ON;
        if (is_marked && !is_control(code))
            return true;
    }
    return false;
}

void dvb_remove_controls(struct buffer *text, bool is_short) {
    if (!buffer_length(text))
        return;
    struct text_reader reader = {text->bytes + text->start, text->bytes + text->end};
    bool keeps_all = !is_short || !has_short_name(reader), is_marked = false;
    text->end = text->start;
    while (reader.next < reader.end) {
        uint32_t code = next_code(&reader);
        if (code == EMPHASIS_ON || code == EMPHASIS_OFF)
            is_marked = code == EMPHASIS_ON;
        bool is_break = code == LINE_BREAK || code == '\n';
        if ((keeps_all || is_marked) && (is_break || !is_control(code)))
            text->end += text_encode(is_break ? '\n' : code, text->bytes + text->end);
    }
}
