/* The real serial link and driver on a pty, on a virtual clock: so times can be asserted exactly. */
#include <sys/ioctl.h>
#include <termios.h>

#include "hw/driver.h"
#include "support/rig.h"

static struct rig *rig;
static struct loop *loop;
static struct driver *driver;
static struct harness *scribe; /* only for its frame */
static char *messages;

static void on_log(void *data, enum log_level level, const char *message) {
    (void)data, (void)level;
    messages = format("%s%s\n", messages, message);
}

static void begin(const char *options, bool plugged) {
    static const struct log log = {on_log, NULL};
    struct error error;
    rig = rig_create(format("20S401DA1:by-id-link%s", options));
    if (plugged)
        rig_plug(rig);
    scribe = harness_create("20S401DA1");
    messages = format("%s", "");
    loop = loop_create_virtual(0, &error);
    driver =
        driver_create(rig->panel, &(struct driver_config){.loop = loop, .font = builtin_font(), .log = &log}, &error);
}

static void end(void) {
    driver_destroy(driver);
    loop_destroy(loop);
    rig_unplug(rig);
}

static void show(const char *text) {
    harness_write(scribe, text);
    driver_show(driver, &scribe->frame);
}

/* Reading an empty pty makes the kernel finish passing on what was written, so nothing is ever in between. */
static void run_until(int64_t time) {
    do {
        loop_advance(loop, time);
        rig_drain(rig);
    } while (loop_now(loop) < time);
}

static void run_for(int64_t time) {
    run_until(loop_now(loop) + time);
}

static int64_t time_of_byte(int number) {
    while (rig->bytes < number) {
        assert_true(loop_now(loop) < 100 * SECOND);
        loop_advance(loop, 100 * SECOND);
        rig_drain(rig);
    }
    return loop_now(loop);
}

#define BYTE_AT_19200 (11 * SECOND / 19200)
#define BYTE_AT_300 (11 * SECOND / 300)

TEST(the_module_gets_its_time_after_a_reset_and_after_a_glyph) {
    begin("", true);
    show("ж");
    int64_t reset = time_of_byte(8), after_reset = time_of_byte(9);
    assert_true(after_reset - reset >= 2 * BYTE_AT_19200 + 100 * MILLISECOND);
    assert_contains(rig->hex, "1B 43 00");
    assert_int_equal(rig->bytes, 8 + 4 + 8);
    assert_true(time_of_byte(21) - after_reset >= 12 * BYTE_AT_19200 + 900 * MICROSECOND);
    end();
}

TEST(byte_gap_spaces_every_byte) {
    begin(",byte_gap=2ms", true);
    show("Hello");
    for (int64_t byte = 1, last = -SECOND; byte <= 18; byte++, last = loop_now(loop)) {
        assert_true(time_of_byte((int)byte) - last >= BYTE_AT_19200 + 2 * MILLISECOND);
        assert_int_equal(rig->bytes, byte);
    }
    end();
}

TEST(a_slow_link_drops_frames_and_never_writes_ahead_of_the_wire) {
    begin(",baud=300,refresh=off", true);
    const char *alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz";
    for (int step = 0; step < 60; step++) {
        show(alphabet + step);
        run_for(150 * MILLISECOND);
        assert_true(rig->bytes <= loop_now(loop) / BYTE_AT_300 + 8);
    }
    assert_true(driver_status(driver).frames < 15);
    assert_true(rig->bytes > 200); /* and the wire was kept busy */
    run_for(2 * 21 * BYTE_AT_300); /* the frame under way, and the newest */
    assert_memory_equal(rig_read(rig), alphabet + 59, 20);
    end();
}

