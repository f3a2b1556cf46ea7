/* Values as people type and read them. Each function returns a new reference, or NULL when out of memory. */
#pragma once

#include <jansson.h>

/* For json_dumps(): 0.1 prints as 0.1, and not with the seventeen digits of its nearest double. */
#define LITERAL_JSON (JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15))

/* Text in any encoding that we read. */
json_t *literal_text(const char *text, size_t size);

/* A VALUE of a command line: a number or boolean if it would print back the same, else text. */
json_t *literal_guess(const char *text);
