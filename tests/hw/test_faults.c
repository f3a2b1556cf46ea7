/* Seeded random frames through the driver and the real links, while the kernel fails at random. The clock is virtual
 * and stands still while a link's thread works, so a seed gives the same run on any machine. SEED=N starts from N. */
#include <poll.h>

#include "faulty_board.h"
#include "hw/driver.h"
#include "hw/links/link.h"
#include "support/rig.h"

enum { SEEDS = 24, FRAMES = 60 };

static struct harness *harness; /* the same frames, with no link */
static struct driver *driver;
static const char *run_name;
static bool thread_is_sending;

static struct tally {
    int injected[CALLS][FAULTS];
    int comparisons, outages, library_writes;
} tally;

static void require(bool condition, const char *otherwise) {
    if (!condition)
        FAIL("%s: %s", run_name, otherwise);
}

static void on_log(void *data, enum log_level level, const char *message) {
    (void)data;
    if (level == LOG_LEVEL_ERROR || (level == LOG_LEVEL_WARNING && !board.may_be_lost))
        complain(message);
    tally.outages += level == LOG_LEVEL_WARNING;
}

static void on_sent(void *data) {
    (void)data;
    thread_is_sending = !is_on_link(&harness->panel, "serial") && driver_status(driver).busy;
}

static void finish_sending(void) {
    loop_dispatch(board.loop);
    for (int64_t give_up = check_now() + 30 * SECOND; thread_is_sending && driver_status(driver).busy;) {
        require(check_now() < give_up, "the link's thread never answered");
        poll(&(struct pollfd){.fd = loop_fd(board.loop), .events = POLLIN}, 1, 1000);
        loop_dispatch(board.loop);
    }
    thread_is_sending = false;
    require(!*board.complaint, board.complaint);
}

static void compare_glass(void) {
    const char *wrong = harness_compare(harness, &board.emulator);
    require(!wrong, wrong);
    struct glass real, ideal;
    emulator_glass(&board.emulator, builtin_font(), NULL, &real);
    emulator_glass(&harness->emulator, builtin_font(), NULL, &ideal);
    require(!harness->frame.brightness || real.brightness == ideal.brightness, "the brightness is wrong");
    require(!board.reset_owed, "a 00 went astray, and no reset followed");
    tally.comparisons++;
}

static bool is_idle(void) {
    return driver_status(driver).link == LINK_UP && !driver_status(driver).busy;
}

static void step(int64_t limit) {
    finish_sending();
    loop_advance(board.loop, MIN(limit, loop_now(board.loop) + 100 * MILLISECOND));
    finish_sending();
}

/* Whenever the driver says that it has nothing left to do, the glass must show the newest frame. */
static void run_for(int64_t time, bool until_idle) {
    int64_t end = loop_now(board.loop) + time;
    do
        step(end);
    while (loop_now(board.loop) < end && !(until_idle && is_idle()));
    if (is_idle()) {
        compare_glass();
        board.may_be_lost = false;
    }
}

static void change_frame(void) {
    harness_change_frame(harness);
    harness_send(harness, harness->time ? COMMIT_UPDATE : COMMIT_START);
}

static void show_frames(void) {
    for (int i = 0; i < FRAMES; i++) {
        change_frame();
        driver_show(driver, &harness->frame);
        uint32_t patience = random_from(&harness->seed, 4);
        if (patience) /* or the next frame finds the link busy */
            run_for(random_from(&harness->seed, 1U << 4 * patience) * MILLISECOND, patience == 3);
    }
}

/* Once the grave faults end, the panel comes right, and takes a farewell in the middle of another frame. */
static void recover_and_stop(void) {
    finish_sending();
    board.grave = 0;
    run_for(60 * SECOND, true);
    require(is_idle(), "the link never came back");

    change_frame();
    driver_show(driver, &harness->frame);
    run_for(random_from(&harness->seed, 200) * MILLISECOND, false);
    change_frame();
    driver_stop(driver, &harness->frame);
    for (int64_t end = loop_now(board.loop) + 60 * SECOND; !driver_is_stopped(driver); step(end))
        require(loop_now(board.loop) < end, "the driver never stopped");
    if (*harness->panel.enable.line)
        require(!board.lines[LINE_ENABLE].active, "the supply was left on");
    else
        compare_glass();
}

