/* The real vfdd with the HD44780's family, on the fake kernel's i2c-dev, GPIO and spidev. */
#include <signal.h>
#include <unistd.h>

#include "bindings/description.h"
#include "hw/links/link.h"
#include "support/rig.h"

#define HELLO "\"$top/examples/hello.lua\""

static struct process *vfdd;

/* The transactions so far, joined by commas. Each is an address and its bytes. */
static char *transactions(void) {
    return shell("touch pins; sed -n 's/^[0-9]* i2c //p' pins | paste -sd,");
}

static struct process *start_on_i2c(const char *options) {
    write_file("i2c-1", "");
    return start("$fake \"$vfdd\" " HELLO " --no-socket --panel HD44780:i2c-1%s", options);
}

/* Unlike the macro, this looks at its first argument only once. */
static void expect_error(struct process *process, const char *part) {
    await_error(process, part);
}

static void expect_hello_and_dark(const char *spec) {
    unlink("pins");
    struct rig *rig = rig_start(spec, HELLO, &vfdd);
    await_glass(rig, "Hello");
    assert_int_equal(glass_of(&rig->emulator)->brightness, 100);
    assert_int_equal(stop(vfdd, SIGTERM), 0);
    rig_drain(rig);
    assert_int_equal(glass_of(&rig->emulator)->brightness, 0);
    assert_string_equal(rig->emulator.first_fault, "");
    assert_string_equal(errors_of(vfdd), "");
}

TEST(each_link_shows_the_text_in_time_and_leaves_the_glass_dark) {
    expect_hello_and_dark("HD44780");
    expect_hello_and_dark("HD44780,link=gpio," RIG_LINES);
    expect_hello_and_dark("WS0010,size=20x4");
    expect_hello_and_dark("20T202DA2JA");
    expect_hello_and_dark("20T202DA2JA,mode=0");
}

/* Each is an H with the backlight on, worked out from the board's pins. */
TEST(each_backpack_gets_the_signals_on_its_own_pins) {
    static const char *const boards[][2] = {
        {"", ",27 49 4D 49 89 8D 89,"},
        {",backpack=lcm1602", ",27 41 45 41 81 85 81,"},
        {",backpack=LCDproc", ",27 14 54 14 18 58 18,"},
        {",backpack=mjkdz,address=0x20", ",20 44 54 44 48 58 48,"},
        {",rs=7,e=5,d4=3,d5=2,d6=1,d7=0,backlight=4", ",27 92 B2 92 91 B1 91,"},
        {",backpack=lcdproc,backlight_active=high", ",27 94 D4 94 98 D8 98,"},
        {",backpack=lcdproc,backlight=none,byte_gap=50us", ",27 14,27 54,27 14,27 18,27 58,27 18,"},
        {",backpack=adafruit", ",20 09 A2,20 09 A6,20 09 A2,20 09 C2,20 09 C6,20 09 C2,"},
    };
    write_file("chip-27", "");
    write_file("chip-20", "");
    for (int i = 0; i < LENGTH(boards); i++) {
        unlink("pins");
        vfdd = start_on_i2c(boards[i][0]);
        AWAIT(strstr(transactions(), boards[i][1]));
        assert_int_equal(stop(vfdd, SIGTERM), 0);
    }
}

TEST(an_mcp23008_is_made_all_outputs_at_the_start_and_at_each_refresh) {
    write_file("chip-20", "");
    vfdd = start_on_i2c(",backpack=mcp23008,size=2x1,refresh=10ms");
    AWAIT(count_of(transactions(), ",20 00 00,20 09 80,20 09 98,20 09 9C,") >= 2);
    assert_memory_equal(transactions(), "20 00 00,20 09 00,20 09 18,20 09 1C,", 36);
}

