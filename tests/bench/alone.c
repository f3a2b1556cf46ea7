/* Figures that have no rival, and how they grow with the work. */
#include <unistd.h>
#include <vfd.h>

#include "bench/benchmark.h"

enum { SAMPLES = 21 };

static void time_the_start(void) {
    double first_byte[SAMPLES], first_frame[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        int64_t start = check_now();
        struct contender *vfdd = contender_start(VFDD_SERVER, "--set channel.name=Z", false);
        await_byte(vfdd->wire, -1);
        first_byte[i] = milliseconds_since(start);
        await_byte(vfdd->wire, 'Z');
        first_frame[i] = milliseconds_since(start);
        contender_end(vfdd);
    }
    report("From start to the first byte, with stb", median(first_byte, SAMPLES), "ms");
    report("From start to the first frame, after the reset", median(first_frame, SAMPLES), "ms");
}

static void time_a_save(void) {
    const char *scene =
        "local ui = require 'vfd.ui' return ui.stack { require 'vfd.scenes.stb', ui.text { text = '%c' } }";
    write_file("scene.lua", format(scene, 'a'));
    struct contender *vfdd = contender_start(VFDD_SERVER, "scene.lua", false);
    await_byte(vfdd->wire, 'a');
    double times[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        drain(vfdd->wire, 150);
        write_file("scene.lua", format(scene, 'b' + i));
        int64_t start = check_now();
        await_byte(vfdd->wire, 'b' + i);
        times[i] = milliseconds_since(start);
    }
    contender_end(vfdd);
    report("From a save to the wire, with stb", median(times, SAMPLES), "ms");
}

static void time_a_setter(void) {
    static double times[2001];
    struct vfd *vfd = NULL;
    if (vfd_create(&(struct vfd_config){.size = sizeof(struct vfd_config)}, &vfd) || vfd_start(vfd))
        FAIL("cannot start the library");
    for (int pause = 0; pause < 2; pause++) {
        for (int i = 0; i < LENGTH(times); i++) {
            if (pause)
                usleep(1000);
            int64_t start = check_now();
            vfd_set_number(vfd, "programme.progress", i % 100);
            times[i] = milliseconds_since(start) * 1000;
        }
        report(pause ? "One vfd_set call that wakes the thread" : "One vfd_set call, in a burst",
               median(times, LENGTH(times)), "us");
    }
    vfd_destroy(vfd);
}

void measure_alone(void **state) {
    (void)state;
    time_the_start();
    time_a_save();
    time_a_setter();
}

struct cost {
    double milliseconds, kilobytes;
};

/* A scene that makes 2000 frames as fast as the virtual clock allows, and then reports its own process. */
static struct cost cost_of_scene(const char *lua, int size, int panels) {
    write_file("grow.lua", format("local ui, vfd, N, n = require 'vfd.ui', require 'vfd', %d, 0\n"
                                  "local function each(fn) vfd.every(10, function() n = n + 1 fn() end) end\n"
                                  "vfd.after(19999, function() vfd.read('/proc/self/status', function(status)\n"
                                  "print(os.clock() * 1000, status:match 'VmHWM:%%s*(%%d+)') end) end)\n%s",
                                  size, lua));
    char *rest = shell("\"$vfdd\" check grow.lua --for 21s $(yes -- --panel=20S401DA1 | head -n %d) 2>&1", panels) +
                 strlen("vfdd:");
    return (struct cost){strtod(rest, &rest), strtod(rest, NULL)};
}

static struct cost cost_of_clients(int count) {
    struct contender *vfdd = contender_start(VFDD_SERVER, "", true);
    int *clients = keep(calloc(count, sizeof *clients));
    for (int i = 0; i < count; i++) {
        clients[i] = dial_port(vfdd->port);
        dprintf(clients[i], "hello\nscreen_add s\nscreen_set s -priority background\nwidget_add s w string\n");
        await_lines(clients[i], 4);
    }
    for (int round = 0; round < 2000; round++) {
        for (int i = 0; i < count; i++) {
            dprintf(clients[i], "widget_set s w 1 1 %d\n", round);
            await_lines(clients[i], 1);
        }
    }
    struct cost cost = {cpu_milliseconds(vfdd->process), (double)status_figure(vfdd->process, "VmHWM")};
    while (count)
        close(clients[--count]);
    contender_end(vfdd);
    return cost;
}

static void report_growth(const char *what, int usual, struct cost small, struct cost large) {
    printf("%-14s %5d to %-6d time x %5.2f   memory x %4.2f\n", what, usual, 10 * usual,
           large.milliseconds / small.milliseconds, large.kilobytes / small.kilobytes);
}

void measure_growth(void **state) {
    (void)state;
    static const struct {
        const char *what, *lua;
        int usual;
    } scenes[] = {
        {"Keys",
         "each(function() for i = 1, N do vfd.set('key' .. i, n) end end) return ui.text { text = ui.bind 'key1' }",
         50},
        {"Widgets",
         "each(function() vfd.set('n', n) end) local stack = {}\n"
         "for i = 1, N do stack[i] = ui.text { text = ui.bind 'n' } end return ui.stack(stack)",
         20},
        {"Text length", "each(function() end) return ui.scroller { text = ('ö'):rep(N), step = 10, rest = 0 }", 200},
    };
    for (int i = 0; i < LENGTH(scenes); i++) {
        struct cost small = cost_of_scene(scenes[i].lua, scenes[i].usual, 1);
        report_growth(scenes[i].what, scenes[i].usual, small, cost_of_scene(scenes[i].lua, 10 * scenes[i].usual, 1));
    }
    const char *stb = "each(function() vfd.set('channel.name', n) end) return require 'vfd.scenes.stb'";
    struct cost one = cost_of_scene(stb, 0, 2);
    report_growth("Panels", 2, one, cost_of_scene(stb, 0, 20));
    one = cost_of_clients(3);
    report_growth("Clients", 3, one, cost_of_clients(30));
}
