/* The HD44780 and its relatives. Every expected byte is typed from their instruction sets. */
#include "hw/controllers/hd44780/emulator.h"
#include "hw/links/link.h"
#include "support/harness.h"

static struct harness *harness;

static uint8_t nibble_at(const uint8_t *bytes) {
    assert_int_equal(bytes[0] & 0x06, 0);
    assert_int_equal(bytes[1], bytes[0] | 0x04);
    assert_int_equal(bytes[2], bytes[0]);
    return bytes[0] >> 4;
}

/* One command as a datasheet would list it: a lone nibble, an instruction, or '=' and data. '_' only sets levels. */
static char *spelling(const uint8_t *bytes, int size) {
    if (size == 1)
        return format("_");
    if (size == 2)
        return format("%02X:%02X", bytes[0], bytes[1]);
    if (size == 3)
        return format("%X", nibble_at(bytes));
    assert_int_equal(size, 6);
    assert_int_equal(bytes[0] & 0x0F, bytes[3] & 0x0F);
    return format("%s%X%X", bytes[0] & 0x01 ? "=" : "", nibble_at(bytes), nibble_at(bytes + 3));
}

static char *commit(enum commit how) {
    harness_send(harness, how);
    if (harness->emulator.faults)
        FAIL("%s", harness->emulator.first_fault);
    char *all = format("%s", "");
    for (int i = 0; i < harness->batch.count; i++) {
        const struct command *command = &harness->batch.commands[i];
        all = format("%s%s%s", all, i ? " " : "", spelling(harness->batch.bytes + command->offset, command->size));
    }
    return all;
}

static char *started(const char *spec, const char *text) {
    harness = harness_create(spec);
    harness_write(harness, text);
    return commit(COMMIT_START);
}

static char *text(const char *text) {
    harness_write(harness, text);
    return commit(COMMIT_UPDATE);
}

static char *brightness(int percent) {
    harness->frame.brightness = percent;
    return commit(COMMIT_UPDATE);
}

static char *glyph(const char *art) {
    harness->frame.cells[0].glyph = glyph_of_shape(GLASS_DOTS, shape_of(GLASS_DOTS, art), '*', 50);
    return commit(COMMIT_UPDATE);
}

static int shown_brightness(void) {
    return glass_of(&harness->emulator)->brightness;
}

TEST(an_lcd_starts_with_the_datasheets_nibbles_and_waits) {
    assert_string_equal(started("HD44780", "Hi"), "_ 3 3 3 2 28 08 01 06 _ 80 =48 =69 0C");
    static const uint32_t least_microseconds[] = {40000, 4100, 100, 53, 53, 53, 53, 2200, 53};
    for (int i = 0; i < LENGTH(least_microseconds); i++)
        assert_true(harness->batch.commands[i].pause >= least_microseconds[i] * MICROSECOND);
    harness_write(harness, "HiH");
    assert_string_equal(harness_commit(harness, COMMIT_UPDATE), "49 4D 49 89 8D 89");
}

TEST(rows_start_at_00_40_and_those_plus_the_columns) {
    assert_contains(started("HD44780,size=20x4", "a\nb\nc\nd"), " 80 =61 94 =63 C0 =62 D4 =64 ");
    assert_contains(started("HD44780,size=16x4", "a\nb\nc\nd"), " 80 =61 90 =63 C0 =62 D0 =64 ");
    assert_contains(started("HD44780,size=40x2", format("%40s\n%40s", "a", "b")), " A7 =61 E7 =62 ");
}

TEST(a_16x1_is_two_halves_unless_told_otherwise) {
    assert_contains(started("HD44780,size=16x1", "       ab"), " 28 08 01 06 _ 87 =61 C0 =62 ");
    assert_string_equal(glass_text(&harness->emulator), "       ab       ");
    assert_contains(started("HD44780,size=16x1,split=off", "       ab"), " 20 08 01 06 _ 87 =61 =62 ");
    assert_contains(started("HD44780,size=20x1", "         ab"), " 20 08 01 06 _ 89 =61 =62 ");
    assert_contains(started("HD44780,size=20x1,split=on", "         ab"), " 28 08 01 06 _ 89 =61 C0 =62 ");
}

