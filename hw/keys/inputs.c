#include "hw/keys/inputs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hw/devices/device.h"
#include "hw/keys/decoder.h"
#include "hw/keys/spec.h"

#define RETRY_PERIOD (500 * MILLISECOND)

/* udev sets a new device's permissions, and makes its links, a moment after it has appeared. */
#define SETTLING_TIME (50 * MILLISECOND)

enum { EVENTS_A_TURN = 64 }; /* from one device, so that a flood leaves the loop time for the rest */

/* One --keys. */
struct wanted {
    struct inputs *inputs;
    struct keys_spec spec;
    bool is_found;        /* in the present search */
    struct error problem; /* of the present search; its code is 0 if there is none */
    int last_code;        /* of the search before */
    int logged_code;      /* 0 unless the log's last word is of a problem */
};

struct device {
    struct device *next;
    struct wanted *wanted;
    int fd;
    struct stat file;
    struct poller *poller;
    struct evdev_traits traits;
    struct key_decoder decoder;
    char name[EVDEV_NAME_SIZE];
};

struct inputs {
    struct inputs_config config;
    struct device *devices;
    int device_count;
    struct timer search;
    int inotify;
    struct poller *folder;
    int wanted_count;
    struct wanted wanted[];
};

static void close_device(struct device *device) {
    struct inputs *inputs = device->wanted->inputs;
    struct device **place = &inputs->devices;
    while (*place != device)
        place = &(*place)->next;
    *place = device->next;
    inputs->device_count--;
    key_decoder_stop(&device->decoder);
    poller_destroy(device->poller);
    close(device->fd);
    free(device);
}

static void search_within(struct inputs *inputs, int64_t wait) {
    if (!timer_is_running(&inputs->search) || inputs->search.due > loop_now(inputs->config.loop) + wait)
        timer_after(&inputs->search, wait);
}

static void log_problem(struct wanted *wanted, const struct error *problem) {
    log_write(wanted->inputs->config.log, LOG_LEVEL_WARNING, "keys: %s (will keep trying)", problem->text);
    wanted->logged_code = problem->code;
}

static void lose_device(struct device *device, int code) {
    struct wanted *wanted = device->wanted;
    struct error error;
    device_lost(&error, device->name, code);
    if (!wanted->logged_code)
        log_problem(wanted, &error);
    close_device(device);
    search_within(wanted->inputs, RETRY_PERIOD);
}

static void on_readable(void *data, int ready) {
    struct device *device = data;
    struct evdev_event events[EVENTS_A_TURN];
    ssize_t size = read(device->fd, events, sizeof events);
    int code = size < 0 ? errno : ENODEV;
    if (size > 0 && !key_decoder_take(&device->decoder, events, (size_t)size / sizeof *events)) {
        struct evdev_state state = evdev_read_state(device->fd, &device->traits);
        key_decoder_catch_up(&device->decoder, &state);
    }
    if (ready & POLLER_HANG_UP)
        lose_device(device, ENODEV);
    else if (size <= 0 && code != EAGAIN && code != EINTR)
        lose_device(device, code);
}

/* Tells the owner which device the next report is from, and returns where that goes. */
static const struct key_listener *announce(const struct device *device) {
    const struct inputs_config *config = &device->wanted->inputs->config;
    if (config->heard_from)
        config->heard_from(config->listener.data, device->name);
    return &config->listener;
}

static void on_pressed(void *data, const char *name, int repeats) {
    const struct key_listener *listener = announce(data);
    listener->pressed(listener->data, name, repeats);
}

static void on_turned(void *data, int steps) {
    const struct key_listener *listener = announce(data);
    listener->turned(listener->data, steps);
}

static bool start_reading(struct device *device, const char *path, struct error *error) {
    const struct keys_spec *spec = &device->wanted->spec;
    struct loop *loop = device->wanted->inputs->config.loop;
    if (spec->grab && !evdev_grab(device->fd, path, error))
        return false;
    device->poller = poller_create(loop, device->fd, POLLER_READ, on_readable, device, error);
    if (!device->poller)
        return false;
    fstat(device->fd, &device->file);
    struct evdev_state state = evdev_read_state(device->fd, &device->traits);
    struct key_decoder_config config = {
        loop, {on_pressed, on_turned, device}, device->traits, spec->typing, spec->reverse};
    key_decoder_start(&device->decoder, &config, &state);
    return true;
}

static bool open_device(struct wanted *wanted, const char *path, const char *name, struct error *error) {
    struct inputs *inputs = wanted->inputs;
    if (inputs->device_count == INPUT_DEVICES_MAX)
        return error_set_code(error, EMFILE, "cannot open %s: more than the limit of %d input devices", path,
                              INPUT_DEVICES_MAX);
    struct device *device = calloc(1, sizeof *device);
    if (!device)
        return error_no_memory(error);
    device->wanted = wanted;
    snprintf(device->name, sizeof device->name, "%s", name);
    device->fd = evdev_open(path, &device->traits, error);
    if (device->fd < 0 || !start_reading(device, path, error)) {
        if (device->fd >= 0)
            close(device->fd);
        free(device);
        return false;
    }
    device->next = inputs->devices;
    inputs->devices = device;
    inputs->device_count++;
    return true;
}

