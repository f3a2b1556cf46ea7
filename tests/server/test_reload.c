/* Saving files under the running daemon. */
#include <signal.h>
#include <unistd.h>

#include "support/rig.h"

#define HEAD "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
#define SHOWING(text) "return require('vfd.ui').text { text = '" text "' }\n"
#define WIDGET(text) "return { draw = function(_, canvas) canvas:text(1, 1, '" text "') end }\n"

static struct process *vfdd;
static struct rig *rig;

static void serve(const char *arguments, const char *first) {
    rig = rig_start("20S401DA1", arguments, &vfdd);
    await_glass(rig, first);
}

static void save_by_rename(const char *path, const char *text) {
    write_file(format("%s.tmp", path), text);
    assert_int_equal(rename(format("%s.tmp", path), path), 0);
}

static int reloads(void) {
    return count_of(errors_of(vfdd), "reloaded ");
}

TEST(every_way_of_saving_reaches_the_glass_with_only_the_changed_cells) {
    write_file("my scènes/a.lua", SHOWING("save 0"));
    serve("'my scènes/a.lua'", "save 0");
    rig_take_hex(rig);
    write_file("my scènes/a.lua", SHOWING("save 1"));
    await_glass(rig, "save 1");
    save_by_rename("my scènes/a.lua", SHOWING("save 2"));
    await_glass(rig, "save 2");
    shell("sed -i s/2/3/ 'my scènes/a.lua'");
    await_glass(rig, "save 3");

    unlink("my scènes/a.lua");
    await_error(vfdd, "cannot read my scènes/a.lua");
    write_file("my scènes/a.lua", SHOWING("save 4"));
    await_glass(rig, "save 4");

    write_file("new/a.lua", SHOWING("save 5"));
    shell("mv 'my scènes' old; mv new 'my scènes'");
    await_glass(rig, "save 5");
    shell("rm -r 'my scènes'");
    AWAIT(count_of(errors_of(vfdd), "cannot read") > 1);
    write_file("my scènes/a.lua", SHOWING("save 6"));
    await_glass(rig, "save 6");
    assert_string_equal(rig_take_hex(rig), "08 31 08 32 08 33 08 34 08 35 08 36");
}

TEST(links_are_followed_and_can_be_turned) {
    write_file("v1/deep/real.lua", SHOWING("one"));
    write_file("v2/deep/real.lua", SHOWING("three"));
    shell("ln -s v1 current; mkdir etc; ln -s ../current/deep/real.lua etc/scene.lua");
    serve("etc/scene.lua", "one");
    save_by_rename("v1/deep/real.lua", SHOWING("two"));
    await_glass(rig, "two");
    shell("ln -sfn v2 current");
    await_glass(rig, "three");
    write_file("v2/deep/real.lua", SHOWING("four"));
    await_glass(rig, "four");
}

TEST(widgets_modules_and_fonts_are_watched_and_so_is_an_override_that_is_not_there_yet) {
    write_file(
        "scene.lua", HEAD
        "vfd.font 'font.txt' return ui.column { ui.text { text = require 'words' .. '漢' }, ui.bar {}, ui.own {} }");
    write_file("words.lua", "return 'module1'");
    write_file("font.txt", "");
    write_file("more/own.lua", WIDGET("widget1"));
    serve("scene.lua --widgets more", "module1Han");
    write_file("words.lua", "return 'module2'");
    await_glass(rig, "module2Han");
    write_file("font.txt", "漢\n#####\n#####\n#####\n#####\n#####\n#####\n#####\n");
    await_glass(rig, "module2█");
    write_file("more/own.lua", WIDGET("widget2"));
    await_glass(rig, "widget2");
    write_file("widgets/bar.lua", WIDGET("my bar"));
    await_glass(rig, "my bar");
    unlink("widgets/bar.lua");
    AWAIT(!strstr(rig_read(rig), "my bar"));
}

