/* The LCDproc model, on a virtual clock. The input is lines for the protocol, except for those that start with:
 *   @  the next client speaks    !  it hangs up    ^  key presses, a character each    +  time passes */
#include <stdlib.h>
#include <string.h>

#include "server/lcdproc/model.h"

enum { CLIENTS = 3 };

struct run {
    struct loop *loop;
    struct state state;
    struct compositor compositor;
    struct lcd_model *model;
    struct lcd_client *clients[CLIENTS];
    int speaker;
};

static void check_line(void *session, const char *bytes, size_t size) {
    (void)session;
    if (memchr(bytes, '\n', size) != bytes + size - 1 || memchr(bytes, '\0', size))
        abort();
}

static int64_t tell_time(void *loop) {
    return loop_now(loop);
}

static void ignore(void *data) {
    (void)data;
}

/* So that short inputs reach the widgets and the menus. */
static struct lcd_client *introduce(struct lcd_model *model) {
    char text[] = "hello\nclient_set name n\nscreen_add s\nwidget_add s f frame\nwidget_set s f 2 1 9 2 9 5 v 1\n"
                  "widget_add s r scroller\nmenu_add_item {} m menu\nmenu_add_item m a alpha\nmenu_add_item m i ip\n"
                  "menu_add_item m n numeric\nmenu_add_item m l slider\nmenu_add_item m g ring";
    struct lcd_client *client = lcd_connect(model, NULL);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        lcd_line(client, line);
    return client;
}

static void play(struct run *run, char *line) {
    static const char *const keys[] = {"Escape", "Enter", "Up", "Down", "Left", "Right", "A", "Enter"};
    struct lcd_client **client = &run->clients[run->speaker];
    if (!*client)
        *client = introduce(run->model);
    if (*line == '@') {
        run->speaker = (run->speaker + 1) % CLIENTS;
    } else if (*line == '!') {
        lcd_disconnect(*client);
        *client = NULL;
    } else if (*line == '^') {
        while (*++line)
            lcd_press(run->model, keys[(uint8_t)*line % LENGTH(keys)], 0);
    } else if (*line == '+') {
        loop_advance(run->loop, loop_now(run->loop) + (uint8_t)line[1] * SECOND);
    } else {
        /* In a block of its own, where the sanitizer sees a read past its end. */
        char *copy = strdup(line);
        lcd_line(*client, copy);
        free(copy);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const int sizes[][2] = {{20, 4}, {16, 2}, {12, 1}, {1, 1}};
    static struct run run;
    struct error error;
    const int *panel = sizes[size % LENGTH(sizes)];
    run.speaker = 0;
    run.loop = loop_create_virtual(0, &error);
    if (!run.loop || !state_init(&run.state, (struct state_owner){tell_time, ignore, run.loop}, &error))
        abort();
    run.model = lcd_create(
        &(struct lcd_context){run.loop, &run.state, panel[0], panel[1], true, check_line, ignore, ignore, NULL});
    char *text = strndup(size ? (const char *)data : "", size);
    for (char *rest = text, *line; (line = strsep(&rest, "\r\n"));) {
        play(&run, line);
        if (*line != ' ') /* an indented line shares its turn with the next */
            lcd_settle(run.model);
        compositor_begin(&run.compositor, panel[0], panel[1], 0, false);
        lcd_draw(run.model, &run.compositor);
    }
    free(text);
    for (int i = 0; i < CLIENTS; i++) {
        if (run.clients[i])
            lcd_disconnect(run.clients[i]);
        run.clients[i] = NULL;
    }
    lcd_destroy(run.model);
    state_finish(&run.state);
    loop_destroy(run.loop);
    return 0;
}
