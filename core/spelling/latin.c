#include "core/spelling/latin.h"

#include <string.h>

#include "core/spelling/script.h"
#include "core/util.h"

void latin_add(struct latin *latin, const char *text) {
    for (; *text && latin->length < LENGTH(latin->text) - 1; text++)
        latin->text[latin->length++] = *text;
    latin->text[latin->length] = '\0';
}

void latin_add_from(struct latin *latin, const char *table, char32_t key) {
    struct table_value value;
    if (table_find(table, key, &value))
        latin_add(latin, value.text);
    else if (!is_mark(key))
        latin_add(latin, "?");
}

void latin_capitalise(struct latin *latin, int start, bool all) {
    for (int i = start; i < latin->length && (all || i == start); i++)
        if (latin->text[i] >= 'a' && latin->text[i] <= 'z')
            latin->text[i] = (char)(latin->text[i] - 'a' + 'A');
}

char latin_last(const struct latin *latin) {
    return (char)(latin->length ? latin->text[latin->length - 1] : '\0');
}

bool is_latin_vowel(char letter) {
    return letter && strchr("aeiou", letter);
}