TEST(the_stock_files_of_a_checkout_are_watched) {
    shell("mkdir tree; cp -r \"$top/widgets\" \"$top/scripts\" tree");
    setenv("VFDD_STOCK_DIR", "tree", 1);
    serve("--set power.state=boot", "Starting");
    shell("sed -i s/Starting/Waking/ tree/widgets/boot_screen.lua");
    await_glass(rig, "Waking");
    shell("sed -i s/boot_screen/menu_screen/ tree/scripts/stb.lua");
    await_glass(rig, "Menu");
    write_file("tree/widgets/dim.lua", "return function() return require('vfd.ui').text { text = 'edited' } end");
    await_glass(rig, "edited");
}

TEST(editors_own_files_cause_no_reload) {
    write_file("scene.lua", HEAD "vfd.watch_file('marker', print) " SHOWING("one"));
    serve("scene.lua", "one");
    shell("for f in .scene.lua.swp scene.lua~ '#scene.lua#' 4913 scene.lua.bak; do echo x >$f; echo y >\"$f\"; done; "
          "echo seen >marker");
    await_error(vfdd, "seen");
    assert_int_equal(reloads(), 0);
}

TEST(with_watching_off_only_sighup_reloads) {
    write_file("scene.lua", HEAD "vfd.watch_file('marker', print) " SHOWING("one"));
    serve("scene.lua --no-watch", "one");
    write_file("scene.lua", SHOWING("two"));
    write_file("marker", "seen");
    await_error(vfdd, "seen");
    assert_contains(rig_read(rig), "one");
    kill(vfdd->pid, SIGHUP);
    await_glass(rig, "two");
}

TEST(a_mistake_is_reported_and_the_old_scene_runs_on) {
    const char *good =
        HEAD "vfd.every(20, function() vfd.set('n', vfd.get 'n' + 1) end) return ui.text { text = ui.bind 'n' }";
    static const char *const mistakes[][2] = {{"\n\nreturn )", "scene.lua:3: unexpected symbol"},
                                              {"\nlocal t = nil; return t.x", "scene.lua:2: attempt to index"},
                                              {"while true do end", "scene.lua:1: stopped after running for 200ms"},
                                              {HEAD "return ui.fresh {}", "scene.lua:2: unknown widget 'fresh'"}};
    write_file("scene.lua", good);
    serve("scene.lua --set n=1000", "100");
    for (int i = 0; i < LENGTH(mistakes); i++) {
        save_by_rename("scene.lua", mistakes[i][0]);
        await_error(vfdd, mistakes[i][1]);
        long before = strtol(rig_read(rig), NULL, 10);
        AWAIT(strtol(rig_read(rig), NULL, 10) > before + 2);
    }
    write_file("widgets/fresh.lua", WIDGET("mended"));
    await_glass(rig, "mended");
}

TEST(a_scene_broken_at_start_shows_its_error_and_waits_unless_it_cannot_be_mended) {
    write_file("dir/scene.lua", "\nreturn )");
    serve("dir/scene.lua", "Error: scene.lua:2:");
    assert_contains(errors_of(vfdd), "dir/scene.lua:2: unexpected symbol");
    assert_int_equal(run("\"$vfdd\" dir/scene.lua --no-watch")->status, 1);
    assert_int_equal(run("\"$vfdd\" dir/missing.lua")->status, 1);
    write_file("dir/scene.lua", SHOWING("mended"));
    await_glass(rig, "mended");
}

TEST(a_widget_that_fails_while_running_is_marked_and_mended_by_a_save) {
    write_file("scene.lua", HEAD "return ui.row { ui.text { text = 'ok' }, ui.own { width = 4 } }");
    write_file("widgets/own.lua", "return { draw = function() while true do end end }");
    serve("scene.lua", "ok!!!! ");
    await_error(vfdd, "widgets/own.lua:1: stopped after");
    write_file("widgets/own.lua", WIDGET("fine"));
    await_glass(rig, "okfine");
}

