/* What `cmake --install` gives, and hosts that are built against it. */
#include "support/process.h"

#define HOSTS "\"$top/tests/peers/hosts\""
#define SHARED " $(pkg-config --cflags --libs vfd) -Wl,-rpath,\"$PWD/prefix/lib\""

static void install(void) {
    shell("cmake --install \"$bin/..\" --prefix prefix; cd prefix; [ -e lib/libvfd.so ] || ln -s \"$PWD\"/lib*/libvfd* "
          "lib");
    setenv("PKG_CONFIG_PATH", "prefix/lib/pkgconfig:prefix/lib64/pkgconfig", 1);
}

TEST(the_header_builds_alone_as_c_and_cxx) {
    install();
    const char *compilers[] = {"cc -std=c99", "cc -std=c11", "c++ -std=c++11 -x c++", "c++ -std=c++20 -x c++"};
    for (int i = 0; i < LENGTH(compilers); i++)
        assert_contains(shell("%s -Wall -Wextra -Wpedantic -Werror " HOSTS "/plain.c" SHARED "; ./a.out", compilers[i]),
                        "Arte");
}

TEST(a_host_keeps_its_locale_and_the_scene_its_decimal_point) {
    install();
    write_file("scene.lua", "local vfd = require 'vfd' vfd.keep 'copy' vfd.emit('number', vfd.get 'n' + 0.25)\n"
                            "return require('vfd.ui').text { text = ('%.2f'):format(tonumber '1.25') }");
    char *output = shell("localedef -i de_DE -f ISO-8859-1 ./de_DE; cc " HOSTS "/comma.c" SHARED
                         "; LOCPATH=$PWD LC_ALL=de_DE timeout 30 ./a.out");
    assert_int_equal(count_of(output, "callback 1,5 2.75\nhost 1,5 1.25\n"), 2);
    assert_contains(read_file("store"), "\"copy\": {\"value\": 2.75}");
}

TEST(cmake_finds_the_package_wherever_it_is_moved) {
    install();
    char *output = shell("mv prefix moved; cmake -S " HOSTS " -B host -DCMAKE_PREFIX_PATH=\"$PWD/moved\"; "
                         "cmake --build host; host/shared_host; host/static_host");
    assert_int_equal(count_of(output, "\nArte "), 2);
}

TEST(the_examples_build_as_their_comments_say) {
    install();
    shell("for name in settop threaded; do cp \"$top/examples/$name.c\" .; "
          "eval \"$(sed -n 's/^ \\*  *\\(cc .*\\) &&.*/\\1/p' $name.c)\"; done");
    assert_contains(shell("LD_LIBRARY_PATH=prefix/lib ./settop 8-MD-06INKM"), "q: quit");
    assert_contains(shell("ldd threaded"), "libvfd.so.0");
}

TEST(a_config_file_that_is_there_is_kept) {
    write_file("prefix/etc/vfdd.conf", "scene = clock\n");
    install();
    assert_string_equal(read_file("prefix/etc/vfdd.conf"), "scene = clock\n");
}

TEST(systemd_accepts_the_unit_and_the_user) {
    install();
    assert_string_equal(shell("systemd-analyze verify --man=no prefix/lib/systemd/system/vfdd.service 2>&1"), "");
    assert_contains(
        shell("systemd-analyze security --offline=true --threshold=25 prefix/lib/systemd/system/vfdd.service"),
        "Overall exposure level");
    shell(
        "mkdir -p root/etc; systemd-sysusers --dry-run --root=\"$PWD/root\" - <prefix/lib/sysusers.d/vfdd.conf 2>log");
    assert_contains(read_file("log"), "Creating user 'vfdd'");
}

/* Runs the script for boxes without systemd, with a logger that writes to a file, and returns its status. */
static int init_script(const char *verb) {
    return run("env PATH=\"$PWD:$PATH\" VFDD=prefix/bin/vfdd VFDD_CONFIG=vfdd.conf VFDD_PID_FILE=vfdd.pid "
               "VFDD_STORE=lib/vfdd/store.json \"$top/packaging/vfdd.init\" %s",
               verb)
        ->status;
}

