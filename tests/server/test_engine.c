/* Time and reloading, on the virtual clock. */

#include <malloc.h>
#include <unistd.h>

#include "support/rig.h"
#include "support/stage.h"

#define HEAD "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
#define HOUR (3600 * SECOND)

static struct stage *stage;

static void open_scene(const char *lua, const char *panel) {
    write_file("scene.lua", format(HEAD "%s", lua));
    stage = stage_open("scene.lua", panel, NULL);
}

static bool reload(const char *lua) {
    if (lua)
        write_file("scene.lua", format(HEAD "%s", lua));
    bool reloaded = engine_reload(stage->engine, &(struct error){0});
    stage_run(stage, 0);
    return reloaded;
}

static char *row_after(int64_t duration) {
    stage_run(stage, duration);
    return stage_row(stage);
}

TEST(a_still_scene_has_no_timer_at_all) {
    stage = stage_open("stb", "16-SD-13GINK,refresh=off", "channel.name=Arte", NULL);
    stage_run(stage, HOUR); /* It has dimmed by then. */
    loop_advance(stage->loop, 1000 * HOUR);
    assert_int_equal(loop_now(stage->loop), 1000 * HOUR);
    stage_close(stage);
}

TEST(when_the_date_steps_the_clock_follows_at_once_and_nothing_else_moves) {
    open_scene(
        "vfd.after(1100, function() vfd.set('x', '!') end)\n"
        "return ui.row { ui.clock {}, ui.scroller { text = 'abcdefghi' }, ui.text { text = ui.bind 'x', width = 1 } }",
        "12SS42DA1");
    stage_run(stage, 500 * MILLISECOND);
    loop_set_wall(stage->loop, loop_wall(stage->loop) + HOUR, false);
    assert_string_equal(row_after(0), "13:00abcdef ");
    loop_set_wall(stage->loop, loop_wall(stage->loop) - 2 * HOUR, false);
    assert_string_equal(row_after(0), "11:00abcdef ");
    assert_string_equal(row_after(500 * MILLISECOND), "11:00bcdefg ");
    assert_string_equal(row_after(100 * MILLISECOND), "11:00bcdefg!");
    assert_memory_equal(row_after(59 * SECOND), "11:01", 5);
    loop_set_wall(stage->loop, 0, false);
    assert_memory_equal(row_after(0), "--:--", 5);
    stage_close(stage);
}

TEST(a_day_of_standby_wears_the_cells_evenly) {
    for (int model = 0; model < model_count(); model++) {
        stage = stage_open("stb", model_name(model), "power.state=standby", NULL);
        int lit[CELLS_MAX] = {0}, least = INT32_MAX, most = 0;
        const struct panel *panel = load_panel(model_name(model));
        bool can_dim = panel->highest_level > panel->lowest_level;
        struct glass glass;
        for (int minute = 0; minute < 24 * 60; minute++) {
            engine_glass(stage->engine, 0, &glass);
            assert_in_range(glass.brightness, 1, can_dim ? 60 : 100); /* the 12SS42DA1 goes no lower than half */
            for (int i = 0; i < glass.cols * glass.rows; i++)
                lit[i] += glass.cells[i].shape != 0;
            stage_run(stage, 60 * SECOND);
        }
        for (int i = 0; i < glass.cols * glass.rows; i++) {
            least = MIN(least, lit[i]);
            most = MAX(most, lit[i]);
        }
        /* Five cells cannot tile six, eight or twelve, so twice is the best possible there. */
        if (most * 10 > least * 25)
            FAIL("%s: cells were lit from %d to %d minutes", model_name(model), least, most);
        stage_close(stage);
    }
}

