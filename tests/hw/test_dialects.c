/* Serial modules and pole displays. Their emulator reads the same table as their encoder, so the bytes here are typed
 * from the datasheets and manuals. tests/peers/test_dialect_judges.c has the streams of other programs. */
#include "support/rig.h"

#include <signal.h>
#include <unistd.h>

#define LEFT_COLUMNS "##... ##... ##... ##... ##... ##... ##..."
#define TOP_LEFT_HOOK "###.. #.... ..... ..... ..... ..... ....."

static char *repeat(const char *hex, int count) {
    char *text = format("%s", hex);
    for (int i = 1; i < count; i++)
        text = format("%s %s", text, hex);
    return text;
}

static struct harness *started(const char *spec) {
    struct harness *harness = harness_create(spec);
    harness_send(harness, COMMIT_START);
    return harness;
}

static char *update(struct harness *harness) {
    char *hex = harness_commit(harness, COMMIT_UPDATE);
    if (harness->emulator.faults)
        FAIL("%s: %s", harness->panel.model, harness->emulator.first_fault);
    return hex;
}

static char *written(struct harness *harness, const char *text) {
    harness_write(harness, text);
    return update(harness);
}

static char *glyph_shown(const char *spec, const char *art) {
    struct harness *harness = started(spec);
    uint64_t shape = shape_of(GLASS_DOTS, art);
    harness->frame.cells[0].glyph = glyph_of_shape(GLASS_DOTS, shape, '#', PRIORITY_GLYPH);
    char *hex = update(harness);
    assert_true(glass_of(&harness->emulator)->cells[0].shape == shape);
    return hex;
}

/* Every built-in dialect, with each variant, and with glyphs where an option allows them. */
static const char *const every_spec[] = {"NORITAKE-CU",
                                         "NORITAKE-CU,size=40x4,rom=ct1",
                                         "M204SD01A",
                                         "M204SD01A,variant=M202SD01HA",
                                         "M204SD01A,variant=20S207DA4",
                                         "MATRIX-ORBITAL",
                                         "MATRIX-ORBITAL,variant=lcd,rom=a02",
                                         "MATRIX-ORBITAL,variant=reversed,rom=latin1",
                                         "DM-D110",
                                         "DM-D110,slots=6,rom=cp866",
                                         "CD5220",
                                         "CD5220,slots=6",
                                         "LD9000",
                                         "BA63",
                                         "BA63,size=25x4"};

