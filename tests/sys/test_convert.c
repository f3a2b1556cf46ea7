/* Character sets. The C library's iconv is the judge of the built-in tables. */
#include "sys/convert.h"

#include <iconv.h>

#include "server/lcdproc/charset.h"
#include "support/check.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static char *result_of(bool is_converted, struct buffer *text, const struct error *error) {
    if (text->bytes)
        keep(text->bytes);
    return is_converted ? text->bytes : format("error: %s", error->text);
}

static char *decoded(const char *charset, const char *bytes, size_t size) {
    struct buffer text = {0};
    struct error error;
    return result_of(convert_text(charset, bytes, size, &text, &error), &text, &error);
}

static char *dvb(const char *unmarked, bool is_short, const char *bytes, size_t size) {
    struct buffer text = {0};
    struct error error;
    return result_of(convert_dvb(unmarked, bytes, size, is_short, &text, &error), &text, &error);
}

/* Returns whether iconv knows the bytes. */
static bool compare_with_iconv(iconv_t converter, const char *charset, char *bytes, size_t size) {
    char expected[16] = "", *in = bytes, *out = expected;
    size_t left = size, room = sizeof expected;
    if (iconv(converter, &in, &left, &out, &room) == (size_t)-1)
        return false;
    iconv(converter, NULL, NULL, &out, &room);
    if (strcmp(decoded(charset, bytes, size), expected) != 0)
        FAIL("%s: %02hhX is '%s', not '%s'", charset, bytes[0], decoded(charset, bytes, size), expected);
    return true;
}

static void compare_set(const char *charset) {
    iconv_t converter = iconv_open("UTF-8", charset);
    assert_int_not_equal((intptr_t)converter, -1);
    for (int byte = 0x20; byte < 0x100; byte++)
        if (!compare_with_iconv(converter, charset, (char[]){(char)byte}, 1))
            assert_string_equal(decoded(charset, (char[]){(char)byte}, 1), "\uFFFD");
    iconv_close(converter);
}

TEST(the_sets_of_one_byte_agree_with_iconv) {
    for (int part = 1; part <= 16; part++)
        if (part != 12)
            compare_set(format("ISO-8859-%d", part));
    for (int page = 1250; page <= 1258; page++)
        compare_set(format("WINDOWS-%d", page));
    compare_set("KOI8-R");
    compare_set("KOI8-U");
    compare_set("LATIN5");
}

TEST(iso_6937_agrees_with_iconv_and_has_the_euro) {
    iconv_t converter = iconv_open("UTF-8", "ISO_6937");
    int known = 0;
    for (int byte = 0xA0; byte < 0x100; byte++) {
        if (byte < 0xC1 || byte > 0xCF)
            known += compare_with_iconv(converter, "ISO_6937", (char[]){(char)byte}, 1);
        for (char letter = 'A'; byte >= 0xC1 && byte <= 0xCF && letter <= 'z'; letter++)
            known += compare_with_iconv(converter, "ISO_6937", (char[]){(char)byte, letter}, 2);
    }
    iconv_close(converter);
    assert_true(known > 220);
    assert_string_equal(decoded("iso6937", BYTES("5\xA4\xC2 \xC8")), "5€´\uFFFD");
}

TEST(ucs2_has_either_byte_order) {
    assert_string_equal(decoded("UCS-2", BYTES("\x04\x1C\x00i\xD8\x3C\xDF\xB5\xD8\x00\x00")), "Мi🎵\uFFFD\uFFFD");
    assert_string_equal(decoded("ucs2", BYTES("\xFF\xFE\x1C\x04")), "М");
    assert_string_equal(decoded("UCS-2LE", BYTES("\x1C\x04")), "М");
}

TEST(other_sets_go_to_iconv_or_are_an_error) {
    assert_string_equal(decoded("cp866", BYTES("\x8C\xA8\xE0")), "Мир");
    assert_string_equal(decoded("Shift_JIS", BYTES("\x83\x65\xFF!\x83")), "テ\uFFFD!\uFFFD");
    char *beyond = decoded("ucs-4", BYTES("\x11\x04\x1C\x0A"));
    assert_true(lcd_is_utf8(beyond, strlen(beyond)));
    assert_contains(decoded("klingon", BYTES("a")), "error: the character set 'klingon' is not built in");
    assert_contains(decoded("", BYTES("a")), "error: the character set '' is not");
    assert_contains(decoded("cp866//IGNORE", BYTES("a")), "error: ");
    char *big = keep(calloc(1, CONVERT_SIZE_MAX + 1));
    assert_lacks(decoded("cp866", big, CONVERT_SIZE_MAX), "error");
    assert_contains(decoded("cp866", big, CONVERT_SIZE_MAX + 1), "the limit of 1 MiB");
}

