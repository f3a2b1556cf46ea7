/* The names of keys, what --keys takes, and the decoder on a virtual clock. */
#include "hw/keys/decoder.h"
#include "hw/keys/names.h"
#include "hw/keys/spec.h"
#include "support/process.h"

static struct loop *loop;
static struct key_decoder decoder;
static char heard[1 << 14];

static void on_pressed(void *data, const char *name, int number) {
    (void)data;
    size_t length = strlen(heard);
    snprintf(heard + length, sizeof heard - length, "%s%s%s", length ? " " : "", name,
             number ? format("=%d", number) : "");
}

static void on_turned(void *data, int steps) {
    on_pressed(data, "Turn", steps);
}

static void begin(struct key_decoder_config config, struct evdev_state state) {
    config.loop = loop = loop_create_virtual(0, &(struct error){0});
    config.listener = (struct key_listener){on_pressed, on_turned, NULL};
    key_decoder_start(&decoder, &config, &state);
    *heard = '\0';
}

static void begin_with(struct evdev_traits traits) {
    begin((struct key_decoder_config){.traits = traits}, (struct evdev_state){0});
}

static void end(void) {
    key_decoder_stop(&decoder);
    loop_destroy(loop);
}

static bool send_event(int type, int code, int value) {
    return key_decoder_take(&decoder, &(struct evdev_event){.type = type, .code = code, .value = value}, 1);
}

static void tap(int code) {
    send_event(EV_KEY, code, 1);
    send_event(EV_KEY, code, 0);
}

/* What has been reported since the last call, once that time has passed. */
static char *heard_after(int ms) {
    for (int64_t limit = loop_now(loop) + ms * MILLISECOND; loop_now(loop) < limit;)
        loop_advance(loop, limit);
    char *text = format("%s", heard);
    *heard = '\0';
    return text;
}

TEST(an_event_has_the_layout_of_the_kernels_header) {
    assert_int_equal(sizeof(struct evdev_event), sizeof(struct input_event));
    assert_int_equal(offsetof(struct evdev_event, code), offsetof(struct input_event, code));
    assert_int_equal(offsetof(struct evdev_event, value), offsetof(struct input_event, value));
    assert_int_equal(EVDEV_KEY_CODES, KEY_CNT);
}

TEST(every_name_has_its_code_in_the_kernels_header) {
    /* Older headers may lack a name. */
    char *checks = format("#include <linux/input.h>\n#include <linux/version.h>\n"
                          "#define HAS_ALL (LINUX_VERSION_CODE >= KERNEL_VERSION(6, 1, 0))\n");
    int named = 0;
    for (unsigned code = 0; code < EVDEV_KEY_CODES; code++) {
        struct key_name name = key_kernel_name(code);
        if (!strcmp(name.text, format("KEY_CODE_%u", code)))
            continue;
        checks = format("%s#if HAS_ALL || defined %s\n_Static_assert(%s == %u, \"\");\n#endif\n", checks, name.text,
                        name.text, code);
        named++;
    }
    write_file("names.c", checks);
    shell("cc -fsyntax-only names.c");
    assert_true(named > 550);
}

TEST(remotes_synonyms_give_one_event_and_other_keys_keep_the_kernels_name) {
    static const struct {
        unsigned code;
        const char *event;
    } keys[] = {
        {352, "Enter"},      {28, "Enter"},     {353, "Enter"},     {158, "Escape"},      {1, "Escape"},
        {174, "Escape"},     {116, "Power"},    {356, "Power"},     {142, "Power"},       {512, "0"},
        {521, "9"},          {2, "1"},          {82, "0"},          {103, "Up"},          {108, "Down"},
        {105, "Left"},       {106, "Right"},    {139, "Menu"},      {358, "Info"},        {113, "Mute"},
        {114, "VolumeDown"}, {115, "VolumeUp"}, {402, "ChannelUp"}, {403, "ChannelDown"}, {30, "A"},
        {398, "KEY_RED"},    {59, "KEY_F1"},    {256, "BTN_0"},     {0, "KEY_CODE_0"},    {767, "KEY_CODE_767"}};
    for (int i = 0; i < LENGTH(keys); i++) {
        struct key_name name = key_kernel_name(keys[i].code);
        assert_string_equal(key_event_name(name.text), keys[i].event);
    }
}

