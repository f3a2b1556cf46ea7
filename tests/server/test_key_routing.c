/* Who gets a key: a client's claim, an open menu, the rest of the scene. And what a menu does over a reload. */
#include <unistd.h>

#include "support/lcdproc.h"
#include "support/stage.h"

#define HEAD "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
#define SWITCH(name) "{ label = '" name "', type = 'switch', key = '" name "' }, "
#define SCENE_WITH(entries) HEAD "return ui.overlay { ui.text { text = 'scene' }, ui.menu { " entries " } }"

static struct process *vfdd;
static struct rig *rig;

static void emit(const char *events) {
    shell("for event in %s; do \"$bin/vfdctl\" emit $(echo $event | tr = ' '); done", events);
}

/* The events that the scene's listeners and a feed's have heard since the last call. */
static char *heard_by_scene(void) {
    emit("tell");
    char *heard = shell("\"$bin/vfdctl\" get scene.heard");
    assert_string_equal(shell("\"$bin/vfdctl\" get feed.heard"), heard);
    return heard;
}

static int begin(void) {
    const char *listen = "local heard = ''\n"
                         "for name in ('Up Down Enter Enter.long Escape Menu Turn Mute'):gmatch '%S+' do\n"
                         "  vfd.on(name, function() heard = heard .. name .. ' ' end)\n"
                         "end\n"
                         "vfd.on('tell', function() vfd.set(who .. '.heard', heard .. '.') heard = '' end)\n";
    write_file("feed.lua", format("local vfd, who = require 'vfd', 'feed'\n%s", listen));
    write_file("scene.lua",
               format("local vfd, who = require 'vfd', 'scene'\n%s%s", listen, SCENE_WITH(SWITCH("A") SWITCH("B"))));
    int port = free_port();
    rig = start_lcdproc(port, "--feed feed.lua", &vfdd);
    int fd = dial_port(port);
    converse(fd, "hello\nclient_set -name test");
    return fd;
}

TEST(a_claim_comes_first_then_an_open_menu_then_the_scene_and_hosts_hear_all) {
    int fd = begin();
    struct process *watcher = start("\"$bin/vfdctl\" watch events");
    AWAIT((emit("ping"), strstr(output_of(watcher), "ping")));
    converse(fd, "client_add_key -exclusively Up");
    emit("Up Down Menu Up Down Mute");
    await_glass(rig, "▶B ");
    assert_int_equal(count_of(converse(fd, ""), "key Up\n"), 2);
    assert_string_equal(heard_by_scene(), "Down Mute .\n");
    await_output(watcher, "tell");
    assert_int_equal(count_of(output_of(watcher), "Up"), 2);
    assert_int_equal(count_of(output_of(watcher), "Down"), 2);
    assert_contains(output_of(watcher), "Menu");
}

TEST(the_long_press_of_a_claimed_key_opens_no_menu) {
    int fd = begin();
    converse(fd, "client_add_key -exclusively Enter");
    emit("Enter Enter=1 Enter.long Down");
    assert_string_equal(converse(fd, ""), "key Enter\nkey Enter\n");
    assert_string_equal(heard_by_scene(), "Down .\n");
}

TEST(an_open_menu_shows_over_a_clients_screen_and_its_escape_opens_no_other) {
    int fd = begin();
    converse(fd, "screen_add s\nwidget_add s w string\nwidget_set s w 1 1 client\nmenu_add_item {} a action Job");
    await_glass(rig, "client");
    emit("Menu");
    await_glass(rig, "▶A ");
    emit("Escape Escape=1 Escape=2");
    await_glass(rig, "client");
    assert_string_equal(shell("\"$bin/vfdctl\" get lcdproc.screen"), "s\n");
}

TEST(lcdprocs_open_menu_takes_its_keys_and_a_knob_and_a_held_enter_chooses_once) {
    int fd = begin();
    converse(fd, "menu_add_item {} a action One\nmenu_add_item {} b action Two\nmenu_add_item {} c action Three\n"
                 "menu_add_item {} s slider Level -minvalue 0 -maxvalue 100");
    emit("Menu");
    await_glass(rig, "▶A ");
    converse(fd, "menu_goto a");
    await_glass(rig, "▶One");
    emit("Turn=2 Up=1 Enter Enter=1 Enter.long Mute");
    assert_string_equal(converse(fd, ""), "menuevent select b\n");
    assert_string_equal(heard_by_scene(), "Mute .\n");
    emit("Turn=2 Enter Turn=1000");
    assert_int_equal(count_of(converse(fd, ""), "menuevent plus s"), 32);
    assert_lacks(shell("\"$bin/vfdctl\" get"), "ui.menu");
}

