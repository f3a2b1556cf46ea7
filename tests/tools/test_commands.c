/* vfdd's command line and subcommands. */
#include <glob.h>
#include <signal.h>
#include <vfd.h>

#include "support/rig.h"

#define HELLO "\"$top/examples/hello.lua\""

TEST(help_version_and_panels_go_to_standard_output) {
    assert_contains(shell("\"$vfdd\" --help"), "Usage: vfdd [SCENE]");
    assert_string_equal(shell("\"$vfdd\" --version"), "vfdd " VFD_VERSION "\n");
    char *panels = shell("\"$vfdd\" panels");
    for (int i = 0; i < model_count(); i++)
        assert_contains(panels, model_name(i));
}

TEST(wrong_usage_is_status_2_and_a_failure_is_1) {
    static const struct {
        const char *arguments, *message;
        int status;
    } runs[] = {
        {"--pannel x", "did you mean '--panel'?", 2},
        {"--panel", "--panel needs a value", 2},
        {"--panel nope", "the known ones are 12SS42DA1", 2},
        {"--for 10", "'10' is not a duration", 2},
        {"--set novalue", "is not KEY=VALUE", 2},
        {"--set 'channel.name = Arte'", "--set: 'channel.name = Arte' has a space around its key", 2},
        {"--set ' channel.name=Arte'", "has a space around its key", 2},
        {"--pane x", "unknown option '--pane'", 2},
        {"-v", "unknown option '-v'", 2},
        {"--no-watch=true", "--no-watch takes no value", 2},
        {"panels stb", "unexpected argument 'stb'", 2},
        {"--set =1", "a name must have from 1 to 128 bytes", 2},
        {"--at 2026-01-01", "--at is not an option of the server", 2},
        {"a b", "unexpected argument 'b'", 2},
        {"--panel 20S401DA1:x --panel 20S401DA1:x", "two panels cannot share x", 2},
        {"render", "render needs a scene", 2},
        {"render stb --at 2026-02-30T00:00", "is not an ISO 8601 time", 2},
        {"render stb --format xml", "'xml' is not", 2},
        {"selftest", "selftest needs one --panel", 2},
        {"sbt", "unknown scene 'sbt'; the known ones are clock, mpd, stb, sysmon", 1},
        {"render nothing.lua", "cannot read nothing.lua: No such file", 1},
        {"render /dev/zero", "it is not a plain file", 1},
        {"--widgets nowhere", "cannot use the folder nowhere", 1},
        {"--panel 12SS42DA1,trace=nowhere/t.vcd", "cannot write the trace nowhere/t.vcd", 1},
        {"render \"$(printf 'a\\033[2Jb.lua')\"", "a\\x1B[2Jb.lua", 1},
    };
    for (int i = 0; i < LENGTH(runs); i++) {
        struct process *vfdd = run("\"$vfdd\" %s", runs[i].arguments);
        assert_contains(errors_of(vfdd), runs[i].message);
        assert_string_equal(output_of(vfdd), "");
        assert_int_equal(vfdd->status, runs[i].status);
    }
    assert_int_equal(run("\"$vfdd\" render stb >/dev/full")->status, 1);
}

TEST(render_prints_text_and_json) {
    write_file("u.lua", "return require('vfd.ui').text { text = 'a\"b', underline = true }");
    assert_string_equal(shell("\"$vfdd\" render u.lua --panel 16-sd-13gink --set panel.brightness=50"),
                        "    0.000  16-SD-13GINK  |a\"b             |  50%\n"
                        "                          ~~~\n");
    char *json = shell("\"$vfdd\" render u.lua --panel HCA-06S101T --format=json --for 24h");
    assert_contains(json, "{\"ms\":0,");
    assert_contains(json, "\"rows\":[\"a\\\"b   \"]");
    assert_int_equal(count_of(json, "\n"), 1);
    assert_int_equal(count_of(shell("\"$vfdd\" render u.lua --panel HCA-06S101T --for 1s --every 300ms"), "|a"), 4);
}

static char *clock_at(const char *zone, const char *arguments) {
    write_file("c.lua", "return require('vfd.ui').clock {}");
    struct process *vfdd = run("env %s \"$vfdd\" render c.lua --panel HCA-06S101T %s", zone, arguments);
    return format("%s%s", output_of(vfdd), errors_of(vfdd));
}