TEST(every_size_shows_every_cell) {
    for (int rows = 1; rows <= 4; rows++) {
        for (int cols = 1; cols <= (rows <= 2 ? 40 : 20); cols++) {
            started(format("HD44780,size=%dx%d", cols, rows), "");
            for (int i = 0; i < cols * rows; i++)
                harness->frame.cells[i].glyph.character = i < 58 ? '!' + i : 'a' + i - 58;
            commit(COMMIT_UPDATE);
            assert_null(harness_compare(harness, &harness->emulator));
        }
    }
}

TEST(a_change_sends_an_address_only_where_the_counter_is_not) {
    started("HD44780", "12:59:58");
    assert_string_equal(text("12:59:59"), "87 =39");
    assert_string_equal(text("13:00:00"), "81 =33 83 =30 =30 86 =30 =30");
    assert_string_equal(text("13:00:00!"), "=21");
    assert_string_equal(text("13:00:00!"), "");
}

TEST(both_roms_give_their_own_codes) {
    assert_contains(started("HD44780", "¥→°äµñΩ÷█ｱン"), " =5C =7E =DF =E1 =E4 =EE =F4 =FD =FF =B1 =DD ");
    assert_contains(started("HD44780,rom=a02", "▶▼\\~БЭ♪ЮЯÄßÿ"), " =10 =1F =5C =7E =80 =8F =91 =AC =AD =C4 =DF =FF ");
    assert_contains(started("HD44780", "\\"), " 80 =00 ");
    assert_memory_equal(glass_text(&harness->emulator), "\\ ", 2);
}

TEST(a_glyph_is_eight_rows_with_bit_4_on_the_left) {
    started("HD44780", "");
    assert_string_equal(glyph("##### #.... .#... ..#.. ...#. ....# #...#"),
                        "40 =1F =10 =08 =04 =02 =01 =11 =00 80 =00");
}

TEST(a_fill_covers_the_eighth_row_of_an_lcd_but_not_of_a_vfd) {
    started("HD44780", "");
    assert_contains(glyph("##... ##... ##... ##... ##... ##... ##..."), "40 =18 =18 =18 =18 =18 =18 =18 =18 ");
    assert_contains(glyph("..... ..... ..... ..... ..... ##### #####"), "48 =00 =00 =00 =00 =00 =1F =1F =1F ");
    started("PT6314", "");
    assert_contains(glyph("##... ##... ##... ##... ##... ##... ##..."), "40 =18 =18 =18 =18 =18 =18 =18 =00 ");
}

static bool every_byte_has_backlight(bool is_on) {
    for (int i = 0; i < harness->batch.size; i++)
        if ((bool)(harness->batch.bytes[i] & 0x08) != is_on)
            return false;
    return harness->batch.size > 0;
}

TEST(an_lcd_and_an_oled_stay_readable_at_every_brightness_but_0) {
    started("HD44780", "A");
    assert_string_equal(brightness(1), "");
    commit(COMMIT_REFRESH);
    assert_true(every_byte_has_backlight(true));
    assert_string_equal(brightness(0), "08");
    assert_true(every_byte_has_backlight(false));
    started("WS0010", "A");
    assert_string_equal(brightness(1), "");
}

TEST(the_backlight_is_off_up_to_a_quarter_and_steady_through_a_refresh) {
    started("HD44780,size=2x1,variant=dimming", "A");
    assert_string_equal(brightness(26), "");
    assert_string_equal(commit(COMMIT_REFRESH), "_ 3 3 3 2 20 02 06 80 =41 =20 0C");
    assert_true(every_byte_has_backlight(true));
    assert_string_equal(brightness(25), "_");
    assert_true(every_byte_has_backlight(false));
    commit(COMMIT_REFRESH);
    assert_true(every_byte_has_backlight(false));
    assert_string_equal(glass_text(&harness->emulator), "A ");
    brightness(100);
    assert_string_equal(brightness(0), "08");
    assert_true(every_byte_has_backlight(false));
    brightness(100);
    assert_int_equal(shown_brightness(), 100);
}

