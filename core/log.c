#include "core/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/text.h"

void log_write(const struct log *log, enum log_level level, const char *format, ...) {
    if (!log->write)
        return;
    char raw[LOG_MESSAGE_MAX], printable[LOG_MESSAGE_MAX];
    va_list args;
    va_start(args, format);
    vsnprintf(raw, sizeof raw, format, args);
    va_end(args);
    text_printable(printable, sizeof printable, raw);
    log->write(log->data, level, printable);
}
