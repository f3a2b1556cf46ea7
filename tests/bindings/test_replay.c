/* A frame in which only the moving widgets are run must be the frame that running them all would give.
 * SEED=N starts the random scenes from N. */
#include "support/process.h"

enum { SEEDS = 60 };

static int whole_frames;

static char *frames_of(const char *arguments) {
    struct process *vfdd = run("\"$vfdd\" render %s --at 2026-06-15T12:34:52 --format json", arguments);
    char *log = errors_of(vfdd);
    whole_frames = count_of(log, "whole\n");
    if (count_of(log, "\n") != whole_frames)
        FAIL("%s: %s", arguments, log);
    return output_of(vfdd);
}

static void assert_same_frames(const char *arguments, const char *played, const char *whole) {
    const char *line = played;
    for (size_t i = 0; played[i] || whole[i]; i++) {
        if (played[i] != whole[i])
            FAIL("%s:\nplayed: %.300s\nwhole:  %.300s", arguments, line, whole + (line - played));
        if (played[i] == '\n')
            line = played + i + 1;
    }
}

TEST(random_scenes_give_the_frames_of_a_whole_repaint) {
    static const char *const panels[] = {"12SS42DA1", "16-SD-13GINK", "20S401DA1", "HCS-12SS59T --panel HCA-06S101T"};
    const char *setting = getenv("SEED");
    int first = setting ? (int)strtol(setting, NULL, 10) : 0, drawn = 0, all = 0;
    for (int seed = first; seed < first + SEEDS; seed++) {
        char *arguments = format("\"$top/tests/bindings/random_scene.lua\" --set seed=%d --panel %s --for 12s "
                                 "--after 5s --emit 'from outside' --after 2s --set unread=1",
                                 seed, panels[seed % LENGTH(panels)]);
        char *played = frames_of(arguments);
        drawn += whole_frames;
        char *whole = frames_of(format("--set whole=true %s", arguments));
        all += whole_frames;
        assert_same_frames(arguments, played, whole);
    }
    assert_true(drawn < all * 2 / 3);
}

#define HEAD                                                                                                           \
    "local ui, vfd = require 'vfd.ui', require 'vfd' "                                                                 \
    "local witness = ui.canvas { draw = function() print 'whole' end } "                                               \
    "local title = ui.scroller { text = ('a long title '):rep(9), step = 100, rest = 100 } "

/* Each has a hundred frames. */
TEST(a_scene_of_any_make_is_spared_the_widgets_that_stand_still) {
    static const char *const scenes[] = {
        "return ui.row { title, witness }",
        "local offset = 3 return ui.row { witness, ui.canvas { draw = function(c, t) c:text(1, 1, t:step(100) + "
        "offset) end } }",
        "return ui.row { title, ui.clock { format = '%S' }, witness }",
        "local big = {} for i = 1, 3000 do big[i] = 'channel number ' .. i .. ' has a long name' end "
        "return ui.row { witness, ui.scroller { text = function() return big[7] end, step = 100, rest = 100 } }",
        "return ui.row { title, witness, vfd.widget('fresh', { draw = function(self) self.list = { 1 } end }) {} }",
        "return ui.pages { every = 60000, ui.dim { ui.row { title, witness } }, ui.clock {} }",
        "return ui.overlay { ui.clock {}, ui.popup { on = true, ui.row { title, witness } } }",
        "vfd.set('channel.name', ('Вечерний выпуск '):rep(9)) return ui.stack { require 'vfd.scenes.stb', witness }",
    };
    for (int i = 0; i < LENGTH(scenes); i++) {
        write_file("scene.lua", format(HEAD "%s", scenes[i]));
        assert_true(count_of(frames_of("scene.lua --panel 12SS42DA1 --panel 20S401DA1 --for 10s"), "\n") > 100);
        if (whole_frames > 16)
            FAIL("%d whole frames for: %s", whole_frames, scenes[i]);
    }
}

