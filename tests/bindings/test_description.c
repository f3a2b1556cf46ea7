#include "bindings/description.h"
#include "support/harness.h"
#include "support/process.h"

static char *refusal(const char *spec, bool is_usage) {
    struct error error;
    if (description_load(spec, keep(malloc(sizeof(struct panel))), &error))
        FAIL("%s was taken", spec);
    assert_int_equal(error.wrong_usage, is_usage);
    return format("%s", error.text);
}

TEST(a_spec_has_a_model_in_any_case_a_device_and_options) {
    const struct panel *panel =
        load_panel("20s401da1:/dev/serial/by-path/pci-0000:00:14.0,baud=9600,parity=none,refresh=2m");
    assert_string_equal(panel->model, "20S401DA1");
    assert_string_equal(panel->device, "/dev/serial/by-path/pci-0000:00:14.0");
    assert_true(link_option(panel, "baud") == 9600 && link_option(panel, "parity") == PARITY_NONE &&
                panel->refresh == 120 * SECOND);
    assert_int_equal(load_panel("12SS42DA1")->refresh, 30 * SECOND);
}

TEST(a_faulty_spec_says_what_would_be_right) {
    static const char *const specs[][2] = {
        {"20S401", "unknown panel '20S401'; the known ones are "},
        {"20S401DA1:", "no device after the colon"},
        {"20S401DA1,baud", "'baud' is not option=value"},
        {"20S401DA1,buad=1", "unknown option 'buad'; did you mean 'baud'?"},
        {"20S401DA1,baud=19201", "baud: '19201' is not one of 300|600"},
        {"20S401DA1,parity=mark", "none|even|odd"},
        {"20S401DA1,refresh=5", "'5' is not a duration"},
        {"20S401DA1,rom=07", "this map has code"},
        {"20S401DA1,rom=latin", "the known ones are 02, 07, a00, "},
        {"12SS42DA1,baud=9601", "baud: '9601' is not one of 300|600"},
        {"20S401DA1,speed=9600", "speed: only for panels on SPI"},
        {"12SS42DA1,byte_gap=7us", "give from 8us, which the panel needs"},
        {"12SS42DA1,speed=2M", "the panel's limit of 1000000"},
        {"12SS42DA1,reset=17", "like gpiochip0:17"},
    };
    for (int i = 0; i < LENGTH(specs); i++)
        assert_contains(refusal(specs[i][0], true), specs[i][1]);
    for (int i = 0; i < model_count(); i++)
        assert_contains(refusal("20S401", true), model_name(i));
    assert_contains(refusal("./none.lua", false), "cannot read the panel description ./none.lua");
}

TEST(a_description_and_a_spec_take_the_same_options) {
    write_file("serial.lua", "return { extends = '20S401DA1', parity = 'ODD', baud = '9600', stop_bits = 2.0,\n"
                             "order = 'RTL', refresh = false, timing = { byte_gap = '20ms', cs_hold = '5us' } }");
    const char *specs[] = {
        "serial.lua", "20S401DA1,parity=ODD,baud=9600,stop_bits=2,order=RTL,refresh=off,byte_gap=20ms,cs_hold=5us"};
    for (int i = 0; i < LENGTH(specs); i++) {
        const struct panel *panel = load_panel(specs[i]);
        assert_int_equal(link_option(panel, "parity"), PARITY_ODD);
        assert_int_equal(link_option(panel, "baud"), 9600);
        assert_int_equal(link_option(panel, "stop_bits"), 1); /* the second choice */
        assert_int_equal(panel->timing[TIMING_BYTE_GAP], 20 * MILLISECOND);
        assert_true(panel->right_to_left && !panel->refresh);
    }
    write_file("spi.lua", "return { extends = '12SS42DA1', speed = '200k', slow_clock = true, reset = 'GPIO25' }");
    const struct panel *panel = load_panel("spi.lua,speed=100k");
    assert_true(link_option(panel, "speed") == 100000 && link_option(panel, "slow_clock"));
    assert_string_equal(panel->reset.line, "GPIO25");
}

