/* A set-top box's UI, with the keyboard as its remote control. libvfd runs in its poll loop.
 *
 *     cc settop.c $(pkg-config --cflags --libs vfd) -o settop && ./settop [PANEL]...
 */
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>
#include <vfd.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum { CONTROL_C = 3, CONTROL_D = 4 };

static const struct channel {
    const char *name, *programme;
    int progress;
} channels[] = {
    {"News 24", "The World Tonight", 40},
    {"Cinéma", "Le Voyage dans la Lune, restored and in colour", 75},
    {"Sport", "Cycling: the mountain stage", 10},
};

static const char *const menu[] = {"Recordings", "Timers", "Settings"};

struct box {
    struct vfd *vfd;
    int channel, volume, entry;
    bool recording, in_menu, standby;
    bool view_is_stale;
};

/* All of it, each time: one batch is one frame, and a value that has not changed costs nothing. */
static void publish(const struct box *box) {
    const struct channel *channel = &channels[box->channel];
    const struct vfd_entry facts[] = {
        {"power.state", VFD_TEXT, box->standby ? "standby" : "on", 0},
        {"channel.number", VFD_NUMBER, NULL, box->channel + 1},
        {"channel.name", VFD_TEXT, channel->name, 0},
        {"programme.title", VFD_TEXT, channel->programme, 0},
        {"programme.progress", VFD_NUMBER, NULL, channel->progress},
        {"volume.level", VFD_NUMBER, NULL, box->volume},
        {"icon.rec", VFD_BOOLEAN, NULL, box->recording},
        {"menu.entry", VFD_TEXT, box->in_menu ? menu[box->entry] : NULL, 0},
    };
    vfd_set(box->vfd, facts, COUNT(facts));
}

static void step(struct box *box, int by) {
    if (box->in_menu)
        box->entry = (box->entry + COUNT(menu) + by) % COUNT(menu);
    else
        box->channel = (box->channel + COUNT(channels) + by) % COUNT(channels);
}

static void press(struct box *box, char key) {
    if (box->standby && key != 's')
        return;
    switch (key) {
    case 'n': step(box, 1); break;
    case 'p': step(box, -1); break;
    case '+': box->volume += box->volume < 100 ? 5 : 0; break;
    case '-': box->volume -= box->volume > 0 ? 5 : 0; break;
    case 'r': box->recording = !box->recording; break;
    case 'm': box->in_menu = !box->in_menu; break;
    case 's': box->standby = !box->standby; break;
    default: return;
    }
    publish(box);
    if (key == '+' || key == '-') /* an event, so that the overlay shows at the maximum too */
        vfd_emit(box->vfd, "volume", NULL);
}

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    (void)user, (void)level;
    fprintf(stderr, "settop: %s\n", message);
}

static void on_screen(void *user, int panel) {
    (void)panel;
    ((struct box *)user)->view_is_stale = true;
}

/* A real box has its glass. This shows it too, and returns the number of lines. */
static int show(struct vfd *vfd, int lines_before) {
    int lines = 0;
    if (lines_before && isatty(STDOUT_FILENO))
        printf("\033[%dA", lines_before);
    for (int panel = 0; panel < vfd_panel_count(vfd); panel++) {
        struct vfd_screen *screen = vfd_screen(vfd, panel);
        for (int row = 0; screen && row < screen->rows; row++, lines++)
            printf("|%s|\n", screen->text[row]);
        vfd_free(screen);
    }
    fflush(stdout);
    return lines;
}

static void run(struct box *box) {
    puts("n p: next, previous   + -: volume   r: record   m: menu   s: standby   q: quit");
    for (int lines = 0;;) {
        if (box->view_is_stale)
            lines = show(box->vfd, lines);
        box->view_is_stale = false;
        struct pollfd fds[] = {{STDIN_FILENO, POLLIN, 0}, {vfd_fd(box->vfd), POLLIN, 0}};
        poll(fds, COUNT(fds), -1);
        if (fds[1].revents)
            vfd_dispatch(box->vfd);
        char key = 0;
        if (fds[0].revents && (read(STDIN_FILENO, &key, 1) != 1 || key == 'q' || key == CONTROL_C || key == CONTROL_D))
            return;
        press(box, key);
    }
}

int main(int count, const char **words) {
    struct box box = {.volume = 50};
    struct vfd_config config = {.size = sizeof config,
                                .flags = VFD_HOST_LOOP,
                                .panels = count > 1 ? words + 1 : NULL,
                                .user = &box,
                                .log = on_log,
                                .screen = on_screen};
    if (vfd_create(&config, &box.vfd) != VFD_OK)
        return 1;
    publish(&box);
    if (vfd_start(box.vfd) != VFD_OK) {
        vfd_destroy(box.vfd);
        return 1;
    }

    struct termios before, raw;
    bool is_terminal = tcgetattr(STDIN_FILENO, &before) == 0;
    if (is_terminal) {
        raw = before;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
        tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    }
    run(&box);
    if (is_terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &before);
    vfd_destroy(box.vfd);
    return 0;
}