static const char *pick(uint64_t *seed, const char *a, const char *b, const char *c) {
    return (const char *[]){"", a, b, c}[random_from(seed, 4)];
}

/* A refresh would hide a lost byte, so most runs have none. */
static char *random_options(uint64_t *seed, const struct panel *panel) {
    bool serial = is_on_link(panel, "serial");
    const char *lines = pick(seed, ",reset=./chip:0", ",enable=./chip:1", ",reset=./chip:0,enable=./chip:1");
    const char *refresh = random_from(seed, 4) ? "off" : "700ms";
    const char *wire = serial ? pick(seed, ",baud=115200,parity=none", ",baud=2400,stop_bits=2", ",byte_gap=1ms")
                              : pick(seed, ",speed=100k", ",cs_setup=20us", ",order=rtl");
    if (panel->link->drives_bus)
        wire = pick(seed, ",size=16x1", ",size=20x4", ",byte_gap=100us");
    return format("%s,refresh=%s%s", lines, refresh, wire);
}

static void run_seed(const char *model, const char *link_options, bool is_uart, unsigned long first_seed, int number) {
    static const struct log log = {on_log, NULL};
    uint64_t seed = first_seed + number;
    const struct rig *plain = rig_create(format("%s%s", model, link_options));
    bool serial = is_on_link(plain->panel, "serial");
    const char *device = is_on_link(plain->panel, "gpio") ? "./chip" : plain->device;
    const char *spec = format("%s:%s%s%s", model, device, link_options, random_options(&seed, plain->panel));
    run_name = format("SEED=%lu, %s", first_seed + number, spec);
    harness = harness_create(spec);
    harness->seed = random_from(&seed, UINT32_MAX);
    struct rig *rig = rig_create(spec);
    rig_plug(rig);

    struct error error;
    struct stat port = {.st_rdev = 0};
    require(!serial || fstat(rig->slave, &port) == 0, "there is no pty");
    board = (struct board){
        .panel = &harness->panel, .cs_drops = link_option(&harness->panel, "slow_clock"), .is_uart = is_uart};
    board.loop = loop_create_virtual(0, &error);
    board.tty = port.st_rdev;
    board.mild = 50 + random_from(&seed, 400);
    board.grave = 2 + random_from(&seed, 2U << random_from(&seed, 7));
    board.refuses_empty = !random_from(&seed, 4);
    board.seed = random_from(&seed, UINT32_MAX);
    emulator_init(&board.emulator, board.panel);
    driver = driver_create(board.panel,
                           &(struct driver_config){board.loop, builtin_font(), &log, on_sent, .data = NULL}, &error);

    show_frames();
    recover_and_stop();

    driver_destroy(driver);
    loop_destroy(board.loop);
    driver = NULL;
    rig_unplug(rig);
    for (int i = 0; i < CALLS * FAULTS; i++)
        tally.injected[i / FAULTS][i % FAULTS] += board.injected[i / FAULTS][i % FAULTS];
    tally.library_writes += board.library_writes;
}

/* A run that failed has left its driver, whose thread would go on using the board. */
static int end_run(void **state) {
    if (driver) {
        driver_destroy(driver);
        loop_destroy(board.loop);
    }
    driver = NULL;
    return check_tear_down(state);
}

static void run_some_seeds(const char *model, const char *link_options, bool is_uart, int count) {
    const char *first_seed = getenv("SEED");
    write_file("chip", "");
    for (int i = 0; i < count; i++)
        run_seed(model, link_options, is_uart, first_seed ? strtoul(first_seed, NULL, 10) : 1, i);
}

static void require_every_fault(void) {
    /* A GPIO line has no set-up of its own, and setting it can be neither short nor interrupted. */
    bool is_on_gpio = is_on_link(&harness->panel, "gpio");
    for (enum fault fault = is_on_gpio ? FAULT_EIO : FAULT_SHORT; fault <= FAULT_EIO; fault++)
        require(tally.injected[CALL_DATA][fault], format("fault %d never hit the data", fault));
    for (enum call call = is_on_gpio ? CALL_GPIO : CALL_SET_UP; call <= CALL_GPIO; call++)
        for (enum fault fault = FAULT_EAGAIN; fault <= FAULT_EIO; fault++)
            require(tally.injected[call][fault], format("fault %d never hit call %d", fault, call));
    require(tally.outages >= SEEDS && tally.comparisons >= 5 * SEEDS, "too few outages, or looks at the glass");
}