TEST(an_option_of_another_link_is_taken_with_a_warning) {
    assert_string_equal(errors_of(run("\"$vfdd\" check clock --panel 12SS42DA1,baud=9600")),
                        "vfdd: panel 12SS42DA1: baud= has no effect on panels on SPI\n");
    assert_string_equal(load_panel("20S401DA1,cs_hold=5us")->warning, "cs_hold= has no effect on serial panels");
    write_file("inherits.lua", "return { extends = '12SS42DA1', baud = 9600 }");
    assert_string_equal(load_panel("inherits.lua")->warning, "");
}

TEST(new_glass_on_a_known_controller_is_one_table) {
    write_file("glass/forty.lua", "return { controller = '20S401DA1', link = 'serial', cols = 40, rows = 2,\n"
                                  "rom = { [0x20] = ' ', [0x3F] = '?', [0x80] = 'äö' }, timing = { command_wait = "
                                  "'1ms', reset_wait = '100ms' } }");
    write_file("glass/mine.lua", "return { extends = 'forty.lua', order = 'rtl' }");
    struct harness *harness = harness_create("glass/mine.lua");
    assert_string_equal(harness->panel.model, "mine");
    harness_write(harness, "\nö");
    assert_contains(harness_commit(harness, COMMIT_START), "1B 48 4F 81");
}

static char *size_of(const char *spec) {
    const struct panel *panel = load_panel(spec);
    return format("%dx%d", panel->cols, panel->rows);
}

TEST(a_model_of_several_sizes_takes_any_within_its_largest) {
    write_file("sizes.lua", "return { extends = '20S401DA1', size = '16x2', max_size = { '40x2', '20x4' } }");
    assert_string_equal(size_of("sizes.lua"), "16x2");
    assert_string_equal(size_of("sizes.lua,size=40x2"), "40x2");
    assert_string_equal(size_of("sizes.lua, Size = 16 X 4"), "16x4");
    assert_string_equal(size_of("sizes.lua,size=8×1"), "8x1");
    assert_string_equal(refusal("sizes.lua,size=4x20", true),
                        "panel sizes: size: 4x20 is too large: the most columns and rows are 40x2 or 20x4");
    assert_contains(refusal("sizes.lua,size=21x3", true), "21x3 is too large");
    assert_contains(refusal("sizes.lua,size=1602", true), "size: give columns and rows, like 16x2, not '1602'");
    assert_contains(refusal("sizes.lua,size=0x2", true), "like 16x2, not '0x2'");
    assert_contains(refusal("sizes.lua,sise=8x2", true), "did you mean 'size'?");

    write_file("mine.lua", "return { extends = 'sizes.lua', cols = 20 }");
    assert_string_equal(size_of("mine.lua"), "20x2");
    write_file("mine.lua", "return { extends = 'sizes.lua',\nsize = '24x4' }");
    assert_contains(refusal("mine.lua", false), "mine.lua:2: size: 24x4 is too large");
    write_file("mine.lua", "return { extends = 'sizes.lua',\nrows = 5 }");
    assert_contains(refusal("mine.lua", false), "mine.lua:2: rows: 16x5 is too large");
    write_file("mine.lua", "return { extends = 'sizes.lua', size = '20x2', rows = 1 }");
    assert_contains(refusal("mine.lua", false), "give either size, or cols and rows");
}

TEST(a_model_of_one_size_takes_only_that) {
    assert_string_equal(size_of("20S401DA1,size=20x4"), "20x4");
    assert_string_equal(refusal("12SS42DA1,size=16x2", true), "panel 12SS42DA1: size: this model comes only as 12x1");
}