TEST(a_start_and_a_refresh_have_the_bytes_of_the_manuals) {
    static const struct {
        const char *spec, *filler;
        int fillers;
        const char *reset, *modes, *first_row, *second_row;
    } cases[] = {
        {"NORITAKE-CU", "16", 7, "1B 49", "11 16 18 1B 4C C0", "1B 48 00", "1B 48 14"},
        {"M204SD01A,size=20x2", "11", 6, "1F", "11 04 FF", "10 00", "10 14"},
        {"M204SD01A,variant=M202SD01HA", "11", 1, "1F", "11 17 00 04 FF", "10 00", "10 14"},
        {"M204SD01A,variant=20S207DA4", "11", 6, "1F", "11 14 04 FF", "10 00", "10 14"},
        {"MATRIX-ORBITAL", "FE 54", 5, "FE 58", "FE 52 FE 4B FE 54 FE 42 00 FE 59 00", "FE 47 01 01", "FE 47 01 02"},
        {"DM-D110", "0B", 10, "1B 40", "1B 3D 02 1F 01 1F 43 00 1B 52 00 1B 74 00 1F 58 04", "1F 24 01 01",
         "1F 24 01 02"},
        {"CD5220", "0B", 10, "18 1B 40", "1B 11 1B 5F 00 1B 2A 04", "1B 6C 01 01", "1B 6C 01 02"},
        {"LD9000", "11", 1, "1F", "11 14 04 FF", "10 00", "10 14"},
        {"BA63", "0D", 9, "1B 5B 32 4A", "1B 52 30", "1B 5B 31 3B 31 48", "1B 5B 32 3B 31 48"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        struct harness *harness = harness_create(cases[i].spec);
        harness_write(harness, "Hi\nyou");
        const char *fillers = repeat(cases[i].filler, cases[i].fillers);
        const char *rest = format("%s %s 48 69 %s %s 79 6F 75 %s", cases[i].modes, cases[i].first_row, repeat("20", 18),
                                  cases[i].second_row, repeat("20", 17));
        assert_string_equal(harness_commit(harness, COMMIT_START), format("%s %s %s", fillers, cases[i].reset, rest));
        assert_string_equal(harness_commit(harness, COMMIT_REFRESH), format("%s %s", fillers, rest));
        assert_string_equal(glass_text(&harness->emulator), "Hi                  \nyou                 ");
        assert_int_equal(harness->emulator.faults, 0);
    }
}

TEST(the_line_is_that_of_the_manuals) {
    static const struct {
        const char *model;
        int baud, parity;
    } cases[] = {
        {"NORITAKE-CU", 19200, PARITY_EVEN}, {"M204SD01A", 9600, PARITY_NONE}, {"MATRIX-ORBITAL", 19200, PARITY_NONE},
        {"DM-D110", 9600, PARITY_NONE},      {"CD5220", 9600, PARITY_NONE},    {"LD9000", 9600, PARITY_NONE},
        {"BA63", 9600, PARITY_ODD}};
    for (int i = 0; i < LENGTH(cases); i++) {
        const struct panel *panel = load_panel(cases[i].model);
        assert_int_equal(link_option(panel, "baud"), cases[i].baud);
        assert_int_equal(link_option(panel, "parity"), cases[i].parity);
    }
}

TEST(one_changed_cell_costs_a_position_and_a_byte) {
    static const char *const cases[][2] = {
        {"NORITAKE-CU", "1B 48 1F 37"},
        {"NORITAKE-CU,size=40x2", "1B 48 33 37"},
        {"M204SD01A", "10 1F 37"},
        {"MATRIX-ORBITAL", "FE 47 0C 02 37"},
        {"DM-D110", "1F 24 0C 02 37"},
        {"CD5220", "1B 6C 0C 02 37"},
        {"LD9000", "10 1F 37"},
        {"BA63", "1B 5B 32 3B 31 32 48 37"},
        {"BA63,order=rtl", "1B 5B 32 3B 39 48 37"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_string_equal(written(started(cases[i][0]), "\n           7"), cases[i][1]);
}

TEST(a_short_gap_is_written_over_and_the_end_of_a_row_is_never_crossed) {
    assert_string_equal(written(started("DM-D110"), "a   b    c"), "1F 24 01 01 61 20 20 20 62 1F 24 0A 01 63");
    struct harness *futaba = started("M204SD01A,size=20x2");
    assert_string_equal(written(futaba, "                   a\nb                  c"), "10 13 61 10 14 62 10 27 63");
    /* Text after its last cell would clear it. */
    assert_string_equal(written(futaba, "d                  a\nb                  c"), "10 00 64");
}

TEST(the_brightness_has_the_steps_of_the_manuals) {
    static const char *const cases[][5] = {
        {"NORITAKE-CU", "1B 4C 00", "1B 4C 40", "1B 4C 80", "1B 4C C0"},
        {"M204SD01A", "04 20", "04 40", "04 60", "04 FF"},
        {"M204SD01A,variant=M202SD01HA", "04 40", "04 60", "04 80", "04 FF"},
        {"MATRIX-ORBITAL", "FE 59 03", "FE 59 02", "FE 59 01", "FE 59 00"},
        {"MATRIX-ORBITAL,variant=reversed", "FE 59 00", "FE 59 01", "FE 59 02", "FE 59 03"},
        {"MATRIX-ORBITAL,variant=lcd", "FE 99 40", "FE 99 80", "FE 99 C0", "FE 99 FF"},
        {"DM-D110", "1F 58 01", "1F 58 02", "1F 58 03", "1F 58 04"},
        {"CD5220", "1B 2A 01", "1B 2A 02", "1B 2A 03", "1B 2A 04"},
        {"LD9000", "04 20", "04 40", "04 60", "04 FF"},
        {"BA63", "", "", "", ""},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        struct harness *harness = started(cases[i][0]);
        for (int step = 1; step <= 4; step++) {
            harness->frame.brightness = 25 * step;
            assert_string_equal(update(harness), cases[i][step]);
        }
    }
}

TEST(dark_is_blank_with_no_cursor_and_waking_brings_the_text_back) {
    const char *spaces = repeat("20", 20);
    const char *const cases[][2] = {
        {"NORITAKE-CU", "1B 49 11 16 0E"},
        {"M204SD01A,size=20x2", format("1F 11 10 00 %s 10 14 %s", spaces, spaces)},
        {"M204SD01A,variant=M202SD01HA", "1F 11 17 00 0D"},
        {"MATRIX-ORBITAL", "FE 52 FE 4B FE 54 FE 58 FE 46"},
        {"DM-D110", "1B 40 1B 3D 02 1F 01 1F 43 00 1B 52 00 0C"},
        {"CD5220", "1B 40 1B 11 1B 5F 00 0C"},
        {"LD9000", format("1F 11 14 10 00 %s 10 14 %s", spaces, spaces)},
        {"BA63", "1B 5B 32 4A"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        struct harness *harness = started(cases[i][0]);
        written(harness, "Hi");
        harness->frame.brightness = 0;
        const char *hex = update(harness);
        assert_true(strlen(hex) > strlen(cases[i][1]));
        assert_string_equal(hex + strlen(hex) - strlen(cases[i][1]), cases[i][1]);
        assert_null(harness_compare(harness, &harness->emulator));
        harness->frame.brightness = 100;
        update(harness);
        assert_null(harness_compare(harness, &harness->emulator));
        assert_int_equal(glass_of(&harness->emulator)->brightness, 100);
    }
}

TEST(a_glyph_has_the_bytes_of_the_manuals) {
    static const char *const cases[][3] = {
        {"NORITAKE-CU", LEFT_COLUMNS, "1B 43 00 63 8C 31 C6 00 1B 48 00 00"},
        {"NORITAKE-CU", TOP_LEFT_HOOK, "1B 43 00 27 00 00 00 00 1B 48 00 00"},
        {"M204SD01A", LEFT_COLUMNS, "03 CD C6 31 8C 63 00 10 00 CD"},
        {"M204SD01A", TOP_LEFT_HOOK, "03 CD E4 00 00 00 00 10 00 CD"},
        {"M204SD01A,variant=20S207DA4", LEFT_COLUMNS, "1B CD C6 31 8C 63 00 10 00 CD"},
        {"MATRIX-ORBITAL", LEFT_COLUMNS, "FE 4E 00 18 18 18 18 18 18 18 00 FE 47 01 01 00"},
        {"MATRIX-ORBITAL", TOP_LEFT_HOOK, "FE 4E 00 1C 10 00 00 00 00 00 00 FE 47 01 01 00"},
        {"DM-D110,slots=6", TOP_LEFT_HOOK, "1B 26 01 60 60 05 60 40 40 00 00 1F 24 01 01 60"},
        {"CD5220,slots=6", TOP_LEFT_HOOK, "1B 26 01 60 60 05 60 40 40 00 00 1B 6C 01 01 60"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_string_equal(glyph_shown(cases[i][0], cases[i][1]), cases[i][2]);
    assert_contains(harness_commit(harness_create("DM-D110,slots=6"), COMMIT_START), "1B 25 01");
    assert_contains(harness_commit(harness_create("CD5220,slots=1"), COMMIT_START), "1B 25 01");
    assert_memory_equal(load_panel("NORITAKE-CU")->slot_codes, "\0\1\2\3\4\5\6\7\x0B\x10\x1C\x1D\x1E\x1F", 14);
    assert_memory_equal(load_panel("M204SD01A")->slot_codes, "\xCD\xCE\xCF", 3);
    assert_memory_equal(load_panel("MATRIX-ORBITAL")->slot_codes, "\0\1\2\3\4\5\6\7", 8);
}

TEST(a_pole_display_gets_no_glyph_unless_an_option_allows_it) {
    static const char *const models[] = {"DM-D110", "CD5220", "LD9000", "BA63"};
    for (int i = 0; i < LENGTH(models); i++) {
        struct harness *harness = started(models[i]);
        assert_int_equal(harness->panel.slots, 0);
        for (int frame = 0; frame < 50; frame++) {
            harness_change_frame(harness);
            const char *hex = harness_commit(harness, frame % 2 ? COMMIT_REFRESH : COMMIT_START);
            assert_lacks(hex, "1B 26");
            assert_lacks(hex, "1B 25");
        }
    }
    struct harness *harness = started("DM-D110,slots=6");
    written(harness, "ł{a}");
    assert_memory_equal(glass_text(&harness->emulator), "ł{a} ", strlen("ł{a} "));
}

TEST(the_rom_map_chooses_the_code_page) {
    static const char *const cases[][4] = {
        {"DM-D110", "1B 74 00", "ü", "81"},
        {"DM-D110,rom=katakana", "1B 74 01", "ア", "B1"},
        {"DM-D110,rom=cp850", "1B 74 02", "ø", "9B"},
        {"DM-D110,rom=cp860", "1B 74 03", "ã", "84"},
        {"DM-D110,rom=cp863", "1B 74 04", "Ê", "92"},
        {"DM-D110,rom=cp865", "1B 74 05", "Ø", "9D"},
        {"DM-D110,rom=cp1252", "1B 74 10", "œ", "9C"},
        {"DM-D110,rom=CP-866", "1B 74 11", "Ж", "86"},
        {"DM-D110,rom=cp852", "1B 74 12", "ł", "88"},
        {"DM-D110,rom=cp858", "1B 74 13", "€", "D5"},
        {"BA63,rom=cp850", "1B 52 31", "ø", "9B"},
        {"NORITAKE-CU", "16 18", "ü", "FC"},
        {"NORITAKE-CU,rom=ct1", "16 19", "Б", "80"},
        {"20S401DA1,rom=ct-1", "1B 49 19", "Б", "80"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        struct harness *harness = harness_create(cases[i][0]);
        assert_contains(harness_commit(harness, COMMIT_START), cases[i][1]);
        const char *hex = written(harness, cases[i][2]);
        assert_string_equal(hex + strlen(hex) - 2, cases[i][3]);
    }
}

/* The byte that a character is sent as, with the glyphs out of the way. */
static uint8_t byte_of(struct harness *harness, uint32_t character) {
    harness->frame.cells[0].glyph.character = character;
    harness_encode(harness, COMMIT_UPDATE);
    return harness->encoder.codes.values[0];
}

TEST(no_character_becomes_a_command_with_any_rom_map) {
    static const char *const models[] = {"NORITAKE-CU", "M204SD01A", "MATRIX-ORBITAL", "DM-D110", "CD5220",
                                         "LD9000",      "BA63"};
    static const char *const roms[] = {"a02", "latin1", "cp437", "cp1252", "07"};
    for (int i = 0; i < LENGTH(models) * LENGTH(roms); i++) {
        const char *model = models[i / LENGTH(roms)];
        const char *rom = roms[i % LENGTH(roms)];
        struct harness *harness = started(format("%s,slots=0,rom=%s,size=20x2", model, rom));
        const struct panel *whole = load_panel(format("8-MD-06INKM,rom=%s", rom));
        /* The controls and Latin-1, and then all that the ROM has. */
        for (uint32_t j = 1; j < 512; j++) {
            uint32_t character = j < 256 ? j : whole->rom.characters[j - 256];
            uint8_t byte = byte_of(harness, character ? character : ' ');
            if (byte < 0x20 || (byte == 0xFE && !strcmp(model, "MATRIX-ORBITAL")))
                FAIL("%s with %s sends %02X for U+%04X", model, rom, byte, character);
        }
    }
    struct harness *harness = started("MATRIX-ORBITAL,rom=latin1");
    written(harness, "þX");
    assert_memory_equal(glass_text(&harness->emulator), "þX ", strlen("þX "));
}

/* The noise is the start of something that the module really takes, so that it ends inside each kind of command. */
TEST(a_refresh_or_a_start_mends_a_stream_that_was_cut_or_garbled) {
    for (int i = 0; i < LENGTH(every_spec); i++) {
        struct harness *harness = started(every_spec[i]);
        struct harness *stranger = started(every_spec[i]);
        stranger->seed = 1000 + i;
        for (int round = 0; round < 150; round++) {
            harness_change_frame(harness);
            harness_send(harness, COMMIT_UPDATE);
            int brightness = glass_of(&harness->emulator)->brightness;

            harness_change_frame(stranger);
            harness_encode(stranger, COMMIT_REFRESH);
            uint32_t size = random_below((uint32_t)MIN(stranger->batch.size, 120));
            for (uint32_t j = 0; j < size; j++) {
                uint8_t byte = random_below(30) ? stranger->batch.bytes[j] : (uint8_t)random_below(256);
                harness->panel.chip->take_byte(&harness->emulator, byte);
            }
            if (round % 10 == 0)
                emulator_init(&harness->emulator, &harness->panel); /* it has lost its power */

            harness_send(harness, round % 3 ? COMMIT_REFRESH : COMMIT_START);
            const char *wrong = harness_compare(harness, &harness->emulator);
            if (wrong)
                FAIL("%s, round %d: %s", every_spec[i], round, wrong);
            if (harness->frame.brightness)
                assert_int_equal(glass_of(&harness->emulator)->brightness, brightness);
        }
    }
}

TEST(the_emulator_objects_to_what_a_module_leaves_open) {
    static const char *const cases[][3] = {
        {"M204SD01A,size=20x2", "10 27 41 42", "leaves the cursor's place open"},
        {"DM-D110", "1F 24 14 01 41 42", "leaves the cursor's place open"},
        {"DM-D110", "0C, 41", "leaves the cursor's place open"},
        {"DM-D110", "1F 24 15 01", "off the glass"},
        {"DM-D110", "1F 24 30 31 30 31", "off the glass"},
        {"DM-D110", "0C 0C", "before a slow command had ended"},
        {"DM-D110", "1B 26 01 60 60 05 00 00 00 00 00", "none of the panel's slots"},
        {"DM-D110", "1B 74 02 1F 24 01 01 81", "code 81 is not in the ROM map"},
        {"NORITAKE-CU", "1B 53", "no command that begins with 1B has 53"},
        {"MATRIX-ORBITAL", "FE 39", "no command that begins with FE has 39"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        struct harness *harness = started(cases[i][0]);
        feed(&harness->emulator, cases[i][1]);
        assert_contains(harness->emulator.first_fault, cases[i][2]);
    }
}

TEST(the_dialect_of_the_manual_sends_what_its_table_says) {
    shell("sed -n '/^-- nec.lua/,/^}/p' \"$top/docs/dialects.md\" >nec.lua");
    assert_contains(harness_commit(harness_create("nec.lua"), COMMIT_START), "11 0C 14 11 01 1B 00 20 20");
    assert_string_equal(glyph_shown("nec.lua", TOP_LEFT_HOOK), "1A AF 07 01 00 00 00 00 00 1B 00 AF");
}

TEST(a_table_can_have_rows_apart_offsets_and_commands_of_the_owners_own) {
    write_file("lcd.lua", "return { controller = 'dialect', link = 'serial', size = '20x4', rom = 'ascii',\n"
                          "startup = { { 0x7C, 0x2D } }, dialect = { position = '0xFE, cell+80',\n"
                          "row_addresses = '0 40h $14 54', glyph = '1b slot+1 dots', packing = 'Columns-LSB',\n"
                          "codes = '08' } }");
    assert_contains(harness_commit(harness_create("lcd.lua"), COMMIT_START), "7C 2D FE 80 20");
    assert_string_equal(written(started("lcd.lua"), "\n b\n  c\n   d"), "FE C1 62 FE 96 63 FE D7 64");
    assert_string_equal(glyph_shown("lcd.lua", TOP_LEFT_HOOK), "1B 01 03 01 01 00 00 FE 80 08");
    assert_int_equal(rom_code(&load_panel("lcd.lua")->rom, '|'), -1);
}

TEST(each_model_comes_back_after_unplugging_and_is_left_blank) {
    static const char *const models[] = {"NORITAKE-CU", "M204SD01A", "MATRIX-ORBITAL", "DM-D110", "CD5220",
                                         "LD9000",      "BA63"};
    struct rig *rigs[LENGTH(models)];
    const char *panels = "";
    for (int i = 0; i < LENGTH(models); i++) {
        rigs[i] = rig_create(models[i]);
        rigs[i]->device = format("port%d", i);
        rig_plug(rigs[i]);
        panels = format("%s --panel %s:port%d,trace=%d.vcd", panels, models[i], i, i);
    }
    struct process *vfdd = start("\"$vfdd\" \"$top/examples/hello.lua\" %s", panels);
    for (int i = 0; i < LENGTH(models); i++) {
        await_glass(rigs[i], "Hello ");
        rig_unplug(rigs[i]);
        await_error(vfdd, format("%s: lost", models[i]));
        rig_plug(rigs[i]);
    }
    for (int i = 0; i < LENGTH(models); i++)
        await_glass(rigs[i], "Hello ");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
    for (int i = 0; i < LENGTH(models); i++) {
        const char *text = rig_read(rigs[i]);
        assert_int_equal(strspn(text, " \n"), strlen(text));
        assert_contains(read_file(format("%d.vcd", i)), " tx ");
        rig_unplug(rigs[i]);
    }
}

static void press_keys(struct rig *rig, const char *bytes) {
    assert_int_equal(write(rig->master, bytes, strlen(bytes)), strlen(bytes));
}

TEST(the_keys_of_a_matrix_orbital_are_events_even_after_unplugging) {
    write_file("keys.lua", "local vfd, ui = require 'vfd', require 'vfd.ui'\n"
                           "for name in ('Left Right Up Down Enter Escape Menu H Y Z'):gmatch '%S+' do\n"
                           "  vfd.on(name, function() vfd.set('keys', (vfd.get 'keys' or '') .. ' ' .. name) end)\n"
                           "end\n"
                           "return ui.text { text = function(state) return '>' .. (state.keys or '') end }");
    struct process *vfdd = NULL;
    struct rig *rig = rig_start("MATRIX-ORBITAL,size=40x2,keys=H:Menu+0x8D:Up", "keys.lua", &vfdd);
    await_glass(rig, "> ");
    press_keys(rig, "ABZ\x01"
                    "DEFHY");
    await_glass(rig, "> Left Right Down Enter Escape Menu Y ");
    rig_unplug(rig);
    await_error(vfdd, "lost");
    rig_plug(rig);
    await_glass(rig, "Menu Y ");
    press_keys(rig, "\x8D");
    await_glass(rig, "Menu Y Up");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

TEST(the_self_test_names_each_key_and_leaves_out_what_a_panel_lacks) {
    struct process *vfdd = NULL;
    struct rig *rig = rig_start("MATRIX-ORBITAL", "selftest", &vfdd);
    await_glass(rig, "8888");
    press_keys(rig, "C");
    await_output(vfdd, "A key sent the event Up.");
    assert_int_equal(stop(vfdd, SIGINT), 0);
    const char *text = shell("\"$vfdd\" selftest --panel BA63");
    assert_lacks(text, "Glyph");
    assert_lacks(text, ". Brightness");
    assert_lacks(text, "Keys");
    assert_contains(shell("\"$vfdd\" selftest --panel LD9000"), "every cell lit alike");
}

RUN_TESTS(CASE(a_start_and_a_refresh_have_the_bytes_of_the_manuals), CASE(the_line_is_that_of_the_manuals),
          CASE(one_changed_cell_costs_a_position_and_a_byte),
          CASE(a_short_gap_is_written_over_and_the_end_of_a_row_is_never_crossed),
          CASE(the_brightness_has_the_steps_of_the_manuals),
          CASE(dark_is_blank_with_no_cursor_and_waking_brings_the_text_back),
          CASE(a_glyph_has_the_bytes_of_the_manuals), CASE(a_pole_display_gets_no_glyph_unless_an_option_allows_it),
          CASE(the_rom_map_chooses_the_code_page), CASE(no_character_becomes_a_command_with_any_rom_map),
          CASE(a_refresh_or_a_start_mends_a_stream_that_was_cut_or_garbled),
          CASE(the_emulator_objects_to_what_a_module_leaves_open),
          CASE(the_dialect_of_the_manual_sends_what_its_table_says),
          CASE(a_table_can_have_rows_apart_offsets_and_commands_of_the_owners_own),
          CASE(each_model_comes_back_after_unplugging_and_is_left_blank),
          CASE(the_keys_of_a_matrix_orbital_are_events_even_after_unplugging),
          CASE(the_self_test_names_each_key_and_leaves_out_what_a_panel_lacks))