TEST(a_program_that_gives_each_press_a_number_still_works_lcdprocs_menu) {
    int fd = begin();
    converse(fd, "menu_add_item {} a action One\nmenu_set_main {}");
    emit("Escape=1 Enter=1 Enter=1");
    assert_int_equal(count_of(converse(fd, ""), "menuevent select a\n"), 2);
}

static char *row_after(struct stage *stage, const char *events) {
    struct key_listener keys = engine_key_listener(stage->engine);
    for (char *rest = format("%s", events), *event; (event = strsep(&rest, " ")) && *event;)
        keys.pressed(keys.data, event, 0);
    stage_run(stage, 10 * MILLISECOND);
    return stage_row(stage);
}

static char *row_after_reload(struct stage *stage, const char *scene) {
    write_file("scene.lua", scene);
    assert_true(engine_reload(stage->engine, &(struct error){0}));
    return row_after(stage, "");
}

#define SUBMENU(entries) "{ label = 'Sub', type = 'submenu', " entries " }, "
#define TIME "{ label = 'T', type = 'time', key = 'time', default = '07:00' }, "

TEST(a_menu_keeps_its_place_and_its_edit_across_a_reload_that_moves_the_entry) {
    write_file("scene.lua", SCENE_WITH(SUBMENU(SWITCH("A") TIME)));
    struct stage *stage = stage_open("scene.lua", "12SS42DA1", NULL);
    assert_string_equal(row_after(stage, "Menu Enter Down Enter Up Enter"), "T    08:[00]");
    assert_string_equal(row_after_reload(stage, SCENE_WITH(SWITCH("New") SUBMENU(SWITCH("B") SWITCH("A") TIME))),
                        "T    08:[00]");
    assert_string_equal(row_after(stage, "Up Enter"), "T      08:01");
    assert_string_equal(row_after_reload(stage, SCENE_WITH(SUBMENU(SWITCH("B")))), "B        Off");
    stage_run(stage, 20 * SECOND);
    assert_string_equal(stage_row(stage), "scene       ");
    assert_int_equal(engine_scene_status(stage->engine).error_count, 0);
    stage_close(stage);
}

TEST(a_menu_that_is_gone_is_closed) {
    static const char *const others[] = {HEAD "return ui.text { text = 'scene' }", SCENE_WITH("id = 'other'")};
    for (int i = 0; i < LENGTH(others); i++) {
        write_file("scene.lua", SCENE_WITH(SWITCH("A")));
        struct stage *stage = stage_open("scene.lua", "12SS42DA1", NULL);
        assert_string_equal(row_after(stage, "Menu"), "A        Off");
        assert_string_equal(row_after_reload(stage, others[i]), "scene       ");
        assert_null(state_get(engine_state(stage->engine), "ui.menu"));
        stage_close(stage);
    }
}

TEST(the_stock_scenes_load_no_menu_until_it_is_turned_on) {
    shell("mkdir stock; cp -r \"$top/widgets\" \"$top/scripts\" stock; sed -i '1i print \"menu loaded\"' "
          "stock/widgets/menu.lua");
    const char *check = "VFDD_STOCK_DIR=stock \"$vfdd\" check --emit Menu";
    assert_string_equal(shell("%s stb 2>&1; %s clock 2>&1", check, check), "");
    assert_contains(shell("%s stb --after 1s --set show.settings=on 2>&1", check), "menu loaded");
}

RUN_TESTS(CASE(a_claim_comes_first_then_an_open_menu_then_the_scene_and_hosts_hear_all),
          CASE(the_long_press_of_a_claimed_key_opens_no_menu),
          CASE(an_open_menu_shows_over_a_clients_screen_and_its_escape_opens_no_other),
          CASE(lcdprocs_open_menu_takes_its_keys_and_a_knob_and_a_held_enter_chooses_once),
          CASE(a_program_that_gives_each_press_a_number_still_works_lcdprocs_menu),
          CASE(a_menu_keeps_its_place_and_its_edit_across_a_reload_that_moves_the_entry),
          CASE(a_menu_that_is_gone_is_closed), CASE(the_stock_scenes_load_no_menu_until_it_is_turned_on))