TEST(an_adapter_that_has_only_smbus_gets_a_byte_at_a_time) {
    write_file("smbus-only", "");
    expect_hello_and_dark("HD44780");
    assert_contains(transactions(), ",27 49,27 4D,27 49,27 89,27 8D,27 89,");
    write_file("chip-20", "");
    start_on_i2c(",backpack=adafruit");
    AWAIT(strstr(transactions(), ",20 09 A2,20 09 A6,"));
}

TEST(with_no_address_given_a_backpack_at_3f_is_found_too) {
    vfdd = start_on_i2c("");
    await_error(vfdd, "HD44780: nothing answers at 0x27 or 0x3F on i2c-1; check the wiring, and give the address=");
    write_file("chip-3F", "");
    AWAIT(strstr(transactions(), ",3F 49 4D 49 89 8D 89,"));
    await_error(vfdd, "i2c-1 is working now");
    expect_error(start_on_i2c(",address=0x26"), "nothing answers at 0x26 on i2c-1");
}

TEST(two_panels_share_a_bus_but_not_an_address) {
    write_file("chip-27", "");
    write_file("chip-3F", "");
    start_on_i2c(" --panel HD44780:i2c-1,address=3f");
    AWAIT(strstr(transactions(), ",3F 49 4D 49 89 8D 89,") && strstr(transactions(), ",27 49 4D 49 89 8D 89,"));
    expect_error(start_on_i2c(""), "cannot use address 0x27 on i2c-1: another panel or a kernel driver has it");
}

TEST(a_bus_that_cannot_be_used_says_why) {
    expect_error(start("\"$vfdd\" " HELLO " --no-socket --panel HD44780:i2c-9"), "load the module i2c-dev");
    expect_error(start("\"$vfdd\" " HELLO " --no-socket --panel HD44780:/dev/null"), "it is not an I2C bus");
    write_file("i2c-bound", "");
    expect_error(start_on_i2c(""), "another panel or a kernel driver has it");
}

TEST(a_backpack_that_is_unplugged_is_started_again_when_it_is_back) {
    struct rig *rig = rig_start("HD44780,refresh=100ms", HELLO, &vfdd);
    await_glass(rig, "Hello");
    rig_unplug(rig);
    await_error(vfdd, "HD44780: lost i2c-1: ");
    rig_drain(rig);
    rig_plug(rig);
    await_glass(rig, "Hello           \n                ");
    await_error(vfdd, "is working now");
    assert_int_equal(count_of(errors_of(vfdd), "\n"), 2);
}

TEST(a_backlight_that_is_active_low_has_its_line_inverted) {
    write_file("gpiochip0", "");
    vfdd = start("$fake \"$vfdd\" " HELLO " --panel HD44780:/dev/gpiochip0," RIG_LINES ",backlight_active=low");
    AWAIT(last_event("gpio 11 0") > 0);
    assert_in_range(first_event("gpio 11 1"), 1, first_event("gpio 11 0"));
    assert_int_equal(first_event("gpio"), first_event("gpio 10 0"));
    assert_int_equal(stop(vfdd, SIGTERM), 0);
    assert_true(last_event("gpio 11 1") > last_event("gpio 11 0"));
    assert_int_equal(count_of(read_file("pins"), "release"), 7);
}

TEST(the_devices_name_picks_the_link_unless_the_spec_does) {
    assert_string_equal(load_panel("HD44780")->link->name, "i2c");
    assert_string_equal(load_panel("HD44780:/dev/gpiochip0," RIG_LINES)->link->name, "gpio");
    assert_string_equal(load_panel("PT6314:/dev/spidev0.1")->link->name, "spi");
    assert_string_equal(load_panel("20T202DA2JA:/dev/i2c-1")->link->name, "i2c");
    assert_string_equal(load_panel("20T202DA2JA:/dev/i2c-things/panel")->link->name, "spi");
    assert_string_equal(load_panel("PT6314:/dev/i2c-1,link=SPI")->link->name, "spi");
    assert_string_equal(load_panel("12SS42DA1,link=spi")->link->name, "spi");
}

