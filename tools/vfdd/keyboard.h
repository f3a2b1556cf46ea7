/* The keys of the terminal in which the view is drawn, as events. */
#pragma once

#include <stdint.h>
#include <vfd.h>

/* Set `vfd` and zero the rest. */
struct keyboard {
    struct vfd *vfd;
    enum { KEYBOARD_PLAIN, KEYBOARD_AFTER_ESCAPE, KEYBOARD_IN_SEQUENCE, KEYBOARD_BEFORE_LAST_BYTE } state;
    int64_t read_at;
};

/* Reads what has been typed on standard input. */
void keyboard_read(struct keyboard *keyboard);

/* The key Escape sends the same byte that starts an arrow's sequence, so only a pause tells them apart. The first gives
 * the timeout for poll(), and the second is to be called whenever that has found nothing typed. */
int keyboard_timeout(const struct keyboard *keyboard);
void keyboard_notice_pause(struct keyboard *keyboard);