TEST(a_reload_keeps_state_a_scrollers_place_the_page_and_a_notification) {
    const char *scene =
        "return ui.row { %s ui.pages { every = 1100, ui.text { text = 'A' }, ui.text { text = 'B' } },\n"
        "ui.scroller { text = ui.bind 't', width = 4 } }";
    open_scene(format(scene, ""), "HCA-06S101T");
    stage_set(stage, "t=abcdefghij");
    assert_string_equal(row_after(1200 * MILLISECOND), "Bcdef ");
    assert_true(reload(format(scene, "ui.text { text = '>' },")));
    assert_string_equal(stage_row(stage), ">Bcdef");
    assert_string_equal(row_after(100 * MILLISECOND), ">Bdefg");

    json_t *note = json_pack("{ss si}", "text", "notice", "duration", 1000);
    assert_true(state_notify(engine_state(stage->engine), note, &(struct error){0}));
    json_decref(note);
    stage_run(stage, 900 * MILLISECOND);
    assert_true(reload(NULL));
    assert_string_equal(stage_row(stage), "notice");
    assert_memory_equal(row_after(100 * MILLISECOND), ">", 1);
    stage_close(stage);
}

#define KEEPER                                                                                                         \
    "local keeper = { props = { mark = '' }, memory = { marks = {} } }\n"                                              \
    "function keeper:fit() return 3, 1 end\n"                                                                          \
    "function keeper:draw(canvas)\n"                                                                                   \
    "  local marks = self.memory.marks\n"                                                                              \
    "  if marks[#marks] ~= self.mark then marks[#marks + 1] = self.mark end\n"                                         \
    "  self.memory.self, self.memory.fn = self.memory, print\n"                                                        \
    "  canvas:text(1, 1, table.concat(marks))\n"                                                                       \
    "end\n"                                                                                                            \
    "return keeper"

TEST(a_widget_is_matched_by_its_place_among_its_kind_unless_it_has_an_id) {
    write_file("widgets/keeper.lua", KEEPER);
    open_scene(
        "return ui.row { ui.keeper { mark = 'a' }, ui.keeper { mark = 'b' }, ui.keeper { mark = 'c', id = 'x' } }",
        "12SS42DA1");
    assert_true(reload("return ui.row { ui.column { ui.keeper { mark = 'C', id = 'x' } }, ui.keeper { mark = 'A' },\n"
                       "ui.text { text = '|' }, ui.keeper { mark = 'B' } }"));
    assert_string_equal(stage_row(stage), "cC aA |bB   ");
    stage_close(stage);
}

TEST(a_hidden_widget_keeps_its_memory_through_reloads) {
    write_file("widgets/keeper.lua", KEEPER);
    open_scene("return ui.when { test = ui.bind 'hide', ui.spacer {}, ui.keeper { mark = ui.bind 'mark' } }",
               "HCA-06S101T");
    stage_set(stage, "mark=a");
    stage_run(stage, 0);
    stage_set(stage, "hide=true");
    assert_true(reload(NULL) && reload(NULL));
    stage_set(stage, "hide=false");
    stage_set(stage, "mark=b");
    assert_string_equal(row_after(0), "ab    ");
    stage_close(stage);
}

TEST(a_failed_reload_changes_nothing) {
    write_file("widgets/keeper.lua", KEEPER);
    open_scene("vfd.on('e', function() vfd.set('k', 'heard') end) vfd.set('k', 'old')\n"
               "return ui.row { ui.keeper { mark = 'a' }, ui.text { text = ui.bind 'k' } }",
               "12SS42DA1");
    const char *mischief = "vfd.set('k', 'new') vfd.emit 'e' vfd.notify 'hi' vfd.run { 'touch', 'ran' }\n";
    static const char *const faults[] = {
        "return ui.text {", "error 'no'", "while true do end",
        "return ui.row { ui.keeper { mark = 'z' }, ui.canvas { draw = function() error 'late' end } }"};
    uint64_t bytes = engine_panel_status(stage->engine, 0).bytes;
    for (int i = 0; i < LENGTH(faults); i++) {
        *stage->log = '\0';
        assert_false(reload(format("%s%s", mischief, faults[i])));
        assert_memory_equal(stage->log, "scene.lua:3: ", 13);
        assert_memory_equal(engine_scene_status(stage->engine).error, "scene.lua:3: ", 13);
        engine_redraw(stage->engine);
        assert_string_equal(row_after(SECOND), "a  old      ");
    }
    assert_int_equal(engine_panel_status(stage->engine, 0).bytes, bytes);
    assert_int_equal(run("test -e ran")->status, 1);
    assert_true(reload("return ui.spacer {}"));
    assert_null(engine_scene_status(stage->engine).error);
    stage_close(stage);
}

