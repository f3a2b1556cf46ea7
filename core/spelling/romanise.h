/* Writes words of other scripts in ASCII. docs/text.md names the standards.
 *
 * Each function takes a word of up to WORD_MAX characters of its script, with a NUL both before and after them, and
 * adds its spelling. A letter that the standard does not cover gives a '?'. Greek, Cyrillic and Armenian keep their
 * letter case, Han gets a capital for each syllable, and the others come in small letters. */
#pragma once

#include "core/spelling/latin.h"

void romanise_greek(const char32_t *word, struct latin *latin);
void romanise_cyrillic(const char32_t *word, unsigned hints, struct latin *latin);
void romanise_armenian(const char32_t *word, struct latin *latin);
void romanise_georgian(const char32_t *word, struct latin *latin);
void romanise_hebrew(const char32_t *word, struct latin *latin);
void romanise_arabic(const char32_t *word, struct latin *latin);
void romanise_indic(const char32_t *word, struct latin *latin);
void romanise_thai(const char32_t *word, struct latin *latin);
void romanise_hangul(const char32_t *word, struct latin *latin);
void romanise_kana(const char32_t *word, struct latin *latin);
void romanise_han(const char32_t *word, struct latin *latin);

/* What a letter tells of a Cyrillic text's language. Join those of the whole text with |. */
unsigned cyrillic_hint(char32_t letter, char32_t next);
