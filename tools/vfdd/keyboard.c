#include "tools/vfdd/keyboard.h"

#include <unistd.h>

#include "hw/keys/names.h"
#include "sys/clock.h"

#define SEQUENCE_TIME (50 * MILLISECOND)

enum { ESCAPE = 0x1B };

static void take_plain(struct keyboard *keyboard, char byte) {
    struct vfd *vfd = keyboard->vfd;
    switch (byte) {
    case ESCAPE: keyboard->state = KEYBOARD_AFTER_ESCAPE; break;
    case '\r':
    case '\n': vfd_emit(vfd, "Enter", NULL); break;
    case 'm': vfd_emit(vfd, "Menu", NULL); break;
    case '+':
    case '=': vfd_emit(vfd, "Turn", "1"); break;
    case '-': vfd_emit(vfd, "Turn", "-1"); break;
    case 'l': /* A terminal does not tell how long a key is held. */
        vfd_emit(vfd, "Enter", NULL);
        vfd_emit(vfd, "Enter" KEY_LONG_SUFFIX, NULL);
        break;
    default: break;
    }
}

/* A sequence has parameters, such as those of Shift, and ends with a byte from '@' to '~'. */
static void take_in_sequence(struct keyboard *keyboard, char byte) {
    static const char *const arrows[] = {"Up", "Down", "Right", "Left"};
    if (byte >= ' ' && byte < '@')
        return;
    if (byte == '[') /* The Linux console has a second one in its function keys, and they end as the arrows do. */
        keyboard->state = KEYBOARD_BEFORE_LAST_BYTE;
    else
        keyboard->state = KEYBOARD_PLAIN;
    if (byte >= 'A' && byte <= 'D')
        vfd_emit(keyboard->vfd, arrows[byte - 'A'], NULL);
}

static void take_after_escape(struct keyboard *keyboard, char byte) {
    if (byte == '[' || byte == 'O') {
        keyboard->state = KEYBOARD_IN_SEQUENCE;
        return;
    }
    keyboard->state = KEYBOARD_PLAIN;
    vfd_emit(keyboard->vfd, "Escape", NULL);
    take_plain(keyboard, byte);
}

void keyboard_read(struct keyboard *keyboard) {
    char bytes[64];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    keyboard->read_at = read_clock(CLOCK_MONOTONIC);
    for (ssize_t i = 0; i < count; i++) {
        switch (keyboard->state) {
        case KEYBOARD_PLAIN: take_plain(keyboard, bytes[i]); break;
        case KEYBOARD_AFTER_ESCAPE: take_after_escape(keyboard, bytes[i]); break;
        case KEYBOARD_IN_SEQUENCE: take_in_sequence(keyboard, bytes[i]); break;
        case KEYBOARD_BEFORE_LAST_BYTE: keyboard->state = KEYBOARD_PLAIN; break;
        }
    }
}

int keyboard_timeout(const struct keyboard *keyboard) {
    if (keyboard->state == KEYBOARD_PLAIN)
        return -1;
    int64_t left = keyboard->read_at + SEQUENCE_TIME - read_clock(CLOCK_MONOTONIC);
    return (int)DIVIDE_UP(MAX(left, 0), MILLISECOND);
}

void keyboard_notice_pause(struct keyboard *keyboard) {
    if (keyboard_timeout(keyboard) != 0)
        return;
    if (keyboard->state == KEYBOARD_AFTER_ESCAPE)
        vfd_emit(keyboard->vfd, "Escape", NULL);
    keyboard->state = KEYBOARD_PLAIN;
}
