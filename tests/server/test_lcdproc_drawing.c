/* What widgets look like, how they move, and where a scene puts them. */
#include "support/lcdproc.h"

static struct desk *desk;
static struct caller *caller;

static void begin_on(const char *panel, const char *scene) {
    desk = desk_open(panel, scene, false);
    caller = greet();
    accepted(caller, "screen_add s");
}

static void begin(void) {
    begin_on("20S401DA1", NULL);
}

static void put(const char *id, const char *type, const char *arguments) {
    accepted(caller, format("widget_add s %1$s %2$s\nwidget_set s %1$s %3$s", id, type, arguments));
}

/* The text at each of the coming ticks. */
static char *film(int ticks) {
    char *frames = desk_text();
    while (--ticks) {
        pass_ticks(1);
        frames = format("%s|%s", frames, desk_text());
    }
    return frames;
}

static int redraws_in(int ticks) {
    int before = desk->redraws;
    pass_ticks(ticks);
    return desk->redraws - before;
}

TEST(text_is_utf8_or_else_latin1) {
    begin();
    put("a", "string", "1 1 {Grüße Ж}");
    put("b", "string", "17 2 caf\xE9\xB0");
    put("c", "string", "21 3 beyond");
    put("d", "string", "2 1 { }");
    assert_string_equal(desk_text(), "G üße Ж\n                café");
}

TEST(bars_are_measured_in_pixels) {
    begin();
    put("a", "hbar", "3 1 12");
    put("b", "vbar", "1 4 16");
    put("c", "hbar", "19 2 2147483647");
    put("d", "pbar", "3 3 7 500");
    put("e", "pbar", "3 4 8 1000 L rr");
    put("f", "hbar", "9 1 -5");
    assert_string_equal(desk_text(), "  ██▍\n▂                 ██\n█ [██▋  ]\n█ L█████rr");
}

TEST(icons_and_numerals_fit_the_panel) {
    begin();
    put("a", "num", "1 2");
    put("b", "num", "4 10");
    put("c", "icon", "6 1 ff");
    assert_string_equal(desk_text(), "▀▀█  ▶▶\n▃▃█•\n█  •\n█▃▃");
    begin_on("16-SD-13GINK", NULL);
    put("a", "num", "1 2");
    put("b", "num", "4 10");
    assert_string_equal(desk_text(), "2  :");
}

static void assert_glass_rows(const char *const *rows, int count) {
    struct glass glass;
    char row[GLASS_ROW_SIZE];
    pass_ticks(16);
    engine_glass(desk->engine, 0, &glass);
    assert_int_equal(glass.rows, count);
    for (int i = 0; i < count; i++) {
        glass_row(&glass, i, row);
        assert_string_equal(row, rows[i]);
    }
}

static void put_one_of_each(const char *panel) {
    begin_on(panel, NULL);
    put("a", "num", "1 2");
    put("b", "num", "4 10");
    put("c", "icon", "6 1 pause");
    put("d", "icon", "9 1 stop");
    put("e", "hbar", "6 2 12");
    put("f", "vbar", "12 2 10");
    put("g", "string", "14 1 Köln");
}

TEST(with_no_slots_numerals_icons_and_bars_are_plain_characters) {
    put_one_of_each("BA63,size=20x4");
    assert_glass_rows((const char *[]){" _   || [] ▄ Köln   ", " _|. ██▌   █        ", "|  .                ",
                                       "|_                  "},
                      4);
    put_one_of_each("CD5220");
    assert_glass_rows((const char *[]){" 2 : || [] ▄ Köln   ", "     ██▌   █        "}, 2);
}

TEST(what_is_at_zero_is_hidden) {
    begin();
    put("a", "hbar", "0 0 50");
    put("b", "vbar", "1 0 50");
    put("c", "icon", "0 1 FF");
    put("d", "num", "0 8");
    put("e", "scroller", "0 0 5 1 m 1 {long enough to move}");
    assert_string_equal(desk_text(), "");
    assert_int_equal(redraws_in(100), 0);
}

TEST(bars_icons_numerals_and_accents_share_the_slots) {
    begin();
    put("a", "num", "1 7");
    put("b", "hbar", "5 1 7");
    put("c", "icon", "5 2 HEART_FILLED");
    put("d", "string", "5 3 Łódź");
    pass_ticks(16);
    struct glass glass;
    char row[GLASS_ROW_SIZE];
    engine_glass(desk->engine, 0, &glass);
    static const char *const rows[] = {"▀▀█ █▍", "  █ ♥", "  █ Łódź"};
    for (int i = 0; i < LENGTH(rows); i++) {
        glass_row(&glass, i, row);
        assert_contains(row, rows[i]);
    }
}