TEST(a_widgets_memory_and_the_state_outlive_a_save) {
    const char *widget =
        "return { memory = {}, draw = function(self, canvas, _, state) self.memory.first = self.memory.first or '%s'\n"
        "canvas:text(1, 1, self.memory.first .. ' %s ' .. state.key) end }";
    write_file("scene.lua", HEAD "return ui.own {}");
    write_file("widgets/own.lua", format(widget, "old", "old"));
    serve("scene.lua --set key=kept", "old old kept");
    save_by_rename("widgets/own.lua", format(widget, "new", "new"));
    await_glass(rig, "old new kept");
}

TEST(no_mistake_in_a_callback_or_a_widget_ends_the_daemon_or_the_rest_of_its_scene) {
    static const char *const mistakes[][2] = {
        {"error 'plain'", "plain\n  stack traceback:"},
        {"while true do pcall(function() while true do end end) end", "stopped after"},
        {"xpcall(function() while true do end end, function() while true do end end)", "stopped after"},
        {"local function f() return 1 + f() end f()", "stopped at 2 MiB"},
        {"local s = 'x' while true do s = s .. s end", "stopped at 2 MiB"},
        {"os.exit(1)", "a scene cannot end the server"},
        {"io.popen 'ls'", "io.popen would block the panel: use vfd.run"}};
    for (int i = 0; i < 2 * LENGTH(mistakes); i++) {
        const char *const *mistake = mistakes[i / 2];
        write_file("scene.lua",
                   format(HEAD "local function slip() %s end\n%s return ui.row { ui.text { text = ui.bind 'k' }, %s }",
                          mistake[0], i % 2 ? "vfd.every(1, slip)" : "", i % 2 ? "" : "ui.canvas { draw = slip }"));
        serve("scene.lua --lua-memory 2 --set k=before", i % 2 ? "before " : "before!");
        await_error(vfdd, format("scene.lua:2: %s", mistake[1]));
        shell("\"$bin/vfdctl\" set k=after");
        await_glass(rig, "after");
        assert_int_equal(stop(vfdd, SIGTERM), 0);
        assert_int_equal(count_of(errors_of(vfdd), mistake[1]), 1);
        rig_unplug(rig);
    }
}

TEST(files_as_people_save_them_give_the_same_result) {
    static const char *const ways[] = {"printf '\\357\\273\\277'; cat",  "sed 's/$/\\r/'",
                                       "iconv -f UTF-8 -t UTF-16",       "iconv -f UTF-8 -t UTF-16BE",
                                       "iconv -f UTF-8 -t WINDOWS-1252", "echo '#!/usr/bin/env vfdd'; cat"};
    write_file("scene.lua", HEAD "vfd.font 'font.txt'\nreturn ui.text { text = 'Größe €' }\n");
    write_file("font.txt", "-- für\nö\n#####\n#####\n#####\n#####\n#####\n#####\n#####\n");
    write_file("panel.lua", "return { extends = '12SS42DA1',\nname = 'Gerät', cols = 9 }\n");
    char *plain = output_of(run("\"$vfdd\" render scene.lua --panel ./panel.lua --format json"));
    assert_contains(plain, "\"Gerät\",\"rows\":[\"Größe €  \"]");
    assert_contains(plain, ",34359738367,");
    for (int i = 0; i < LENGTH(ways); i++) {
        shell("mkdir -p 'é %d'; for f in scene.lua font.txt panel.lua; do { %s; } <$f >'é %d'/$f; done", i, ways[i], i);
        assert_string_equal(
            output_of(run("\"$vfdd\" render 'é %d/scene.lua' --panel 'é %d/panel.lua' --format json", i, i)), plain);
    }
}

