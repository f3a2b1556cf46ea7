/* Messages for the user. The library never prints: its owner supplies the function that does. */
#pragma once

#include "core/util.h"

enum log_level { LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO };

enum { LOG_MESSAGE_MAX = 4096 };

struct log {
    /* The message is UTF-8 and safe for a terminal (see text_printable). */
    void (*write)(void *data, enum log_level level, const char *message);
    void *data;
};

void log_write(const struct log *log, enum log_level level, const char *format, ...) PRINTF(3);
