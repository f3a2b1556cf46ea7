/* Times and durations are int64_t nanoseconds. */
#pragma once

#include <stdint.h>

#include "core/error.h"

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define DURATION_MAX (SECOND * 86400 * 3650)

/* Reads "250ns", "8us", "500ms", "1.5s", "1h30m", "60d" or "0", whatever the locale. */
bool duration_parse(const char *text, int64_t *duration, struct error *error);

/* The duration in the largest unit that keeps it whole. */
struct duration_text {
    char text[24];
};
struct duration_text duration_format(int64_t duration);