static bool is_open(const struct inputs *inputs, const char *path) {
    struct stat file;
    if (stat(path, &file) < 0)
        return false;
    for (const struct device *device = inputs->devices; device; device = device->next)
        if (device->file.st_dev == file.st_dev && device->file.st_ino == file.st_ino)
            return true;
    return false;
}

/* A device that several specs name is read once, with the options of the first. */
static void try_device(struct wanted *wanted, const char *path, const char *name) {
    wanted->is_found = true;
    struct error error;
    if (!is_open(wanted->inputs, path) && !open_device(wanted, path, name, &error) && !wanted->problem.code)
        wanted->problem = error;
}

static void on_listed(void *data, const char *path, const char *name) {
    struct wanted *wanted = data;
    if (keys_spec_matches(&wanted->spec, name))
        try_device(wanted, path, name);
}

static void look_for(struct wanted *wanted) {
    const char *device = wanted->spec.device;
    wanted->last_code = wanted->problem.code;
    wanted->problem.code = 0;
    wanted->is_found = false;
    if (wanted->spec.is_path)
        try_device(wanted, device, device);
    else if (evdev_list(on_listed, wanted, &wanted->problem) && !wanted->is_found)
        error_set_code(&wanted->problem, ENOENT, "no input device is named '%s'; `vfdd keys` lists them", device);
}

/* An outage gets one line, and another only for a cause that the user must mend. That must be seen twice in a row,
 * since udev may be about to mend it. */
static void report(struct wanted *wanted) {
    const struct inputs_config *config = &wanted->inputs->config;
    const struct error *problem = &wanted->problem;
    bool is_new_cause = problem->code != wanted->logged_code && problem->code == wanted->last_code &&
                        (problem->code == EACCES || problem->code == EBUSY);
    if (problem->code && (!wanted->logged_code || is_new_cause))
        log_problem(wanted, problem);
    if (!problem->code && wanted->logged_code) {
        log_write(config->log, LOG_LEVEL_INFO, "keys: %s is working now", wanted->spec.device);
        wanted->logged_code = 0;
    }
    if (config->warnings && problem->code)
        warnings_add(config->warnings, wanted, "keys", problem->text);
    else if (config->warnings)
        warnings_clear(config->warnings, wanted, NULL);
}

static void on_folder_changed(void *data, int ready) {
    (void)ready;
    struct inputs *inputs = data;
    char ignored[4096];
    if (read(inputs->inotify, ignored, sizeof ignored) > 0)
        search_within(inputs, SETTLING_TIME);
}

/* It is false while that cannot be done, as on a box that has had no input device yet, and so lacks the folder. */
static bool watch_folder(struct inputs *inputs) {
    if (inputs->inotify < 0)
        inputs->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (inputs->inotify >= 0 && !inputs->folder)
        inputs->folder = poller_create(inputs->config.loop, inputs->inotify, POLLER_READ, on_folder_changed, inputs,
                                       &(struct error){0});
    return inputs->folder && inotify_add_watch(inputs->inotify, EVDEV_FOLDER, IN_CREATE | IN_ATTRIB | IN_MOVED_TO) >= 0;
}

/* The folder's watch tells when a named device comes, so a remote that is asleep costs no wake-up. Nothing tells when a
 * link is made elsewhere, or when another program lets go of a device. */
static void search(void *data) {
    struct inputs *inputs = data;
    bool is_watched = watch_folder(inputs);
    for (int i = 0; i < inputs->wanted_count; i++) {
        struct wanted *wanted = &inputs->wanted[i];
        look_for(wanted);
        report(wanted);
        bool will_be_told = is_watched && !wanted->spec.is_path && wanted->problem.code == ENOENT;
        if (wanted->problem.code && !will_be_told)
            search_within(inputs, RETRY_PERIOD);
    }
}

struct inputs *inputs_create(const char *const *specs, const struct inputs_config *config, struct error *error) {
    int count = 0;
    while (specs[count])
        count++;
    if (count > INPUT_SPECS_MAX) {
        error_set(error, "more than the limit of %d devices for keys", INPUT_SPECS_MAX);
        error_mark_usage(error);
        error_blame_option(error, "keys", INPUT_SPECS_MAX);
        return NULL;
    }
    struct inputs *inputs = calloc(1, sizeof *inputs + (size_t)count * sizeof *inputs->wanted);
    if (!inputs) {
        error_no_memory(error);
        return NULL;
    }
    inputs->config = *config;
    inputs->inotify = -1;
    inputs->wanted_count = count;
    timer_init(&inputs->search, config->loop, search, inputs);
    for (int i = 0; i < count; i++) {
        inputs->wanted[i].inputs = inputs;
        if (!keys_spec_parse(&inputs->wanted[i].spec, specs, i, error)) {
            free(inputs);
            return NULL;
        }
    }
    return inputs;
}

void inputs_start(struct inputs *inputs) {
    search(inputs);
}

void inputs_destroy(struct inputs *inputs) {
    if (!inputs)
        return;
    for (struct device *device = inputs->devices, *next = NULL; device; device = next) {
        next = device->next;
        close_device(device);
    }
    for (int i = 0; inputs->config.warnings && i < inputs->wanted_count; i++)
        warnings_clear(inputs->config.warnings, &inputs->wanted[i], NULL);
    timer_stop(&inputs->search);
    poller_destroy(inputs->folder);
    if (inputs->inotify >= 0)
        close(inputs->inotify);
    free(inputs);
}
