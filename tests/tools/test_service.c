/* vfdd as a service: its config file, readiness and the watchdog. */
#include "support/client.h"
#include "sys/child.h"

static char *render(const char *arguments) {
    return shell("\"$vfdd\" render --format json --config etc/vfdd.conf %s", arguments);
}

TEST(paths_start_at_the_config_files_folder) {
    write_file("etc/scenes/mine.lua", "return require('vfd.ui').badge {}");
    write_file("etc/parts/badge.lua", "return { draw = function(_, canvas) canvas:text(1, 1, 'Badge') end }");
    write_file("etc/vfdd.conf",
               "# A comment\n\n  scene=mine\nscenes = scenes\n\twidgets\t=\t\"parts\"\nsocket = my.sock\n"
               "panel = 8-MD-06INKM\npanel = 16-SD-13GINK\nset = a=# 1\nno-watch = true");
    start("\"$vfdd\" --config etc/vfdd.conf");
    int fd = dial_at("etc/my.sock");
    assert_int_equal(count_of(call(fd, "screen", "[]"), "'Badge "), 2);
    assert_string_equal(call(fd, "get", "[]"), "{'a':'# 1'}");
}

TEST(flags_win) {
    write_file("name.lua", NAME_SCENE);
    write_file("etc/vfdd.conf", "scene = clock\npanel = 20S401DA1\nset = name=File\nno-socket = true\n");
    assert_contains(render("name.lua --panel 8-MD-06INKM --set other=1"), "\"rows\":[\"File    \"]");
    assert_contains(render("name.lua --set name=Flag"), "\"rows\":[\"Flag ");
    start("\"$vfdd\" --config etc/vfdd.conf --socket flag.sock");
    assert_contains(call(dial_at("flag.sock"), "status", "[]"), "'scene':'clock'");
}

TEST(a_file_from_windows_reads_the_same) {
    write_file("etc/name.lua", NAME_SCENE);
    const char *text = "scene = name.lua\r\nset = name=Caf\xE9\r\n";
    write_file("etc/vfdd.conf", text);
    assert_contains(render(""), "\"Café ");
    char utf16[128] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        utf16[2 + 2 * i] = text[i];
    write_bytes("etc/vfdd.conf", utf16, 2 + 2 * strlen(text));
    assert_contains(render(""), "\"Café ");
}

TEST(a_space_before_a_quoted_key_is_no_part_of_it) {
    write_file("etc/name.lua", NAME_SCENE);
    write_file("etc/vfdd.conf", "scene = name.lua\nset = \" name= Arte\"\n");
    assert_contains(render(""), "\"rows\":[\" Arte ");
}

TEST(the_file_may_be_a_pipe) {
    write_file("name.lua", NAME_SCENE);
    assert_contains(shell("echo 'set = name=Piped' | \"$vfdd\" render name.lua --config /dev/stdin"), "|Piped ");
}

TEST(a_fault_is_an_error_with_its_line) {
    const char *cases[][2] = {
        {"pannel = 20S401DA1", "unknown name 'pannel'; did you mean 'panel'?"},
        {"config = other.conf", "unknown name 'config'"},
        {"[vfdd]", "'[vfdd]' is not name = value"},
        {"scene =", "scene needs a value"},
        {"no-watch = maybe", "no-watch: 'maybe' is neither on nor off"},
        {"lua-memory = lots", "lua-memory: give a number"},
        {"set = a", "set: 'a' is not KEY=VALUE"},
        {"set = a = 1", "set: 'a = 1' has a space around its key"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        write_file("vfdd.conf", format("# First\r\n\r\n%s\n", cases[i][0]));
        struct process *vfdd = run("\"$vfdd\" --config vfdd.conf");
        assert_int_equal(vfdd->status, 1);
        assert_contains(errors_of(vfdd), format("vfdd.conf:3: %s", cases[i][1]));
    }
    assert_contains(errors_of(run("\"$vfdd\" --config absent")), "cannot read absent: No such file");
    assert_contains(errors_of(run("\"$vfdd\" --config .")), "cannot read .: Is a directory");
}

TEST(the_sample_works_with_its_examples_enabled) {
    shell("mkdir -p etc/scenes etc/widgets; sed -e 's|^#\\([a-z]\\)|\\1|' -e 's|= /etc/vfdd/|= |' -e "
          "'s|:/dev/|:absent/|' "
          "\"$top/packaging/vfdd.conf\" >etc/vfdd.conf");
    assert_contains(render(""), "Starting");
}

/* Plays the service manager, at a path or at an abstract name that starts with '@'. */
static int manage(const char *name) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    strcpy(address.sun_path + (*name == '@'), name + (*name == '@'));
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    assert_int_equal(bind(fd, (const struct sockaddr *)&address, offsetof(struct sockaddr_un, sun_path) + strlen(name)),
                     0);
    return fd;
}

