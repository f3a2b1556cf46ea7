/* The view of the virtual panels on standard output: redrawn in place in a terminal, and else a log of frames.
 *
 * It stays in the normal screen, with the cursor at its top left. So messages scroll up above it and stay readable, and
 * erasing it is right however a resize has folded its lines. */
#pragma once

#include <stdbool.h>
#include <vfd.h>

struct terminal;

/* NULL when out of memory. There can be only one, since a crash must be able to restore it. */
struct terminal *terminal_create(struct vfd *vfd);

/* Leaves the last picture on the screen, and the terminal as it was found. */
void terminal_destroy(struct terminal *terminal);

/* Draws what has changed. Returns false if the output takes nothing now: call again when it is writable. */
bool terminal_draw(struct terminal *terminal);

/* Makes room for a message on standard error, or follows a resize. The next draw brings the view back. */
void terminal_erase(struct terminal *terminal);

/* Gives the terminal back until the next draw, as for Ctrl-Z. */
void terminal_release(struct terminal *terminal);

/* Whether standard input has keys for us: the view is up in the foreground of the terminal that they come from. */
bool terminal_has_keyboard(const struct terminal *terminal);

/* Whether the last draw found us in the background. A shell's `fg` sends no signal to a job that is running, so draw
 * again from time to time. */
bool terminal_is_waiting(const struct terminal *terminal);

/* Whether it was a terminal, and has been closed. */
bool terminal_is_gone(const struct terminal *terminal);
