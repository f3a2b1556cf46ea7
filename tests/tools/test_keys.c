/* --keys and `vfdd keys`, on the stand-in for evdev. */
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/input.h"

static struct process *vfdd;

static void begin(const char *arguments) {
    write_file("scene.lua",
               "require('vfd').intercept(function(name, value) print('<' .. name .. (value or '') .. '>') end)\n"
               "return require('vfd.ui').text { text = 'ready' }");
    vfdd = start(WITH_INPUT "\"$vfdd\" scene.lua %s", arguments);
    await_output(vfdd, "ready");
}

static struct input *plugged(int number, const char *name, enum input_kind kind) {
    struct input *input = input_create(number, name, kind);
    input_plug(input);
    return input;
}

static char *status(void) {
    return shell("\"$bin/vfdctl\" status");
}

TEST(devices_are_found_by_path_name_or_wildcard_and_read_once_and_others_are_left_alone) {
    struct input *knob = plugged(0, "rotary@11", INPUT_KNOB), *first = plugged(1, "button@1b", INPUT_BUTTONS),
                 *second = plugged(2, "button@16", INPUT_BUTTONS), *remote = plugged(3, " IR [x] ", INPUT_REMOTE),
                 *other = plugged(4, "Keyboard", INPUT_KEYBOARD);
    assert_int_equal(unlink("sys/event3"), 0); /* Its name then comes from the device itself. */
    begin("--keys ./input/event0 --keys 'button@*' --keys button@1b --keys 'IR [x]'");
    input_send(knob, EV_REL, REL_X, -1);
    input_tap(first, KEY_UP);
    input_tap(second, KEY_DOWN);
    input_tap(remote, KEY_MUTE);
    AWAIT(count_of(errors_of(vfdd), "\n") == 4);
    static const char *const events[] = {"<Turn-1>", "<Up>", "<Down>", "<Mute>"};
    for (int i = 0; i < LENGTH(events); i++)
        assert_contains(errors_of(vfdd), events[i]);
    assert_true(input_is_read_by(remote, vfdd));
    assert_false(input_is_read_by(other, vfdd));
    assert_int_not_equal(access("grabbed", F_OK), 0);
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

TEST(what_kind_of_device_it_is_comes_from_the_kernel) {
    struct input *keyboard = plugged(0, "Keyboard", INPUT_KEYBOARD), *mouse = plugged(1, "Mouse", INPUT_MOUSE),
                 *typed = plugged(2, "Scanner", INPUT_KEYBOARD), *knob = input_create(3, "Knob", INPUT_ABSOLUTE_KNOB);
    knob->facts.axis.value = 23;
    input_plug(knob);
    begin("--keys Scanner,typing --keys Knob,reverse --keys '*'");
    input_tap(keyboard, KEY_A);
    input_tap(keyboard, KEY_ENTER);
    await_error(vfdd, "<Enter>");
    input_tap(typed, KEY_B);
    await_error(vfdd, "<B>");
    input_send(mouse, EV_REL, REL_X, 9);
    input_send(mouse, EV_REL, REL_WHEEL, 2);
    await_error(vfdd, "<Turn2>");
    input_send(knob, EV_ABS, ABS_X, 0);
    await_error(vfdd, "<Turn-1>");
    assert_int_equal(count_of(errors_of(vfdd), "\n"), 4);
}

TEST(an_absent_device_is_waited_for_and_an_unplugged_one_leaves_no_key_held) {
    struct input *clock = input_create(0, "Clock", INPUT_BUTTONS), *input = input_create(1, "Panel", INPUT_BUTTONS);
    begin("--keys Panel --keys ./input/event0"); /* Not even the folder is there yet. */
    await_error(vfdd, "keys: no input device is named 'Panel'; `vfdd keys` lists them (will keep trying)");
    assert_contains(status(), "no input device is named 'Panel'");
    input_plug(clock);
    input_plug(input);
    await_error(vfdd, "keys: Panel is working now");
    await_error(vfdd, "keys: ./input/event0 is working now");
    assert_lacks(status(), "Panel");

    input_send(input, EV_KEY, KEY_UP, 1);
    await_error(vfdd, "<Up2>");
    input_unplug(input);
    await_error(vfdd, "keys: lost Panel: No such device");
    input_send(clock, EV_KEY, KEY_DOWN, 1); /* Its repeats show that time has passed. */
    await_error(vfdd, "<Down2>");
    assert_lacks(strstr(errors_of(vfdd), "lost Panel"), "<Up");
    AWAIT(strstr(status(), "no input device is named 'Panel'"));

    input->number = 7;
    input_plug(input);
    AWAIT(count_of(errors_of(vfdd), "Panel is working now") == 2);
    input_tap(input, KEY_MENU);
    await_error(vfdd, "<Menu>");
    assert_int_equal(count_of(errors_of(vfdd), "will keep trying"), 3);
}

TEST(a_second_device_of_the_same_name_is_found_when_it_comes) {
    plugged(0, "Remote", INPUT_REMOTE);
    begin("--keys Remote");
    input_tap(plugged(1, "Remote", INPUT_REMOTE), KEY_LEFT);
    await_error(vfdd, "<Left>");
}

TEST(a_forbidden_or_grabbed_device_is_taken_once_it_may_be) {
    struct input *input = input_create(0, "Panel", INPUT_BUTTONS);
    input->facts.is_forbidden = input->facts.is_grabbed = true;
    input_plug(input);
    begin("--keys Panel,grab");
    await_error(vfdd, "cannot open input/event0: Permission denied");
    input->facts.is_forbidden = false;
    input_update(input);
    await_error(vfdd, "busy; stop the other program");
    input->facts.is_grabbed = false;
    input_update(input);
    await_error(vfdd, "Panel is working now");
    assert_int_equal(access("grabbed", F_OK), 0);
    assert_int_equal(count_of(errors_of(vfdd), "\n"), 3);
}

TEST(after_dropped_events_the_kernel_is_asked_for_the_keys) {
    struct input *input = plugged(0, "Panel", INPUT_REMOTE);
    begin("--keys Panel");
    input->facts.down[KEY_MENU / 8] = 1 << KEY_MENU % 8;
    input_update(input);
    input_send(input, EV_SYN, SYN_DROPPED, 0);
    await_error(vfdd, "<Menu>");
}

TEST(a_flood_of_events_loses_none_and_stops_nothing) {
    struct input *knob = plugged(0, "Knob", INPUT_KNOB);
    write_file("sum.lua", "local vfd = require 'vfd'\n"
                          "vfd.on('Turn', function(steps) vfd.set('sum', vfd.number('sum', 0) + steps) end)\n"
                          "return require('vfd.ui').text { text = require('vfd.ui').bind 'sum' }");
    vfdd = start(WITH_INPUT "\"$vfdd\" sum.lua --keys Knob");
    for (int i = 0; i < 20000; i++)
        input_send(knob, EV_REL, REL_X, 1);
    await_output(vfdd, "|20000 ");
    assert_string_equal(errors_of(vfdd), "");
}

TEST(a_file_that_is_no_input_device_is_named) {
    input_create(0, "", INPUT_BUTTONS);
    begin("--keys ./scene.lua");
    await_error(vfdd, "cannot open ./scene.lua: it is not an input device");
}

TEST(the_limits_on_devices_are_named_and_a_bad_line_is_placed) {
    struct process *refused = run("\"$vfdd\" $(seq -f --keys=%%g 17)");
    assert_int_equal(refused->status, 2);
    assert_contains(errors_of(refused), "limit of 16 devices");
    write_file("vfdd.conf", "keys = good\nkeys = bad,grap\n");
    assert_contains(errors_of(run("\"$vfdd\" check --config vfdd.conf")), "vfdd.conf:2: keys 'bad,grap': unknown");
    for (int i = 0; i < 33; i++)
        plugged(i, "Many", INPUT_BUTTONS);
    begin("--keys Many");
    await_error(vfdd, "cannot open input/event32: more than the limit of 32 input devices");
}

TEST(check_opens_no_device) {
    plugged(0, "Panel", INPUT_BUTTONS);
    write_file("vfdd.conf", "keys = Panel,grab\nkeys = Absent\n");
    assert_string_equal(shell(WITH_INPUT "\"$vfdd\" check --config vfdd.conf 2>&1"), "");
    assert_int_not_equal(access("grabbed", F_OK), 0);
}

TEST(vfdd_keys_lists_the_devices_and_prints_each_event) {
    struct input *remote = input_create(2, "Remote\033[2J", INPUT_REMOTE);
    assert_contains(errors_of(run(WITH_INPUT "\"$vfdd\" keys")), "there is no input device in /dev/input");
    input_plug(remote);
    struct input *knob = plugged(10, "Knob", INPUT_KNOB), *keyboard = plugged(11, "Keyboard", INPUT_KEYBOARD);
    struct input *secret = input_create(12, "Secret", INPUT_KEYBOARD);
    secret->facts.is_forbidden = true;
    input_plug(secret);
    vfdd = start(WITH_INPUT "\"$vfdd\" keys");
    await_output(vfdd, "Press a key");
    assert_contains(output_of(vfdd), "NAME\ninput/event2        keys            Remote");
    assert_contains(output_of(vfdd), "\ninput/event10       knob            Knob\n"
                                     "input/event11       keyboard        Keyboard\n"
                                     "input/event12       (no access)     Secret\n");
    input_tap(keyboard, KEY_A);
    input_tap(keyboard, KEY_ESC);
    input_tap(remote, KEY_OK);
    input_send(knob, EV_REL, REL_X, -1);
    await_output(vfdd, "\nEscape              from Keyboard\n");
    await_output(vfdd, "\nEnter               from Remote");
    await_output(vfdd, "\nTurn=-1             from Knob\n");
    assert_int_equal(stop(vfdd, SIGINT), 0);
    assert_int_equal(count_of(output_of(vfdd), " from "), 3);
    assert_lacks(output_of(vfdd), "\033");
    assert_contains(errors_of(vfdd), "cannot open input/event12: Permission denied");
    assert_int_equal(run(WITH_INPUT "\"$vfdd\" keys Knob,grab --for 10ms")->status, 0);
    assert_int_equal(access("grabbed", F_OK), 0);
}

#define RULE(match) "SUBSYSTEM==\"input\", KERNEL==\"event*\", " match ", OWNER=\"vfdd\", MODE=\"0460\"\n"

TEST(the_udev_rules_name_the_given_devices_and_no_others) {
    write_file("vfdd.conf", "scene = clock\n");
    assert_string_equal(shell("\"$vfdd\" keys --config vfdd.conf --udev-rules vfdd"), "");
    write_file("vfdd.conf", "keys = button@*,grab\nkeys = /dev/input/event3\nkeys = /dev/input/by-id/ir\n"
                            "keys = A \"B\"|C\n");
    assert_string_equal(shell("\"$vfdd\" keys --config vfdd.conf --udev-rules vfdd"),
                        RULE("ATTRS{name}==\"button@*| button@*|  button@*|   button@*\"") RULE("KERNEL==\"event3\"")
                            RULE("SYMLINK==\"input/by-id/ir\"")
                                RULE("ATTRS{name}==\"A ?B??C| A ?B??C|  A ?B??C|   A ?B??C\""));
    assert_contains(shell("\"$vfdd\" keys 'IR [2]' --udev-rules vfdd"), "==\"IR [2]|IR [[]2]| IR [2]| IR [[]2]|");
    assert_int_equal(run("\"$vfdd\" keys knob --udev-rules 'a\"b'")->status, 2);
}

TEST(the_alarm_clock_is_set_with_one_knob_and_rings_after_a_power_cut) {
    assert_true(count_of(read_file(SOURCE_DIR "/examples/alarm.lua"), "\n") < 40);
    struct input *knob = plugged(0, "rotary@11", INPUT_KNOB), *push = plugged(1, "button@16", INPUT_BUTTONS);
    vfdd = start(WITH_INPUT "\"$vfdd\" \"$top/examples/alarm.lua\" --panel 12SS42DA1 --store store --keys '*@*'");
    input_send(push, EV_KEY, KEY_ENTER, 1);
    await_output(vfdd, "|Alarm    Off|");
    input_send(push, EV_KEY, KEY_ENTER, 0);
    static const struct {
        int steps; /* 0 for a push */
        const char *glass;
    } moves[] = {{0, "|Alarm     On|"}, {1, "|Time   07:00|"},   {0, "|Time [07]:00|"}, {-1, "|Time [06]:00|"},
                 {0, "|Time 06:[00]|"}, {-15, "|Time 06:[45]|"}, {0, "|Time   06:45|"}};
    for (int i = 0; i < LENGTH(moves); i++) {
        if (moves[i].steps)
            input_send(knob, EV_REL, REL_X, moves[i].steps);
        else
            input_tap(push, KEY_ENTER);
        await_output(vfdd, moves[i].glass);
    }
    AWAIT(strstr(read_file("store"), "06:45"));
    stop(vfdd, SIGKILL);

    write_file("aplay", "#!/bin/sh\n: >rang\n");
    assert_int_equal(chmod("aplay", 0700), 0);
    char *frames = shell("PATH=$PWD:$PATH \"$vfdd\" render \"$top/examples/alarm.lua\" --panel 12SS42DA1 --store store "
                         "--at 2026-06-15T06:44:50 --after 13s --emit Enter");
    assert_contains(frames, "10.000  12SS42DA1     |   ALARM    |");
    assert_contains(frames, "13.000  12SS42DA1     |   06:45");
    assert_int_equal(access("rang", F_OK), 0);
}

TEST(the_settings_of_the_stock_menu_outlive_a_restart) {
    struct input *remote = plugged(0, "Remote", INPUT_REMOTE);
    const char *arguments = "--panel 16-SD-13GINK --store store --set show.settings=on";
    vfdd = start(WITH_INPUT "\"$vfdd\" stb %s --keys Remote", arguments);
    static const int codes[] = {KEY_MENU, KEY_OK, KEY_DOWN, KEY_OK, KEY_DOWN, KEY_OK, KEY_OK, KEY_BACK,
                                KEY_DOWN, KEY_OK, KEY_DOWN, KEY_OK, KEY_DOWN, KEY_OK, KEY_UP, KEY_OK};
    for (int i = 0; i < LENGTH(codes); i++)
        input_tap(remote, codes[i]);
    await_output(vfdd, "|Scrolling   Fast|");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
    vfdd = start("\"$vfdd\" clock %s", arguments);
    await_output(vfdd, "|");
    char *keys = shell("\"$bin/vfdctl\" get");
    static const char *const kept[] = {"panel.brightness=90\n", "night.period=22:00-07:00\n", "clock.hours=12\n",
                                       "scroll.step=80\n"};
    for (int i = 0; i < LENGTH(kept); i++)
        assert_contains(keys, kept[i]);
}

RUN_TESTS(CASE(devices_are_found_by_path_name_or_wildcard_and_read_once_and_others_are_left_alone),
          CASE(what_kind_of_device_it_is_comes_from_the_kernel),
          CASE(an_absent_device_is_waited_for_and_an_unplugged_one_leaves_no_key_held),
          CASE(a_second_device_of_the_same_name_is_found_when_it_comes),
          CASE(a_forbidden_or_grabbed_device_is_taken_once_it_may_be),
          CASE(after_dropped_events_the_kernel_is_asked_for_the_keys),
          CASE(a_flood_of_events_loses_none_and_stops_nothing), CASE(a_file_that_is_no_input_device_is_named),
          CASE(the_limits_on_devices_are_named_and_a_bad_line_is_placed), CASE(check_opens_no_device),
          CASE(vfdd_keys_lists_the_devices_and_prints_each_event),
          CASE(the_udev_rules_name_the_given_devices_and_no_others),
          CASE(the_alarm_clock_is_set_with_one_knob_and_rings_after_a_power_cut),
          CASE(the_settings_of_the_stock_menu_outlive_a_restart))
