/* Spells a whole text for one panel. docs/text.md states the rules. */
#pragma once

#include "core/buffer.h"
#include "core/spelling/supply.h"
#include "core/text.h"

/* From the best to the plainest. Each includes the changes of those before it, and the last needs no slot but for a
 * scene's own characters. At every level, what the panel cannot draw at all is replaced or romanised. */
enum spelling_level {
    SPELLING_AS_WRITTEN,
    SPELLING_PLAIN_SIGNS,
    SPELLING_NO_ACCENTS,
    SPELLING_CAPITALS,
    SPELLING_ROMANISED,
    SPELLING_LEVELS
};

struct spelling {
    struct buffer text; /* UTF-8, with one code point for each cell */
    bool needs_slots;
    bool is_altered; /* some of it is romanised, left out or shown as '?' */
};

/* With `breaks`, a line break gives '\n' and not a space. Returns false when out of memory. Finish the spelling's text
 * in either case. */
bool spell(struct supply *supply, struct text_reader text, enum spelling_level level, bool breaks,
           struct spelling *spelling);
