#include "tools/vfdd/selftest.h"

#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "bindings/description.h"
#include "hw/controllers/controller.h"
#include "hw/links/link.h"
#include "server/engine/screen.h"
#include "tools/vfdd/messages.h"
#include "tools/vfdd/picture.h"

#define STEP_TIME (3 * SECOND / 2)

struct test {
    const struct panel *panel;
    struct loop *loop;
    struct driver *driver;
    struct frame frame;
    int steps;        /* shown so far */
    int signals;      /* readable when the user has interrupted us */
    bool interactive; /* the user moves on by pressing Enter */
    bool ended;       /* by the user, or by the deadline */
    bool lost;        /* the link is down */
    int64_t deadline; /* or -1 */
};

static void on_time(void *data) {
    *(bool *)data = true;
}

/* Waits for one thing to happen, and handles it. Returns whether the user has pressed Enter. */
static bool wait_once(struct test *test) {
    enum { LOOP, SIGNALS, INPUT };
    struct pollfd fds[] = {[LOOP] = {loop_fd(test->loop), POLLIN, 0},
                           [SIGNALS] = {test->signals, POLLIN, 0},
                           [INPUT] = {test->interactive ? STDIN_FILENO : -1, POLLIN, 0}};
    poll(fds, LENGTH(fds), -1);
    loop_dispatch(test->loop);
    test->lost = driver_status(test->driver).link == LINK_DOWN;
    if (fds[SIGNALS].revents)
        test->ended = true;
    if (test->ended || !fds[INPUT].revents)
        return false;
    char line[256];
    ssize_t size = read(STDIN_FILENO, line, sizeof line);
    test->ended = size <= 0;
    return size > 0;
}

/* Runs the loop until Enter is pressed, or for a step's time. There is no wait if nobody could be watching. */
static void wait_for_viewer(struct test *test) {
    if (test->interactive)
        fputs("  Press Enter to go on. ", stdout);
    fflush(stdout);
    bool is_virtual = !*test->panel->device;
    if (is_virtual && !test->interactive)
        return;

    bool time_is_up = false;
    struct timer step, limit;
    timer_init(&step, test->loop, on_time, &time_is_up);
    timer_init(&limit, test->loop, on_time, &test->ended);
    timer_after(&step, STEP_TIME);
    if (test->deadline >= 0)
        timer_at(&limit, test->deadline);
    bool is_done = false;
    while (!is_done && !test->ended && !test->lost) {
        bool has_pressed_enter = wait_once(test);
        bool has_been_shown = time_is_up && !driver_status(test->driver).busy;
        is_done = test->interactive ? has_pressed_enter : has_been_shown;
    }
    timer_stop(&step);
    timer_stop(&limit);
}

static void clear(struct test *test) {
    test->frame = (struct frame){.cols = test->panel->cols, .rows = test->panel->rows, .brightness = 100};
    for (int i = 0; i < CELLS_MAX; i++)
        test->frame.cells[i].glyph.character = ' ';
}

static void write_text(struct test *test, const char *text) {
    struct text_reader reader = {text, text + strlen(text)};
    for (int cell = 0; reader.next < reader.end && cell < test->frame.cols * test->frame.rows; cell++)
        test->frame.cells[cell].glyph.character = text_next(&reader);
}

static void fill(struct test *test, uint64_t shape) {
    for (int i = 0; i < CELLS_MAX; i++)
        test->frame.cells[i].glyph = glyph_of_shape(test->panel->kind, shape, '#', PRIORITY_GLYPH);
}

/* Shows the frame, says what it should look like and what to do if not, and clears it for the next step. */
static void show(struct test *test, const char *title, const char *remedy, const char *expected, ...) PRINTF(4);
static void show(struct test *test, const char *title, const char *remedy, const char *expected, ...) {
    if (test->ended || test->lost)
        return;
    driver_show(test->driver, &test->frame);
    /* The emulator gets the frame when the link does, which may be after a power-up or a refresh. */
    while (driver_status(test->driver).frame_waits)
        loop_turn(test->loop);
    test->lost = driver_status(test->driver).link == LINK_DOWN;
    if (test->lost)
        return;

    printf("\n%d. %s\n  You should see: ", ++test->steps, title);
    va_list args;
    va_start(args, expected);
    vprintf(expected, args);
    va_end(args);
    putchar('\n');
    struct glass glass;
    driver_glass(test->driver, NULL, &glass);
    struct vfd_screen *screen = screen_snapshot(test->panel, &glass);
    if (screen)
        picture_plain(stdout, screen, -1);
    free(screen);
    printf("  If not: %s\n", remedy);
    wait_for_viewer(test);
    clear(test);
}

struct remedy {
    char text[640];
};

