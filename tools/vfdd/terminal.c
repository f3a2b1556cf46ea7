#include "tools/vfdd/terminal.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "hw/panel.h"
#include "sys/clock.h"
#include "tools/vfdd/picture.h"
#include "tools/vfdd/writer.h"

#define HIDE_CURSOR "\033[?25l"
#define SHOW_CURSOR "\033[?25h"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define ERASE_BELOW "\r\033[J"

/* Kept free for messages and the prompt. */
enum { SPARE_LINES = 2 };

struct terminal {
    struct vfd *vfd;
    struct writer out;
    bool is_terminal, colour, utf8, all_real;
    bool is_waiting;  /* to come to the foreground */
    bool is_on_stdin; /* it is standard input too */
    int height;       /* of the view on the screen; 0 when it is not there */
    int64_t start;
    char *drawn[PANELS_MAX]; /* in a terminal the first holds the whole view */
};

/* These are global because the handler of fatal signals needs them. */
static struct termios saved_settings;
static volatile sig_atomic_t is_taken;

static void restore_settings(void) {
    is_taken = false;
    tcflush(STDOUT_FILENO, TCIFLUSH);
    tcsetattr(STDOUT_FILENO, TCSANOW, &saved_settings);
}

static void on_fatal_signal(int number) {
    if (is_taken) {
        write_briefly(STDOUT_FILENO, "\033[m" ERASE_BELOW WRAP_ON SHOW_CURSOR);
        restore_settings();
    }
    raise(number);
}

/* Turns off echo, since typing would move the cursor, and flow control, since a stray Ctrl-S would freeze the view.
 * Keys are to be read as they are typed, and with no wait if another program has taken them first. */
static void take_over(struct terminal *terminal) {
    if (is_taken || tcgetattr(STDOUT_FILENO, &saved_settings) < 0)
        return;
    struct termios settings = saved_settings;
    settings.c_lflag &= ~(tcflag_t)ECHO;
    settings.c_iflag &= ~(tcflag_t)IXON;
    if (terminal->is_on_stdin) {
        settings.c_lflag &= ~(tcflag_t)ICANON;
        settings.c_cc[VMIN] = 0;
        settings.c_cc[VTIME] = 0;
    }
    is_taken = true;
    tcsetattr(STDOUT_FILENO, TCSANOW, &settings);
    writer_write(&terminal->out, HIDE_CURSOR);
}

static bool is_set(const char *value) {
    return value && *value;
}

static bool locale_is_utf8(void) {
    static const char *const names[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (int i = 0; i < LENGTH(names); i++) {
        const char *value = getenv(names[i]);
        if (is_set(value))
            return strcasestr(value, "UTF-8") || strcasestr(value, "UTF8");
    }
    return false;
}

static bool is_stdin_same_as_stdout(void) {
    struct stat in, out;
    return fstat(STDIN_FILENO, &in) == 0 && fstat(STDOUT_FILENO, &out) == 0 && in.st_rdev == out.st_rdev &&
           (fcntl(STDIN_FILENO, F_GETFL) & O_ACCMODE) != O_WRONLY;
}

struct terminal *terminal_create(struct vfd *vfd) {
    struct terminal *terminal = calloc(1, sizeof *terminal);
    if (!terminal)
        return NULL;
    const char *kind = getenv("TERM");
    *terminal = (struct terminal){.vfd = vfd,
                                  .out.fd = STDOUT_FILENO,
                                  .start = read_clock(CLOCK_MONOTONIC),
                                  .is_terminal = isatty(STDOUT_FILENO) && !(kind && !strcmp(kind, "dumb")),
                                  .is_on_stdin = is_stdin_same_as_stdout(),
                                  .colour = !is_set(getenv("NO_COLOR")),
                                  .utf8 = locale_is_utf8()};
    static const int fatal[] = {SIGQUIT, SIGILL, SIGABRT, SIGFPE, SIGSEGV, SIGBUS, SIGUSR1, SIGUSR2, SIGXCPU};
    struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = (int)SA_RESETHAND};
    for (int i = 0; terminal->is_terminal && i < LENGTH(fatal); i++)
        sigaction(fatal[i], &action, NULL);
    return terminal;
}

bool terminal_is_gone(const struct terminal *terminal) {
    return terminal->is_terminal && !isatty(STDOUT_FILENO);
}

static bool is_in_background(void) {
    pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

bool terminal_has_keyboard(const struct terminal *terminal) {
    return is_taken && terminal->is_on_stdin && !is_in_background() && !terminal_is_gone(terminal);
}

bool terminal_is_waiting(const struct terminal *terminal) {
    return terminal->is_waiting;
}

static void forget_view(struct terminal *terminal) {
    free(terminal->drawn[0]);
    terminal->drawn[0] = NULL;
    terminal->height = 0;
}

void terminal_erase(struct terminal *terminal) {
    if (!terminal || !terminal->height)
        return;
    writer_write(&terminal->out, ERASE_BELOW);
    forget_view(terminal);
}

void terminal_release(struct terminal *terminal) {
    if (terminal->height) {
        char down[32];
        snprintf(down, sizeof down, "\r\033[%dB", terminal->height);
        writer_write(&terminal->out, down);
        forget_view(terminal);
    }
    if (is_taken)
        writer_write(&terminal->out, WRAP_ON SHOW_CURSOR);
    writer_drain(&terminal->out);
    if (is_taken)
        restore_settings();
}

void terminal_destroy(struct terminal *terminal) {
    if (!terminal)
        return;
    terminal_release(terminal);
    for (int i = 0; i < PANELS_MAX; i++)
        free(terminal->drawn[i]);
    free(terminal);
}

/* Keeps the text, which may be NULL, in place of the one that was drawn before. Returns whether there is a new one. */
static bool remember_drawn(char **drawn, char *text) {
    bool has_changed = text && (!*drawn || strcmp(*drawn, text) != 0);
    free(*drawn);
    *drawn = text;
    return has_changed;
}

static char *plain_text(const struct vfd_screen *screen, int64_t ms) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        picture_plain(out, screen, ms);
        fclose(out);
    }
    return text;
}

