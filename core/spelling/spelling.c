#include "core/spelling/spelling.h"

#include <string.h>
#include <utf8proc.h>

#include "core/lookalike.h"
#include "core/spelling/romanise.h"
#include "core/spelling/script.h"
#include "core/spelling/substitute.h"

enum { MICRO_SIGN = 0xB5, OHM_SIGN = 0x2126 };
enum { SUBSTITUTIONS_MAX = 4 }; /* as from 🌟 to ★ to * */

struct speller {
    struct supply *supply;
    enum spelling_level level;
    bool romanised[SCRIPTS];
    bool has_kana;
    unsigned cyrillic_hints;
    struct spelling *spelling;
    char32_t last_read;
    char32_t last;    /* that was written, or NUL */
    bool ends_word;   /* the last was romanised, so no other letter may join it */
    bool follows_gap; /* an emoji has been left out since the last */
    bool failed;
};

/* A cell with its neighbours, which decide some substitutes. */
struct place {
    char32_t before, character, after;
};

/* Й and Ї are letters of their own, and so keep their marks. */
static bool can_lose_accent(char32_t letter) {
    if (script_of(letter) == SCRIPT_CYRILLIC)
        return is_among(small_of(letter), U"ёѐѝ");
    return without_accents(letter) != letter;
}

/* The first level that does without a character of the font. */
static enum spelling_level level_without(char32_t character) {
    if (script_of(character) != SCRIPT_OTHER)
        return can_lose_accent(character) ? SPELLING_NO_ACCENTS : SPELLING_ROMANISED;
    if (character < 0x80 || is_among(character, U"゛゜"))
        return SPELLING_ROMANISED;
    return is_letter(character) ? SPELLING_NO_ACCENTS : SPELLING_PLAIN_SIGNS;
}

static bool stays(struct speller *speller, char32_t character) {
    enum origin origin = supply_find(speller->supply, character).origin;
    if (origin == ORIGIN_FONT)
        return speller->level < level_without(character);
    return origin != ORIGIN_NONE;
}

/* Whether the character can be shown, as it is or through substitutes. */
static bool can_show(struct speller *speller, char32_t character, int depth) {
    if (stays(speller, character))
        return true;
    /* Й would pass for И, so a letter that the font has is given up only with its whole script. */
    bool is_in_font = supply_find(speller->supply, character).origin == ORIGIN_FONT;
    if (is_in_font && script_of(character) != SCRIPT_OTHER && !can_lose_accent(character))
        return false;
    struct substitute substitute = substitute_for(character, 0, 0);
    if (depth == SUBSTITUTIONS_MAX || !substitute.text[0])
        return false;
    for (const char32_t *part = substitute.text; *part; part++)
        if (!can_show(speller, *part, depth + 1))
            return false;
    return true;
}

static char32_t in_case(const struct speller *speller, char32_t character) {
    enum script script = script_of(character);
    if (speller->level < SPELLING_CAPITALS || script == SCRIPT_OTHER)
        return character;
    return capital_of(script == SCRIPT_GREEK ? without_accents(character) : character);
}

/* A μ or an Ω in a quantity is a sign, and no Greek word. */
static char32_t as_unit(struct place place) {
    bool is_among_greek = script_of(place.before) == SCRIPT_GREEK || script_of(place.after) == SCRIPT_GREEK;
    bool follows_amount = (place.before >= '0' && place.before <= '9') || is_among(place.before, U"kMm");
    if (place.character == U'μ' && !is_among_greek && is_letter(place.after))
        return MICRO_SIGN;
    return place.character == U'Ω' && !is_among_greek && follows_amount ? OHM_SIGN : place.character;
}

/* Reads a cell, and looks at the next unless it is ASCII. */
static struct place next_place(struct text_reader *reader, char32_t before) {
    struct place place = {before, text_next_cell(reader), 0};
    if (place.character < 0x80)
        return place;
    struct text_reader ahead = *reader;
    place.after = text_next_cell(&ahead);
    place.character = as_unit(place);
    return place;
}

