/* The scripts that can be romanised, and what kind of character a code point is. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum script {
    SCRIPT_OTHER, /* Latin, digits, signs, and the scripts that cannot be romanised */
    SCRIPT_GREEK,
    SCRIPT_CYRILLIC,
    SCRIPT_ARMENIAN,
    SCRIPT_GEORGIAN,
    SCRIPT_HEBREW,
    SCRIPT_ARABIC,
    SCRIPT_INDIC,
    SCRIPT_THAI,
    SCRIPT_HANGUL,
    SCRIPT_KANA,
    SCRIPT_HAN,
    SCRIPTS
};

/* Only letters and their marks belong to a script. */
enum script script_of(uint32_t character);

/* Whether marks on its letters stand for vowels, so that a word cannot be read from its cells alone. */
bool script_has_vowel_marks(enum script script);

bool is_letter(uint32_t character);
bool is_mark(uint32_t character);
bool is_capital(uint32_t character);
uint32_t small_of(uint32_t character);