static void run_seeds(const char *model, const char *link_options, bool is_uart) {
    tally = (struct tally){.comparisons = 0};
    run_some_seeds(model, link_options, is_uart, SEEDS);
    run_name = format("%s%s", model, link_options);
    require_every_fault();
}

static void run_clocked_panels(const char *link_options) {
    for (int i = 0; i < model_count(); i++) {
        if (!is_on_spi(load_panel(model_name(i))))
            continue;
        run_seeds(model_name(i), link_options, false);
        assert_true(tally.injected[CALL_SLEEP][FAULT_EINTR]);
    }
}

TEST(the_glass_equals_the_frame_under_faults_of_spidev_and_gpio) {
    run_clocked_panels("");
}

TEST(the_glass_equals_the_frame_under_faults_on_a_board_whose_cs_drops) {
    run_clocked_panels(",slow_clock=on");
}

TEST(the_glass_equals_the_frame_under_faults_through_termios) {
    run_seeds("20S401DA1", "", false);
    assert_true(tally.injected[CALL_DATA][FAULT_LATE] && !tally.library_writes);
}

/* These share their encoder and their link, so each has fewer seeds, and their faults are counted together. */
TEST(the_glass_equals_the_frame_under_faults_in_every_dialect) {
    tally = (struct tally){.comparisons = 0};
    for (int i = 0; i < model_count(); i++)
        if (has_controller(load_panel(model_name(i)), "dialect"))
            run_some_seeds(model_name(i), "", true, SEEDS / 2);
    run_some_seeds("DM-D110", ",slots=6", false, SEEDS / 2);
    run_name = "the dialects";
    require_every_fault();
}

TEST(the_glass_equals_the_frame_under_faults_through_libserialport) {
    run_seeds("20S401DA1", "", true);
    assert_true(tally.injected[CALL_DATA][FAULT_LATE] && tally.library_writes);
}

TEST(the_glass_equals_the_frame_under_faults_on_a_20s401da1_described_on_spi) {
    write_file("spi.lua", "return { extends = '20S401DA1', link = 'spi', max_speed = 500000,\n"
                          "timing = { byte_gap = '20us', cs_setup = '1us', cs_hold = '1us', cs_high = '1us' } }");
    run_seeds("spi.lua", "", false);
}

TEST(the_glass_equals_the_frame_under_faults_of_i2c_dev) {
    for (int i = 0; i < model_count(); i++)
        if (is_on_link(load_panel(model_name(i)), "i2c"))
            run_seeds(model_name(i), "", false);
}

TEST(the_glass_equals_the_frame_under_faults_of_a_bus_on_gpio) {
    run_seeds("HD44780", ",link=gpio,variant=dimming," RIG_LINES, false);
}

TEST(the_glass_equals_the_frame_under_faults_on_the_serial_input_of_a_cu_u) {
    run_seeds("NORITAKE-CU-U", ",link=spi", false);
}

#define RUN(name) cmocka_unit_test_setup_teardown(name, check_set_up, end_run)
RUN_TESTS(RUN(the_glass_equals_the_frame_under_faults_of_spidev_and_gpio),
          RUN(the_glass_equals_the_frame_under_faults_on_a_board_whose_cs_drops),
          RUN(the_glass_equals_the_frame_under_faults_of_i2c_dev),
          RUN(the_glass_equals_the_frame_under_faults_of_a_bus_on_gpio),
          RUN(the_glass_equals_the_frame_under_faults_on_the_serial_input_of_a_cu_u),
          RUN(the_glass_equals_the_frame_under_faults_through_termios),
          RUN(the_glass_equals_the_frame_under_faults_in_every_dialect),
          RUN(the_glass_equals_the_frame_under_faults_through_libserialport),
          RUN(the_glass_equals_the_frame_under_faults_on_a_20s401da1_described_on_spi))