TEST(times_follow_the_zone_and_summer_time) {
    const char *berlin = "TZ=CET-1CEST,M3.5.0,M10.5.0/3";
    assert_string_equal(clock_at(berlin, "--at 2026-03-29T01:59:30 --for 30s"),
                        "    0.000  HCA-06S101T   |01:59 |\n   30.000  HCA-06S101T   |03:00 |\n");
    assert_contains(clock_at(berlin, "--at 2026-01-01T00:00Z"), "|01:00");
    assert_contains(clock_at(berlin, "--at 20260101T1200-0530"), "|18:30");
    assert_contains(clock_at("TZ=Europe/Berlinn TZDIR=.", ""), "TZ=Europe/Berlinn needs zone data");
    write_file("UTC", "");
    assert_contains(clock_at("TZ=Europe/Berlinn TZDIR=.", ""), "TZ=Europe/Berlinn is not a known time zone");
}

TEST(check_draws_on_every_panel_and_reports_file_and_line) {
    write_file("s.lua",
               "return require('vfd.ui').canvas { draw = function(canvas)\nassert(canvas.cols > 6, 'narrow') end }");
    struct process *vfdd = run("\"$vfdd\" check s.lua");
    assert_int_equal(vfdd->status, 1);
    assert_memory_equal(errors_of(vfdd), "s.lua:2: narrow\n", 16);
    assert_string_equal(shell("\"$vfdd\" check s.lua --panel 20S401DA1:/dev/none 2>&1"), "");
}

TEST(every_example_scene_and_stock_scene_passes_check) {
    glob_t scenes;
    assert_int_equal(glob(SOURCE_DIR "/{examples,examples/*,scripts}/*.lua", GLOB_BRACE, NULL, &scenes), 0);
    for (size_t i = 0; i < scenes.gl_pathc; i++) {
        const char *path = scenes.gl_pathv[i];
        if (strstr(read_file(path), "vfd.PanelDescription"))
            shell("\"$vfdd\" check stb --panel '%s'", path);
        else if (!strstr(path + strlen(SOURCE_DIR), "/widgets/"))
            shell("\"$vfdd\" check '%s' --for 25s --set mpd.host=./none.sock", path);
    }
    globfree(&scenes);
}

TEST(the_demo_goes_through_an_evening_on_every_panel) {
    static const char *const sights[] = {"BOOT\\|STARTING", "1 BBC \\|BBC ONE",  "GEOGRA",
                                         "VOL.* 60",        "●\\|\\*\\|\\[REC]", "12:00.* [0-9]*%"};
    for (int model = 0; model < model_count(); model++) {
        shell("\"$vfdd\" render \"$top/examples/demo.lua\" --panel %s --for 22s --at 2026-06-15T12:00Z | tr -d '\\n' "
              ">frames",
              model_name(model));
        const struct panel *panel = load_panel(model_name(model));
        bool can_dim = panel->highest_level > panel->lowest_level; /* which the last sight needs */
        for (int i = 0; i < LENGTH(sights) - !can_dim; i++)
            if (run("grep -qi '%s' frames", sights[i])->status)
                FAIL("no %s on %s", sights[i], model_name(model));
    }
}

TEST(the_daemon_logs_virtual_frames_and_ends_on_time) {
    struct process *vfdd = run("\"$vfdd\" " HELLO " --panel HCA-06S101T --panel HCS-12SS59T --for 50ms");
    assert_int_equal(vfdd->status, 0);
    assert_contains(output_of(vfdd), "HCA-06S101T   |Hello |\n");
    assert_contains(output_of(vfdd), "HCS-12SS59T   |HELLO       |\n");
    assert_lacks(output_of(vfdd), "\033");
}

