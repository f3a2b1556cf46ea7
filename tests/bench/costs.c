/* What stb costs a small box: instructions, processor time and memory. `./dev bench` makes the other builds. */
#include <sys/stat.h>
#include <unistd.h>

#include "bench/benchmark.h"

#define RELEASE_VFDD SOURCE_DIR "/build/release/bin/vfdd"

#define TEN_LETTERS "Abcdefghij"
#define FIFTY_LETTERS TEN_LETTERS TEN_LETTERS TEN_LETTERS TEN_LETTERS TEN_LETTERS
#define LONG_NAME FIFTY_LETTERS FIFTY_LETTERS TEN_LETTERS TEN_LETTERS TEN_LETTERS
#define SCROLLING_STB "stb --set channel.name=" LONG_NAME

enum { SCROLLING_SECONDS = 15, MEMORY_SAMPLES = 7 };

static void write_bare_scroller(void) {
    write_file("scroller.lua", "return require('vfd.ui').scroller { text = '" LONG_NAME "' }");
}

struct count {
    long instructions, frames;
};

static struct count count_render(const char *scene, const char *options) {
    shell("valgrind -q --tool=callgrind --callgrind-out-file=counts '" RELEASE_VFDD
          "' render %s --panel 20S401DA1 %s >frames",
          scene, options);
    long rows = strtol(shell("grep -c '|$' frames"), NULL, 10);
    return (struct count){strtol(shell("sed -n 's/^totals: //p' counts"), NULL, 10), rows / 4};
}

static double count_step(const char *scene) {
    struct count early = count_render(scene, "--for 1s"), late = count_render(scene, "--for 16s");
    return (double)(late.instructions - early.instructions) / (double)(late.frames - early.frames);
}

void measure_instructions(void **state) {
    (void)state;
    write_bare_scroller();
    report("From start to stb's first frame", (double)count_render(SCROLLING_STB, "").instructions / 1e6, "million");
    report("A scroll step of stb", count_step(SCROLLING_STB) / 1e3, "thousand");
    report("A scroll step of a bare scroller", count_step("scroller.lua") / 1e3, "thousand");
}

/* It moves at each of LCDd's frames, eight times a second. Ours move every 150 ms. */
static struct contender *start_scrolling_lcdd(void) {
    struct contender *lcdd = contender_start(LCDD, "", true);
    dprintf(lcdd->socket, "widget_del s w\nwidget_add s w scroller\nwidget_set s w 1 1 20 1 m 1 " LONG_NAME "\n");
    await_lines(lcdd->socket, 3);
    return lcdd;
}

/* A wire that is not read fills up, and its server then has less to do. */
static void let_run(struct contender **contenders, int count, int seconds) {
    for (int second = 0; second < seconds; second++) {
        sleep(1);
        for (int i = 0; i < count; i++)
            drain(contenders[i]->wire, 0);
    }
}

void measure_scrolling(void **state) {
    (void)state;
    write_bare_scroller();
    static const char *const names[] = {"Processor, LCDd with one scroller", "Processor, stb scrolling a name",
                                        "Processor, a bare scroller"};
    struct contender *contenders[] = {start_scrolling_lcdd(), contender_start(VFDD_SERVER, SCROLLING_STB, false),
                                      contender_start(VFDD_SERVER, "scroller.lua", false)};
    double used[LENGTH(contenders)];
    let_run(contenders, LENGTH(contenders), 2); /* past the scrollers' first rest */
    for (int i = 0; i < LENGTH(contenders); i++)
        used[i] = -cpu_milliseconds(contenders[i]->process);
    let_run(contenders, LENGTH(contenders), SCROLLING_SECONDS);
    for (int i = 0; i < LENGTH(contenders); i++)
        used[i] += cpu_milliseconds(contenders[i]->process);
    for (int i = 0; i < LENGTH(contenders); i++) {
        report(names[i], used[i] / SCROLLING_SECONDS / 10, "% of a core");
        contender_end(contenders[i]);
    }
    report("stb / LCDd", used[1] / used[0], "");
}

struct memory {
    double resident, anonymous;
};

/* Each start puts the libraries at other addresses, and so the kernel maps other pages beside those that are used. */
static struct memory memory_of(enum server server, const char *arguments, bool has_client) {
    struct contender *contenders[MEMORY_SAMPLES];
    double resident[MEMORY_SAMPLES], anonymous[MEMORY_SAMPLES];
    for (int i = 0; i < MEMORY_SAMPLES; i++)
        contenders[i] = contender_start(server, arguments, has_client);
    let_run(contenders, MEMORY_SAMPLES, has_client ? 1 : 10); /* A scene that moves fills up with garbage first. */
    for (int i = 0; i < MEMORY_SAMPLES; i++) {
        resident[i] = (double)status_figure(contenders[i]->process, "VmRSS");
        anonymous[i] = (double)status_figure(contenders[i]->process, "RssAnon");
        contender_end(contenders[i]);
    }
    return (struct memory){median(resident, MEMORY_SAMPLES), median(anonymous, MEMORY_SAMPLES)};
}

static void report_memory(const char *name, struct memory memory, struct memory lcdd) {
    printf("%-44s %9.0f %9.0f %17.2f\n", name, memory.anonymous, memory.resident, memory.resident / lcdd.resident);
}

static void report_size(const char *name, const char *path) {
    shell("strip -o stripped '%s'", path);
    struct stat status;
    assert_int_equal(stat("stripped", &status), 0);
    report(name, (double)status.st_size / 1000, "kB");
}

void measure_memory(void **state) {
    (void)state;
    struct memory lcdd = memory_of(LCDD, "", true);
    printf("%-44s %9s %9s %17s\n", "kB, median", "Anonymous", "Resident", "Resident / LCDd's");
    report_memory("LCDd, with a client", lcdd, lcdd);
    report_memory("vfdd, with stb and that client", memory_of(VFDD_SERVER, "", true), lcdd);
    report_memory("vfdd, with stb scrolling a name", memory_of(VFDD_SERVER, SCROLLING_STB, false), lcdd);
    report_memory("Static vfdd, with stb and that client", memory_of(VFDD_STATIC, "", true), lcdd);
    report_memory("Static vfdd, with stb scrolling a name", memory_of(VFDD_STATIC, SCROLLING_STB, false), lcdd);
    report_size("vfdd, stripped", VFDD);
    report_size("vfdctl, stripped", BUILD_DIR "/bin/vfdctl");
    report_size("libvfd.so, stripped", BUILD_DIR "/lib/libvfd.so");
    report_size("Static vfdd", STATIC_PROGRAMS "/vfdd");
    report_size("Static vfdctl", STATIC_PROGRAMS "/vfdctl");
}

/* The feeds' stand-ins and peers are started by the Python of their tests. */
void measure_feeds(void **state) {
    (void)state;
    struct process *script =
        start("env VFDD=\"$vfdd\" PYTHONPATH=\"$top/tests/feeds\" python3 -B \"$top/tests/bench/feeds.py\"");
    while (!has_ended(script)) /* for longer than finish() would wait */
        sleep(1);
    fputs(output_of(script), stdout);
    if (script->status)
        FAIL("%s", errors_of(script));
}
