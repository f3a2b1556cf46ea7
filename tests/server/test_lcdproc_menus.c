#include "support/lcdproc.h"

static struct caller *caller;

/* Adds items to the client's menu, a line each, and opens that. */
static void begin_on(const char *panel, const char *items) {
    desk_open(panel, NULL, false);
    caller = greet();
    for (char *rest = format("%s", items), *item; (item = strsep(&rest, "\n"));)
        accepted(caller, format("menu_add_item %s", item));
    assert_string_equal(say(caller, "menu_goto {}"), "menuevent enter _client_menu_\nsuccess\n");
}

static void begin(const char *items) {
    begin_on("20S401DA1", items);
}

static char *events_of(const char *keys) {
    press(keys);
    return heard(caller);
}

TEST(a_menu_lists_its_items_and_follows_the_selection) {
    begin("{} m menu More\n{} h action Secret -is_hidden true\n{} c checkbox Check -value on\n"
          "{} r ring -text Ring -strings {one\ttwo} -value 1\n{} a action Last");
    assert_string_equal(desk_text(), "██ test ████████████\n▶More >\n Check             ■\n Ring            two");
    press("Up");
    assert_string_equal(desk_text(), "██ test ████████████\n Check             ■\n Ring            two\n▶Last");
    assert_string_equal(events_of("Escape"), "menuevent leave _client_menu_\n");
    assert_string_equal(desk_text(), "██ Menu ████████████\n▶test >");
    press("Escape");
    assert_string_equal(desk_text(), "scene");
    assert_string_equal(events_of("Menu Enter Enter"),
                        "menuevent enter _client_menu_\nmenuevent leave _client_menu_\nmenuevent enter m\n");
}

static char *text_after_turn(struct desk *desk, int steps) {
    lcd_press(desk->model, "Turn", steps);
    return desk_text();
}

TEST(a_knob_alone_opens_the_menu_and_leaves_it) {
    struct desk *desk = desk_open("16-SD-13GINK", NULL, false);
    caller = greet();
    accepted(caller, "screen_add s\nscreen_add t\nmenu_add_item {} h action Secret -is_hidden true\n"
                     "menu_add_item {} a action One\nmenu_add_item {} b action Two -menu_result quit");
    press("Enter Enter.long");
    assert_string_equal(desk_text(), "▶test >");
    press("Enter");
    assert_string_equal(text_after_turn(desk, 1), "▶Two");
    assert_string_equal(text_after_turn(desk, -5), "▶One");
    assert_string_equal(text_after_turn(desk, -5), "▶test >");
    text_after_turn(desk, -1);
    assert_string_equal(desk_value("lcdproc.screen"), "\"s\"");
    press("Enter Enter.long Enter Down Enter Enter.long");
    assert_string_not_equal(desk_value("lcdproc.screen"), "\"_menu_\"");
}

TEST(a_long_push_does_not_stop_the_rotation) {
    desk_open("16-SD-13GINK", NULL, false);
    caller = greet();
    accepted(caller, "screen_add s\nscreen_add t");
    press("Enter Enter.long");
    heard(caller);
    pass_ticks(100);
    assert_contains(heard(caller), "listen t");
}

TEST(a_number_is_a_repeat_only_while_its_key_may_still_be_down) {
    struct desk *desk = desk_open("16-SD-13GINK", NULL, false);
    caller = greet();
    accepted(caller, "menu_add_item {} a action One\nmenu_goto {}");
    assert_string_equal(events_of("Enter"), "menuevent select a\n");
    for (int repeats = 1; repeats < 30; repeats++) {
        pass_ticks(1);
        lcd_press(desk->model, "Enter", repeats);
    }
    assert_string_equal(heard(caller), "");
    pass_ticks(17);
    lcd_press(desk->model, "Enter", 1);
    lcd_press(desk->model, "Enter", 1);
    assert_string_equal(heard(caller), "menuevent select a\nmenuevent select a\n");
}

TEST(one_row_shows_the_selection) {
    begin_on("16-SD-13GINK", "{} a action One\n{} n numeric Two -value 7");
    press("Down");
    assert_string_equal(desk_text(), "▶Two");
    press("Enter");
    assert_string_equal(desk_text(), "7");
}

TEST(actions_lead_where_they_say) {
    begin("{} a action\n{} b action -next m\n{} m menu -prev _quit_\nm c action -menu_result close\n"
          "m d action -menu_result quit");
    assert_string_equal(events_of("Enter"), "menuevent select a\n");
    assert_contains(events_of("Down Enter"), "select b\nmenuevent leave _client_menu_\nmenuevent enter m\n");
    assert_contains(events_of("Enter"), "select c\nmenuevent leave m\nmenuevent enter _client_menu_\n");
    assert_contains(events_of("Enter Down Enter"), "select d\nmenuevent leave m\n");
    assert_string_equal(desk_text(), "scene");
    accepted(caller, "menu_goto m");
    assert_string_equal(events_of("Escape"), "menuevent leave m\n");
}

TEST(checkboxes_and_rings_turn_in_place) {
    begin("{} c checkbox -allow_gray true\n{} r ring -strings a\\tb\\tc\n{} e ring");
    assert_string_equal(events_of("Enter Enter Right"),
                        "menuevent update c on\nmenuevent update c gray\nmenuevent update c off\n");
    assert_string_equal(events_of("Down Left Enter Down Enter"),
                        "menuevent update r 2\nmenuevent update r 0\nmenuevent update e 0\n");
}