/* Two pieces of advice, each from a line of its own. Either may be NULL. */
static struct remedy both(const char *first, const char *second) {
    struct remedy remedy;
    snprintf(remedy.text, sizeof remedy.text, "%s%s%s", first ? first : "", first && second ? "\n    Or " : "",
             second ? second : "");
    return remedy;
}

static void test_link(struct test *test) {
    write_text(test, "8888888888888888");
    struct remedy remedy = both(test->panel->controller->start_advice, test->panel->link->advice);
    show(test, "The link", remedy.text, "eights, and nothing else.");

    const struct panel *panel = test->panel;
    test->frame.all_on = true;
    fill(test, panel->kind == GLASS_DOTS ? ALL_DOTS : ALL_SEGMENTS);
    bool can_light_all = panel->slots > 0 || rom_code(&panel->rom, U'█') >= 0;
    show(test, "All on",
         "dark cells: check the model, or grids in its description. Single dark dots are the glass's fault.", "%s",
         can_light_all ? "every dot or segment of every cell, evenly lit." : "every cell lit alike.");
}

/* Whether a model is built in that has this one's name with "-MODULE" after it. */
static bool has_hobby_module(const struct panel *panel) {
    char name[NAME_SIZE + 8];
    snprintf(name, sizeof name, "%s-MODULE", panel->model);
    struct error ignored;
    json_t *models = description_models(&ignored);
    bool found = false;
    for (size_t i = 0; i < json_array_size(models); i++)
        found |= strcmp(json_string_value(json_array_get(models, i)), name) == 0;
    json_decref(models);
    return found;
}

static void test_order(struct test *test) {
    static const char counting[] = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    for (int i = 0; i < test->frame.cols * test->frame.rows; i++)
        test->frame.cells[i].glyph.character = (uint8_t)counting[i % strlen(counting)];
    const char *other_order = test->panel->right_to_left ? "ltr" : "rtl";
    char remedy[256];
    if (has_hobby_module(test->panel))
        snprintf(remedy, sizeof remedy,
                 "if it starts on the right, this is the hobby module, which has another ROM too. Start again\n    "
                 "with the model %s-MODULE. (To change only the order, add order=%s.)",
                 test->panel->model, other_order);
    else
        snprintf(remedy, sizeof remedy, "if it starts on the right, add order=%s.", other_order);
    show(test, "Digit order", both(test->panel->controller->order_advice, remedy).text,
         "1 in the leftmost cell, counting up to the right.");
}

static void test_rom(struct test *test) {
    const struct panel *panel = test->panel;
    int beyond_ascii[256];
    int count = 0;
    for (int code = 0; code < 256; code++)
        if (panel->rom.characters[code] > 0x7E)
            beyond_ascii[count++] = code;
    write_text(test, "Az[\\]@^_");
    /* If the ROM has more than ASCII, a sample from all over that part is shown instead. */
    int cells = MIN(panel->cols * panel->rows, 20);
    for (int i = 0; count && i < cells; i++) {
        int code = beyond_ascii[(2 * i + 1) * count / (2 * cells)];
        test->frame.cells[i].glyph.character = panel->rom.characters[code];
    }
    const char *hint = "";
    if (count == 0 && panel->kind != GLASS_SEGMENTS)
        hint = " (Only ASCII is in use. To find out whether the\n"
               "    ROM has more, run this again with another rom=.)";
    show(test, "The ROM map", panel->controller->rom_advice, "these characters, in the maker's drawing.%s", hint);
}

static void test_glyphs(struct test *test) {
    const struct panel *panel = test->panel;
    if (panel->slots == 0)
        return;
    bool dots = panel->kind == GLASS_DOTS;
    uint64_t corner = SEGMENT_TOP | SEGMENT_UPPER_LEFT | SEGMENT_DIAGONAL_UPPER_LEFT;
    if (dots)
        corner = DOT(0, 0) | DOT(1, 0) | DOT(2, 0) | DOT(3, 0) | DOT(4, 0) | DOT(0, 1) | DOT(0, 2) | DOT(1, 1);
    fill(test, corner);
    show(test, "Glyph orientation",
         "mirrored or upside down, while letters are right: the glass is wired otherwise than its\n"
         "    datasheet says, so please report it. slots=0 does without glyphs.",
         "in every cell, a line along the top, and a hook under its LEFT end.");

    int count = MIN(panel->slots, MIN(panel->cols * panel->rows, dots ? SLOTS_MAX : SEGMENT_COUNT));
    for (int i = 0; i < count; i++)
        test->frame.cells[i].glyph = glyph_of_shape(panel->kind, (UINT64_C(2) << i) - 1, '#', PRIORITY_GLYPH);
    show(test, "Glyph slots", "wrong or repeated shapes: give a lower slots=; on a serial panel try command_wait=10ms.",
         "one %s in the first cell, and one more in each next, up to %d.", dots ? "dot" : "segment", count);
}