TEST(scrollers_move_as_their_direction_and_speed_say) {
    static const char *const cases[][2] = {
        {"1 1 3 1 h 1 abcde", "abc|bcd|cde|cde|bcd|abc|abc"},  {"1 1 3 1 h 3 abcde", "abc|abc|abc|bcd|bcd|bcd|cde"},
        {"1 1 3 1 h -9 abcde", "abc|cde|abc|cde|abc|cde|abc"}, {"1 1 4 1 m 1 abcde", "  ab| abc|abcd|bcde|cde|de|e  a"},
        {"1 1 2 1 v 1 abcde", "ab|cd|e|e|cd|ab|ab"},           {"1 1 3 1 m 0 abcde", " ab| ab| ab| ab| ab| ab| ab"}};
    for (int i = 0; i < LENGTH(cases); i++) {
        begin();
        put("w", "scroller", cases[i][0]);
        assert_string_equal(film(7), cases[i][1]);
    }
}

TEST(setting_a_widget_again_does_not_restart_it) {
    begin();
    put("w", "scroller", "1 1 3 1 h 1 abcde");
    pass_ticks(2);
    accepted(caller, "widget_set s w 1 1 3 1 h 1 ABCDE");
    assert_string_equal(desk_text(), "CDE");
}

TEST(a_long_title_rests_at_its_ends_without_waking) {
    begin();
    put("t", "title", "0123456789abcdef");
    assert_string_equal(film(3), "██ 0123456789abcd ██|██ 123456789abcde ██|██ 23456789abcdef ██");
    assert_int_equal(redraws_in(32), 4);
}

TEST(frames_move_clip_and_lend_their_origin) {
    begin();
    put("f", "frame", "3 1 6 2 4 3 v 1");
    put("a", "string -in f", "1 1 {cut here}");
    put("b", "string -in f", "1 3 low");
    put("c", "icon -in f", "4 2 PLAY");
    assert_string_equal(film(3), "  cut\n     ▶|\n  low▶|  cut\n     ▶");
    accepted(caller, "widget_del s a\nwidget_del s b");
    put("d", "scroller -in f", "2 1 4 1 h 1 in");
    assert_string_equal(desk_text(), "   in\n     ▶");
    assert_int_equal(redraws_in(100), 0);
}

TEST(a_tall_screen_moves_up) {
    begin();
    put("w", "string", "1 4 x");
    accepted(caller, "screen_set s -hgt 5 -duration 10");
    assert_string_equal(film(5), "\n\n\nx|\n\n\nx|\n\nx|\n\nx|\n\n\nx");
}

TEST(the_heart_and_the_cursor_show_only_when_asked_for) {
    begin_on("8-MD-06INKM", NULL);
    accepted(caller, "screen_set s -heartbeat open");
    assert_string_equal(film(2), "|");
    accepted(caller, "screen_set s -heartbeat on -cursor under -cursor_x 2");
    assert_string_equal(film(4), "       ♥| _     ♥| _     ♥|       -");
}

TEST(the_backlight_is_two_levels_and_the_client_beats_the_screen) {
    begin();
    accepted(caller, "screen_set s -backlight off");
    assert_int_equal(desk_frame()->brightness, 20);
    accepted(caller, "screen_set s -backlight toggle");
    assert_int_equal(desk_frame()->brightness, 100);
    accepted(caller, "screen_set s -backlight off\nbacklight on\nbacklight blink");
    int dim = 0;
    for (int tick = 0; tick < 16; tick++, pass_ticks(1))
        dim += desk_frame()->brightness < 100;
    assert_int_equal(dim, 2);
    accepted(caller, "backlight flash");
    assert_int_equal(redraws_in(16), 4);
}

TEST(a_screen_is_as_dim_as_the_scene_beneath_it) {
    begin_on("20S401DA1", "require('vfd').set('power.state', 'standby') return require 'vfd.scenes.stb'");
    put("a", "string", "1 1 client");
    assert_string_equal(desk_text(), "client");
    assert_int_equal(desk_frame()->brightness, 25);
    accepted(caller, "screen_set s -backlight off");
    assert_int_equal(desk_frame()->brightness, 5);
}

TEST(the_scene_beneath_a_screen_is_not_idle) {
    begin_on("20S401DA1", "require('vfd').set('idle.after', 1) return require 'vfd.scenes.stb'");
    for (int second = 0; second < 3; second++, pass_ticks(8))
        assert_int_equal(desk_frame()->brightness, 100);
    hang_up(caller);
    for (int second = 0; second < 3; second++, pass_ticks(8))
        desk_frame();
    assert_int_equal(desk_frame()->brightness, 25);
}

static int brightness_after(int ticks) {
    pass_ticks(ticks);
    return desk_frame()->brightness;
}

