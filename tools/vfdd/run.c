#include "tools/vfdd/run.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <sysexits.h>
#include <unistd.h>
#include <vfd.h>

#include "server/control/address.h"
#include "server/library/library.h"
#include "tools/vfdd/config.h"
#include "tools/vfdd/keyboard.h"
#include "tools/vfdd/messages.h"
#include "tools/vfdd/service.h"
#include "tools/vfdd/terminal.h"
#include "tools/vfdd/writer.h"

enum { FOREGROUND_CHECK_MS = 500 };

struct daemon {
    struct vfd *vfd;
    struct terminal *terminal;
    struct keyboard keyboard;
    bool view_is_stale;
    struct writer log;
    int lost_messages;
};

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    struct daemon *daemon = user;
    if (!writer_flush(&daemon->log)) {
        daemon->lost_messages++;
        return;
    }
    terminal_erase(daemon->terminal);
    daemon->view_is_stale = true;
    char line[LOG_MESSAGE_MAX + 16];
    if (daemon->lost_messages) {
        snprintf(line, sizeof line, "vfdd: %d messages were lost: the log was not being read\n", daemon->lost_messages);
        writer_write(&daemon->log, line);
    }
    daemon->lost_messages = 0;
    snprintf(line, sizeof line, "%s%s\n", message_prefix((enum log_level)level, message), message);
    writer_write(&daemon->log, line);
}

static void on_screen(void *user, int panel) {
    (void)panel;
    struct daemon *daemon = user;
    daemon->view_is_stale = true;
}

/* Returns a descriptor from which the signals are read, or -1. */
static int catch_signals(void) {
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGWINCH, SIGTSTP, SIGCONT};
    sigset_t set;
    sigemptyset(&set);
    for (int i = 0; i < LENGTH(caught); i++)
        sigaddset(&set, caught[i]);
    sigprocmask(SIG_SETMASK, &set, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
}

/* Returns false if it is time to stop. */
static bool handle_signal(struct daemon *daemon, int fd) {
    struct signalfd_siginfo signal;
    if (read(fd, &signal, sizeof signal) != sizeof signal)
        return true;
    daemon->view_is_stale = true;
    switch (signal.ssi_signo) {
    case SIGHUP:
        if (terminal_is_gone(daemon->terminal))
            return false;
        vfd_reload(daemon->vfd);
        return true;
    case SIGWINCH: terminal_erase(daemon->terminal); return true;
    case SIGTSTP:
        terminal_release(daemon->terminal);
        raise(SIGSTOP);
        return true;
    case SIGCONT: return true;
    default: return false;
    }
}

/* Returns a descriptor that becomes readable when the timer fires, or -1. It never fires if `after` is negative. */
static int start_timer(int64_t after, bool repeats) {
    int fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
    if (fd < 0 || after < 0)
        return fd;
    after = MAX(after, 1); /* A time of zero would disarm the timer. */
    struct itimerspec times = {.it_value = {(time_t)(after / SECOND), (long)(after % SECOND)}};
    if (repeats)
        times.it_interval = times.it_value;
    timerfd_settime(fd, 0, &times, NULL);
    return fd;
}

static void feed_watchdog(int timer) {
    uint64_t expiries = 0;
    if (read(timer, &expiries, sizeof expiries) > 0)
        service_notify("WATCHDOG=1");
}

/* Waits until there is something to do, and does it. Returns false if it is time to stop. */
static bool serve_once(struct daemon *daemon, int signals, int deadline, int watchdog) {
    if (daemon->view_is_stale && terminal_draw(daemon->terminal))
        daemon->view_is_stale = false;

    enum { LIBRARY, SIGNALS, DEADLINE, WATCHDOG, VIEW, LOG, KEYBOARD };
    struct pollfd fds[] = {[LIBRARY] = {vfd_fd(daemon->vfd), POLLIN, 0},
                           [SIGNALS] = {signals, POLLIN, 0},
                           [DEADLINE] = {deadline, POLLIN, 0},
                           [WATCHDOG] = {watchdog, POLLIN, 0},
                           [VIEW] = {daemon->view_is_stale ? STDOUT_FILENO : -1, POLLOUT, 0},
                           [LOG] = {daemon->log.pending ? STDERR_FILENO : -1, POLLOUT, 0},
                           [KEYBOARD] = {terminal_has_keyboard(daemon->terminal) ? STDIN_FILENO : -1, POLLIN, 0}};
    bool is_in_background = terminal_is_waiting(daemon->terminal);
    poll(fds, LENGTH(fds), is_in_background ? FOREGROUND_CHECK_MS : keyboard_timeout(&daemon->keyboard));
    if (is_in_background)
        daemon->view_is_stale = true;
    if (fds[KEYBOARD].revents && terminal_has_keyboard(daemon->terminal))
        keyboard_read(&daemon->keyboard);
    else
        keyboard_notice_pause(&daemon->keyboard);
    if (fds[LOG].revents)
        writer_flush(&daemon->log);
    if (fds[LIBRARY].revents)
        vfd_dispatch(daemon->vfd);
    if (fds[WATCHDOG].revents)
        feed_watchdog(watchdog);
    if (fds[DEADLINE].revents)
        return false;
    if (fds[SIGNALS].revents)
        return handle_signal(daemon, signals);
    return true;
}