/* Sanitizers have their own allocator, and their own check for leaks. */
static size_t heap_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static int own_descriptors(void) {
    return descriptor_count(&(struct process){.pid = getpid()});
}

TEST(sixty_days_with_keys_reloads_and_unplugging_leave_memory_flat) {
    write_file("row.lua", "return { extends = '20S401DA1', rows = 1 }"); /* with no clock while it is on */
    struct rig *rig = rig_create("row.lua");
    rig_plug(rig);
    stage = stage_open("stb", "row.lua:by-id-link,refresh=1h", "show.settings=on", NULL);
    struct key_listener keys = engine_key_listener(stage->engine);
    loop_set_wall(stage->loop, (INT64_C(1) << 31) * SECOND - 30 * 24 * HOUR - 8 * SECOND, false); /* 03:14, into 2038 */
    size_t heap = 0;
    int descriptors = 0;
    for (int day = 0; day < 60; day++) {
        char setting[64];
        snprintf(setting, sizeof setting, "channel.name=Канал номер %d и его длинное имя", day);
        stage_set(stage, setting);
        for (int hour = 0; hour < 24; hour++) {
            stage_set(stage, hour % 12 == 11 ? "power.state=standby" : "power.state=on");
            keys.pressed(keys.data, "Menu", 0); /* The menu then closes by itself. */
            keys.turned(keys.data, hour);
            stage_run(stage, HOUR);
            rig_drain(rig);
        }
        rig_unplug(rig);
        stage_run(stage, SECOND);
        rig_plug(rig);
        assert_true(engine_reload(stage->engine, &(struct error){0}));
        stage_run(stage, 0);
        heap = day == 5 ? heap_in_use() : heap;
        descriptors = day == 5 ? own_descriptors() : descriptors;
    }
    assert_true(heap_in_use() < heap + (128 << 10));
    assert_int_equal(own_descriptors(), descriptors);
    assert_true(loop_now(stage->loop) / MILLISECOND > UINT32_MAX);
    stage_run(stage, SECOND);
    assert_contains(rig_read(rig), "03:15");
    assert_lacks(stage->log, "fault");
    assert_int_equal(engine_scene_status(stage->engine).error_count, 0);
    stage_close(stage);
    rig_unplug(rig);
}

#define WEIGH "vfd.on('weigh', function() collectgarbage() vfd.set(name .. '.kb', collectgarbage 'count') end) "

/* Lua's memory is not the C library's, so the scene and the feed weigh themselves. */
static double kilobytes_in_use(void) {
    struct state *state = engine_state(stage->engine);
    assert_true(state_emit(state, "weigh", json_null(), &(struct error){0}));
    stage_run(stage, 0);
    double scene = json_number_value(state_get(state, "scene.kb")),
           feed = json_number_value(state_get(state, "tuner.kb"));
    assert_true(scene > 0 && feed > 0);
    return scene + feed + (double)heap_in_use() / 1024;
}

TEST(ten_days_of_a_feed_keys_and_the_store_with_no_reload_leave_memory_flat) {
    write_file("tuner.lua",
               "local vfd, name, count = require 'vfd', ..., 0 " WEIGH
               "vfd.every(3600000, function() count = count + 1 vfd.set('channel.number', count) "
               "vfd.set('channel.name', (count % 2 == 0 and 'Вечерний канал ' or '午夜剧场 ') .. count) end)");
    write_file("scene.lua", HEAD "local name = 'scene' " WEIGH "vfd.feed './tuner.lua' vfd.set('show.settings', true) "
                                 "vfd.keep 'turns' vfd.on('Turn', function(steps) vfd.set('turns', steps) end) "
                                 "return require 'vfd.scenes.stb'");
    stage = stage_open_with_store("scene.lua", "12SS42DA1,refresh=1h", "store");
    struct key_listener keys = engine_key_listener(stage->engine);
    double kilobytes = 0;
    int descriptors = 0;
    for (int hour = 1; hour <= 10 * 24; hour++) {
        keys.turned(keys.data, hour);
        keys.pressed(keys.data, "Menu", 0);
        stage_run(stage, HOUR);
        kilobytes = hour == 48 ? kilobytes_in_use() : kilobytes;
        descriptors = hour == 48 ? own_descriptors() : descriptors;
    }
    assert_true(kilobytes_in_use() < kilobytes + 32);
    assert_true(own_descriptors() <= descriptors + 2); /* A save may be under way. */
    assert_contains(stage_row(stage), "240");
    assert_int_equal(engine_scene_status(stage->engine).error_count, 0);
    stage_close(stage);
    assert_contains(read_file("store"), "\"turns\": {\"value\": 240");
}

