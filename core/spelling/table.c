#include "core/spelling/table.h"

#include <string.h>

#include "core/text.h"
#include "core/util.h"

bool table_find_several(const char *table, const char32_t *key, int length, struct table_value *value) {
    char start[TABLE_KEY_MAX * TEXT_CHARACTER_MAX + 3] = " ";
    size_t size = 1;
    for (int i = 0; i < length; i++) {
        if (!key[i])
            return false;
        size += text_encode(key[i], start + size);
    }
    start[size++] = '=';
    const char *entry = strstr(table, start);
    if (!entry)
        return false;
    *value = (struct table_value){""};
    memcpy(value->text, entry + size, MIN(strcspn(entry + size, " "), sizeof value->text - 1));
    return true;
}

bool table_find(const char *table, char32_t key, struct table_value *value) {
    return table_find_several(table, &key, 1, value);
}

bool is_among(char32_t character, const char32_t *characters) {
    for (; *characters; characters++)
        if (*characters == character)
            return true;
    return false;
}