TEST(the_20t202da2ja_takes_f8_or_fa_and_dims_by_its_function) {
    assert_string_equal(started("20T202DA2JA", "Hi"), "F8:38 F8:38 F8:08 F8:01 F8:06 F8:38 F8:80 FA:48 FA:69 F8:0C");
    assert_string_equal(brightness(75), "F8:39");
    assert_string_equal(brightness(50), "F8:3A");
    assert_string_equal(brightness(1), "F8:3B");
    assert_int_equal(shown_brightness(), 25);
    assert_memory_equal(commit(COMMIT_REFRESH), "F8:3B F8:02 F8:06 F8:3B F8:80 ", 30);
    started("PT6314", "");
    assert_string_equal(brightness(50), "2A");
}

TEST(after_a_rest_the_first_command_on_spi_is_one_that_can_be_lost) {
    started("20T202DA2JA", "");
    harness->encoder.wires_have_rested = true;
    assert_string_equal(text("A"), "F8:06 F8:80 FA:41");
}

TEST(a_cu_u_dims_by_data_after_the_function_and_never_gets_text_there) {
    assert_string_equal(started("NORITAKE-CU-U", "H"), "_ 3 3 3 2 28 08 01 06 28 =00 80 =48 0C");
    assert_true(harness->batch.commands[0].pause >= 260 * MILLISECOND);
    harness->frame.brightness = 25;
    assert_string_equal(text("Hi"), "28 =03 81 =69");
    assert_int_equal(shown_brightness(), 25);
    started("NORITAKE-CU-U,link=spi", "");
    assert_string_equal(brightness(50), "F8:38 FA:02");
}

TEST(a_ws0010_starts_with_five_zeros_and_has_a_dim_step) {
    assert_string_equal(started("WS0010,variant=dimming", "H"), "_ 0 0 0 0 0 2 28 08 01 06 17 80 =48 0C");
    assert_true(harness->batch.commands[9].pause >= 6200 * MICROSECOND);
    assert_string_equal(brightness(50), "13");
}

TEST(a_startup_command_is_an_instruction_and_its_data) {
    write_file("own.lua", "return { extends = 'WS0010', startup = { 0x29, { 0x78, 0x15 } } }");
    assert_contains(started("own.lua", ""), " 06 29 78 =15 17 ");
}

/* Feeds an emulator on the bus in the notation of spelling(). */
static void feed_bus(const char *commands) {
    for (char *rest = format("%s", commands), *word; (word = strsep(&rest, " "));) {
        unsigned others = *word == '=' ? 0x09 : 0x08;
        for (const char *digit = word + (*word == '='); *digit; digit++)
            feed(&harness->emulator, format("%1$c%2$X %1$c%3$X %1$c%2$X", *digit, others, others | 0x04));
        harness->emulator.last_edge += 10 * MILLISECOND;
    }
}

static char *glass_after(const char *spec, const char *commands) {
    started(spec, "");
    feed_bus(commands);
    return glass_text(&harness->emulator);
}

TEST(the_emulator_follows_the_instructions_that_the_encoder_never_sends) {
    assert_string_equal(glass_after("HD44780,size=4x2", "A7 =41 =42"), "    \nB   ");
    assert_string_equal(glass_after("HD44780,size=4x2", "E7 =41 =42"), "B   \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "04 82 =41 =42"), " BA \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "80 =41 14 =42 1C"), " A B\n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "07 83 =41 =42"), " AB \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "80 =41 18 03 =42"), "B   \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "80 =41 C0 =42 20"), "A   \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "81 0E"), " █  \n    ");
    assert_string_equal(glass_after("HD44780,size=4x2", "80 =00 =08 7F =00 =1F =1F =1F =1F =1F =1F =1F"), "██  \n    ");
    assert_int_equal(harness->emulator.faults, 0);
}

static char *fault_after(const char *spec, const char *hex) {
    started(spec, "");
    feed(&harness->emulator, hex);
    return harness->emulator.first_fault;
}