/* A script is romanised throughout a text or not at all, so that no word has two. */
static void choose_scripts(struct speller *speller, struct text_reader reader) {
    for (struct place place = {0}; place = next_place(&reader, place.character), place.character;) {
        char32_t character = place.character;
        enum script script = script_of(character);
        if (script == SCRIPT_OTHER)
            continue;
        if (script == SCRIPT_CYRILLIC)
            speller->cyrillic_hints |= cyrillic_hint(character, place.after);
        if (script == SCRIPT_KANA && character != U'ー')
            speller->has_kana = true;
        if (!speller->romanised[script] && !can_show(speller, in_case(speller, character), 0))
            speller->romanised[script] = true;
    }
}

static void put(struct speller *speller, char32_t character) {
    char bytes[TEXT_CHARACTER_MAX];
    if (!buffer_append(&speller->spelling->text, bytes, text_encode(character, bytes)))
        speller->failed = true;
    if (character != '\n' && supply_find(speller->supply, character).origin != ORIGIN_ROM)
        speller->spelling->needs_slots = true;
    speller->last = character;
    speller->follows_gap = false;
    speller->ends_word = false;
}

static void put_placeholder(struct speller *speller) {
    put(speller, PLACEHOLDER);
    speller->spelling->is_altered = true;
}

/* Writes a character of which can_show() holds. */
static void put_shown(struct speller *speller, struct place place) {
    if (stays(speller, place.character)) {
        put(speller, place.character);
        return;
    }
    struct substitute substitute = substitute_for(place.character, place.before, place.after);
    for (const char32_t *part = substitute.text; *part; part++)
        put_shown(speller, (struct place){0, *part, 0});
}

static void put_cell(struct speller *speller, struct place place) {
    bool starts_line = !speller->last || speller->last == '\n';
    if (place.character == ' ' && speller->follows_gap && (starts_line || speller->last == ' '))
        return;
    if (speller->ends_word && is_letter(place.character))
        put(speller, ' ');
    if (can_show(speller, place.character, 0)) {
        put_shown(speller, place);
    } else if (is_emoji(place.character)) {
        speller->follows_gap = true;
        speller->spelling->is_altered = true;
    } else {
        put_placeholder(speller);
    }
}

static void romanise(const struct speller *speller, enum script script, const char32_t *word, struct latin *latin) {
    switch (script) {
    case SCRIPT_GREEK: romanise_greek(word, latin); return;
    case SCRIPT_CYRILLIC: romanise_cyrillic(word, speller->cyrillic_hints, latin); return;
    case SCRIPT_ARMENIAN: romanise_armenian(word, latin); return;
    case SCRIPT_HAN: romanise_han(word, latin); return;
    case SCRIPT_GEORGIAN: romanise_georgian(word, latin); break;
    case SCRIPT_HEBREW: romanise_hebrew(word, latin); break;
    case SCRIPT_ARABIC: romanise_arabic(word, latin); break;
    case SCRIPT_INDIC: romanise_indic(word, latin); break;
    case SCRIPT_THAI: romanise_thai(word, latin); break;
    case SCRIPT_HANGUL: romanise_hangul(word, latin); break;
    default: romanise_kana(word, latin); break;
    }
    latin_capitalise(latin, 0, false); /* These scripts have no letter case, and most of the words are names. */
}

enum { GRAPHEME_POINTS_MAX = 32 };

/* Adds the letters and marks of one grapheme to a word, in normal form KC. Returns how many they are. */
static int add_grapheme(struct text_reader grapheme, enum script script, char32_t *word) {
    int32_t points[GRAPHEME_POINTS_MAX];
    const utf8proc_option_t form = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT;
    utf8proc_ssize_t count = 0;
    while (grapheme.next < grapheme.end) {
        utf8proc_ssize_t room = LENGTH(points) - count;
        utf8proc_ssize_t added =
            utf8proc_decompose_char((int32_t)text_next(&grapheme), points + count, room, form, NULL);
        if (added < 0 || added > room)
            break;
        count += added;
    }
    count = utf8proc_normalize_utf32(points, count, form);
    int length = 0;
    for (int i = 0; i < count; i++)
        if (script_of((char32_t)points[i]) == script)
            word[length++] = (char32_t)points[i];
    return length;
}

