/* The vfdd and vfdctl in $TARGET_PROGRAMS, as $TARGET_RUN runs them. */
#include <signal.h>

#include "support/loopback.h"

#define TARGET_VFDD "$TARGET_RUN \"$TARGET_PROGRAMS/vfdd\""
#define TARGET_VFDCTL "$TARGET_RUN \"$TARGET_PROGRAMS/vfdctl\""
#define TEXT_SCENE(text) "return require('vfd.ui').text { text = " text " }\n"

static void await_screen(const char *text) {
    AWAIT(strstr(output_of(run(TARGET_VFDCTL " screen")), text));
}

/* The gallery has every widget and stock scene, and the demo five panels. */
TEST(vfdd_draws_the_gallery_as_the_native_one_does) {
    write_file("vfdd", "#!/bin/sh\nexec " TARGET_VFDD " \"$@\"\n");
    shell("chmod +x vfdd; pictures=$top/examples/gallery/pictures.sh; "
          "\"$pictures\" \"$vfdd\" native; \"$pictures\" vfdd target");
    assert_contains(read_file("target/pictures/demo.svg"), "</svg>");
    shell("diff -rq native target");
}

TEST(vfdd_knows_the_date_after_2038) {
    write_file("date.lua", "return require('vfd.ui').clock { format = '%d %b %Y %H:%M' }");
    assert_contains(shell("TZ=CET-1 LC_ALL=C " TARGET_VFDD " render date.lua --at 2040-03-14T20:15:00Z"),
                    "14 Mar 2040 21:15");
}

TEST(a_locale_that_is_missing_or_unreadable_gives_english) {
    write_file("date.lua", "return require('vfd.ui').clock { format = '%A' }");
    write_file("de_DE/LC_TIME", "This is not in the format of our C library.\n");
    const char *locales[] = {"de_DE", "xx_XX.KOI8-R"};
    for (int i = 0; i < LENGTH(locales); i++)
        assert_contains(
            shell("LOCPATH=$PWD LC_ALL=%s " TARGET_VFDD " render date.lua --at 2026-03-14T12:00:00", locales[i]),
            "Saturday");
}

TEST(the_built_in_character_sets_need_no_iconv) {
    write_file("sets.lua",
               "local vfd = require 'vfd' print(select(2, vfd.decode('a', 'klingon')))\n" TEXT_SCENE(
                   "vfd.dvb 'S\\xC8ud ' .. vfd.decode('\\xF6', 'koi8-r') .. vfd.decode('\\4\\20', 'ucs-2')"));
    char *output = shell(TARGET_VFDD " render sets.lua 2>&1");
    assert_contains(output, "|Süd ЖД ");
    assert_contains(output, "'klingon' is not built in");
}

TEST(vfdd_serves_reloads_runs_commands_and_connects) {
    setenv("VFD_SOCKET", "vfdd.sock", 1);
    int port = free_port();
    write_file("scene.lua", TEXT_SCENE("require('vfd.ui').bind 'said'"));
    struct process *vfdd = start(TARGET_VFDD " scene.lua --set said=ready --lcdproc 127.0.0.1:%d", port);
    await_screen("|ready ");
    shell(TARGET_VFDCTL " set said=Arte");
    await_screen("|Arte ");

    write_file("new.lua", format("local vfd = require 'vfd'\n"
                                 "vfd.run({ 'echo', 'hello' }, { line = function(greeting)\n"
                                 "  vfd.connect('127.0.0.1:%d', {\n"
                                 "    open = function(connection) connection:send(greeting) end,\n"
                                 "    line = function(reply) vfd.set('said', reply) end })\n"
                                 "end })\n" TEXT_SCENE("require('vfd.ui').bind 'said'"),
                                 port));
    shell("mv new.lua scene.lua");
    await_screen("|connect LCDproc");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

RUN_TESTS(CASE(vfdd_draws_the_gallery_as_the_native_one_does), CASE(vfdd_knows_the_date_after_2038),
          CASE(a_locale_that_is_missing_or_unreadable_gives_english), CASE(the_built_in_character_sets_need_no_iconv),
          CASE(vfdd_serves_reloads_runs_commands_and_connects))
