/* For the guest, which has only busybox.
 *
 *     input_tool device NAME    is a knob with two buttons, through uinput. Each line of its input is an event's type,
 *                               code and value. Any other line ends it, which unplugs the device.
 *     input_tool remote DEVICE  teaches that receiver of rc-loopback a key, and sends it as RC-6. */
#include <fcntl.h>
#include <linux/lirc.h>
#include <linux/uinput.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SCANCODE = 0x800f0410 };

static void require(bool is_done, const char *what) {
    if (!is_done) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

static void be_device(const char *name) {
    int fd = open("/dev/uinput", O_WRONLY | O_CLOEXEC);
    struct uinput_setup setup = {.id.bustype = BUS_HOST};
    snprintf(setup.name, sizeof setup.name, "%s", name);
    ioctl(fd, UI_SET_EVBIT, EV_KEY);
    ioctl(fd, UI_SET_KEYBIT, KEY_UP);
    ioctl(fd, UI_SET_KEYBIT, KEY_ENTER);
    ioctl(fd, UI_SET_EVBIT, EV_REL);
    ioctl(fd, UI_SET_RELBIT, REL_X);
    require(ioctl(fd, UI_DEV_SETUP, &setup) == 0 && ioctl(fd, UI_DEV_CREATE) == 0, "uinput");
    for (char line[64]; fgets(line, sizeof line, stdin) && *line >= '0' && *line <= '9';) {
        char *rest = line;
        struct input_event events[2] = {0}; /* The second is a SYN_REPORT. */
        events[0].type = (unsigned short)strtol(rest, &rest, 10);
        events[0].code = (unsigned short)strtol(rest, &rest, 10);
        events[0].value = (int)strtol(rest, &rest, 10);
        require(write(fd, events, sizeof events) == sizeof events, "event");
    }
}

static void press_remote(const char *receiver) {
    unsigned entry[] = {SCANCODE, KEY_OK};
    require(ioctl(open(receiver, O_RDONLY | O_CLOEXEC), EVIOCSKEYCODE, entry) == 0, "keymap");
    int fd = open("/dev/lirc0", O_WRONLY | O_CLOEXEC);
    require(ioctl(fd, LIRC_SET_SEND_MODE, &(unsigned){LIRC_MODE_SCANCODE}) == 0, "mode");
    struct lirc_scancode code = {.rc_proto = RC_PROTO_RC6_MCE, .scancode = SCANCODE};
    require(write(fd, &code, sizeof code) == sizeof code, "send");
}

int main(int count, char **words) {
    require(count == 3, "usage");
    if (!strcmp(words[1], "device"))
        be_device(words[2]);
    else
        press_remote(words[2]);
    return EXIT_SUCCESS;
}
