#include "sys/convert.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "core/charsets/charsets.h"
#include "core/charsets/dvb.h"
#include "core/text.h"

enum { CHARSET_NAME_MAX = 40 };

/* To iconv, an empty name is the locale's set, and a slash starts options. */
static bool is_plain_name(const char *name) {
    size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.:");
    return length > 0 && length <= CHARSET_NAME_MAX && !name[length];
}

static bool append_replacement(struct buffer *out) {
    char bytes[TEXT_CHARACTER_MAX];
    return buffer_append(out, bytes, text_encode(TEXT_REPLACEMENT, bytes));
}

/* With NULL for `in`, this adds what the converter still holds back. */
static bool run_iconv(iconv_t converter, char **in, size_t *left, struct buffer *out) {
    for (;;) {
        char piece[256], *end = piece;
        size_t room = sizeof piece;
        int cause = iconv(converter, in, left, &end, &room) == (size_t)-1 ? errno : 0;
        /* From UCS-4, glibc passes on numbers that are no characters, so its UTF-8 is read once more. */
        if (!encoding_decode((struct encoding){.kind = ENCODING_UTF8}, piece, (size_t)(end - piece), out))
            return false;
        if (cause == E2BIG)
            continue;
        if (!cause || !in || !*left)
            return true;
        ++*in;
        --*left;
        if (!append_replacement(out))
            return false;
    }
}

static bool convert_with_iconv(const char *charset, const char *bytes, size_t size, struct buffer *out,
                               struct error *error) {
    bool is_plain = is_plain_name(charset);
    iconv_t converter = is_plain ? iconv_open("UTF-8", charset) : NULL;
    if (!is_plain || (intptr_t)converter == -1)
        return error_set(error,
                         "the character set '%.40s' is not built in, and no iconv here has it; the built-in ones are "
                         "ISO-6937, ISO-8859-N, CP1250 to CP1258, KOI8-R, KOI8-U, UCS-2 and UTF-8",
                         charset);
    char *in = NULL;
    memcpy(&in, &bytes, sizeof in); /* iconv() only reads it, but does not say so. */
    bool is_whole = run_iconv(converter, &in, &size, out) && run_iconv(converter, NULL, NULL, out);
    iconv_close(converter);
    return is_whole || error_no_memory(error);
}

static bool end_text(struct buffer *out, struct error *error) {
    if (!buffer_reserve(out, 0))
        return error_no_memory(error);
    out->bytes[out->end] = '\0';
    return true;
}

bool convert_text(const char *charset, const char *bytes, size_t size, struct buffer *out, struct error *error) {
    struct encoding encoding;
    if (size > CONVERT_SIZE_MAX)
        return error_set(error, "the text is longer than the limit of %d MiB", CONVERT_SIZE_MAX >> 20);
    if (!encoding_find(charset, &encoding))
        return convert_with_iconv(charset, bytes, size, out, error) && end_text(out, error);
    if (!encoding_decode(encoding, bytes, size, out))
        return error_no_memory(error);
    return end_text(out, error);
}

/* iconv does not know DVB's control codes, so it gets the runs between them. */
static bool convert_pairs(const char *charset, const char *bytes, size_t size, struct buffer *out,
                          struct error *error) {
    for (;;) {
        size_t run = size > CONVERT_SIZE_MAX ? size : dvb_find_control_pair(bytes, size);
        if (!convert_text(charset, bytes, run, out, error))
            return false;
        if (run == size)
            return true;
        if (!convert_text("UCS-2", bytes + run, 2, out, error))
            return false;
        bytes += run + 2;
        size -= run + 2;
    }
}

bool convert_dvb(const char *unmarked, const char *bytes, size_t size, bool is_short, struct buffer *out,
                 struct error *error) {
    struct dvb_header header;
    if (!dvb_read_header(bytes, size, &header, error))
        return false;
    const char *charset = unmarked ? unmarked : "ISO-6937";
    charset = *header.charset ? header.charset : charset;
    bytes += header.size;
    size -= header.size;
    if (header.has_pairs ? !convert_pairs(charset, bytes, size, out, error)
                         : !convert_text(charset, bytes, size, out, error))
        return false;
    dvb_remove_controls(out, is_short);
    return end_text(out, error);
}

/* Converts one byte between two of ASCII, and fails if it disturbs either. */
static bool read_byte(const char *charset, int byte, uint32_t *character, struct error *error) {
    struct buffer text = {0};
    bool is_read = convert_text(charset, (const char[]){'0', (char)byte, '@'}, 3, &text, error);
    if (is_read) {
        struct text_reader reader = {text.bytes, text.bytes + text.end};
        bool starts_well = text.end > 2 && text_next(&reader) == '0';
        *character = starts_well ? text_next(&reader) : 0;
        is_read = starts_well && reader.end - reader.next == 1 && *reader.next == '@';
        if (!is_read)
            error_set(error, "the character set '%s' does not have one byte for each character", charset);
    }
    buffer_finish(&text);
    return is_read;
}

bool convert_read_upper_half(const char *charset, struct upper_half *half, struct error *error) {
    int defined = 0;
    for (int i = 0; i < LENGTH(half->characters); i++) {
        if (!read_byte(charset, 0x80 + i, &half->characters[i], error))
            return false;
        defined += half->characters[i] >= 0xA0 && half->characters[i] != TEXT_REPLACEMENT;
    }
    if (defined < LENGTH(half->characters) / 4) /* A byte of EUC-KR, say, means nothing by itself. */
        return error_set(error, "the character set '%s' does not have one byte for each character", charset);
    return true;
}