TEST(an_address_can_be_written_as_i2cdetect_or_lua_does) {
    assert_int_equal(link_option(load_panel("HD44780,address=0X3f"), "address"), 0x3F);
    assert_int_equal(link_option(load_panel("HD44780,address=27"), "address"), 0x27);
    write_file("mine.lua", "return { extends = 'HD44780', address = 0x27, backpack = 'mjkdz', backlight = 'none' }");
    assert_int_equal(link_option(load_panel("mine.lua"), "address"), 0x27);
}

TEST(options_that_cannot_work_are_refused_with_the_cure) {
    write_file("long.lua",
               "local c = { ('x'):rep(33):byte(1, -1) } return { extends = 'HD44780', startup = { c, c } }");
    write_file("spi.lua", "return { extends = 'HD44780', link = 'spi' }");
    write_file("none.lua", "return { extends = 'HD44780', link = {} }");
    write_file("tall.lua", "return { extends = 'HD44780', max_size = '10x8', size = '10x8' }");
    static const char *const specs[][2] = {
        {"HD44780,address=0x50",
         "address: a backpack's address is from 0x20 to 0x27, or from 0x38 to 0x3F, not '0x50'"},
        {"HD44780,size=40x4", "the most columns and rows are 40x2 or 20x4"},
        {"HD44780,rs=8", "rs: give a pin from 0 to 7, not 8"},
        {"HD44780,rs=1.5", "rs: give the number of a pin"},
        {"HD44780,rs=2", "e and rs are both on pin 2"},
        {"HD44780,rs=3", "rs and backlight are both on pin 3; give each a pin of its own, or backlight=none"},
        {"HD44780,backlight=on", "the pin that switches the backlight, or none"},
        {"HD44780,backpack=other", "is not one of usual|lcm1602|lcdproc|mjkdz|adafruit"},
        {"HD44780:gpiochip0,rs=1,e=2", "d4= is missing: on GPIO, give the line of each signal, like rs=25,"},
        {"HD44780,link=gpio,address=0x27", "address: only for panels on I2C"},
        {"20T202DA2JA,rs=1", "rs: only for panels on I2C and panels on GPIO"},
        {"HD44780,link=spi", "link: give i2c or gpio for this model, not 'spi'"},
        {"HD44780,split=on", "only a single row with an even number of cells can be split, not 16x2"},
        {"12SS42DA1,split=on", "the PT6302 controller has no split rows"},
        {"long.lua", "startup: the limit for this controller is 64 bytes in all"},
        {"spi.lua", "spi.lua:1: link: needs one of gpio, i2c, not spi"},
        {"none.lua", "none.lua:1: link: needs one of gpio, i2c"},
        {"tall.lua", "at most four rows"},
    };
    for (int i = 0; i < LENGTH(specs); i++) {
        struct error error;
        assert_false(description_load(specs[i][0], keep(malloc(sizeof(struct panel))), &error));
        assert_contains(error.text, specs[i][1]);
    }
}

RUN_TESTS(CASE(each_link_shows_the_text_in_time_and_leaves_the_glass_dark),
          CASE(each_backpack_gets_the_signals_on_its_own_pins),
          CASE(an_mcp23008_is_made_all_outputs_at_the_start_and_at_each_refresh),
          CASE(an_adapter_that_has_only_smbus_gets_a_byte_at_a_time),
          CASE(with_no_address_given_a_backpack_at_3f_is_found_too), CASE(two_panels_share_a_bus_but_not_an_address),
          CASE(a_bus_that_cannot_be_used_says_why), CASE(a_backpack_that_is_unplugged_is_started_again_when_it_is_back),
          CASE(a_backlight_that_is_active_low_has_its_line_inverted),
          CASE(the_devices_name_picks_the_link_unless_the_spec_does),
          CASE(an_address_can_be_written_as_i2cdetect_or_lua_does),
          CASE(options_that_cannot_work_are_refused_with_the_cure))