TEST(noise_is_mended_within_the_refresh_period_and_not_with_refresh_off) {
    for (int off = 0; off < 2; off++) {
        begin(off ? ",refresh=off" : "", true);
        show("Hello");
        run_for(SECOND);
        feed(&rig->emulator, "0C 58 58 1B 4C 00 1B");
        rig_take_hex(rig);
        run_until(29 * SECOND);
        assert_string_equal(rig_take_hex(rig), "");
        run_until(30 * SECOND + 200 * MILLISECOND);
        assert_memory_equal(rig_read(rig), off ? "XXllo " : "Hello ", 6);
        end();
    }
}

TEST(a_refresh_longer_than_its_period_leaves_room_for_frames) {
    begin(",baud=300,refresh=1s", true);
    show("Hello");
    run_for(60 * SECOND);
    assert_in_range(rig->bytes * BYTE_AT_300 / SECOND, 30, 52);
    end();
}

TEST(an_absent_device_is_waited_for_with_one_line_each_way) {
    begin("", false);
    show("Hello");
    for (int outage = 1; outage <= 2; outage++) {
        int wakes = 0;
        for (int64_t until = loop_now(loop) + 60 * SECOND; loop_now(loop) < until; wakes++)
            loop_advance(loop, until);
        assert_in_range(wakes, 30, 130);
        assert_int_equal(count_of(messages, "\n"), 2 * outage - 1);
        rig_plug(rig);
        run_for(2 * SECOND);
        assert_memory_equal(rig_read(rig), "Hello ", 6);
        assert_int_equal(count_of(messages, "is working now\n"), outage);
        rig_unplug(rig);
    }
    assert_contains(messages, "cannot open by-id-link: No such file or directory; plug it in");
    assert_contains(messages, "lost by-id-link");
    end();
}

TEST(a_farewell_is_sent_whole_even_in_the_middle_of_a_slow_refresh) {
    begin(",baud=300", true);
    show("Hello");
    run_until(30 * SECOND + 500 * MILLISECOND);
    harness_write(scribe, "Bye");
    driver_stop(driver, &scribe->frame);
    while (!driver_is_stopped(driver))
        loop_advance(loop, 100 * SECOND);
    assert_in_range(loop_now(loop), 31 * SECOND, 32 * SECOND);
    assert_memory_equal(rig_read(rig), "Bye   ", 6);
    assert_int_equal(rig->emulator.faults, 0);
    end();
}

TEST(a_port_that_takes_nothing_cannot_hold_up_the_exit) {
    begin("", true);
    show("Hello");
    run_for(SECOND);
    assert_int_equal(ioctl(rig->slave, TCXONC, TCOOFF), 0);
    show("Stuck");
    run_for(SECOND);
    driver_stop(driver, NULL);
    while (!driver_is_stopped(driver))
        loop_advance(loop, 100 * SECOND);
    assert_true(loop_now(loop) < 6 * SECOND);
    end();
}

TEST(the_end_of_an_update_wakes_nobody_unless_a_frame_waits_for_it) {
    begin(",refresh=off", true);
    show("one");
    run_until(SECOND);
    show("two");
    loop_advance(loop, 10 * SECOND); /* This stops at the first timer. */
    assert_int_equal(loop_now(loop), 10 * SECOND);
    show("six");
    show("ten");
    assert_true(driver_status(driver).frame_waits);
    run_for(SECOND);
    assert_contains(rig_read(rig), "ten");
    end();
}

RUN_TESTS(CASE(the_end_of_an_update_wakes_nobody_unless_a_frame_waits_for_it),
          CASE(the_module_gets_its_time_after_a_reset_and_after_a_glyph), CASE(byte_gap_spaces_every_byte),
          CASE(a_slow_link_drops_frames_and_never_writes_ahead_of_the_wire),
          CASE(noise_is_mended_within_the_refresh_period_and_not_with_refresh_off),
          CASE(a_refresh_longer_than_its_period_leaves_room_for_frames),
          CASE(an_absent_device_is_waited_for_with_one_line_each_way),
          CASE(a_farewell_is_sent_whole_even_in_the_middle_of_a_slow_refresh),
          CASE(a_port_that_takes_nothing_cannot_hold_up_the_exit))
