/* libvfd, with this program as its host. */
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <vfd.h>

#include "support/client.h"

static struct host {
    struct vfd *vfd;
    bool own_loop;
    char heard[1 << 16]; /* the log and the events */
    atomic_bool holding; /* the event "hold" keeps the library's thread until this is cleared */
    atomic_int frames, torn_frames;
} hosts[2];

static pthread_mutex_t heard_lock = PTHREAD_MUTEX_INITIALIZER;

static void note(struct host *host, const char *first, const char *second) {
    pthread_mutex_lock(&heard_lock);
    size_t end = strlen(host->heard);
    snprintf(host->heard + end, sizeof host->heard - end, "%s %s\n", first, second);
    pthread_mutex_unlock(&heard_lock);
}

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    note(user, level == VFD_LOG_ERROR ? "error" : level == VFD_LOG_INFO ? "info" : "warning", message);
}

static void on_event(void *user, const char *name, const char *json) {
    struct host *host = user;
    note(host, name, json ? json : "-");
    while (!strcmp(name, "hold") && host->holding)
        usleep(1000);
    if (!strcmp(name, "echo")) {
        vfd_set_text(host->vfd, "name", json);
        char *value = vfd_get(host->vfd, "name");
        note(host, vfd_dispatch(host->vfd) == VFD_ERROR_ARGUMENT ? "echoed" : "nested", value);
        vfd_free(value);
    }
}

static void on_screen(void *user, int panel) {
    struct host *host = user;
    struct vfd_screen *screen = vfd_screen(host->vfd, panel);
    host->torn_frames += screen->rows > 1 && strcmp(screen->text[0], screen->text[1]) != 0;
    host->frames++;
    vfd_free(screen);
}

static struct vfd *create(struct host *host, const char *scene, struct vfd_config config) {
    write_file("scene.lua", format("local vfd, ui = require 'vfd', require 'vfd.ui' %s", scene));
    config.size = sizeof config;
    config.scene = "scene.lua";
    config.user = host;
    config.log = on_log;
    config.event = on_event;
    config.screen = on_screen;
    host->own_loop = config.flags & VFD_HOST_LOOP;
    assert_int_equal(vfd_create(&config, &host->vfd), VFD_OK);
    return host->vfd;
}

static struct vfd *launch(struct host *host, const char *scene, unsigned flags) {
    assert_int_equal(vfd_start(create(host, scene, (struct vfd_config){.flags = flags})), VFD_OK);
    return host->vfd;
}

static int tear_down(void **state) {
    for (struct host *host = hosts; host < hosts + LENGTH(hosts); host++) {
        host->holding = false;
        vfd_destroy(host->vfd);
        memset(host, 0, sizeof *host);
    }
    return check_tear_down(state);
}

static void turn(struct host *host) {
    if (host->own_loop && poll(&(struct pollfd){vfd_fd(host->vfd), POLLIN, 0}, 1, 0) > 0)
        assert_int_equal(vfd_dispatch(host->vfd), VFD_OK);
}

static char *heard(struct host *host) {
    turn(host);
    pthread_mutex_lock(&heard_lock);
    char *copy = strdup(host->heard);
    pthread_mutex_unlock(&heard_lock);
    return keep(copy);
}

static const char *top_row(struct host *host) {
    turn(host);
    return ((struct vfd_screen *)keep(vfd_screen(host->vfd, 0)))->text[0];
}

#define await_heard(host, part) AWAIT(strstr(heard(host), part))
#define await_row(host, part) AWAIT(strstr(top_row(host), part))
#define assert_value(vfd, key, value) assert_string_equal(keep(vfd_get(vfd, key)), value)