/* Reads the letters of a script, for as long as they follow each other. */
static void read_word(struct text_reader *reader, enum script script, char32_t *word) {
    for (int length = 0; length <= WORD_MAX - GRAPHEME_POINTS_MAX;) {
        struct text_reader ahead = *reader;
        char32_t character = text_next_cell(&ahead);
        if (script_of(character) != script)
            return;
        if (script_has_vowel_marks(script))
            length += add_grapheme((struct text_reader){reader->next, ahead.next}, script, word + length);
        else
            word[length++] = character;
        *reader = ahead;
    }
}

static void put_romanised_word(struct speller *speller, struct text_reader *reader, enum script script) {
    char32_t word[1 + WORD_MAX + 1] = {0};
    struct latin latin = {.length = 0};
    read_word(reader, script, word + 1);
    romanise(speller, script, word + 1, &latin);
    /* A Latin letter in a Greek or Cyrillic word is a slip of the keyboard. Elsewhere it is another word. */
    bool stands_apart = script != SCRIPT_GREEK && script != SCRIPT_CYRILLIC;
    if (is_letter(speller->last) && (stands_apart || speller->ends_word || script_of(speller->last) != SCRIPT_OTHER))
        put(speller, ' ');
    speller->ends_word = false;
    for (const char *letter = latin.text; *letter; letter++)
        put_cell(speller, (struct place){0, (char32_t)*letter, 0});
    struct text_reader ahead = *reader;
    speller->ends_word = stands_apart || script_of(text_next_cell(&ahead)) != SCRIPT_OTHER;
    speller->spelling->is_altered = true;
}

/* Chinese readings are wrong for Japanese, so a kanji stands as itself among kana, or not at all. */
static void put_kanji(struct speller *speller, char32_t kanji) {
    if (!speller->romanised[SCRIPT_KANA] && stays(speller, kanji))
        put(speller, kanji);
    else
        put_placeholder(speller);
}

/* A cell does not tell that it was a flag or a line break, but the end of its grapheme does. */
static char32_t last_point(struct text_reader grapheme) {
    char32_t last = 0;
    while (grapheme.next < grapheme.end)
        last = text_next(&grapheme);
    return last;
}

static void put_next(struct speller *speller, struct text_reader *reader, bool breaks) {
    struct text_reader start = *reader;
    struct place place = next_place(reader, speller->last_read);
    char32_t character = speller->last_read = place.character;
    struct text_reader grapheme = {start.next, reader->next};
    enum script script = script_of(character);
    if (!character)
        return;
    if (script == SCRIPT_HAN && speller->has_kana) {
        put_kanji(speller, character);
    } else if (speller->romanised[script]) {
        *reader = start;
        put_romanised_word(speller, reader, script);
    } else if (breaks && character == ' ' && is_among(last_point(grapheme), U"\n\r")) {
        put(speller, '\n');
    } else if (character == TEXT_REPLACEMENT && is_emoji(last_point(grapheme))) {
        put_cell(speller, (struct place){0, last_point(grapheme), 0});
    } else {
        place.character = in_case(speller, character);
        put_cell(speller, place);
    }
}

bool spell(struct supply *supply, struct text_reader text, enum spelling_level level, bool breaks,
           struct spelling *spelling) {
    struct speller speller = {.supply = supply, .level = level, .spelling = spelling};
    *spelling = (struct spelling){.needs_slots = false};
    choose_scripts(&speller, text);
    while (text.next < text.end && !speller.failed)
        put_next(&speller, &text, breaks);
    if (speller.follows_gap && speller.last == ' ' && !speller.failed)
        spelling->text.end--;
    return !speller.failed;
}