TEST(output_that_nobody_reads_does_not_stop_a_real_panel) {
    write_file("s.lua", "local vfd, ui = require 'vfd', require 'vfd.ui'\n"
                        "vfd.every(1, function() vfd.set('n', vfd.get 'n' + 1) print(('x'):rep(5000)) end)\n"
                        "return ui.text { text = function(state) return state.n > 1000 and 'done' or state.n end }");
    shell("mkfifo pipe");
    struct process *vfdd = NULL;
    struct rig *rig = rig_start("20S401DA1", "s.lua --set n=0 --panel 20S401DA1 1<>pipe 2>&1", &vfdd);
    await_glass(rig, "done");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

TEST(selftest_says_what_to_see_and_what_to_change) {
    for (int model = 0; model < model_count(); model++) {
        char *text = shell("\"$vfdd\" selftest --panel %s 2>&1", model_name(model));
        assert_int_equal(count_of(text, "You should see: "), count_of(text, "If not: "));
        const struct panel *panel = load_panel(model_name(model));
        assert_int_equal(count_of(text, "Glyph orientation"), panel->slots > 0);
        assert_int_equal(strstr(text, ". Brightness") != NULL, panel->highest_level > panel->lowest_level);
        static const char *const parts[] = {"|123456", "add order=", "rom=", "|DONE"};
        for (int i = 0; i < LENGTH(parts); i++)
            assert_contains(text, parts[i]);
    }
    assert_contains(shell("\"$vfdd\" selftest --panel 20S401DA1"), "parity=");
    assert_contains(shell("\"$vfdd\" selftest --panel 16-SD-13GINK"), "~~~~~~~~~~~~~~~~");
    assert_contains(shell("\"$vfdd\" selftest --panel \"$top/examples/box-glass.lua\""), "|dolby       |  [dolby]");
    struct process *vfdd = run("\"$vfdd\" selftest --panel 20S401DA1:/dev/none");
    assert_int_equal(vfdd->status, 1);
    assert_contains(errors_of(vfdd), "cannot open /dev/none");
}

TEST(selftest_drives_the_real_link_and_blanks_when_interrupted) {
    struct process *vfdd = NULL;
    struct rig *rig = rig_start("12SS42DA1", "selftest", &vfdd);
    await_glass(rig, "888888888888");
    await_glass(rig, "████████████");
    AWAIT((rig_drain(rig), strstr(rig->hex, ", 72")));
    assert_int_equal(stop(vfdd, SIGINT), 0);
    assert_string_equal(rig_read(rig), "            ");
    assert_int_equal(rig->emulator.faults, 0);
}

TEST(closed_standard_descriptors_and_an_ignored_sigchld_do_no_harm) {
    assert_int_equal(run("\"$vfdd\" check stb <&-")->status, 0);
    assert_int_equal(run("\"$vfdd\" --for 50ms <&- >&- 2>&-")->status, 0);
    write_file("s.lua", "require('vfd').run({ 'false' }, function(_, problem) print(problem) end)\n"
                        "return require('vfd.ui').spacer {}");
    struct process *vfdd = start("env --ignore-signal=CHLD \"$vfdd\" s.lua");
    await_error(vfdd, "status 1");
}

TEST(a_file_that_lua_would_take_for_compiled_is_refused_with_its_name) {
    write_file("a.lua", "\033Lua");
    write_file("b.lua", "\033[1mreturn");
    assert_contains(errors_of(run("\"$vfdd\" check a.lua")), "a.lua:1: this is compiled Lua");
    assert_contains(errors_of(run("\"$vfdd\" check b.lua")), "b.lua:1: it starts with a terminal's escape");
}

TEST(the_self_test_leads_to_the_hobby_module) {
    assert_contains(shell("\"$vfdd\" selftest --panel 16-SD-13GINK"), "with the model 16-SD-13GINK-MODULE.");
    assert_contains(shell("\"$vfdd\" selftest --panel 16-SD-13GINK-MODULE"), "on the right, add order=rtl.");
    assert_contains(shell("\"$vfdd\" selftest --panel HCS-12SS59T"), "on the right, add order=ltr.");
}

RUN_TESTS(CASE(the_self_test_leads_to_the_hobby_module), CASE(help_version_and_panels_go_to_standard_output),
          CASE(wrong_usage_is_status_2_and_a_failure_is_1), CASE(render_prints_text_and_json),
          CASE(times_follow_the_zone_and_summer_time), CASE(check_draws_on_every_panel_and_reports_file_and_line),
          CASE(every_example_scene_and_stock_scene_passes_check), CASE(the_demo_goes_through_an_evening_on_every_panel),
          CASE(the_daemon_logs_virtual_frames_and_ends_on_time),
          CASE(output_that_nobody_reads_does_not_stop_a_real_panel), CASE(selftest_says_what_to_see_and_what_to_change),
          CASE(selftest_drives_the_real_link_and_blanks_when_interrupted),
          CASE(closed_standard_descriptors_and_an_ignored_sigchld_do_no_harm),
          CASE(a_file_that_lua_would_take_for_compiled_is_refused_with_its_name))
