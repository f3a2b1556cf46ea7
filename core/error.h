/* How a failure travels: a function that can fail takes a `struct error` and fills it when it returns false or NULL. */
#pragma once

#include <stdbool.h>

#include "core/util.h"

struct error {
    int code; /* an errno value; EINVAL for bad input */
    char text[1024];
};

/* Each returns false, for `return error_set(...)`. */
bool error_set(struct error *error, const char *format, ...) PRINTF(2);
bool error_set_code(struct error *error, int code, const char *format, ...) PRINTF(3);
bool error_prefix(struct error *error, const char *format, ...) PRINTF(2);
bool error_no_memory(struct error *error);