TEST(a_slider_reports_each_step) {
    begin("{} s slider Level -value 4 -maxvalue 10 -stepsize 4 -mintext 0 -maxtext 9");
    assert_contains(events_of("Enter Up Right Down"),
                    "enter s\nmenuevent plus s 8\nmenuevent plus s 10\nmenuevent minus s 6\n");
    assert_string_equal(desk_text(), "██ Level ███████████\n0██████████▊       9\n         6");
    assert_contains(events_of("Enter"), "leave s\n");
}

TEST(a_number_is_checked_before_it_is_confirmed) {
    begin("{} n numeric -minvalue -20 -maxvalue 5 -value 1");
    assert_lacks(events_of("Enter Enter Enter Up Up Enter Enter"), "update");
    assert_contains(desk_text(), "+11\nOut of range");
    assert_contains(events_of("Up Enter Enter Enter Enter"), "menuevent update n -11\nmenuevent leave n\n");
    assert_lacks(events_of("Enter Up Escape"), "update");
}

TEST(an_edit_goes_on_until_the_client_sets_the_value) {
    begin("{} n numeric -value 1");
    press("Enter Up");
    accepted(caller, "menu_set_item {} n -text New");
    assert_string_equal(desk_text(), "██ New █████████████\n2");
    accepted(caller, "menu_set_item {} n -value 50");
    assert_contains(desk_text(), "\n50");
}

TEST(text_is_edited_within_its_alphabet_and_length) {
    begin("{} t alpha -minlength 1 -maxlength 2 -password_char * -allowed_extra {A\xE9}");
    press("Enter Enter");
    assert_contains(desk_text(), "Too short");
    press("Up Up Enter Down Enter Up");
    assert_contains(desk_text(), "\n**");
    assert_contains(events_of("Enter"), "menuevent update t B\xE9\n");
}

TEST(addresses_are_edited_digit_by_digit) {
    begin("{} i ip -value 192.0.2.1\n{} j ip -v6 true -value 2001:db8::1");
    press("Enter");
    assert_contains(desk_text(), "192.000.002.001");
    press("Up");
    for (int i = 0; i < 12; i++)
        press("Enter");
    assert_contains(desk_text(), "Invalid address");
    press("Down");
    for (int i = 0; i < 20; i++)
        press("Right");
    assert_contains(events_of("Up Enter"), "update i 192.0.2.2\n");
    press("Down Enter");
    for (int i = 0; i < 31; i++)
        press("Enter");
    assert_contains(events_of("Down Down Enter"), "update j 2001:db8::f\n");
}

TEST(deleting_the_open_page_goes_back) {
    begin("{} m menu\nm n menu\nn s slider\n{} other menu Other");
    assert_contains(say(caller, "menu_del_item other s"), "huh?");
    assert_contains(accepted(caller, "menu_set_main n\nmenu_goto s\nmenu_del_item {} m"), "enter _client_menu_");
    assert_contains(desk_text(), "▶Other");
    accepted(caller, "menu_del_item {} other");
    assert_string_equal(desk_text(), "scene");
    assert_contains(say(caller, "menu_goto {}"), "huh?");
}

TEST(a_menu_ends_with_its_client) {
    begin("{} m menu Mine");
    struct caller *other = greet();
    accepted(other, "client_set name other\nmenu_add_item {} m action\nscreen_add s");
    hang_up(caller);
    assert_string_equal(desk_text(), "██ Menu ████████████\n▶other >");
    assert_string_equal(say(other, "menu_goto _quit_"), "success\nlisten s\n");
}

TEST(a_client_can_choose_what_the_menu_key_opens) {
    begin("{} m menu");
    accepted(caller, "menu_goto _quit_\nmenu_set_main m");
    assert_string_equal(events_of("Escape Escape"), "menuevent enter m\nmenuevent leave m\n");
    accepted(caller, "menu_set_main _main_");
    assert_string_equal(events_of("Escape"), "");
}

TEST(a_wrong_option_gets_one_refusal) {
    begin("{} c checkbox");
    static const char *const wrong[] = {"-value maybe", "-strings a", "text x", "-is_hidden"};
    for (int i = 0; i < LENGTH(wrong); i++)
        assert_lacks(say(caller, format("menu_set_item {} c %s", wrong[i])), "success");
    assert_contains(say(caller, "menu_add_item c x action"), "not a menu");
    assert_contains(say(call(), "hello\nmenu_add_item {} x action"), "name");
}

RUN_TESTS(CASE(a_menu_lists_its_items_and_follows_the_selection), CASE(one_row_shows_the_selection),
          CASE(a_knob_alone_opens_the_menu_and_leaves_it), CASE(a_long_push_does_not_stop_the_rotation),
          CASE(a_number_is_a_repeat_only_while_its_key_may_still_be_down), CASE(actions_lead_where_they_say),
          CASE(checkboxes_and_rings_turn_in_place), CASE(a_slider_reports_each_step),
          CASE(a_number_is_checked_before_it_is_confirmed), CASE(an_edit_goes_on_until_the_client_sets_the_value),
          CASE(text_is_edited_within_its_alphabet_and_length), CASE(addresses_are_edited_digit_by_digit),
          CASE(deleting_the_open_page_goes_back), CASE(a_menu_ends_with_its_client),
          CASE(a_client_can_choose_what_the_menu_key_opens), CASE(a_wrong_option_gets_one_refusal))