TEST(the_init_script_starts_one_vfdd_and_stops_it) {
    install();
    write_file("logger", "#!/bin/sh\nexec cat >>syslog\n");
    shell("chmod +x logger");
    write_file("scene.lua", "print 'Greetings' require('vfd').keep 'alarm' "
                            "return require('vfd.ui').text { text = 'Booted' }");
    /* The script's vfdd is no child of ours, so it ends by itself if this test fails. */
    write_file("vfdd.conf", "scene = scene.lua\nsocket = vfdd.sock\nfor = 120s\n");
    assert_int_equal(init_script("status"), 3);
    assert_int_equal(init_script("start"), 0);
    AWAIT(strstr(output_of(run("prefix/bin/vfdctl --socket vfdd.sock screen")), "Booted"));
    char *first = read_file("vfdd.pid");
    assert_int_equal(init_script("start"), 0);
    assert_string_equal(read_file("vfdd.pid"), first);
    assert_int_equal(init_script("reload"), 0);
    AWAIT(count_of(read_file("syslog"), "Greetings") == 2);
    shell("prefix/bin/vfdctl --socket vfdd.sock set alarm=06:30");
    assert_int_equal(init_script("restart"), 0);
    AWAIT(count_of(read_file("syslog"), "Greetings") == 3);
    assert_string_equal(shell("prefix/bin/vfdctl --socket vfdd.sock get alarm"), "06:30\n");
    assert_int_equal(init_script("status"), 0);
    assert_int_equal(init_script("stop"), 0);
    assert_int_equal(init_script("status"), 3);
    assert_int_not_equal(run("prefix/bin/vfdctl --socket vfdd.sock screen")->status, 0);
}

TEST(the_bitbake_recipe_has_the_licences_checksum) {
    assert_contains(read_file(SOURCE_DIR "/packaging/openembedded/recipes/vfdd_git.bb"),
                    format("file://LICENSE;md5=%.32s\"", shell("md5sum <\"$top/LICENSE\"")));
}

static char *complete(const char *line) {
    return shell("PATH=$PWD/prefix/bin:$PATH bash -c '. prefix/share/bash-completion/completions/vfdd; "
                 "COMP_WORDS=(%s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); \"_$COMP_WORDS\"; echo \"${COMPREPLY[@]} \"'",
                 line);
}

TEST(man_pages_and_completion_know_every_flag) {
    install();
    const char *programs[] = {"vfdd", "vfdctl"};
    for (int i = 0; i < LENGTH(programs); i++) {
        char *flags = shell("prefix/bin/%s --help | grep -o -- '--[a-z][a-z-]*' | sort -u", programs[i]),
             *page = shell("sed 's/\\\\-/-/g' prefix/share/man/man1/%s.1", programs[i]),
             *offered = complete(format("%s --", programs[i]));
        assert_contains(flags, "--socket");
        for (char *flag; *(flag = strsep(&flags, "\n"));) {
            assert_contains(page, flag);
            assert_contains(offered, format("%s ", flag));
        }
    }
    assert_string_equal(complete("vfdd --panel 20S"), "20S401DA1 \n");
    assert_string_equal(complete("vfdctl --socket x sc"), "scene screen \n");
    assert_string_equal(complete("vfdctl --socket = x sc"), "scene screen \n");
    assert_string_equal(complete("vfdctl watch e"), "events errors \n");
    assert_string_equal(shell("for page in prefix/share/man/*/*; do groff -man -ww -z $page 2>&1; done"), "");
}

RUN_TESTS(CASE(the_header_builds_alone_as_c_and_cxx),

          CASE(a_host_keeps_its_locale_and_the_scene_its_decimal_point),
          CASE(cmake_finds_the_package_wherever_it_is_moved), CASE(the_examples_build_as_their_comments_say),
          CASE(a_config_file_that_is_there_is_kept), CASE(systemd_accepts_the_unit_and_the_user),
          CASE(the_init_script_starts_one_vfdd_and_stops_it), CASE(the_bitbake_recipe_has_the_licences_checksum),
          CASE(man_pages_and_completion_know_every_flag))
