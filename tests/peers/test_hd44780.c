/* Other programs as judges of the HD44780: LCDd writes for our emulator, and simavr and sigrok read our encoder. */
#include <signal.h>
#include <unistd.h>

#include "hw/wire.h"
#include "support/lcdproc.h"

/* Starts LCDd on the rig's bus, and returns a client that has a screen with two strings, t and u. */
static int start_lcdd(int cols, int rows, struct process **lcdd) {
    int port = free_port();
    shell("ln -sfn '" PEERS "'/usr/lib/*/lcdproc drivers");
    write_file("LCDd.conf", format("[server]\nDriverPath=drivers/\nDriver=hd44780\nBind=127.0.0.1\nPort=%d\nUser=%s"
                                   "Heartbeat=off\nServerScreen=blank\nFrameInterval=30000\n"
                                   "[hd44780]\nConnectionType=i2c\nDevice=i2c-1\nPort=0x27\nSize=%dx%d\n"
                                   "Backlight=yes\nBacklightInvert=yes\n"
                                   "i2c_line_RS=0x01\ni2c_line_RW=0x02\ni2c_line_EN=0x04\ni2c_line_BL=0x08\n"
                                   "i2c_line_D4=0x10\ni2c_line_D5=0x20\ni2c_line_D6=0x40\ni2c_line_D7=0x80\n",
                                   port, shell("id -un"), cols, rows));
    *lcdd = start("$fake '" PEERS "/usr/sbin/LCDd' -f -s 0 -c LCDd.conf");
    int client = dial_port(port);
    converse(client, "hello\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
                     "widget_add s t string\nwidget_add s u string\n");
    return client;
}

static struct rig *plug(const char *spec) {
    unlink("pins");
    struct rig *rig = rig_create(spec);
    rig_plug(rig);
    return rig;
}

static int brightness_on(struct rig *rig) {
    rig_drain(rig);
    return glass_of(&rig->emulator)->brightness;
}

TEST(our_emulator_reads_what_lcdd_writes_on_the_largest_sizes) {
    static const int sizes[][2] = {{20, 4}, {40, 2}};
    for (int i = 0; i < LENGTH(sizes); i++) {
        int cols = sizes[i][0], rows = sizes[i][1];
        struct rig *rig = plug(format("HD44780,size=%dx%d", cols, rows));
        struct process *lcdd = NULL;
        int client = start_lcdd(cols, rows, &lcdd);
        char *expected = format("%s", "");
        for (int row = 1; row <= rows; row++) {
            converse(client, format("widget_add s a%1$d string\nwidget_set s a%1$d 1 %1$d {Hello %1$d}\n"
                                    "widget_add s z%1$d string\nwidget_set s z%1$d %2$d %1$d end%1$d\n",
                                    row, cols - 3));
            expected = format("%s%sHello %d%*s%d", expected, row > 1 ? "\n" : "", row, cols - 8, "end", row);
        }
        AWAIT(strcmp(rig_read(rig), expected) == 0);
        assert_int_equal(brightness_on(rig), 100);
        close(client);
        stop(lcdd, SIGKILL);
    }
}

TEST(our_emulator_reads_lcdds_glyphs_and_backlight) {
    struct rig *rig = plug("HD44780");
    struct process *lcdd = NULL;
    int client = start_lcdd(16, 2, &lcdd);
    converse(client, "widget_add s b hbar\nwidget_set s b 1 1 12\n");
    uint64_t two_columns = shape_of(GLASS_DOTS, "##... ##... ##... ##... ##... ##... ##...");
    AWAIT((rig_drain(rig), glass_of(&rig->emulator)->cells[2].shape == two_columns));
    assert_true(glass_of(&rig->emulator)->cells[1].shape == ALL_DOTS);
    converse(client, "screen_set s -backlight off\n");
    AWAIT(brightness_on(rig) == 25);
    close(client);
}

/* LCDd writes the backlight's byte with each of its frames. That is left out, so this counts only nibbles. */
static int strobed_bytes(struct rig *rig) {
    int strobes = 0;
    char *hex = rig_take_hex(rig);
    for (const char *byte; (byte = strsep(&hex, ","));)
        strobes += (strtol(byte, NULL, 16) & 0x04) != 0;
    return 3 * strobes;
}

TEST(a_clocks_second_costs_no_more_bytes_than_lcdds) {
    static const char *const times[] = {"12:59:57", "12:59:58", "12:59:59", "13:00:00",
                                        "13:00:01", "13:00:09", "13:00:10"};
    struct rig *rig = plug("HD44780");
    struct process *lcdd = NULL;
    int client = start_lcdd(16, 2, &lcdd);
    struct harness *harness = harness_create("HD44780");
    for (int i = 0; i < LENGTH(times); i++) {
        converse(client, format("widget_set s t 1 1 %s\n", times[i]));
        await_glass(rig, times[i]);
        int theirs = strobed_bytes(rig);
        harness_write(harness, times[i]);
        harness_send(harness, i ? COMMIT_UPDATE : COMMIT_START);
        if (i == 0)
            continue;
        print_message("%s: %d bytes, to LCDd's %d\n", times[i], harness->batch.size, theirs);
        assert_in_range(harness->batch.size, 1, theirs);
    }
    close(client);
}

