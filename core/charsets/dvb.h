/* The strings of DVB's service information, by annex A of EN 300 468. */
#pragma once

#include "core/buffer.h"
#include "core/error.h"

struct dvb_header {
    char charset[16]; /* empty if the string names none */
    bool has_pairs;   /* A byte from 80 on is the first of two. */
    size_t size;      /* in bytes */
};

bool dvb_read_header(const char *bytes, size_t size, struct dvb_header *header, struct error *error);

/* In a set with pairs: how many bytes come before the first control code, which is a pair too. */
size_t dvb_find_control_pair(const char *bytes, size_t size);

/* Takes the control codes out of a string that is UTF-8 by now, where it stands. With `is_short`, only the runs that
 * are marked as the short name are kept, if there are any. */
void dvb_remove_controls(struct buffer *text, bool is_short);