static const char *what_output_lights(const struct panel *panel, int output) {
    if (panel->underline >> output & 1)
        return "a line under every cell.";
    if (panel->symbol_count > 0)
        return "the symbols wired to this output, if any.";
    return "only the text: this output is not known to be wired.";
}

static void test_annunciators(struct test *test) {
    const struct panel *panel = test->panel;
    for (int output = 0; output < panel->outputs; output++) {
        write_text(test, (char[]){'A', 'D', (char)('1' + output), '\0'});
        for (int i = 0; i < CELLS_MAX; i++)
            test->frame.cells[i].annunciators = (uint8_t)(1 << output);
        show(test, "Annunciators", "note what lights, and name it with underline or annunciators in a description.",
             "%s", what_output_lights(panel, output));
    }
    for (int i = 0; i < panel->symbol_count; i++) {
        write_text(test, panel->symbols[i].name);
        test->frame.symbols = UINT64_C(1) << i;
        show(test, "Named annunciators", "correct its entry under annunciators in the description.",
             "the symbol '%s', and no other.", panel->symbols[i].name);
    }
}

static void test_levels(struct test *test) {
    if (test->panel->highest_level == test->panel->lowest_level)
        return;
    const char *remedy = "if the lowest cannot be read, raise the first number of brightness in a description.";
    if (test->panel->controller->level_advice)
        remedy = test->panel->controller->level_advice;
    bool only_switches = test->panel->controller->switches_backlight && test->panel->lowest_level == 0;
    write_text(test, "LOWEST");
    test->frame.brightness = 1;
    show(test, "Brightness", remedy, "%s",
         only_switches ? "the text, with the backlight off if a pin switches it." : "the dimmest step.");
    if (!only_switches && test->panel->highest_level - test->panel->lowest_level != 1) {
        write_text(test, "MIDDLE");
        test->frame.brightness = 50;
        show(test, "Brightness", remedy, "a brightness between the dimmest and full.");
    }
}

static void test_standby(struct test *test) {
    test->frame.brightness = 0;
    show(test, "Standby", "the panel does not take this controller's commands: check the model.", "nothing at all.");
    write_text(test, "DONE");
    show(test, "Waking", "if it stays dark, add reset_wait=200ms.", "DONE, at full brightness.");
}

static void print_key(void *data, const char *name, int repeats) {
    (void)data, (void)repeats;
    printf("\n  A key sent the event %s.", name);
    fflush(stdout);
}

static void test_keys(struct test *test) {
    if (test->panel->keypad.count == 0)
        return;
    write_text(test, "PRESS EACH KEY");
    show(test, "Keys", "keys= says which event each key sends, like keys=A:Up+B:Down.",
         "a line here for each key that you press, if the panel has any.");
}

static int run_steps(struct test *test) {
    static void (*const steps[])(struct test *) = {test_link,         test_order,  test_rom,  test_glyphs,
                                                   test_annunciators, test_levels, test_keys, test_standby};
    printf("Self-test of the %s on %s. Options go after the panel: --panel %s:DEVICE,option=value\n",
           test->panel->model, *test->panel->device ? test->panel->device : "its emulator", test->panel->model);
    clear(test);
    for (int i = 0; i < LENGTH(steps); i++)
        steps[i](test);
    driver_stop(test->driver, NULL);
    while (!driver_is_stopped(test->driver))
        loop_turn(test->loop);
    if (test->lost)
        log_write(&(struct log){print_message, NULL}, LOG_LEVEL_ERROR, "%s", driver_status(test->driver).problem);
    return test->lost ? EXIT_FAILURE : EXIT_SUCCESS;
}

int selftest_main(const struct arguments *arguments) {
    struct panel panel;
    struct error error;
    if (!description_load(arguments->panels.items[0], &panel, &error))
        return print_failure(&error);
    if (*panel.warning)
        log_write(&(struct log){print_message, NULL}, LOG_LEVEL_WARNING, "panel %s: %s", panel.model, panel.warning);

    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGINT);
    sigaddset(&stop, SIGTERM);
    sigprocmask(SIG_BLOCK, &stop, NULL);
    struct font font = {0};
    struct log silent = {0}; /* The driver would only log a lost device, and run_steps() reports that. */
    struct test test = {.panel = &panel,
                        .loop = loop_create(&error),
                        .signals = signalfd(-1, &stop, SFD_CLOEXEC),
                        .interactive = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO),
                        .deadline = arguments->duration};
    if (test.loop && font_read_builtin(&font, &error))
        test.driver = driver_create(
            &panel,
            &(struct driver_config){.loop = test.loop, .font = &font, .log = &silent, .keys.pressed = print_key},
            &error);
    int status = test.driver ? run_steps(&test) : print_failure(&error);
    driver_destroy(test.driver);
    loop_destroy(test.loop);
    font_finish(&font);
    close(test.signals);
    return status;
}
