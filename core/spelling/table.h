/* A table of spellings is one string of entries like " ж=zh", each with a space before it. It holds no pointer, so its
 * page is not touched until it is searched. */
#pragma once

#include <stdbool.h>
#include <uchar.h>

enum { TABLE_KEY_MAX = 2 };

struct table_value {
    char text[16];
};

/* The key is `length` characters. The value is left as it was if the table has no such key. */
bool table_find_several(const char *table, const char32_t *key, int length, struct table_value *value);
bool table_find(const char *table, char32_t key, struct table_value *value);

/* Whether a character is in a string of them. The NUL never is. */
bool is_among(char32_t character, const char32_t *characters);
