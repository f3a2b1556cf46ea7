#include "core/spelling/script.h"

#include <utf8proc.h>

#include "core/util.h"

/* Unicode's blocks, in order. */
static const struct {
    uint32_t first, last;
    enum script script;
} blocks[] = {
    {0x0370, 0x03FF, SCRIPT_GREEK},  {0x0400, 0x052F, SCRIPT_CYRILLIC}, {0x0530, 0x058F, SCRIPT_ARMENIAN},
    {0x0590, 0x05FF, SCRIPT_HEBREW}, {0x0600, 0x06FF, SCRIPT_ARABIC},   {0x0900, 0x0D7F, SCRIPT_INDIC},
    {0x0E00, 0x0E7F, SCRIPT_THAI},   {0x10A0, 0x10FF, SCRIPT_GEORGIAN}, {0x1C90, 0x1CBF, SCRIPT_GEORGIAN},
    {0x1F00, 0x1FFF, SCRIPT_GREEK},  {0x3005, 0x3005, SCRIPT_HAN},      {0x3040, 0x30FF, SCRIPT_KANA},
    {0x3130, 0x318F, SCRIPT_HANGUL}, {0x3400, 0x9FFF, SCRIPT_HAN},      {0xAC00, 0xD7A3, SCRIPT_HANGUL},
    {0xFB1D, 0xFB4F, SCRIPT_HEBREW}, {0xFB50, 0xFDFF, SCRIPT_ARABIC},   {0xFE70, 0xFEFC, SCRIPT_ARABIC},
    {0x20000, 0x323AF, SCRIPT_HAN},
};

enum script script_of(uint32_t character) {
    for (int i = 0; i < LENGTH(blocks) && character >= blocks[i].first; i++)
        if (character <= blocks[i].last)
            return is_letter(character) || is_mark(character) ? blocks[i].script : SCRIPT_OTHER;
    return SCRIPT_OTHER;
}

bool script_has_vowel_marks(enum script script) {
    return script == SCRIPT_HEBREW || script == SCRIPT_ARABIC || script == SCRIPT_INDIC || script == SCRIPT_THAI;
}

static bool is_in_categories(uint32_t character, utf8proc_category_t first, utf8proc_category_t last) {
    utf8proc_category_t category = utf8proc_category((int32_t)character);
    return category >= first && category <= last;
}

bool is_letter(uint32_t character) {
    return is_in_categories(character, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO);
}

bool is_mark(uint32_t character) {
    return is_in_categories(character, UTF8PROC_CATEGORY_MN, UTF8PROC_CATEGORY_ME);
}

bool is_capital(uint32_t character) {
    return small_of(character) != character;
}

uint32_t small_of(uint32_t character) {
    return (uint32_t)utf8proc_tolower((int32_t)character);
}