TEST(what_a_moving_widget_does_to_the_others_is_noticed) {
    static const char *const trees[] = {
        /* It covers a stack, and uncovers it. */
        "ui.stack { ui.text { text = 'beneath' }, "
        "ui.canvas { draw = function(c, t) if t:step(100) < 9 then c:fill '#' end end } }",
        /* It reads a variable that is set only while its parent draws. */
        "ui.canvas { draw = function(c) x = 7 c:draw(reader) x = 0 end }",
        /* One of its properties changes after more than a second. */
        "ui.scroller { step = 100, rest = 100, text = function(_, t) return (t:before(2500) and 'ab' or 'cd'):rep(20) "
        "end }",
        /* A still widget goes on changing a variable, or its own memory. */
        "ui.row { title, ui.text { text = function() x = math.min(x + 1, 9) return x end } }",
        "ui.row { title, vfd.widget('ease', { memory = { n = 0 }, draw = function(self, c) "
        "self.memory.n = math.min(self.memory.n + 1, 9) c:text(1, 1, self.memory.n) end }) {} }",
        /* A still widget shows more of the time than it has asked a frame for. */
        "ui.row { title, ui.text { text = function(_, t) return t:seconds(60) % 60 end } }",
        /* Two widgets share a module that they fetch while they draw. */
        "ui.stack { ui.text { text = function() return require('shared').n end }, "
        "ui.canvas { draw = function(_, t) require('shared').n = t:step(200) end } }",
        /* A size changes with the time. */
        "ui.row { ui.text { text = function(_, t) return ('#'):rep(t:step(700) % 3) end }, title }",
        /* It hides a child, which must stand still meanwhile. */
        "ui.row { ui.when { title, width = 6, test = function(_, t) return t:step(100) // 9 % 2 == 0 end } }",
        /* It shows a shape that takes a slot from a text. */
        "ui.row { ui.text { text = 'бвгджзий' }, "
        "ui.canvas { draw = function(c, t) if t:step(100) > 9 then c:glyph(1, 1, mark) end end } }",
    };
    write_file("shared.lua", "return {}");
    for (int i = 0; i < LENGTH(trees); i++) {
        write_file("scene.lua",
                   format(HEAD
                          "x = 0 local reader = ui.canvas { draw = function(c, t) c:text(1, 1, x + t:step(100)) end } "
                          "local mark = vfd.glyph { priority = 70, table.unpack(vfd.art '&') } "
                          "local spoil = coroutine.wrap(function() while true do coroutine.yield() end end) "
                          "return ui.stack { %s, ui.canvas { visible = ui.bind 'whole', draw = spoil } }",
                          trees[i]));
        char *played = frames_of("scene.lua --panel 12SS42DA1 --for 4s");
        assert_same_frames(trees[i], played, frames_of("scene.lua --panel 12SS42DA1 --for 4s --set whole=1"));
    }
}

TEST(a_size_that_a_widget_has_put_in_its_memory_holds_from_the_next_frame) {
    write_file("scene.lua",
               HEAD "local growing = vfd.widget('growing', { memory = { width = 1 }, "
                    "fit = function(self) return self.memory.width, 1 end, "
                    "draw = function(self, c, t) self.memory.width = 1 + t:step(100) // 8 c:fill '#' end }) "
                    "return ui.row { growing {}, ui.text { text = 'end' } }");
    char *frames = frames_of("scene.lua --panel HCA-06S101T --for 1s");
    assert_int_equal(count_of(frames, "\n"), 2);
    assert_contains(frames, "\"ms\":900,\"panel\":0,\"model\":\"HCA-06S101T\",\"rows\":[\"##end \"]");
}

TEST(a_variable_that_a_later_widget_sets_does_not_go_stale) {
    write_file("scene.lua", HEAD "local seen = 0 return ui.row { ui.text { text = function() return seen end }, "
                                 "ui.canvas { draw = function(_, t) seen = t:step(100) // 8 end } }");
    assert_contains(frames_of("scene.lua --panel HCA-06S101T --for 900ms"), "\"1     \"");
}

TEST(a_frame_with_too_much_to_record_or_to_watch_is_drawn_whole) {
    static const char *const scenes[] = {
        "return ui.row { title, witness, ui.canvas { draw = function(c) for i = 1, 3000 do c:glyph(1, 1, 'x') end end "
        "} }",
        "local big = {} for i = 1, 20000 do big[i] = i end "
        "return ui.row { witness, ui.text { text = function(_, t) return big[1 + t:step(100)] end } }",
        "local chain for i = 1, 200 do chain = { chain } end "
        "return ui.stack { ui.canvas { draw = function(c, t) c:text(1, 1, #chain + t:step(100)) end }, witness }",
    };
    for (int i = 0; i < LENGTH(scenes); i++) {
        write_file("scene.lua", format(HEAD "%s", scenes[i]));
        assert_true(count_of(frames_of("scene.lua --panel 12SS42DA1 --for 2s"), "\n") > 15);
        assert_true(whole_frames > 20);
    }
}

RUN_TESTS(CASE(random_scenes_give_the_frames_of_a_whole_repaint),
          CASE(a_scene_of_any_make_is_spared_the_widgets_that_stand_still),
          CASE(what_a_moving_widget_does_to_the_others_is_noticed),
          CASE(a_size_that_a_widget_has_put_in_its_memory_holds_from_the_next_frame),
          CASE(a_variable_that_a_later_widget_sets_does_not_go_stale),
          CASE(a_frame_with_too_much_to_record_or_to_watch_is_drawn_whole))