static char *next_message(int manager) {
    char message[64] = "";
    AWAIT(recv(manager, message, sizeof message - 1, 0) > 0);
    return format("%s", message);
}

TEST(it_is_ready_once_it_listens_and_then_feeds_the_watchdog) {
    int manager = manage("manager");
    start("env NOTIFY_SOCKET=\"$PWD/manager\" WATCHDOG_USEC=20000 WATCHDOG_PID=$$ \"$vfdd\"");
    assert_string_equal(next_message(manager), "READY=1");
    assert_true(try_dial("vfdd.sock") >= 0);
    for (int i = 0; i < 3; i++)
        assert_string_equal(next_message(manager), "WATCHDOG=1");
}

TEST(another_processs_watchdog_is_not_fed) {
    const char *name = format("@%s", getenv("XDG_RUNTIME_DIR"));
    int manager = manage(name);
    assert_int_equal(run("env NOTIFY_SOCKET=%s WATCHDOG_USEC=2000 WATCHDOG_PID=1 \"$vfdd\" --for 50ms", name)->status,
                     0);
    assert_string_equal(next_message(manager), "READY=1");
    assert_string_equal(next_message(manager), "STOPPING=1");
}

TEST(a_start_that_fails_is_never_ready) {
    int manager = manage("manager");
    char message[64];
    assert_int_equal(run("env NOTIFY_SOCKET=\"$PWD/manager\" \"$vfdd\" absent.lua")->status, 1);
    assert_int_equal(recv(manager, message, sizeof message, 0), -1);
}

TEST(a_scene_that_hangs_starves_the_watchdog) {
    write_file("hang.lua", "require('vfd').on('hang', function() print 'hanging' "
                           "string.find(('a'):rep(9000), '(.-)(.-)(.-)(.-)b') end)\n" NAME_SCENE);
    int manager = manage("manager");
    struct process *vfdd = start("env NOTIFY_SOCKET=\"$PWD/manager\" WATCHDOG_USEC=2000 \"$vfdd\" hang.lua");
    say(dial(), format("%s\n", request("emit", "['hang']")));
    await_error(vfdd, "hanging");
    char message[64];
    while (recv(manager, message, sizeof message, 0) > 0)
        continue;
    usleep(100000);
    assert_int_equal(recv(manager, message, sizeof message, 0), -1);
}

TEST(a_command_inherits_everything_but_the_variables_of_the_service) {
    write_file("env.lua", "local vfd = require 'vfd'\n"
                          "vfd.run({ 'sh', '-c', 'env >inherited' }, function() print 'written' end)\n" NAME_SCENE);
    int manager = manage("manager");
    struct process *vfdd = start("env NOTIFY_SOCKET=\"$PWD/manager\" WATCHDOG_USEC=20000 WATCHDOG_PID=$$ "
                                 "NOTIFY_SOCKETS=kept \"$vfdd\" env.lua");
    await_error(vfdd, "written");
    char *inherited = read_file("inherited");
    assert_contains(inherited, "NOTIFY_SOCKETS=kept\n");
    assert_lacks(inherited, "NOTIFY_SOCKET=");
    assert_lacks(inherited, "WATCHDOG_");
    assert_string_equal(next_message(manager), "READY=1");
    assert_string_equal(next_message(manager), "WATCHDOG=1");
}

TEST(a_host_keeps_the_variables_that_its_commands_do_not_get) {
    setenv("NOTIFY_SOCKET", "absent", 1);
    struct child child;
    struct error error;
    bool started =
        child_start(&child, (const char *[]){"printenv", "NOTIFY_SOCKET", NULL}, (struct child_input){0}, &error);
    char *kept = format("%s", getenv("NOTIFY_SOCKET"));
    unsetenv("NOTIFY_SOCKET");
    assert_true(started);
    assert_string_equal(kept, "absent");
    child_wait(child.pid);
    assert_int_equal(child_reap(child.pid), 1);
    close(child.output);
    close(child.errors);
}