/* Stops at the first frame that the output does not take. The next call prints those that are left. */
static void log_frames(struct terminal *terminal, struct vfd_screen **screens, int count) {
    int64_t ms = (read_clock(CLOCK_MONOTONIC) - terminal->start) / MILLISECOND;
    for (int i = 0; i < count && !terminal->out.pending; i++) {
        /* Frames are compared without their time, which always differs. */
        bool has_changed = remember_drawn(&terminal->drawn[i], plain_text(screens[i], -1));
        if (!has_changed)
            continue;
        char *text = plain_text(screens[i], ms);
        if (text)
            writer_write(&terminal->out, text);
        free(text);
    }
}

static enum picture_size largest_size_within(const struct terminal *terminal, const struct vfd_screen *screen,
                                             int width) {
    enum picture_size size = terminal->utf8 ? PICTURE_LARGE : PICTURE_CHARACTERS;
    while (size > PICTURE_CHARACTERS && picture_width(screen, size) > width)
        size--;
    return size;
}

static int total_height(struct vfd_screen **screens, int count, const enum picture_size *sizes) {
    int height = 0;
    for (int i = 0; i < count; i++)
        height += picture_height(screens[i], sizes[i]);
    return height;
}

/* Of the panels that are drawn at the largest size, the tallest; of equals, the last. */
static int next_to_shrink(struct vfd_screen **screens, int count, const enum picture_size *sizes) {
    int chosen = 0;
    for (int i = 1; i < count; i++) {
        bool is_as_tall = picture_height(screens[i], sizes[i]) >= picture_height(screens[chosen], sizes[chosen]);
        if (sizes[i] > sizes[chosen] || (sizes[i] == sizes[chosen] && is_as_tall))
            chosen = i;
    }
    return chosen;
}

/* Each panel starts as large as the width allows. They then shrink until all fit the height, and if none can shrink
 * any more, the last ones are left out. Returns how many are drawn. */
static int choose_sizes(const struct terminal *terminal, struct vfd_screen **screens, int count,
                        enum picture_size *sizes) {
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    int width = window.ws_col ? window.ws_col : 80;
    int height = (window.ws_row ? window.ws_row : 24) - SPARE_LINES;
    for (int i = 0; i < count; i++)
        sizes[i] = largest_size_within(terminal, screens[i], width);
    while (count > 0 && total_height(screens, count, sizes) > height) {
        int chosen = next_to_shrink(screens, count, sizes);
        if (sizes[chosen] > PICTURE_CHARACTERS)
            sizes[chosen]--;
        else
            count--;
    }
    return count;
}

static void draw_view(struct terminal *terminal, struct vfd_screen **screens, int count) {
    terminal->is_waiting = is_in_background();
    if (terminal->is_waiting) /* The screen is the shell's then. */
        return;
    enum picture_size sizes[PANELS_MAX];
    count = choose_sizes(terminal, screens, count, sizes);
    char *text = NULL;
    size_t size = 0;
    FILE *out = count ? open_memstream(&text, &size) : NULL;
    if (!out)
        return;
    int height = total_height(screens, count, sizes);
    fputs("\r" WRAP_OFF, out);
    for (int i = 0; i < count; i++)
        picture_draw(out, screens[i], (struct picture_style){sizes[i], terminal->colour, terminal->utf8});
    fprintf(out, ERASE_BELOW WRAP_ON "\033[%dA", height);
    fclose(out);
    bool has_changed = remember_drawn(&terminal->drawn[0], text);
    if (has_changed) {
        take_over(terminal);
        writer_write(&terminal->out, text);
        terminal->height = height;
    }
}

bool terminal_draw(struct terminal *terminal) {
    if (terminal->all_real || terminal->out.broken)
        return true;
    if (!writer_flush(&terminal->out))
        return false;
    struct vfd_screen *screens[PANELS_MAX];
    int count = 0;
    for (int i = 0; i < vfd_panel_count(terminal->vfd); i++) {
        screens[count] = vfd_screen(terminal->vfd, i);
        if (screens[count] && screens[count]->is_virtual)
            count++;
        else
            vfd_free(screens[count]);
    }
    terminal->all_real = !count;
    if (terminal->is_terminal)
        draw_view(terminal, screens, count);
    else
        log_frames(terminal, screens, count);
    for (int i = 0; i < count; i++)
        vfd_free(screens[i]);
    return !terminal->out.pending;
}
