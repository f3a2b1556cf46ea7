#pragma once

#include <stddef.h>

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define DIVIDE_UP(a, b) (((a) + (b)-1) / (b))
#define CONTAINER_OF(pointer, type, member) ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
/* For a large table that most runs never read. Linux maps 64 kB around each page that is touched, so such tables stay
 * out of memory only if they lie together. */
#define SELDOM_READ __attribute__((section("vfd_seldom_read")))
#define PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