TEST(only_a_set_of_one_byte_has_an_upper_half) {
    static const char *const others[] = {"ucs-2", "iso6937", "euc-kr", "gbk", "shift_jis"};
    struct upper_half half;
    struct error error;
    assert_true(convert_read_upper_half("cp437", &half, &error));
    assert_int_equal(half.characters[1], 0xFC);
    for (int i = 0; i < LENGTH(others); i++) {
        if (convert_read_upper_half(others[i], &half, &error))
            FAIL("%s was taken", others[i]);
        assert_contains(error.text, "does not have one byte for each character");
    }
}

TEST(a_dvb_string_names_its_set) {
    assert_string_equal(dvb(NULL, false, BYTES("M\xC8unchen")), "München");
    assert_string_equal(dvb(NULL, false,
                            BYTES("\x05T\xFCrk\xFE"
                                  "e")),
                        "Türkşe");
    assert_string_equal(dvb("latin5", false,
                            BYTES("T\xFCrk\xFE"
                                  "e")),
                        "Türkşe");
    assert_string_equal(dvb("latin5", false, BYTES("\x01\xBC\xD8\xE0")), "Мир");
    assert_string_equal(dvb(NULL, false,
                            BYTES("\x10\x00\x02\xA3\xF3"
                                  "d\xBC")),
                        "Łódź");
    assert_string_equal(dvb(NULL, false, BYTES("\x11\x04\x1C\xE0\x8A\x00!")), "М\n!");
    assert_string_equal(dvb(NULL, false, BYTES("\x12\xC7\xD1")), "한");
    assert_string_equal(dvb(NULL, false, BYTES("\x13\xD6\xD0")), "中");
    assert_string_equal(dvb(NULL, false, BYTES("\x14\xA4\xA4")), "中");
    assert_string_equal(dvb(NULL, false, BYTES("\x15Мир\0")), "Мир");
    assert_string_equal(dvb(NULL, false, BYTES("")), "");
    assert_contains(dvb(NULL, false, BYTES("\x1F\x01x")), "error: the DVB string is compressed");
    assert_contains(dvb(NULL, false, BYTES("\x08x")), "error: the DVB string is in part 12");
    assert_contains(dvb(NULL, false, BYTES("\x0Cx")), "error: the DVB string starts with 0C");
    assert_contains(dvb(NULL, false, BYTES("\x10\x00")), "error: the DVB string ends before");
}

TEST(the_marked_runs_are_the_short_name) {
    assert_string_equal(dvb(NULL, false,
                            BYTES("\x86"
                                  "Das\x87 Erste")),
                        "Das Erste");
    assert_string_equal(dvb(NULL, true,
                            BYTES("The \x86P\x87"
                                  "ay \x86M\x87ovie \x86"
                                  "C\x87hannel")),
                        "PMC");
    assert_string_equal(dvb(NULL, true,
                            BYTES("\x86\x87"
                                  "Arte")),
                        "Arte");
    assert_string_equal(dvb("utf-8", true, BYTES("\xC2\x86Süd\xC2\x87west")), "Süd");
    assert_string_equal(dvb(NULL, true, BYTES("\x11\xE0\x86\x04\x1C\xE0\x87\x04\x38")), "М");
    assert_string_equal(dvb(NULL, false, BYTES("\x13\xE0\x86\xBA\xFE\xE0\x87\xC4\xCF")), "湖南");
    assert_string_equal(dvb(NULL, true, BYTES("\x12x\xE0\x86\xC7\xD1\xE0\x87y")), "한");
}

RUN_TESTS(CASE(the_sets_of_one_byte_agree_with_iconv), CASE(iso_6937_agrees_with_iconv_and_has_the_euro),
          CASE(ucs2_has_either_byte_order), CASE(other_sets_go_to_iconv_or_are_an_error),
          CASE(only_a_set_of_one_byte_has_an_upper_half), CASE(a_dvb_string_names_its_set),
          CASE(the_marked_runs_are_the_short_name))
