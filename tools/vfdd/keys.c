#include "tools/vfdd/keys.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "hw/keys/evdev.h"
#include "hw/keys/inputs.h"
#include "tools/vfdd/config.h"
#include "tools/vfdd/messages.h"
#include "tools/vfdd/udev_rules.h"

#define DEVICE_ROW "%-19s %-15s %s"

struct session {
    const char *device; /* that the next report is from */
    int device_count;
    bool is_over;
};

/* A device chooses its own name, so that goes the way of the log, which makes it safe for a terminal. */
static void write_line(void *data, enum log_level level, const char *line) {
    (void)data, (void)level;
    puts(line);
    fflush(stdout);
}

static const struct log output = {write_line, NULL};

static const char *describe(const char *path) {
    struct evdev_traits traits;
    int fd = evdev_open(path, &traits, &(struct error){0});
    if (fd < 0)
        return "(no access)";
    close(fd);
    if (traits.is_keyboard)
        return traits.has_knob ? "keyboard, knob" : "keyboard";
    if (traits.has_keys)
        return traits.has_knob ? "keys, knob" : "keys";
    return traits.has_knob ? "knob" : "neither";
}

static void print_device(void *data, const char *path, const char *name) {
    struct session *session = data;
    if (session->device_count++ == 0)
        log_write(&output, LOG_LEVEL_INFO, DEVICE_ROW, "PATH", "HAS", "NAME");
    log_write(&output, LOG_LEVEL_INFO, DEVICE_ROW, path, describe(path), name);
}

static void on_heard_from(void *data, const char *device) {
    struct session *session = data;
    session->device = device;
}

/* An event is spelt as --emit takes it. */
static void on_pressed(void *data, const char *name, int number) {
    const struct session *session = data;
    char event[80];
    if (number)
        snprintf(event, sizeof event, "%s=%d", name, number);
    else
        snprintf(event, sizeof event, "%s", name);
    log_write(&output, LOG_LEVEL_INFO, "%-19s from %s", event, session->device);
}

static void on_turned(void *data, int steps) {
    on_pressed(data, "Turn", steps);
}

static void on_time_up(void *data) {
    struct session *session = data;
    session->is_over = true;
}

static void on_signal(void *data, int events) {
    (void)events;
    on_time_up(data);
}

static bool run_until_stopped(struct session *session, struct loop *loop, int64_t duration, struct error *error) {
    sigset_t ending;
    sigemptyset(&ending);
    sigaddset(&ending, SIGINT);
    sigaddset(&ending, SIGTERM);
    sigprocmask(SIG_BLOCK, &ending, NULL);
    int fd = signalfd(-1, &ending, SFD_CLOEXEC | SFD_NONBLOCK);
    if (fd < 0)
        return error_from_errno(error, errno);
    struct poller *signals = poller_create(loop, fd, POLLER_READ, on_signal, session, error);
    bool is_running = signals != NULL;
    struct timer deadline;
    timer_init(&deadline, loop, on_time_up, session);
    if (duration >= 0)
        timer_after(&deadline, duration);
    loop_dispatch(loop);
    while (is_running && !session->is_over && !ferror(stdout))
        loop_turn(loop);
    timer_stop(&deadline);
    poller_destroy(signals);
    close(fd);
    return is_running;
}

static bool list_and_listen(const struct arguments *arguments, struct loop *loop, struct error *error) {
    static const char *const every_device[] = {"*", NULL};
    struct session session = {0};
    struct log log = {print_message, NULL};
    struct inputs_config config = {loop, &log, NULL, {on_pressed, on_turned, &session}, on_heard_from};
    struct inputs *inputs = inputs_create(arguments->keys.count ? arguments->keys.items : every_device, &config, error);
    bool is_done = inputs && evdev_list(print_device, &session, error);
    if (is_done && session.device_count == 0 && !arguments->keys.count) {
        is_done = error_set(error, "there is no input device in " EVDEV_FOLDER "; is the module evdev loaded?");
    } else if (is_done) {
        inputs_start(inputs);
        log_write(&output, LOG_LEVEL_INFO, "Press a key, or turn a knob. Ctrl-C ends this.");
        is_done = run_until_stopped(&session, loop, arguments->duration, error);
    }
    inputs_destroy(inputs);
    return is_done;
}

static bool show_keys(const struct arguments *arguments, struct error *error) {
    struct loop *loop = loop_create(error);
    if (!loop)
        return false;
    bool is_done = list_and_listen(arguments, loop, error);
    loop_destroy(loop);
    return is_done;
}

int keys_main(const struct arguments *arguments) {
    struct error error;
    bool is_done = arguments->udev_user ? udev_rules_print(arguments->keys.items, arguments->udev_user, &error)
                                        : show_keys(arguments, &error);
    if (is_done)
        return EXIT_SUCCESS;
    config_locate(arguments, &error);
    return print_failure(&error);
}