TEST(two_instances_run_each_its_own_way_and_share_nothing) {
    for (int i = 0; i < 2; i++)
        launch(&hosts[i], "vfd.after(5, function() vfd.emit('timer', { 1.5 }) end) " NAME_SCENE, i ? VFD_HOST_LOOP : 0);
    assert_int_equal(vfd_fd(hosts[0].vfd), VFD_ERROR_ARGUMENT);
    for (int i = 0; i < 2; i++) {
        await_heard(&hosts[i], "timer [1.5]\n");
        assert_null(vfd_get(hosts[i].vfd, "name"));
        assert_int_equal(vfd_emit(hosts[i].vfd, "echo", format("%d.5", i)), VFD_OK);
        await_row(&hosts[i], format("%d.5 ", i));
        assert_contains(heard(&hosts[i]), format("echoed %d.5\n", i));
    }
    vfd_destroy(hosts[0].vfd);
    hosts[0].vfd = NULL;
    vfd_set_text(hosts[1].vfd, "name", "Alone");
    await_row(&hosts[1], "Alone");
}

TEST(an_idle_library_leaves_its_descriptor_quiet) {
    struct vfd *vfd = launch(hosts, NAME_SCENE, VFD_HOST_LOOP);
    AWAIT(heard(hosts) && !poll(&(struct pollfd){vfd_fd(vfd), POLLIN, 0}, 1, 100));
    vfd_set_text(vfd, "name", "News");
    assert_int_equal(poll(&(struct pollfd){vfd_fd(vfd), POLLIN, 0}, 1, 0), 1);
}

TEST(the_scene_finds_what_came_before_the_start) {
    struct vfd *vfd = create(hosts, "print(vfd.get 'name') vfd.on('early', function() print 'heard' end) " NAME_SCENE,
                             (struct vfd_config){0});
    char name[] = "Caf\xE9";
    vfd_set_text(vfd, "name", name);
    *name = 'X';
    vfd_emit(vfd, "early", NULL);
    assert_int_equal(vfd_start(vfd), VFD_OK);
    assert_contains(top_row(hosts), "Café ");
    await_heard(hosts, "info Café\ninfo heard\nearly -\n");
    assert_int_equal(vfd_start(vfd), VFD_ERROR_ARGUMENT);
}

TEST(a_host_gets_the_text_and_the_short_name_of_a_dvb_string) {
    struct vfd *vfd = launch(hosts, NAME_SCENE, VFD_HOST_LOOP);
    static const char name[] = "\x05\x86T\xFCrk\x87\xFE!";
    assert_string_equal(keep(vfd_from_dvb(vfd, name, strlen(name), NULL, VFD_DVB_WHOLE)), "Türkş!");
    assert_string_equal(keep(vfd_from_dvb(vfd, name + 1, strlen(name + 1), "latin5", VFD_DVB_SHORT)), "Türk");
    assert_string_equal(keep(vfd_from_dvb(vfd, NULL, 0, NULL, VFD_DVB_SHORT)), "");
    assert_null(vfd_from_dvb(vfd, "\x1F\x01", 2, NULL, VFD_DVB_WHOLE));
    assert_contains(heard(hosts), "the DVB string is compressed");
}

TEST(values_read_back_at_once) {
    struct vfd *vfd = launch(hosts, NAME_SCENE, VFD_HOST_LOOP);
    vfd_set_number(vfd, "whole", 3);
    vfd_set_number(vfd, "real", 0.1);
    vfd_set_number(vfd, "nan", NAN);
    vfd_set_boolean(vfd, "flag", 2);
    vfd_set(vfd, (struct vfd_entry[]){{"list", VFD_JSON, "[1, {}]", 0}, {"guess", VFD_GUESS, "007", 0}}, 2);
    for (int i = 0; i < 2; i++, vfd_dispatch(vfd)) {
        assert_value(vfd, "whole", "3");
        assert_value(vfd, "real", "0.1");
        assert_value(vfd, "flag", "true");
        assert_value(vfd, "list", "[1,{}]");
        assert_value(vfd, "guess", "007");
        assert_null(vfd_get(vfd, "nan"));
    }
    vfd_unset(vfd, "whole");
    assert_null(vfd_get(vfd, "whole"));
}

