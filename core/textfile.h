/* Text files as editors save them. */
#pragma once

#include <stddef.h>

/* Turns a file's bytes into UTF-8 with LF line ends and no byte-order mark. Takes UTF-8, Windows-1252 and UTF-16 of
 * either order. Returns a copy that ends with a NUL and that the caller frees, or NULL when out of memory. */
char *textfile_decode(const char *bytes, size_t size, size_t *new_size);
