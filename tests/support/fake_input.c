/* Preloaded into vfdd, this stands in for evdev. In the working folder, "input" is /dev/input and its FIFOs are the
 * devices, "sys/eventN" is a device's name in sysfs, and "facts/eventN" has the answers to its ioctls. A grab makes the
 * file "grabbed". */
#include "fake_input.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

static int refuse(int code) {
    errno = code;
    return -1;
}

static bool read_facts(const char *device, struct input_facts *facts) {
    const char *node = strstr(device, "input/event");
    if (!node)
        return false;
    char path[64];
    snprintf(path, sizeof path, "facts/%s", node + strlen("input/"));
    int fd = REAL(open)(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    bool is_read = read(fd, facts, sizeof *facts) == sizeof *facts;
    close(fd);
    return is_read;
}

static const char *in_working_folder(const char *path) {
    return strncmp(path, "/dev/input", 10) ? path : path + strlen("/dev/");
}

int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found) {
    return REAL(glob)(in_working_folder(pattern), flags, on_error, found);
}

int inotify_add_watch(int fd, const char *path, uint32_t mask) {
    return REAL(inotify_add_watch)(fd, in_working_folder(path), mask);
}

int open(const char *path, int flags, ...) {
    va_list args;
    va_start(args, flags);
    mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;
    va_end(args);
    char node[32], name[64];
    if (sscanf(path, "/sys/class/input/%31[^/]", node) == 1) {
        snprintf(name, sizeof name, "sys/%s", node);
        return REAL(open)(name, flags);
    }
    struct input_facts facts;
    if (read_facts(path, &facts) && facts.is_forbidden)
        return refuse(EACCES);
    return REAL(open)(path, flags, mode);
}

static int answer(unsigned long request, void *argument, const void *bytes, size_t size) {
    size = size < _IOC_SIZE(request) ? size : _IOC_SIZE(request);
    memcpy(argument, bytes, size);
    return (int)size;
}

static int evdev_ioctl(const struct input_facts *facts, unsigned long request, void *argument) {
    unsigned number = _IOC_NR(request);
    if (request == EVIOCGVERSION)
        return answer(request, argument, &(int){EV_VERSION}, sizeof(int));
    if (request == EVIOCGRAB && facts->is_grabbed)
        return refuse(EBUSY);
    if (request == EVIOCGRAB)
        return close(REAL(open)("grabbed", O_WRONLY | O_CREAT | O_CLOEXEC, 0644));
    if (request == EVIOCGABS(ABS_X))
        return answer(request, argument, &facts->axis, sizeof facts->axis);
    if (number == _IOC_NR(EVIOCGNAME(0)))
        return answer(request, argument, facts->name, strlen(facts->name) + 1);
    if (number == _IOC_NR(EVIOCGKEY(0)))
        return answer(request, argument, facts->down, sizeof facts->down);
    unsigned type = number - _IOC_NR(EVIOCGBIT(0, 0));
    if (type < EV_CNT)
        return answer(request, argument, facts->codes[type], sizeof facts->codes[type]);
    return refuse(EINVAL);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    if (_IOC_TYPE(request) == 'E') {
        char link[32], path[512] = "";
        snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
        struct input_facts facts;
        if (readlink(link, path, sizeof path - 1) > 0 && read_facts(path, &facts))
            return evdev_ioctl(&facts, request, argument);
    }
    return REAL(ioctl)(fd, request, argument);
}
