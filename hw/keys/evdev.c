#include "hw/keys/evdev.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hw/devices/device.h"

#define OPEN_FLAGS (O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

static const struct device_kind input_device = {"an input device", "`vfdd keys` lists the devices"};

bool evdev_has(const struct evdev_bits *bits, unsigned code) {
    return bits->words[code / LONG_BITS] >> code % LONG_BITS & 1;
}

void evdev_mark(struct evdev_bits *bits, unsigned code, bool is_set) {
    unsigned long bit = 1UL << code % LONG_BITS;
    if (is_set)
        bits->words[code / LONG_BITS] |= bit;
    else
        bits->words[code / LONG_BITS] &= ~bit;
}

static int count_bits(const struct evdev_bits *bits) {
    int count = 0;
    for (unsigned code = 0; code < EVDEV_KEY_CODES; code++)
        count += evdev_has(bits, code);
    return count;
}

/* The codes that the device has of one type of event. With the type 0, they are its types. */
static struct evdev_bits read_codes(int fd, unsigned type) {
    struct evdev_bits bits = {0};
    ioctl(fd, EVIOCGBIT(type, sizeof bits), &bits);
    return bits;
}

static struct input_absinfo read_axis(int fd, unsigned axis) {
    struct input_absinfo info = {0};
    ioctl(fd, EVIOCGABS(axis), &info);
    return info;
}

bool evdev_is_knob(const struct evdev_traits *traits, unsigned axis) {
    if (axis == REL_X || axis == REL_Y)
        return !traits->is_pointer;
    return axis == REL_DIAL || axis == REL_WHEEL || axis == REL_HWHEEL;
}

static void find_relative_knob(int fd, struct evdev_traits *traits) {
    struct evdev_bits axes = read_codes(fd, EV_REL);
    traits->is_pointer = evdev_has(&axes, REL_X) && evdev_has(&axes, REL_Y);
    for (unsigned axis = 0; axis <= REL_MAX; axis++)
        if (evdev_has(&axes, axis) && evdev_is_knob(traits, axis))
            traits->has_knob = true;
}

/* A rotary encoder has one axis. Joysticks and touch screens have more. */
static void find_absolute_knob(int fd, struct evdev_traits *traits) {
    struct evdev_bits axes = read_codes(fd, EV_ABS);
    if (count_bits(&axes) != 1 || !(evdev_has(&axes, ABS_X) || evdev_has(&axes, ABS_Y)))
        return;
    traits->has_knob = true;
    traits->is_absolute = true;
    traits->axis = evdev_has(&axes, ABS_X) ? ABS_X : ABS_Y;
    struct input_absinfo info = read_axis(fd, traits->axis);
    traits->positions = (int64_t)info.maximum - info.minimum;
}

static struct evdev_traits read_traits(int fd) {
    struct evdev_bits types = read_codes(fd, 0);
    struct evdev_bits keys = read_codes(fd, EV_KEY);
    struct evdev_traits traits = {.has_keys = count_bits(&keys) > 0, .repeats = evdev_has(&types, EV_REP)};
    traits.is_keyboard = true;
    for (unsigned code = KEY_Q; code <= KEY_P; code++)
        traits.is_keyboard &= evdev_has(&keys, code);
    find_relative_knob(fd, &traits);
    find_absolute_knob(fd, &traits);
    return traits;
}

int evdev_open(const char *path, struct evdev_traits *traits, struct error *error) {
    int fd = open(path, OPEN_FLAGS);
    if (fd < 0) {
        device_error(error, &input_device, path, errno);
        return -1;
    }
    if (ioctl(fd, EVIOCGVERSION, &(int){0}) < 0) {
        device_error(error, &input_device, path, errno == ENODEV ? ENODEV : ENOTTY);
        close(fd);
        return -1;
    }
    *traits = read_traits(fd);
    return fd;
}

bool evdev_grab(int fd, const char *path, struct error *error) {
    if (ioctl(fd, EVIOCGRAB, 1UL) < 0)
        return device_error(error, &input_device, path, errno);
    return true;
}

struct evdev_state evdev_read_state(int fd, const struct evdev_traits *traits) {
    struct evdev_state state = {0};
    ioctl(fd, EVIOCGKEY(sizeof state.down), &state.down);
    if (traits->is_absolute)
        state.position = read_axis(fd, traits->axis).value;
    return state;
}

/* sysfs tells the name to anyone, and spares the device from being opened. A container may have no sysfs. */
static void read_name(const char *path, char name[EVDEV_NAME_SIZE]) {
    char attribute[128];
    snprintf(attribute, sizeof attribute, "/sys/class/input%s/device/name", strrchr(path, '/'));
    memset(name, 0, EVDEV_NAME_SIZE);
    int fd = open(attribute, OPEN_FLAGS);
    bool is_read = fd >= 0 && read(fd, name, EVDEV_NAME_SIZE - 1) > 0;
    if (fd < 0)
        fd = open(path, OPEN_FLAGS);
    if (fd < 0)
        return;
    if (!is_read)
        ioctl(fd, EVIOCGNAME(EVDEV_NAME_SIZE - 1), name);
    close(fd);

    /* Some makers pad their names, and nobody can see that in a list. */
    size_t length = strlen(name);
    while (length > 0 && strchr(" \n", name[length - 1]))
        name[--length] = '\0';
    size_t padding = strspn(name, " ");
    memmove(name, name + padding, length - padding + 1);
}

/* So event2 comes before event10. */
static int compare_paths(const void *a, const void *b) {
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

bool evdev_list(void (*found)(void *data, const char *path, const char *name), void *data, struct error *error) {
    glob_t paths = {0};
    int result = glob(EVDEV_FOLDER "/event*", GLOB_NOSORT, NULL, &paths);
    if (result == 0)
        qsort(paths.gl_pathv, paths.gl_pathc, sizeof *paths.gl_pathv, compare_paths);
    for (size_t i = 0; result == 0 && i < paths.gl_pathc; i++) {
        char name[EVDEV_NAME_SIZE];
        read_name(paths.gl_pathv[i], name);
        found(data, paths.gl_pathv[i], name);
    }
    globfree(&paths);
    if (result == GLOB_NOSPACE)
        return error_no_memory(error);
    return true;
}
