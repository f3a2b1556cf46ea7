#include "bindings/literal.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"

json_t *literal_text(const char *text, size_t size) {
    char *utf8 = text_to_utf8(text, size, &size);
    json_t *string = utf8 ? json_stringn_nocheck(utf8, size) : NULL;
    free(utf8);
    return string;
}

json_t *literal_guess(const char *text) {
    json_t *value = strchr("-0123456789tf", *text) ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    char printed[32] = "";
    /* A widget shows 1.0 as 1. */
    bool whole_real = json_is_real(value) && json_real_value(value) == floor(json_real_value(value));
    if (value && !whole_real)
        json_dumpb(value, printed, sizeof printed - 1, JSON_ENCODE_ANY | JSON_REAL_PRECISION(14));
    if (*printed && !strcmp(printed, text) && !strchr(text + 1, '-'))
        return value;
    json_decref(value);
    return literal_text(text, strlen(text));
}