TEST(a_button_is_repeated_and_has_one_long_press_and_its_release_emits_nothing) {
    begin_with((struct evdev_traits){0});
    tap(KEY_OK);
    assert_string_equal(heard_after(5000), "Enter");
    send_event(EV_KEY, KEY_UP, 1);
    assert_string_equal(heard_after(499), "Up");
    assert_string_equal(heard_after(501), "Up=1 Up=2 Up=3 Up.long Up=4 Up=5");
    send_event(EV_KEY, KEY_UP, 0);
    assert_string_equal(heard_after(5000), "");
    end();
}

TEST(the_kernels_repeats_are_not_doubled) {
    for (int says_so = 0; says_so < 2; says_so++) {
        begin_with((struct evdev_traits){.repeats = says_so});
        send_event(EV_KEY, KEY_UP, 1);
        assert_string_equal(heard_after(says_so ? 700 : 250), "Up");
        send_event(EV_KEY, KEY_UP, 2);
        send_event(EV_KEY, KEY_UP, 2);
        assert_string_equal(heard_after(2000), "Up=1 Up=2 Up.long");
        end();
    }
}

TEST(a_stuck_button_repeats_for_a_minute) {
    begin_with((struct evdev_traits){0});
    send_event(EV_KEY, KEY_UP, 1);
    assert_contains(heard_after(61000), "Up=480");
    assert_string_equal(heard_after(3600000), "");
    end();
}

TEST(only_the_last_key_repeats_and_not_one_that_was_down_at_the_start) {
    struct evdev_state now = {0};
    evdev_mark(&now.down, KEY_MENU, true);
    begin((struct key_decoder_config){0}, now);
    send_event(EV_KEY, KEY_MENU, 2);
    assert_string_equal(heard_after(2000), "");
    send_event(EV_KEY, KEY_UP, 1);
    send_event(EV_KEY, KEY_DOWN, 1);
    send_event(EV_KEY, KEY_UP, 0);
    assert_string_equal(heard_after(500), "Up Down Down=1");
    end();
}

TEST(typing_is_kept_back_unless_asked_for_but_not_a_remotes_digits) {
    static const int codes[] = {KEY_A, KEY_1, KEY_KP5, KEY_SPACE, KEY_LEFTSHIFT, KEY_102ND, KEY_ENTER, KEY_ESC};
    const char *all = "A 1 5 KEY_SPACE KEY_LEFTSHIFT KEY_102ND Enter Escape";
    const struct {
        bool is_keyboard, typing;
        const char *events;
    } cases[] = {{true, false, "Enter Escape"}, {true, true, all}, {false, false, all}};
    for (int i = 0; i < LENGTH(cases); i++) {
        begin((struct key_decoder_config){.traits.is_keyboard = cases[i].is_keyboard, .typing = cases[i].typing},
              (struct evdev_state){0});
        for (int j = 0; j < LENGTH(codes); j++)
            tap(codes[j]);
        assert_string_equal(heard_after(0), cases[i].events);
        end();
    }
    begin_with((struct evdev_traits){.is_keyboard = true});
    send_event(EV_KEY, KEY_A, 1);
    send_event(EV_KEY, KEY_A, 2);
    assert_string_equal(heard_after(2000), "");
    end();
}

TEST(after_dropped_events_the_broken_report_is_skipped_and_no_key_stays_held) {
    begin_with((struct evdev_traits){0});
    send_event(EV_KEY, KEY_UP, 1);
    assert_false(send_event(EV_SYN, SYN_DROPPED, 0));
    send_event(EV_KEY, KEY_MENU, 1);
    send_event(EV_SYN, SYN_REPORT, 0);
    key_decoder_catch_up(&decoder, &(struct evdev_state){0});
    assert_string_equal(heard_after(5000), "Up");

    send_event(EV_SYN, SYN_DROPPED, 0);
    send_event(EV_SYN, SYN_REPORT, 0);
    struct evdev_state now = {0};
    evdev_mark(&now.down, KEY_DOWN, true);
    key_decoder_catch_up(&decoder, &now);
    assert_true(send_event(EV_KEY, KEY_DOWN, 0));
    assert_string_equal(heard_after(5000), "Down");
    end();
}