TEST(a_batch_is_one_frame_or_nothing) {
    struct vfd *vfd = launch(hosts,
                             "return ui.column { ui.text { text = ui.bind 'a', height = 1 }, "
                             "ui.text { text = ui.bind 'b', height = 1 } }",
                             0);
    for (int i = 0; hosts->frames < 200; i++)
        assert_int_equal(vfd_set(vfd, (struct vfd_entry[]){{"a", VFD_NUMBER, 0, i}, {"b", VFD_NUMBER, 0, i}}, 2),
                         VFD_OK);
    assert_int_equal(hosts->torn_frames, 0);
    assert_int_equal(vfd_set(vfd, (struct vfd_entry[]){{"c", VFD_TEXT, "1", 0}, {"d", VFD_JSON, "{", 0}}, 2),
                     VFD_ERROR_ARGUMENT);
    assert_null(vfd_get(vfd, "c"));
    assert_contains(heard(hosts), "error not JSON");
}

/* The scene loops until its limit, so a setter that waited for it would find the error in the log. */
TEST(setters_return_while_lua_loops) {
    struct vfd *vfd = create(hosts, "vfd.on('spin', function() print 'spinning' while true do end end) " NAME_SCENE,
                             (struct vfd_config){.lua_time_ms = 1000});
    assert_int_equal(vfd_start(vfd), VFD_OK);
    vfd_emit(vfd, "spin", NULL);
    await_heard(hosts, "spinning");
    assert_int_equal(vfd_set_text(vfd, "name", "Alive"), VFD_OK);
    assert_int_equal(vfd_emit(vfd, "next", NULL), VFD_OK);
    assert_lacks(heard(hosts), "error");
    await_row(hosts, "Alive");
    assert_contains(((struct vfd_status *)keep(vfd_status(vfd, 0)))->error, "scene.lua:1:");
}

TEST(a_flood_of_events_is_refused_but_costs_no_value) {
    struct vfd *vfd = launch(hosts, NAME_SCENE, 0);
    hosts->holding = true;
    vfd_emit(vfd, "hold", NULL);
    await_heard(hosts, "hold -");
    for (int i = 0; i < 4096; i++)
        assert_int_equal(vfd_emit(vfd, "e", NULL), VFD_OK);
    assert_int_equal(vfd_emit(vfd, "e", NULL), VFD_ERROR_ARGUMENT);
    for (int i = 0; i <= 30000; i++)
        assert_int_equal(vfd_set_number(vfd, "name", i), VFD_OK);
    hosts->holding = false;
    await_row(hosts, "30000");
    AWAIT(count_of(heard(hosts), "\ne -") == 4096);
}

TEST(notifications_and_scenes_are_obeyed_and_a_bad_scene_changes_nothing) {
    struct vfd *vfd = launch(hosts, "return ui.text { text = 'Old' }", 0);
    assert_int_equal(vfd_notify(vfd, "Hello", "a", 0, 3600000), VFD_OK);
    AWAIT(!strstr(top_row(hosts), "Old"));
    vfd_dismiss(vfd, "a");
    await_row(hosts, "Old");
    write_file("scene.lua", "error 'oops'");
    vfd_reload(vfd);
    await_heard(hosts, "error scene.lua:1: oops");
    assert_contains(top_row(hosts), "Old");
    vfd_set_text(vfd, "channel.name", "Arte");
    vfd_scene(vfd, "stb");
    await_row(hosts, "Arte");
    struct vfd_status *status = keep(vfd_status(vfd, 0));
    assert_string_equal(status->scene, "stb");
    assert_null(status->error);
}

