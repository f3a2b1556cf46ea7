/* What a text writes in place of a character that it cannot show. Unlike in lookalike.h, that may take several cells.
 */
#pragma once

#include <stdbool.h>
#include <uchar.h>

/* It ends with a NUL, and is empty if there is none. Its characters may need substitutes in their turn. */
struct substitute {
    char32_t text[20];
};

/* `before` and `after` are the character's neighbours, or NUL. A letter's substitute is in its own script. */
struct substitute substitute_for(char32_t character, char32_t before, char32_t after);

bool is_emoji(char32_t character);