TEST(a_hundred_saves_by_rename_double_no_timer_and_never_initialise_the_panel) {
    const char *scene =
        HEAD "vfd.on('count', function() vfd.set('n', vfd.get 'n' + 1) end)\n"
             "vfd.every(5, function() vfd.set('by', %d) end)\n"
             "return ui.text { text = function(state) return '<' .. (state.by or '') .. ' ' .. state.n .. '>' end }";
    write_file("scene.lua", format(scene, 0));
    serve("scene.lua --set n=0", "<0 0>");
    rig_take_hex(rig);
    for (int i = 1; i <= 100; i++) {
        save_by_rename("scene.lua", format(scene, i));
        await_glass(rig, format("<%d 0>", i));
    }
    shell("\"$bin/vfdctl\" emit count");
    await_glass(rig, "<100 1>");
    assert_lacks(rig_take_hex(rig), "1B 49");
}

static int children(void) {
    return count_of(read_file(format("/proc/%d/task/%d/children", (int)vfdd->pid, (int)vfdd->pid)), " ");
}

TEST(a_thousand_reloads_leave_memory_descriptors_and_children_flat) {
    write_file(
        "scene.lua", HEAD
        "vfd.set('n', vfd.get 'n' + 1) vfd.every(1000, print)\n"
        "vfd.watch_file('scene.lua', function() end) vfd.connect('./nobody.sock', {})\n"
        "vfd.run({ 'sh', '-c', 'echo; exec sleep 1000' }, { line = function() print('run ' .. vfd.get 'n') end })\n"
        "return ui.text { text = ui.bind 'n' }");
    /* AddressSanitizer would otherwise hold on to what is freed. */
    vfdd =
        start("env ASAN_OPTIONS=quarantine_size_mb=0:thread_local_quarantine_size_kb=0 \"$vfdd\" scene.lua --set n=0");
    long memory = 0;
    int descriptors = 0;
    for (int i = 1; i <= 1100; i++) {
        await_error(vfdd, format("run %d\n", i));
        assert_int_equal(truncate(vfdd->err, 0), 0);
        if (i == 100) {
            memory = status_figure(vfdd, "VmRSS");
            descriptors = descriptor_count(vfdd);
        }
        if (i < 1100)
            kill(vfdd->pid, SIGHUP);
    }
    AWAIT(descriptor_count(vfdd) <= descriptors);
    assert_in_range(children(), 0, 1);
    assert_true(status_figure(vfdd, "VmRSS") < memory + memory / 8);
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

TEST(a_module_that_is_first_loaded_later_is_watched_too) {
    write_file("scene.lua", HEAD "vfd.after(200, function() vfd.set('w', require 'lib.word') end)\n"
                                 "return ui.text { text = ui.bind 'w' }");
    write_file("lib/word.lua", "return 'one'");
    serve("scene.lua", "one");
    write_file("lib/word.lua", "return 'three'");
    await_glass(rig, "three");
}

RUN_TESTS(CASE(every_way_of_saving_reaches_the_glass_with_only_the_changed_cells),
          CASE(links_are_followed_and_can_be_turned),
          CASE(widgets_modules_and_fonts_are_watched_and_so_is_an_override_that_is_not_there_yet),
          CASE(the_stock_files_of_a_checkout_are_watched), CASE(editors_own_files_cause_no_reload),
          CASE(with_watching_off_only_sighup_reloads), CASE(a_mistake_is_reported_and_the_old_scene_runs_on),
          CASE(a_scene_broken_at_start_shows_its_error_and_waits_unless_it_cannot_be_mended),
          CASE(a_widget_that_fails_while_running_is_marked_and_mended_by_a_save),
          CASE(a_widgets_memory_and_the_state_outlive_a_save),
          CASE(no_mistake_in_a_callback_or_a_widget_ends_the_daemon_or_the_rest_of_its_scene),
          CASE(files_as_people_save_them_give_the_same_result),
          CASE(a_hundred_saves_by_rename_double_no_timer_and_never_initialise_the_panel),
          CASE(a_thousand_reloads_leave_memory_descriptors_and_children_flat),
          CASE(a_module_that_is_first_loaded_later_is_watched_too))