TEST(screen_and_status_tell_of_each_panel) {
    const char *panels[] = {"8-MD-06INKM", "20S401DA1:absent", NULL};
    struct vfd *vfd = create(hosts, "return ui.text { text = 'Ș' }", (struct vfd_config){.panels = panels});
    assert_int_equal(vfd_start(vfd), VFD_OK);
    await_heard(hosts, "cannot open absent");
    assert_int_equal(vfd_panel_count(vfd), 2);
    struct vfd_screen *screen = keep(vfd_screen(vfd, 0));
    assert_string_equal(screen->text[0], "Ș       ");
    assert_true(screen->cols == 8 && screen->is_virtual && screen->cells[0].character == 0x218 &&
                screen->cells[0].shape);
    struct vfd_status *first = keep(vfd_status(vfd, 0)), *second = keep(vfd_status(vfd, 1));
    assert_true(first->link == VFD_LINK_VIRTUAL && first->frames == 1 && first->bytes && first->slots_used == 1);
    assert_int_equal(second->link, VFD_LINK_DOWN);
    assert_contains(second->problem, "absent");
    assert_null(vfd_screen(vfd, 2));
    assert_null(vfd_status(vfd, -1));
}

TEST(the_status_lists_a_warning_until_its_value_is_mended) {
    struct vfd *vfd = launch(hosts, "return ui.bar { value = ui.bind 'level' }", 0);
    vfd_set_text(vfd, "level", "high");
    await_heard(hosts, "warning level: 'high' is not a number");
    const struct vfd_status *status = keep(vfd_status(vfd, 0));
    assert_contains(status->warnings[0], "level: 'high' is not a number");
    assert_null(status->warnings[1]);
    vfd_set_text(vfd, "level", "80%");
    AWAIT(!((struct vfd_status *)keep(vfd_status(vfd, 0)))->warnings[0]);
}

TEST(wrong_arguments_are_refused) {
    struct vfd *vfd = NULL;
    struct {
        struct vfd_config config;
        long later;
    } larger = {{.size = sizeof larger}, 1};
    const char *panels[] = {"no-such-panel", NULL};
    assert_int_equal(vfd_create(NULL, &vfd), VFD_ERROR_ARGUMENT);
    assert_int_equal(vfd_create(&(struct vfd_config){0}, &vfd), VFD_ERROR_ARGUMENT);
    assert_int_equal(vfd_create(&(struct vfd_config){sizeof(struct vfd_config), .panels = panels}, &vfd),
                     VFD_ERROR_ARGUMENT);
    assert_int_equal(vfd_create(&larger.config, &vfd), VFD_ERROR_ARGUMENT);
    assert_int_equal(vfd_set_text(vfd, "a", "b"), VFD_ERROR_ARGUMENT);
    larger.later = 0;
    assert_int_equal(vfd_create(&larger.config, &hosts->vfd), VFD_OK);
    const char *keys[] = {NULL, "", "a=b", "a\n", repeated("k", 129)};
    for (int i = 0; i < LENGTH(keys); i++) {
        assert_int_equal(vfd_set_number(hosts->vfd, keys[i], 1), VFD_ERROR_ARGUMENT);
        assert_int_equal(vfd_emit(hosts->vfd, keys[i], NULL), VFD_ERROR_ARGUMENT);
    }
    assert_int_equal(vfd_set_text(hosts->vfd, "a", repeated("v", 70000)), VFD_ERROR_ARGUMENT);
    assert_int_equal(vfd_notify(hosts->vfd, "a", NULL, 5000, 0), VFD_ERROR_ARGUMENT);
    assert_non_null(keep(vfd_screen(hosts->vfd, 0)));
}

TEST(a_failed_start_leaves_nothing_behind) {
    struct process self = {.pid = getpid()};
    int descriptors = descriptor_count(&self);
    struct vfd *vfd = create(hosts, "error 'oops'", (struct vfd_config){.socket = "host.sock"});
    assert_int_equal(vfd_start(vfd), VFD_ERROR_FAILED);
    assert_contains(heard(hosts), "error scene.lua:1: oops");
    vfd_destroy(vfd);
    hosts->vfd = NULL;
    assert_int_equal(descriptor_count(&self), descriptors);
    assert_int_equal(access("host.sock", F_OK), -1);
}