TEST(knobs_and_wheels_turn_within_the_limit_and_a_mouse_that_moves_does_not) {
    begin((struct key_decoder_config){.reverse = true}, (struct evdev_state){0});
    send_event(EV_REL, REL_X, 1);
    send_event(EV_REL, REL_DIAL, INT32_MIN);
    assert_string_equal(heard_after(0), "Turn=-1 Turn=1000");
    end();
    begin_with((struct evdev_traits){.is_pointer = true});
    send_event(EV_REL, REL_X, 5);
    send_event(EV_ABS, ABS_X, 5);
    send_event(EV_REL, REL_WHEEL, -2);
    assert_string_equal(heard_after(0), "Turn=-2");
    end();
}

TEST(an_absolute_knob_rolls_over_the_short_way) {
    begin((struct key_decoder_config){.traits = {.is_absolute = true, .axis = ABS_X, .positions = 24}},
          (struct evdev_state){.position = 22});
    static const int positions[] = {23, 0, 2, 23};
    for (int i = 0; i < LENGTH(positions); i++)
        send_event(EV_ABS, ABS_X, positions[i]);
    assert_string_equal(heard_after(0), "Turn=1 Turn=1 Turn=2 Turn=-3");
    end();
}

static char *parsed(const char *text) {
    struct keys_spec spec;
    struct error error;
    if (!keys_spec_parse(&spec, &text, 0, &error))
        return format("%s", error.text);
    return format("%s <%s>%s%s%s", spec.is_path ? "path" : "name", spec.device, spec.grab ? " grab" : "",
                  spec.typing ? " typing" : "", spec.reverse ? " reverse" : "");
}

TEST(a_spec_is_a_path_or_a_name_with_options) {
    assert_string_equal(parsed("/dev/input/event3,grab"), "path </dev/input/event3> grab");
    assert_string_equal(parsed("../knob"), "path <../knob>");
    assert_string_equal(parsed("ImPS/2 Mouse , Reverse , typing = yes,grab=off"), "name <ImPS/2 Mouse> typing reverse");
    assert_string_equal(parsed("Logitech, Inc. Receiver,grab"), "name <Logitech, Inc. Receiver> grab");
    assert_string_equal(parsed("Acme Co.,Ltd"), "name <Acme Co.,Ltd>");
    assert_contains(parsed("knob,grabb"), "keys 'knob,grabb': unknown option");
    assert_contains(parsed("knob,grab=maybe"), "grab: ");
    assert_contains(parsed(",grab"), "give the path or the name");
    assert_contains(parsed(format("%0255d", 0)), "name <0");
    assert_contains(parsed(format("%0256d", 0)), "limit of 255 bytes");
    assert_contains(parsed(format("%0512d", 0)), "limit of 511 bytes");
}

RUN_TESTS(CASE(an_event_has_the_layout_of_the_kernels_header), CASE(every_name_has_its_code_in_the_kernels_header),
          CASE(remotes_synonyms_give_one_event_and_other_keys_keep_the_kernels_name),
          CASE(a_button_is_repeated_and_has_one_long_press_and_its_release_emits_nothing),
          CASE(the_kernels_repeats_are_not_doubled), CASE(a_stuck_button_repeats_for_a_minute),
          CASE(only_the_last_key_repeats_and_not_one_that_was_down_at_the_start),
          CASE(typing_is_kept_back_unless_asked_for_but_not_a_remotes_digits),
          CASE(after_dropped_events_the_broken_report_is_skipped_and_no_key_stays_held),
          CASE(knobs_and_wheels_turn_within_the_limit_and_a_mouse_that_moves_does_not),
          CASE(an_absolute_knob_rolls_over_the_short_way), CASE(a_spec_is_a_path_or_a_name_with_options))