/* A probe that writes the input of simavr_lcd. */
struct listing {
    struct probe probe;
    FILE *file;
};

static void list_byte(struct probe *probe, uint8_t byte, int64_t start, int64_t bit_time) {
    (void)bit_time;
    fprintf(CONTAINER_OF(probe, struct listing, probe)->file, "%lld %02X\n", (long long)(start / MICROSECOND), byte);
}

/* What simavr makes of a start, of some noise, and of a refresh. Instructions are in hex, and data has '=' before it.
 */
static char *read_by_simavr(const char *spec, const char *noise) {
    struct harness *harness = harness_create(spec);
    struct listing listing = {{.byte = list_byte}, fopen("listing", "we")};
    harness_write(harness, "Hi");
    uint64_t euro = shape_of(GLASS_DOTS, "..##. .#... ###.. .#... ###.. .#..# ..##.");
    harness->frame.cells[4].glyph = glyph_of_shape(GLASS_DOTS, euro, 'E', PRIORITY_GLYPH);
    harness_encode(harness, COMMIT_START);
    int64_t time = wire_play(&harness->panel, &harness->batch, 0, &listing.probe);
    for (char *end = NULL; *noise; noise = end, time += MILLISECOND)
        list_byte(&listing.probe, (uint8_t)strtol(noise, &end, 16), time, 0);
    harness_encode(harness, COMMIT_REFRESH);
    wire_play(&harness->panel, &harness->batch, time, &listing.probe);
    fclose(listing.file);
    char *log = shell("'" BUILD_DIR "/tests/peers/simavr/simavr_lcd' <listing 2>&1");
    assert_lacks(log, "BUSY");
    write_file("log", log);
    return shell("sed -n 's/^hd44780_write_command \\(..\\)$/\\1/p; s/^hd44780_write_data /=/p' log | tr a-f A-F | "
                 "paste -sd' '");
}

#define EURO "40 =06 =08 =1C =08 =1C =09 =06 =00"
/* simavr begins in four-bit mode, as a panel does that has been in use. */
#define START "33 30 20 28 08 01 06 " EURO " 80 =48 =69 C0 =00 0C"
#define REFRESHED "20 28 02 06 " EURO " 80 =48 =69 =20 =20 C0 =00 =20 =20 =20 0C\n"

TEST(simavr_reads_a_start_and_a_refresh_on_both_links) {
    assert_string_equal(read_by_simavr("HD44780,size=4x2", ""), START " 33 30 " REFRESHED);
    assert_string_equal(read_by_simavr("HD44780,size=4x2,link=gpio", ""), START " 33 30 " REFRESHED);
}

/* The stray nibble is 8, which the refresh's first makes an address. */
TEST(simavr_finds_the_phase_again_after_a_stray_nibble) {
    assert_string_equal(read_by_simavr("HD44780,size=4x2", "88 8C 88"), START " 83 33 " REFRESHED);
}

static char *decode(const char *spec, const char *decoder) {
    shell("\"$vfdd\" render \"$top/examples/hello.lua\" --panel %s,trace=t.vcd", spec);
    return shell("sigrok-cli -I vcd:downsample=100 -i t.vcd %s 2>/dev/null | sed 's/.*: //' | paste -sd' '", decoder);
}

TEST(sigrok_reads_the_traces_of_all_three_links) {
    const char *i2c = "-P i2c:scl=scl:sda=sda -A i2c=address-write:data-write:nack:warnings";
    assert_contains(decode("HD44780", i2c), " Write 27 49 4D 49 89 8D 89 Write 27 69 6D 69 59 5D 59 ");
    assert_contains(decode("HD44780,backpack=adafruit", i2c),
                    "Write 20 00 00 Write 20 09 00 Write 20 09 18 Write 20 09 1C");
    assert_contains(decode("20T202DA2JA", "-P spi:clk=clk:mosi=mosi:cs=cs:cpol=1:cpha=1 -A spi=mosi-transfer"),
                    "F8 80 FA 48 FA 65 FA 6C FA 6C FA 6F F8 0C");
    /* RS is the fifth bit. */
    const char *bus = "-P parallel:clk=e:d0=d4:d1=d5:d2=d6:d3=d7:d4=rs:clock_edge=falling -A parallel=items";
    assert_contains(decode("HD44780,link=gpio", bus), "03 03 03 02 02 08 00 08 00 01 00 06 08 00 14 18 16 15 ");
}

RUN_TESTS(CASE(our_emulator_reads_what_lcdd_writes_on_the_largest_sizes),
          CASE(our_emulator_reads_lcdds_glyphs_and_backlight), CASE(a_clocks_second_costs_no_more_bytes_than_lcdds),
          CASE(simavr_reads_a_start_and_a_refresh_on_both_links),
          CASE(simavr_finds_the_phase_again_after_a_stray_nibble), CASE(sigrok_reads_the_traces_of_all_three_links))
