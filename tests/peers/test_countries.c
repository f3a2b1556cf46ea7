/* The country names of Debian's iso-codes, on every 5x7 panel and ROM. */
#include "support/harness.h"

/* Every language of Europe that iso-codes has and that is written in Latin, Greek or Cyrillic letters. */
static const char languages[] =
    "ab an ast az bar mhr ba be bg br bs ca ce crh cs csb cv cy da de el eo es et eu fi fo fr frp fur fy "
    "ga gl gv hr hu ia io is it kk kmr kv kw lt lv mk mt nb nl nn oc pl pt ro mo ru sc sk sl sq "
    "sr sr@latin sv tr tt tt@iqtelif uk wa";

static uint32_t word_at(const char *file, size_t offset) {
    uint32_t word = 0;
    memcpy(&word, file + offset, sizeof word);
    return word;
}

static int check_name(struct harness *harness, const char *language, const char *name) {
    int faults = 0;
    struct text_reader reader = {name, name + strlen(name)};
    while (reader.next < reader.end) {
        int count = harness->panel.cols * harness->panel.rows;
        for (int i = 0; i < count; i++)
            harness->frame.cells[i].glyph.character = text_next_cell(&reader) ?: ' ';
        harness_send(harness, harness->time ? COMMIT_UPDATE : COMMIT_START);
        struct glass glass;
        emulator_glass(&harness->emulator, builtin_font(), NULL, &glass);
        for (int i = 0; i < count; i++) {
            uint32_t wanted = harness->frame.cells[i].glyph.character, shown = glass.cells[i].character;
            if (shown != wanted && (shown == PLACEHOLDER || shown == ' ' || shown >= GLASS_UNKNOWN_GLYPH) && ++faults)
                fprintf(stderr, "%s: U+%04X of '%s' (%s)\n", harness->panel.model, wanted, name, language);
        }
    }
    return faults;
}

TEST(no_european_country_name_needs_a_placeholder) {
    static const char *const specs[] = {
        "12SS42DA1", "12SS42DA1,rom=pt6302-001", "HCA-06S101T", "16-SD-13GINK",    "8-MD-06INKM",
        "20S401DA1", "20S401DA1,rom=ct1",        "HD44780",     "HD44780,rom=a02", "20T202DA2JA"};
    int names = 0, faults = 0;
    for (int i = 0; i < LENGTH(specs); i++) {
        struct harness *harness = harness_create(specs[i]);
        for (char *rest = format("%s", languages), *language; (language = strsep(&rest, " "));) {
            const char *file = read_file(format("/usr/share/locale/%s/LC_MESSAGES/iso_3166-1.mo", language));
            if (!*file)
                FAIL("iso-codes has no %s", language);
            for (uint32_t entry = 1; entry < word_at(file, 8); entry++, names++) /* the first is the header */
                faults += check_name(harness, language, file + word_at(file, word_at(file, 16) + entry * 8 + 4));
        }
        assert_int_equal(harness->emulator.faults, 0);
    }
    print_message("%d names\n", names / LENGTH(specs));
    assert_true(names > 100000);
    assert_int_equal(faults, 0);
}

RUN_TESTS(CASE(no_european_country_name_needs_a_placeholder))