TEST(the_units_reload_command_needs_only_a_shell) {
    write_file("loud.lua", "print 'loading'\n" NAME_SCENE);
    struct process *vfdd = start("\"$vfdd\" loud.lua");
    await_error(vfdd, "loading");
    /* systemd reads $$ as one dollar sign. */
    char *command = shell("sed -n 's/\\$\\$/$/g; s/^ExecReload=//p' \"$top/packaging/vfdd.service.in\"");
    assert_int_equal(strncmp(command, "/bin/sh ", 8), 0);
    shell("MAINPID=%d PATH=/absent %s", vfdd->pid, command);
    AWAIT(count_of(errors_of(vfdd), "loading") == 2);
}

#define MANAGED "env NOTIFY_SOCKET=\"$PWD/manager\" "

static void assert_no_notification(int manager) {
    char message[64];
    assert_int_equal(recv(manager, message, sizeof message, 0), -1);
}

TEST(a_fault_that_shows_only_at_the_start_has_its_line_too) {
    static const struct {
        const char *lines, *message;
        int status;
    } cases[] = {
        {"panel = 20S401DA1\npanel = 20S401", "unknown panel", 2},
        {"panel = 20S401DA1,baud=9600\npanel = 20S401DA1,baud=fast", "baud", 2},
        {"panel = 20S401DA1:absent\npanel = 20S401DA1:absent", "two panels cannot share", 2},
        {"\npanel = absent.lua", "absent.lua", 1},
        {"scene = clock\nscene = absent.lua", "absent.lua", 1},
        {"\nscene = clok", "clok", 1},
        {"widgets = .\nwidgets = absent\nscenes = .", "cannot use the folder absent", 1},
        {"widgets = .\nscenes = vfdd.conf\nscenes = .", "Not a directory", 1},
        {"\nsocket = absent/vfdd.sock", "cannot listen at absent/vfdd.sock", 1},
        {"\nlcdproc = 99999", "is not [HOST:]PORT", 1},
    };
    int manager = manage("manager");
    for (int i = 0; i < LENGTH(cases); i++) {
        write_file("vfdd.conf", cases[i].lines);
        struct process *vfdd = run(MANAGED "\"$vfdd\" --config vfdd.conf");
        assert_contains(errors_of(vfdd), "vfdd.conf:2: ");
        assert_contains(errors_of(vfdd), cases[i].message);
        assert_int_equal(vfdd->status, cases[i].status);
        assert_int_equal(run("\"$vfdd\" --config vfdd.conf")->status, cases[i].status);
    }
    assert_no_notification(manager);
}

TEST(check_names_the_line_and_a_flag_is_not_blamed_on_the_file) {
    write_file("vfdd.conf", "scene = absent.lua\npanel = 20S401\n");
    assert_contains(errors_of(run("\"$vfdd\" check --config vfdd.conf")), "vfdd.conf:2: ");
    assert_contains(errors_of(run("\"$vfdd\" check --config vfdd.conf --panel 20S401DA1")), "vfdd.conf:1: ");
    assert_lacks(errors_of(run("\"$vfdd\" --config vfdd.conf --panel wrong")), "vfdd.conf");
    write_file("absent.lua", "error 'broken'");
    assert_lacks(errors_of(run("\"$vfdd\" check --config vfdd.conf --panel 20S401DA1")), "vfdd.conf");
}

TEST(only_a_service_asks_to_be_tried_again_when_its_address_is_in_use) {
    int manager = manage("manager");
    start("\"$vfdd\" --socket taken.sock");
    dial_at("taken.sock");
    assert_int_equal(run("\"$vfdd\" --socket taken.sock")->status, 1);
    assert_int_equal(run(MANAGED "\"$vfdd\" --socket taken.sock")->status, 75);
    assert_no_notification(manager);
    assert_contains(read_file(SOURCE_DIR "/packaging/vfdd.service.in"),
                    "\nRestart=on-abnormal\nRestartForceExitStatus=75\n");
}