static bool draw_client_screen(void *data, struct compositor *compositor) {
    (void)data;
    if (compositor)
        compositor_fill(compositor, (struct glyph){.character = 'c'});
    return true;
}

TEST(a_broken_scene_is_refused_whatever_covers_it) {
    const char *broken = "return ui.canvas { draw = function() error 'broken' end }";
    open_scene("vfd.notify { text = 'note', duration = 1000 } return ui.text { text = 'good' }", "HCA-06S101T");
    assert_contains(stage_row(stage), "note");
    assert_false(reload(broken));
    assert_false(engine_switch(stage->engine, "scene.lua", SCENE_ANY, &(struct error){0}));
    assert_string_equal(row_after(2 * SECOND), "good  ");

    engine_set_client_screen(stage->engine, draw_client_screen, NULL);
    engine_redraw(stage->engine);
    assert_string_equal(row_after(0), "cccccc");
    assert_false(reload(broken));
    assert_true(reload("return ui.text { text = 'better' }"));
    assert_string_equal(row_after(0), "cccccc");
    engine_set_client_screen(stage->engine, NULL, NULL);
    engine_redraw(stage->engine);
    assert_string_equal(row_after(0), "better");
    stage_close(stage);
}

TEST(the_status_has_the_last_error_even_if_that_was_logged_before) {
    open_scene("local function a() error 'A' end\nlocal function b() error 'B' end\n"
               "vfd.after(10, a) vfd.after(20, b) vfd.after(30, a) return ui.spacer {}",
               "HCA-06S101T");
    stage_run(stage, 25 * MILLISECOND);
    assert_contains(engine_scene_status(stage->engine).error, ": B\n");
    stage_run(stage, 10 * MILLISECOND);
    assert_contains(engine_scene_status(stage->engine).error, ": A\n");
    assert_int_equal(count_of(stage->log, ": A\n"), 1);
    stage_close(stage);
}

TEST(a_press_is_an_event_with_no_value_and_a_repeat_or_a_turn_has_a_number) {
    open_scene("for _, name in ipairs { 'Up', 'Turn' } do\n"
               "  vfd.on(name, function(value) vfd.set('x', name .. (value or '')) end)\n"
               "end\n"
               "return ui.text { text = ui.bind 'x' }",
               "HCA-06S101T");
    struct key_listener keys = engine_key_listener(stage->engine);
    keys.pressed(keys.data, "Up", 0);
    assert_string_equal(row_after(0), "Up    ");
    keys.pressed(keys.data, "Up", 3);
    assert_string_equal(row_after(0), "Up3   ");
    keys.turned(keys.data, -2);
    assert_string_equal(row_after(0), "Turn-2");
    stage_close(stage);
}

RUN_TESTS(CASE(a_press_is_an_event_with_no_value_and_a_repeat_or_a_turn_has_a_number),
          CASE(a_still_scene_has_no_timer_at_all),
          CASE(when_the_date_steps_the_clock_follows_at_once_and_nothing_else_moves),
          CASE(a_day_of_standby_wears_the_cells_evenly),
          CASE(a_reload_keeps_state_a_scrollers_place_the_page_and_a_notification),
          CASE(a_widget_is_matched_by_its_place_among_its_kind_unless_it_has_an_id),
          CASE(a_hidden_widget_keeps_its_memory_through_reloads), CASE(a_failed_reload_changes_nothing),
          CASE(sixty_days_with_keys_reloads_and_unplugging_leave_memory_flat),
          CASE(ten_days_of_a_feed_keys_and_the_store_with_no_reload_leave_memory_flat),
          CASE(a_broken_scene_is_refused_whatever_covers_it),
          CASE(the_status_has_the_last_error_even_if_that_was_logged_before))