/* The thread that runs the scene also feeds systemd's watchdog, so a scene that hangs gets the service restarted. */
static void serve(struct daemon *daemon, int signals, int deadline) {
    int64_t period = service_watchdog_period();
    int watchdog = period ? start_timer(period, true) : -1;
    service_notify("READY=1");
    bool running = true;
    while (running)
        running = serve_once(daemon, signals, deadline, watchdog);
    service_notify("STOPPING=1");
    if (watchdog >= 0)
        close(watchdog);
}

static unsigned library_flags(const struct arguments *arguments) {
    unsigned flags = VFD_HOST_LOOP;
    if (!arguments->no_watch)
        flags |= VFD_WATCH;
    if (!arguments->no_socket)
        flags |= VFD_DEFAULT_SOCKET;
    if (arguments->kodi_icons)
        flags |= VFD_KODI_ICONS;
    return flags;
}

static bool start_library(struct daemon *daemon, const struct arguments *arguments, struct error *error) {
    const char *socket = arguments->no_socket ? NULL : arguments->socket;
    /* The library only warns if it cannot have the default socket. A service that says it is ready must be reachable,
     * so it asks for that socket by name. */
    char default_socket[ADDRESS_SIZE];
    if (!socket && !arguments->no_socket && service_is_managed()) {
        address_default(default_socket);
        if (!address_prepare_default(default_socket, error))
            return error_prefix(error, "cannot listen at %s: ", default_socket);
        socket = default_socket;
    }
    struct vfd_config config = {.size = sizeof config,
                                .flags = library_flags(arguments),
                                .socket = socket,
                                .lcdproc = arguments->lcdproc,
                                .lcdproc_charset = arguments->lcdproc_charset,
                                .store = arguments->store,
                                .feeds = arguments->feeds.items,
                                .keys = arguments->keys.items,
                                .scene = arguments->scene,
                                .panels = arguments->panels.items,
                                .widget_dirs = arguments->widget_dirs.items,
                                .scene_dirs = arguments->scene_dirs.items,
                                .stock_dir = arguments->stock_dir,
                                .lua_time_ms = (unsigned)MIN(arguments->limits.time / MILLISECOND, UINT32_MAX),
                                .lua_memory_mib = (unsigned)(arguments->limits.memory >> 20),
                                .user = daemon,
                                .log = on_log,
                                .screen = on_screen};
    daemon->vfd = library_create(&config, error);
    if (!daemon->vfd)
        return false;
    for (int i = 0; i < arguments->settings.count; i++) {
        const struct setting *setting = &arguments->settings.items[i];
        enum vfd_type type = setting->syntax == SETTING_JSON ? VFD_JSON : VFD_GUESS;
        struct vfd_entry entry = {setting->key, type, setting->value, 0};
        bool is_flag = i < arguments->settings.command_line_count;
        int result = is_flag ? vfd_set(daemon->vfd, &entry, 1) : vfd_set_defaults(daemon->vfd, &entry, 1);
        if (result == VFD_ERROR_MEMORY)
            return error_no_memory(error);
        if (result != VFD_OK) {
            error_set(error, "cannot set %s", setting->key); /* The library has logged why. */
            return error_mark_usage(error);
        }
    }
    return library_start(daemon->vfd, error);
}

/* Whether the same start could succeed later: a port may be freed, or the network come up. */
static bool may_pass(const struct error *error) {
    return error->code == EADDRINUSE || error->code == EADDRNOTAVAIL || error->code == ENOMEM;
}

/* Returns the exit status. The service's unit starts vfdd again after EX_TEMPFAIL, and after no other status. */
static int report_failed_start(struct daemon *daemon, const struct arguments *arguments, struct error *error) {
    config_locate(arguments, error);
    writer_drain(&daemon->log);
    int status = print_failure(error);
    return service_is_managed() && may_pass(error) ? EX_TEMPFAIL : status;
}

static int print_start_failure(void) {
    struct error error;
    error_set(&error, "cannot start: %s", strerror(errno));
    return print_failure(&error);
}

/* Returns the exit status. The caller destroys the daemon's library and terminal. */
static int start_and_serve(struct daemon *daemon, const struct arguments *arguments, int signals) {
    struct error error;
    service_watch_start(arguments->limits.time);
    bool is_started = start_library(daemon, arguments, &error);
    service_unwatch_start();
    if (!is_started)
        return report_failed_start(daemon, arguments, &error);
    daemon->keyboard.vfd = daemon->vfd;
    daemon->terminal = terminal_create(daemon->vfd);
    if (!daemon->terminal)
        return print_start_failure();
    int deadline = start_timer(arguments->duration, false);
    if (deadline < 0)
        return print_start_failure();
    serve(daemon, signals, deadline);
    close(deadline);
    return EXIT_SUCCESS;
}

int run_main(const struct arguments *arguments) {
    int signals = catch_signals();
    if (signals < 0)
        return print_start_failure();
    struct daemon daemon = {.log.fd = STDERR_FILENO};
    int status = start_and_serve(&daemon, arguments, signals);
    terminal_destroy(daemon.terminal);
    daemon.terminal = NULL; /* The library may still log while it stops, and on_log() erases the view. */
    vfd_destroy(daemon.vfd);
    writer_drain(&daemon.log);
    close(signals);
    return status;
}