TEST(only_a_service_fails_without_its_default_socket) {
    int manager = manage("manager");
    struct process *service = run(MANAGED "VFD_SOCKET=absent/vfdd.sock \"$vfdd\" --for 1ms");
    assert_int_equal(service->status, 1);
    assert_contains(errors_of(service), "cannot listen at absent/vfdd.sock");
    assert_no_notification(manager);

    struct process *own = run("env VFD_SOCKET=absent/vfdd.sock \"$vfdd\" --for 1ms");
    assert_int_equal(own->status, 0);
    assert_contains(errors_of(own), "running with no control socket");

    assert_int_equal(run(MANAGED "VFD_SOCKET=absent/vfdd.sock \"$vfdd\" --for 1ms --no-socket")->status, 0);
    assert_string_equal(next_message(manager), "READY=1");
}

TEST(a_scene_that_hangs_while_it_loads_is_killed) {
    int manager = manage("manager");
    struct process *vfdd = run(MANAGED "WATCHDOG_USEC=2000 \"$vfdd\" \"$top/tests/service/hang.lua\"");
    assert_int_equal(vfdd->status, 128 + SIGKILL);
    assert_contains(errors_of(vfdd), "the scene hangs while it loads");
    assert_no_notification(manager);
}

/* With so short a watchdog, a start may use 3 s of the processor. The scene takes longer, by its own measure. */
TEST(a_start_may_take_as_long_as_lua_time_allows) {
    write_file("slow.lua", "while os.clock() < 3.3 do end\n" NAME_SCENE);
    int manager = manage("manager");
    start(MANAGED "WATCHDOG_USEC=2000 \"$vfdd\" slow.lua --lua-time 1m --no-watch");
    assert_string_equal(next_message(manager), "READY=1");
}

/* The built-in files may be bytecode. The line is looked up in the source, so that it can move. */
TEST(an_error_in_a_built_in_file_names_its_line_and_its_parameter) {
    write_file("scene.lua", "print(pcall(require('vfd.stock').with_defaults, nil, { a = 1 }))\n" NAME_SCENE);
    long line = strtol(shell("grep -n 'defaults.name. = value' \"$top/widgets/lib/stock.lua\""), NULL, 10);
    assert_contains(errors_of(run("\"$vfdd\" render scene.lua")),
                    format("widgets/lib/stock.lua:%ld: attempt to index a nil value (local 'defaults')", line));
}

TEST(an_error_in_a_stock_scene_names_its_place_once) {
    const char *scenes[][2] = {
        {"while true do end", "stopped after"},
        {"require('vfd').after(1, function()\nwhile true do end end)\n" NAME_SCENE, "stopped after"},
        {"error 'broken'", "broken"}};
    for (int i = 0; i < LENGTH(scenes); i++) {
        write_file("stock/scripts/stb.lua", scenes[i][0]);
        char *log = errors_of(run("env VFDD_STOCK_DIR=stock \"$vfdd\" render stb --for 1s --lua-time 50ms"));
        char *first_line = strsep(&log, "\n");
        assert_contains(first_line, scenes[i][1]);
        assert_int_equal(count_of(first_line, "stb.lua:"), 1);
    }
}

RUN_TESTS(CASE(paths_start_at_the_config_files_folder), CASE(flags_win), CASE(a_file_from_windows_reads_the_same),
          CASE(a_space_before_a_quoted_key_is_no_part_of_it), CASE(the_file_may_be_a_pipe),
          CASE(a_fault_is_an_error_with_its_line), CASE(the_sample_works_with_its_examples_enabled),
          CASE(it_is_ready_once_it_listens_and_then_feeds_the_watchdog), CASE(another_processs_watchdog_is_not_fed),
          CASE(a_start_that_fails_is_never_ready), CASE(a_scene_that_hangs_starves_the_watchdog),
          CASE(a_command_inherits_everything_but_the_variables_of_the_service),
          CASE(a_host_keeps_the_variables_that_its_commands_do_not_get),
          CASE(the_units_reload_command_needs_only_a_shell),
          CASE(a_fault_that_shows_only_at_the_start_has_its_line_too),
          CASE(check_names_the_line_and_a_flag_is_not_blamed_on_the_file),
          CASE(only_a_service_asks_to_be_tried_again_when_its_address_is_in_use),
          CASE(only_a_service_fails_without_its_default_socket), CASE(a_scene_that_hangs_while_it_loads_is_killed),
          CASE(a_start_may_take_as_long_as_lua_time_allows),
          CASE(an_error_in_a_built_in_file_names_its_line_and_its_parameter),
          CASE(an_error_in_a_stock_scene_names_its_place_once))