TEST(a_faulty_description_is_refused_with_its_file_line_and_cause) {
    static const char *const fields[][2] = {
        {"colls = 4", "bad.lua:3: colls: unknown field 'colls'; did you mean 'cols'?"},
        {"cols = 17", "bad.lua:3: cols: needs a whole number from 1 to 16, not 17"},
        {"cols = '6'", "bad.lua:3: cols: needs a whole number"},
        {"controller = 'PT6395'", "bad.lua:3: controller: needs one of "},
        {"parity = 'mark'", "bad.lua:3: parity: 'mark' is not one of none|even|odd"},
        {"speed = '1M'", "bad.lua:3: speed: give a number of hertz from 1000 to the panel's limit of 900000"},
        {"timing = { cs_hold = '11ms' }", "bad.lua:3: timing: cs_hold: it is longer than"},
        {"link = 'serial'", "bad.lua:3: link: needs one of spi"},
        {"slots = 9", "slots: needs a whole number from 0 to 8"},
        {"brightness = { 1, 255 }", "brightness: needs a whole number from 1 to 240"},
        {"timing = {\nbyte_gap = '1us' }", "bad.lua:4: timing: byte_gap: it is shorter than"},
        {"timing = { gap = '1us' }", "unknown field 'gap'"},
        {"max_speed = 1000000", "max_speed: needs a whole number from 2000 to 900000"},
        {"startup = { 0xEB }", "bad.lua:3: startup: command EB is forbidden"},
        {"startup = { { 0xE4 } }",
         "bad.lua: the controller would not take its start-up: CS rose in the middle of command E4"},
        {"startup = { 0x01 }", "command 01 is reserved"},
        {"forbidden = { 0x23 }", "command 23 is forbidden, but the panel would need it"},
        {"rom = { [0x20] = 'abc' }", "needs at least the space and '?'"},
        {"name = 'a\\27[2J'", "name: needs a text"},
        {"annunciators = {\nrec = { grid = 7, output = 1 } }",
         "bad.lua:4: annunciators: rec needs a whole number from 1 to 6, not 7"},
        {"annunciators = { rec = { grid = 1, output = 5 } }", "from 1 to 4, not 5"},
        {"annunciators = { rec = { grid = 1, dot = 5 } }", "grid 1 shows text; a dot must be in a spare cell"},
        {"annunciators = { rec = { grid = 1 } }", "either an output or a dot"},
        {"annunciators = { a = { grid = 1, output = 1 }, b = { grid = 1, output = 1 } }", "b is wired the same as a"},
        {"annunciators = { rec = { port = 5 } }", "rec needs a whole number from 1 to 4, not 5"},
        {"annunciators = { rec = { port = 1, grid = 1 } }", "unknown field 'grid'"},
        {"annunciators = { a = { port = 1 }, b = { port = 1, active = 'low' } }", "b is wired the same as a"},
        {"forbidden = { 0xB1 }, annunciators = { rec = { port = 1 } }", "command B1 is forbidden, but the panel would"},
        {"extends = '12SS42DA1', annunciators = { rec = { grid = 1, output = 1 } }", "no AD outputs, or forbids them"},
        {"extends = 'HCS-12SS59T', annunciators = { rec = { port = 1 } }", "this controller has no ports"},
        {"cols = (function() while true do end end)()", "bad.lua:3: stopped after"},
        {"cols = ", "bad.lua:4: unexpected symbol"},
    };
    for (int i = 0; i < LENGTH(fields); i++) {
        write_file("bad.lua", format("return {\nextends = 'HCA-06S101T',\n%s\n}", fields[i][0]));
        assert_contains(refusal("bad.lua", false), fields[i][1]);
    }
    write_file("bad.lua", "return { controller = 'PT6395' }");
    for (int i = 0; i < model_count(); i++)
        assert_contains(refusal("bad.lua", false), load_panel(model_name(i))->controller->name);
    write_file("bad.lua", "return { extends = 'bad.lua' }");
    assert_contains(refusal("bad.lua", false), "more than the limit of 8 deep");
    write_file("bad.lua", "");
    assert_contains(refusal("bad.lua", false), "must return a table");
}

RUN_TESTS(CASE(a_spec_has_a_model_in_any_case_a_device_and_options), CASE(a_faulty_spec_says_what_would_be_right),
          CASE(a_description_and_a_spec_take_the_same_options), CASE(an_option_of_another_link_is_taken_with_a_warning),
          CASE(a_model_of_several_sizes_takes_any_within_its_largest), CASE(a_model_of_one_size_takes_only_that),
          CASE(new_glass_on_a_known_controller_is_one_table),
          CASE(a_faulty_description_is_refused_with_its_file_line_and_cause))
