#include "core/lookalike.h"
#include "core/text.h"
#include "support/harness.h"

static bool has(enum glass_kind kind, uint32_t character) {
    return fit_font_shape(builtin_font(), kind, character, &(uint64_t){0});
}

TEST(every_5x7_shape_reads_back_as_its_own_character) {
    const struct font_face *face = &builtin_font()->faces[GLASS_DOTS];
    assert_true(face->count > 600);
    for (int i = 0; i < face->count; i++)
        assert_int_equal(font_character(builtin_font(), GLASS_DOTS, face->entries[i].shape),
                         face->entries[i].character);
}

TEST(every_built_in_character_is_in_the_form_that_text_takes_in_a_cell) {
    for (const struct font_face *face = builtin_font()->faces; face < builtin_font()->faces + GLASS_KINDS; face++) {
        for (int i = 0; i < face->count; i++) {
            char bytes[TEXT_CHARACTER_MAX];
            struct text_reader reader = {bytes, bytes + text_encode(face->entries[i].character, bytes)};
            assert_int_equal(text_next_cell(&reader), face->entries[i].character);
        }
    }
}

TEST(the_5x7_font_covers_its_scripts) {
    static const uint32_t ranges[][2] = {{0x21, 0x7E},   {0xA1, 0xAC},   {0xAE, 0x17F},   {0x391, 0x3A1},
                                         {0x3A3, 0x3CE}, {0x400, 0x45F}, {0x30A1, 0x30F6}};
    for (int i = 0; i < LENGTH(ranges); i++)
        for (uint32_t character = ranges[i][0]; character <= ranges[i][1]; character++)
            if (!has(GLASS_DOTS, character))
                FAIL("U+%04X is missing", character);
}

TEST(every_character_of_every_rom_can_be_drawn) {
    static const char *const specs[] = {
        "HCS-12SS59T",         "12SS42DA1,rom=pt6302-001", "16-SD-13GINK",      "8-MD-06INKM",
        "20S401DA1",           "20S401DA1,rom=CT1",        "M204SD01A",         "DM-D110",
        "DM-D110,rom=cp850",   "DM-D110,rom=cp852",        "DM-D110,rom=cp858", "DM-D110,rom=cp860",
        "DM-D110,rom=cp863",   "DM-D110,rom=cp865",        "DM-D110,rom=cp866", "DM-D110,rom=cp1252",
        "DM-D110,rom=katakana"};
    for (int i = 0; i < LENGTH(specs); i++) {
        const struct panel *panel = load_panel(specs[i]);
        for (int code = 0; code < 256; code++)
            if (panel->rom.characters[code] > ' ' && !has(panel->kind, panel->rom.characters[code]))
                FAIL("code %02X of %s", code, specs[i]);
    }
}

TEST(every_latin_greek_and_cyrillic_letter_has_a_way_down_to_ascii) {
    static const uint32_t ranges[][2] = {{0xC0, 0x17F}, {0x388, 0x38A}, {0x391, 0x3A1}, {0x3A3, 0x3CE}, {0x400, 0x45F}};
    for (int i = 0; i < LENGTH(ranges); i++) {
        for (uint32_t character = ranges[i][0]; character <= ranges[i][1]; character++) {
            uint32_t simpler = character;
            for (int step = 0; step < 5 && simpler > '~'; step++)
                simpler = simpler_character(simpler);
            if (simpler <= ' ' || simpler > '~')
                FAIL("U+%04X", character);
        }
    }
}

static const char *fault_in(const char *text) {
    struct font font = {0};
    struct error error = {.text = "no fault"};
    font_read(&font, "my.txt", text, strlen(text), &error);
    font_finish(&font);
    return format("%s", error.text);
}

#define ROWS(row) row "\n" row "\n" row "\n" row "\n" row "\n" row "\n"

TEST(a_font_file_adds_both_kinds_and_the_last_drawing_wins) {
    const char *text = "-- a comment\nA U+20AC\n" ROWS("..... .....") "#.... ....#\n\nA\n" ROWS(
        ".....") ".#...\n"
                 "\n\nA\n.---.\n.....\n.....\n...\\.\n.....";
    struct font font = {0};
    struct error error;
    uint64_t shape = 0;
    assert_true(font_read(&font, "my.txt", text, strlen(text), &error));
    assert_true(font_shape(&font, GLASS_DOTS, 'A', &shape) && shape == DOT(1, 6));
    assert_true(font_shape(&font, GLASS_DOTS, 0x20AC, &shape) && shape == DOT(4, 6));
    assert_true(font_shape(&font, GLASS_SEGMENTS, 'A', &shape) &&
                shape == (SEGMENT_TOP | SEGMENT_DIAGONAL_LOWER_RIGHT));
    font_finish(&font);
}

TEST(a_faulty_font_file_is_refused_with_its_line) {
    assert_contains(fault_in("\nA\n" ROWS(".....")), "my.txt:2: 6 rows");
    assert_contains(fault_in("A\n" ROWS(".....") "..x.."), "my.txt:8: '..x..' must have '#' or '.' in column 3");
    assert_contains(fault_in("A B\n" ROWS("..... .....") "....."), "my.txt:8: this row needs one group");
    assert_contains(fault_in("AB\n" ROWS(".....") "....."), "my.txt:1: 'AB' is not one visible character");
    assert_contains(fault_in("U+D800\n" ROWS(".....") "....."), "my.txt:1: 'U+D800'");
    assert_contains(fault_in("A\n" ROWS(".....") ".....\nB"), "my.txt:9: a blank line");
    assert_contains(fault_in("A\n#....\n.....\n.....\n.....\n....."), "my.txt:2: '#....' has a mark in column 1");
}

RUN_TESTS(CASE(every_built_in_character_is_in_the_form_that_text_takes_in_a_cell),
          CASE(every_5x7_shape_reads_back_as_its_own_character), CASE(the_5x7_font_covers_its_scripts),
          CASE(every_character_of_every_rom_can_be_drawn),
          CASE(every_latin_greek_and_cyrillic_letter_has_a_way_down_to_ascii),
          CASE(a_font_file_adds_both_kinds_and_the_last_drawing_wins),
          CASE(a_faulty_font_file_is_refused_with_its_line))
