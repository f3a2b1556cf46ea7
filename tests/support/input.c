#include "support/input.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static void give(struct input *input, int type, int first, int last) {
    input->facts.codes[0][type / 8] |= 1 << type % 8;
    for (int code = first; code <= last; code++)
        input->facts.codes[type][code / 8] |= 1 << code % 8;
}

struct input *input_create(int number, const char *name, enum input_kind kind) {
    struct input *input = keep(calloc(1, sizeof *input));
    input->number = number;
    snprintf(input->facts.name, sizeof input->facts.name, "%s", name);
    if (kind == INPUT_BUTTONS || kind == INPUT_REMOTE)
        give(input, EV_KEY, KEY_HOME, KEY_MENU);
    if (kind == INPUT_KEYBOARD)
        give(input, EV_KEY, KEY_ESC, KEY_MENU);
    if (kind == INPUT_REMOTE || kind == INPUT_KEYBOARD)
        give(input, EV_REP, 0, 0);
    if (kind == INPUT_KNOB || kind == INPUT_MOUSE)
        give(input, EV_REL, REL_X, kind == INPUT_KNOB ? REL_X : REL_WHEEL);
    if (kind == INPUT_ABSOLUTE_KNOB)
        give(input, EV_ABS, ABS_X, ABS_X);
    input->facts.axis.maximum = 24;
    if (access(".logs/input.so", F_OK) != 0) {
        write_file(".logs/input", "");
        assert_int_equal(symlink(FAKE_INPUT, ".logs/input.so"), 0);
    }
    return input;
}

static char *path_of(const struct input *input) {
    return format("input/event%d", input->number);
}

void input_update(const struct input *input) {
    write_bytes("facts/new", &input->facts, sizeof input->facts);
    assert_int_equal(rename("facts/new", format("facts/event%d", input->number)), 0);
}

/* The FIFO has its writer before it has its name, or its reader would find it hung up. */
void input_plug(struct input *input) {
    input_update(input);
    write_file(format("sys/event%d", input->number), format("%s\n", input->facts.name));
    mkdir("input", 0700);
    assert_int_equal(mkfifo("new-input", 0600), 0);
    input->fd = open("new-input", O_RDWR | O_CLOEXEC);
    assert_int_equal(rename("new-input", path_of(input)), 0);
}

void input_unplug(struct input *input) {
    assert_int_equal(unlink(path_of(input)), 0);
    close(input->fd);
}

void input_send(const struct input *input, int type, int code, int value) {
    struct input_event events[] = {{.type = type, .code = code, .value = value}, {.type = EV_SYN, .code = SYN_REPORT}};
    assert_int_equal(write(input->fd, events, sizeof events), sizeof events);
}

void input_tap(const struct input *input, int code) {
    struct input_event events[] = {{.type = EV_KEY, .code = code, .value = 1},
                                   {.type = EV_SYN, .code = SYN_REPORT},
                                   {.type = EV_KEY, .code = code, .value = 0},
                                   {.type = EV_SYN, .code = SYN_REPORT}};
    assert_int_equal(write(input->fd, events, sizeof events), sizeof events);
}

/* An epoll descriptor lists the inode of each file that it waits for. */
bool input_is_read_by(const struct input *input, const struct process *process) {
    struct stat status;
    assert_int_equal(fstat(input->fd, &status), 0);
    return run("grep -qs ' ino:%llx ' /proc/%d/fdinfo/*", (unsigned long long)status.st_ino, (int)process->pid)
               ->status == 0;
}
