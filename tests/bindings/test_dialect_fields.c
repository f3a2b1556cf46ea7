/* What a description or a SPEC is told about a dialect, a variant, slots or keys that will not do. */
#include "bindings/description.h"
#include "support/harness.h"

static char *refusal(const char *spec, bool is_usage) {
    struct error error;
    if (description_load(spec, keep(malloc(sizeof(struct panel))), &error))
        FAIL("%s was taken:\n%s", spec, read_file("my.lua"));
    assert_int_equal(error.wrong_usage, is_usage);
    return format("%s", error.text);
}

static const char *with_entries(const char *entries) {
    write_file("my.lua", format("return {\nextends = 'NORITAKE-CU',\ndialect = {\n%s\n} }", entries));
    return "my.lua";
}

TEST(a_faulty_entry_is_refused_with_its_file_line_and_cause) {
    static const char *const cases[][2] = {
        {"postion = '10 cell'", "postion: there is no such field; did you mean 'position'?"},
        {"position = false", "position: a dialect needs this command"},
        {"position = '254 71'", "position: '254' is not a byte in hex"},
        {"position = { 0x1B, 0x48 }", "position: needs a text of bytes in hex"},
        {"position = '\\27H'", "position: "},
        {"position = ''", "position: needs a text of bytes in hex"},
        {"position = '1B 48'", "position: needs either cell, or col and row"},
        {"position = '1B 48 col'", "position: needs row, since the panel has 2"},
        {"position = 'cell+80'", "position: a command must begin with a byte"},
        {"position = '1B 48 cell+F0'", "position: cell+F0 would be more than FF"},
        {"position = '1B 48 decimal(cell)'", "position: a decimal number needs a byte after it"},
        {"clear = '0E row'", "clear: 'row' has no meaning here"},
        {"clear = '1B'", "clear: it cannot be told from a command of reset"},
        {"clear = '20'", "clear: 20 is the character ' ', which every panel needs"},
        {"off = '1B 46'", "off: needs the command on too"},
        {"glyph = '1B 43 code'", "glyph: needs code or slot, and dots once"},
        {"packing = 'rows'", "packing: 'rows' is not one of rows-msb|"},
        {"codes = '00 1B'", "codes: 1B begins a command, or is there twice"},
        {"codes = '00 00'", "codes: 00 begins a command, or is there twice"},
        {"codes = '3F'", "codes: 3F is the character '?'"},
        {"pages = '18'", "pages: needs a command for each ROM map"},
        {"row_addresses = '00'", "row_addresses: needs one for each of the 2 rows"},
        {"row_addresses = '00 10'", "row_addresses: rows of 20 columns would overlap"},
        {"wraps = 'yes'", "wraps: needs true or false"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_contains(refusal(with_entries(cases[i][0]), false), format("my.lua:4: dialect: %s", cases[i][1]));
}

TEST(a_table_belongs_to_its_controller) {
    static const char *const cases[][2] = {
        {"extends = '20S401DA1', dialect = {}", "my.lua:1: dialect: this controller has no use for it"},
        {"extends = '20S401DA1', controller = 'dialect'", "my.lua:1: controller: it needs the field dialect"},
        {"extends = 'BA63', dialect = 'epson'", "my.lua:1: dialect: needs a table"},
        {"extends = 'BA63', dialect = { '0C' }", "my.lua:1: dialect: each entry needs a name"},
        {"extends = 'BA63', dialect = { clear = type }", "my.lua:1: dialect: "},
        {"extends = 'M204SD01A', slots = 4", "my.lua:1: slots: needs a whole number from 0 to 3, not 4"},
        {"extends = 'CD5220', brightness = { 0, 4 }", "my.lua:1: brightness: needs a whole number from 0 to 3, not 4"},
        {"extends = 'CD5220', variant = 'x'", "my.lua:1: variant: this model has no variants"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        write_file("my.lua", format("return { %s }", cases[i][0]));
        assert_contains(refusal("my.lua", false), cases[i][1]);
    }
}

TEST(a_faulty_option_says_what_would_be_right) {
    static const char *const cases[][2] = {
        {"MATRIX-ORBITAL,variant=oled", "variant: give lcd or reversed, not 'oled'"},
        {"MATRIX-ORBITAL,varient=lcd", "did you mean 'variant'?"},
        {"DM-D110,slots=7", "slots: give a number from 0 to 6, not '7'"},
        {"DM-D110,slots=on", "slots: give a number from 0 to 6, not 'on'"},
        {"DM-D110,slots=99", "slots: give a number from 0 to 6, not '99'"},
        {"12SS42DA1,slots=9", "slots: give a number from 0 to 8, not '9'"},
        {"BA63,slots=1", "slots: it has none"},
        {"CD5220,size=20x4", "comes only as 20x2"},
        {"MATRIX-ORBITAL,keys=Up", "keys: 'Up' is not a key and its event"},
        {"MATRIX-ORBITAL,keys=A:", "keys: 'A:' is not a key and its event"},
        {"MATRIX-ORBITAL,keys=", "keys: give keys and their events"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_contains(refusal(cases[i][0], true), cases[i][1]);
    assert_contains(load_panel("12SS42DA1,keys=A:Up")->warning, "keys= has no effect");
    assert_int_equal(load_panel("MATRIX-ORBITAL,keys=off")->keypad.count, 0);
}

TEST(a_description_can_start_from_a_variant_and_a_size_overrides_a_variants) {
    write_file("my.lua", "return { extends = 'M204SD01A', variant = 'm202sd01ha', dialect = { levels = {} } }");
    const struct panel *panel = load_panel("my.lua");
    assert_true(panel->rows == 2 && panel->slots == 0 && panel->highest_level == 0);
    assert_string_equal(panel->model, "my");
    assert_int_equal(load_panel("M204SD01A,variant=20S207DA4,size=20x1")->rows, 1);
}

/* A description with no commands but its position, which is two bytes, and these. */
static const char *bare(const char *size, const char *entries) {
    write_file("my.lua",
               format("local function list(count, size)\n"
                      "  local commands = {}\n"
                      "  for i = 1, count do commands[i] = ('1B %%X'):format(i) .. (' 0'):rep(size - 2) end\n"
                      "  return commands\n"
                      "end\n"
                      "local function codes(count) return table.concat(list(count, 2), ' '):gsub('1B ', '') end\n"
                      "return { controller = 'dialect', link = 'serial', size = '%s', rom = 'ascii',\n"
                      "dialect = { position = '1F cell', %s } }",
                      size, entries));
    return "my.lua";
}

TEST(each_size_is_taken_at_its_limit_and_refused_past_it) {
    static const char *const cases[][3] = {
        {"setup = list(1, 24)", "setup = list(1, 25)", "longer than the limit of 24 bytes"},
        {"setup = list(63, 2)", "setup = list(64, 2)", "the limit of 64 commands"},
        {"setup = list(11, 23), clear = '0C'", "setup = list(11, 23), clear = '0C 00'", "or of 256 bytes in all"},
        {"levels = list(16, 2)", "levels = list(17, 2)", "levels: more than the limit of 16"},
        {"glyph = '1B code dots', packing = 'rows-msb', codes = codes(16)",
         "glyph = '1B code dots', packing = 'rows-msb', codes = codes(17)", "codes: more than the limit of 16"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        load_panel(bare("20x2", cases[i][0]));
        assert_contains(refusal(bare("20x2", cases[i][1]), false), cases[i][2]);
    }
    load_panel(bare("20x8", ""));
    assert_contains(refusal(bare("1x9", ""), false), "at most 8 rows");
    assert_contains(refusal(bare("41x4", ""), false), "rows: needs a whole number from 1 to 3");

    assert_int_equal(load_panel("MATRIX-ORBITAL,keys=1+2+3+4+5+6+7:Twenty-three-bytes-long")->keypad.count, 32);
    assert_contains(refusal("MATRIX-ORBITAL,keys=1+2+3+4+5+6+7+8", true), "more than the limit of 32 keys");
    assert_contains(refusal("MATRIX-ORBITAL,keys=A:Twenty-four-bytes-length", true), "the limit of 23 bytes");
}

TEST(the_largest_table_fits_in_a_batch) {
    write_file(
        "my.lua",
        "local startup, zeros = {}, (' 0'):rep(16)\n"
        "for i = 1, 6 do startup[i] = { 2, i, ('\\0'):rep(22):byte(1, -1) } end\n"
        "return { controller = 'dialect', link = 'serial', size = '20x8', rom = 'ascii',\n"
        "startup = startup, dialect = { filler = '3' .. zeros, packing = 'rows-msb',\n"
        "position = '1 0 0 decimal(row+64) 0 decimal(col+64) 0 0' .. zeros, glyph = '4 dots code' .. zeros:sub(3),\n"
        "codes = '10 11 12 13 14 15 16 17 18 19 1A 1B 1C 1D 1E 1F' } }");
    struct harness *harness = harness_create("my.lua");
    for (int i = 0; i < 200; i++) {
        harness_change_frame(harness);
        harness_send(harness, i % 20 ? COMMIT_REFRESH : COMMIT_START);
        assert_true(harness->batch.size <= BATCH_BYTES_MAX && harness->batch.count <= BATCH_COMMANDS_MAX);
        assert_null(harness_compare(harness, &harness->emulator));
    }
    assert_int_equal(harness->emulator.faults, 0);
}

RUN_TESTS(CASE(a_faulty_entry_is_refused_with_its_file_line_and_cause), CASE(a_table_belongs_to_its_controller),
          CASE(a_faulty_option_says_what_would_be_right),
          CASE(a_description_can_start_from_a_variant_and_a_size_overrides_a_variants),
          CASE(each_size_is_taken_at_its_limit_and_refused_past_it), CASE(the_largest_table_fits_in_a_batch))