TEST(the_emulator_reports_what_the_datasheets_forbid) {
    assert_contains(fault_after("HD44780", "4D 49"), "RS or RW changed as E rose");
    assert_contains(fault_after("HD44780", "49 4D 89"), "another signal changed as E fell");
    assert_contains(fault_after("HD44780", "0A 0E 0A"), "RW was high");
    assert_contains(fault_after("HD44780", "08 0C 08 18 1C 18 88"), "before a slow command had ended");
    assert_contains(fault_after("HD44780", "A8 AC A8 88 8C 88 49 4D 49 19 1D 19"), "at 28, where there is no RAM");
    assert_contains(fault_after("20T202DA2JA", "1F 41"), "starts with F8 or FA, not 1F");
    assert_contains(fault_after("20T202DA2JA", "FA 41 42"), "two bytes, not 3");
    assert_contains(fault_after("NORITAKE-CU-U,link=spi", "F8 38, FA 41"), "taken for the brightness");
    harness = harness_create("HD44780");
    feed(&harness->emulator, "30 34 30");
    assert_contains(harness->emulator.first_fault, "before the chip had had time to start");
}

/* Noise is any bytes at all on the wires. It may also cut the power, or stop with E high. */
static void make_noise(void) {
    if (!random_below(10))
        emulator_init(&harness->emulator, &harness->panel);
    for (uint32_t count = 1 + random_below(40); count; count--) {
        uint32_t byte = random_below(256);
        if (is_on_spi(&harness->panel))
            feed(&harness->emulator, format("%s %02X", random_below(2) ? "F8" : "FA", byte));
        else
            feed(&harness->emulator, format("%02X %02X", byte & 0xF9, (byte & 0xF9) | 0x04));
    }
    if (harness->panel.link->drives_bus && random_below(2))
        feed(&harness->emulator, "00");
    harness->time = MAX(harness->time, harness->emulator.busy_until);
}

TEST(a_refresh_or_a_start_finds_the_phase_and_mends_whatever_noise_did) {
    static const char *const specs[] = {"HD44780,size=20x4,variant=dimming",
                                        "HD44780,size=16x1,link=gpio",
                                        "HD44780,size=8x1",
                                        "PT6314",
                                        "20T202DA2JA",
                                        "NORITAKE-CU-U",
                                        "NORITAKE-CU-U,link=spi",
                                        "WS0010,variant=dimming"};
    for (int spec = 0; spec < LENGTH(specs); spec++) {
        started(specs[spec], "");
        int lost_phases = 0;
        for (int i = 0; i < 400; i++) {
            harness_change_frame(harness);
            harness_send(harness, COMMIT_UPDATE);
            int before = shown_brightness();
            make_noise();
            lost_phases += hd44780_state(&harness->emulator)->awaits_low_nibble;
            harness_send(harness, i % 4 ? COMMIT_REFRESH : COMMIT_START);
            const char *wrong = harness_compare(harness, &harness->emulator);
            if (wrong)
                FAIL("%s, round %d: %s", specs[spec], i, wrong);
            assert_int_equal(shown_brightness(), before);
        }
        assert_true(is_on_spi(&harness->panel) || lost_phases > 20);
    }
}

RUN_TESTS(CASE(an_lcd_starts_with_the_datasheets_nibbles_and_waits),
          CASE(rows_start_at_00_40_and_those_plus_the_columns), CASE(a_16x1_is_two_halves_unless_told_otherwise),
          CASE(every_size_shows_every_cell), CASE(a_change_sends_an_address_only_where_the_counter_is_not),
          CASE(both_roms_give_their_own_codes), CASE(a_glyph_is_eight_rows_with_bit_4_on_the_left),
          CASE(a_fill_covers_the_eighth_row_of_an_lcd_but_not_of_a_vfd),
          CASE(an_lcd_and_an_oled_stay_readable_at_every_brightness_but_0),
          CASE(the_backlight_is_off_up_to_a_quarter_and_steady_through_a_refresh),
          CASE(the_20t202da2ja_takes_f8_or_fa_and_dims_by_its_function),
          CASE(after_a_rest_the_first_command_on_spi_is_one_that_can_be_lost),
          CASE(a_cu_u_dims_by_data_after_the_function_and_never_gets_text_there),
          CASE(a_ws0010_starts_with_five_zeros_and_has_a_dim_step),
          CASE(a_startup_command_is_an_instruction_and_its_data),
          CASE(the_emulator_follows_the_instructions_that_the_encoder_never_sends),
          CASE(the_emulator_reports_what_the_datasheets_forbid),
          CASE(a_refresh_or_a_start_finds_the_phase_and_mends_whatever_noise_did))
