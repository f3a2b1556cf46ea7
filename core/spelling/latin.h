/* A romanised word, while it is being written. */
#pragma once

#include "core/spelling/table.h"

enum { WORD_MAX = 256 };

struct latin {
    char text[WORD_MAX * 8 + 1]; /* No character takes more than eight letters. */
    int length;
};

void latin_add(struct latin *latin, const char *text);

/* Adds the table's spelling. For a key that the table lacks, a letter gives a '?' and a mark gives nothing. */
void latin_add_from(struct latin *latin, const char *table, char32_t key);

/* Makes a capital of the letter at `start`, or of all from there on. */
void latin_capitalise(struct latin *latin, int start, bool all);

/* The last character, or NUL. */
char latin_last(const struct latin *latin);

bool is_latin_vowel(char letter);