TEST(a_clients_changes_do_not_run_the_scene_beneath) {
    begin_on("20S401DA1", "local runs = 0\n"
                          "local function level() runs = runs + 1 return runs < 10 and 90 or 50 end\n"
                          "return require('vfd.ui').dim { level = level }");
    put("a", "string", "1 1 client");
    for (int i = 0; i < 20; i++) {
        accepted(caller, format("widget_set s a 1 1 %d", i));
        assert_string_equal(desk_text(), format("%d", i));
    }
    assert_int_equal(brightness_after(1), 90);
}

TEST(a_screen_is_dimmed_anew_for_a_variable_a_key_the_time_and_the_date) {
    begin_on("20S401DA1", "local vfd, level = require 'vfd', 90\n"
                          "vfd.after(1000, function() level = 80 end)\n"
                          "return require('vfd.ui').dim { level = function(state, time)\n"
                          "  if time:date '%Y' == '1999' then return 19 end\n"
                          "  return state.level or time:before(20000) and level or 20 end }");
    put("a", "string", "1 1 client");
    assert_int_equal(brightness_after(1), 90);
    assert_int_equal(brightness_after(8), 80);
    pass_ticks(20 * 8);
    assert_int_equal(engine_frame(desk->engine, 0)->brightness, 20);

    desk_frame(); /* This frame reads no key, so only the kept answer can call for the next. */
    json_t *level = json_integer(50);
    assert_true(state_set(engine_state(desk->engine), "level", level, &(struct error){0}));
    json_decref(level);
    pass_ticks(1);
    assert_int_equal(engine_frame(desk->engine, 0)->brightness, 50);

    loop_set_wall(desk->loop, 930000000 * SECOND, false);
    assert_int_equal(brightness_after(1), 19);
}

TEST(a_still_screen_books_no_timer) {
    begin();
    put("t", "title", "Still");
    put("w", "scroller", "1 2 20 2 m 1 fits");
    accepted(caller, "screen_add behind\nscreen_set behind -priority background -heartbeat on");
    int before = desk->redraws;
    accepted(caller, "widget_add behind w string\nwidget_set behind w 1 1 unseen");
    assert_int_equal(redraws_in(10000) + desk->redraws, before);
}

TEST(a_notification_covers_a_screen_and_stills_it) {
    begin();
    put("w", "scroller", "1 1 3 1 h 1 abcde");
    json_t *notification = json_pack("{ss si}", "text", "news", "duration", 10000);
    assert_true(state_notify(engine_state(desk->engine), notification, &(struct error){0}));
    json_decref(notification);
    assert_contains(desk_text(), "news");
    assert_in_range(redraws_in(79), 0, 1);
    assert_in_range(redraws_in(12), 6, 12);
}

TEST(a_scene_can_place_the_screen) {
    begin_on("20S401DA1", "local ui = require 'vfd.ui'\n"
                          "return ui.column { ui.text { text = 'top', height = 1 },\n"
                          "                   ui.overlay { ui.text { text = 'idle' }, ui.lcdproc {} } }");
    put("a", "string", "1 1 first");
    put("b", "string", "1 4 {cut off}");
    assert_string_equal(desk_text(), "top\nfirst");
    assert_int_equal(redraws_in(100), 0);
    hang_up(caller);
    assert_string_equal(desk_text(), "top\nidle");
}

TEST(the_font_of_the_scene_applies) {
    begin_on("20S401DA1", "require('vfd').font('x\\n' .. ('#....\\n'):rep(7))\n"
                          "return require('vfd.ui').text {}");
    put("a", "string", "1 1 axa");
    assert_string_equal(desk_text(), "a▏a");
}

RUN_TESTS(CASE(text_is_utf8_or_else_latin1), CASE(bars_are_measured_in_pixels), CASE(icons_and_numerals_fit_the_panel),
          CASE(with_no_slots_numerals_icons_and_bars_are_plain_characters), CASE(what_is_at_zero_is_hidden),
          CASE(bars_icons_numerals_and_accents_share_the_slots), CASE(scrollers_move_as_their_direction_and_speed_say),
          CASE(setting_a_widget_again_does_not_restart_it), CASE(a_long_title_rests_at_its_ends_without_waking),
          CASE(frames_move_clip_and_lend_their_origin), CASE(a_tall_screen_moves_up),
          CASE(the_heart_and_the_cursor_show_only_when_asked_for),
          CASE(the_backlight_is_two_levels_and_the_client_beats_the_screen),
          CASE(a_screen_is_as_dim_as_the_scene_beneath_it), CASE(the_scene_beneath_a_screen_is_not_idle),
          CASE(a_clients_changes_do_not_run_the_scene_beneath),
          CASE(a_screen_is_dimmed_anew_for_a_variable_a_key_the_time_and_the_date), CASE(a_still_screen_books_no_timer),
          CASE(a_notification_covers_a_screen_and_stills_it), CASE(a_scene_can_place_the_screen),
          CASE(the_font_of_the_scene_applies))