static volatile sig_atomic_t children;

static void on_child(int number) {
    children += number == SIGCHLD;
}

/* The signals that this thread blocks, and those that have an action of their own. */
static char *signal_handling(void) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    char *text = "";
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        sigaction(number, NULL, &action);
        text = format("%s %d:%d:%d", text, number, sigismember(&blocked, number), action.sa_handler != SIG_DFL);
    }
    return text;
}

/* SIGPIPE has its default action here, so one that the library raised would end the test. */
TEST(signals_stay_the_hosts_through_commands_and_closed_sockets) {
    signal(SIGCHLD, on_child);
    const char *before = signal_handling();
    struct vfd *vfd =
        create(hosts, "vfd.run({ 'echo', 'ran' }, { line = print, done = function() print 'done' end }) " NAME_SCENE,
               (struct vfd_config){.flags = VFD_HOST_LOOP, .socket = "vfdd.sock"});
    assert_int_equal(vfd_start(vfd), VFD_OK);
    int fd = dial();
    say(fd, format("%s\n", request("emit", "['left']")));
    close(fd);
    await_heard(hosts, "left -");
    await_heard(hosts, "info done");
    assert_contains(heard(hosts), "info ran");
    AWAIT(children);
    assert_string_equal(signal_handling(), before);
    vfd_destroy(vfd);
    hosts->vfd = NULL;
    assert_true(signal(SIGCHLD, SIG_DFL) == on_child);
}

#if !VFD_VERSION_AT_LEAST(0, 2, 0) || VFD_VERSION_AT_LEAST(VFD_VERSION_MAJOR + 1, 0, 0)
#error "VFD_VERSION_AT_LEAST is wrong in an #if"
#endif

TEST(the_header_the_library_and_its_file_have_one_version) {
    int major = VFD_VERSION_MAJOR, minor = VFD_VERSION_MINOR, patch = VFD_VERSION_PATCH;
    assert_string_equal(vfd_version(), format("%d.%d.%d", major, minor, patch));
    assert_string_equal(shell("readlink '%s/lib/libvfd.so.0'", BUILD_DIR), format("libvfd.so.%s\n", VFD_VERSION));
    assert_true(VFD_VERSION_AT_LEAST(major, minor, patch));
    assert_true(VFD_VERSION_AT_LEAST(major, minor - 1, patch + 1));
    assert_false(VFD_VERSION_AT_LEAST(major, minor, patch + 1));
    assert_false(VFD_VERSION_AT_LEAST(major, minor + 1, 0));
}

#define HOSTED(name) cmocka_unit_test_setup_teardown(name, check_set_up, tear_down)

RUN_TESTS(HOSTED(two_instances_run_each_its_own_way_and_share_nothing),
          HOSTED(an_idle_library_leaves_its_descriptor_quiet), HOSTED(the_scene_finds_what_came_before_the_start),
          HOSTED(a_host_gets_the_text_and_the_short_name_of_a_dvb_string), HOSTED(values_read_back_at_once),
          HOSTED(a_batch_is_one_frame_or_nothing), HOSTED(setters_return_while_lua_loops),
          HOSTED(a_flood_of_events_is_refused_but_costs_no_value),
          HOSTED(notifications_and_scenes_are_obeyed_and_a_bad_scene_changes_nothing),
          HOSTED(screen_and_status_tell_of_each_panel), HOSTED(the_status_lists_a_warning_until_its_value_is_mended),
          HOSTED(wrong_arguments_are_refused), HOSTED(a_failed_start_leaves_nothing_behind),
          HOSTED(signals_stay_the_hosts_through_commands_and_closed_sockets),
          CASE(the_header_the_library_and_its_file_have_one_version))
