#include "core/fit.h"

#include "core/lookalike.h"

/* A cell's ROM code, and the shape that it would rather have if the priority is not negative. */
struct wish {
    uint64_t shape;
    int priority;
    uint8_t code;
};

int rom_code(const struct rom *rom, uint32_t character) {
    if (character < 256 && rom->characters[character] == character)
        return (int)character;
    for (int code = 0; code < LENGTH(rom->characters); code++)
        if (rom->characters[code] == character)
            return code;
    return -1;
}

int rom_code_alike(const struct rom *rom, uint32_t character) {
    int code = rom_code(rom, character);
    for (const char32_t *alike = code < 0 ? lookalikes(character) : U""; *alike && code < 0; alike++)
        code = rom_code(rom, *alike);
    return code;
}

bool fit_font_shape(const struct font *font, enum glass_kind kind, uint32_t character, uint64_t *shape) {
    if (font_shape(font, kind, character, shape))
        return true;
    for (const char32_t *alike = lookalikes(character); *alike; alike++)
        if (font_shape(font, kind, *alike, shape))
            return true;
    return false;
}

uint32_t fit_shown_case(enum glass_kind kind, uint32_t character) {
    return kind == GLASS_SEGMENTS ? capital_of(character) : character;
}

bool fit_own_shape(const struct font *font, enum glass_kind kind, uint32_t character, uint64_t *shape) {
    if (!font->faces[kind].count)
        return false;
    return font_shape(font, kind, character, shape) || font_shape(font, kind, fit_shown_case(kind, character), shape);
}

/* Simplifies the character step by step until the ROM has it, and wishes for the first step that the font has. */
static struct wish wish_for_character(const struct charset *charset, uint32_t character) {
    struct wish wish = {.priority = -1};
    for (int step = 0; character && step < 8; step++, character = simpler_character(character)) {
        character = fit_shown_case(charset->kind, character);
        int code = rom_code_alike(charset->rom, character);
        if (code >= 0) {
            wish.code = (uint8_t)code;
            return wish;
        }
        if (wish.priority < 0 && fit_font_shape(charset->font, charset->kind, character, &wish.shape)) {
            bool latin_or_sign = character < 0x250 || (character >= 0x1E00 && character < 0x3000);
            wish.priority = latin_or_sign ? PRIORITY_ACCENT : PRIORITY_LETTER;
        }
    }
    wish.code = (uint8_t)rom_code(charset->rom, PLACEHOLDER);
    if (wish.priority >= 0)
        wish.priority = PRIORITY_LETTER;
    return wish;
}

/* The ROM's code for exactly this shape, or -1. Only blanks and fills look the same in every maker's drawing. */
static int rom_code_of_fill(const struct charset *charset, uint64_t shape) {
    if (!shape)
        return rom_code(charset->rom, ' ');
    for (const char32_t *fill = U"█▏▍▋▊▁▂▃▄▅▆"; *fill; fill++) {
        uint64_t fill_shape = 0;
        if (font_shape(charset->font, charset->kind, *fill, &fill_shape) && fill_shape == shape)
            return rom_code(charset->rom, *fill);
    }
    return -1;
}

static struct wish wish_for(const struct charset *charset, const struct glyph *glyph) {
    struct wish wish = wish_for_character(charset, glyph->character);
    if (!(glyph->forms & 1 << charset->kind)) {
        if ((glyph->forms || glyph->priority) && wish.priority >= 0)
            wish.priority = glyph->priority;
        return wish;
    }
    wish.shape = charset->kind == GLASS_DOTS ? glyph->dots : glyph->segments;
    wish.priority = glyph->priority;
    int code = rom_code_of_fill(charset, wish.shape);
    return code < 0 ? wish : (struct wish){.priority = -1, .code = (uint8_t)code};
}

int fit_wanted_shape(const struct charset *charset, const struct glyph *glyph, uint64_t *shape) {
    struct wish wish = wish_for(charset, glyph);
    *shape = wish.shape;
    return wish.priority;
}

/* One shape that the frame wants. */
struct claim {
    uint64_t shape;
    int priority, cells;
};

static int gather_claims(const struct wish *wishes, int count, struct claim *claims) {
    int total = 0;
    for (int i = 0; i < count; i++) {
        if (wishes[i].priority < 0)
            continue;
        int at = 0;
        while (at < total && claims[at].shape != wishes[i].shape)
            at++;
        if (at == total)
            claims[total++] = (struct claim){.shape = wishes[i].shape};
        claims[at].priority = MAX(claims[at].priority, wishes[i].priority);
        claims[at].cells++;
    }
    return total;
}

/* Picks by priority, then by the number of cells, then in reading order. */
static int pick_winners(struct claim *claims, int count, int places, uint64_t *winners) {
    places = MIN(places, count);
    for (int place = 0; place < places; place++) {
        struct claim *best = claims;
        for (struct claim *claim = claims + 1; claim < claims + count; claim++)
            if (claim->priority > best->priority || (claim->priority == best->priority && claim->cells > best->cells))
                best = claim;
        winners[place] = best->shape;
        best->priority = -1;
    }
    return places;
}

void fit_cells(const struct charset *charset, struct slots *slots, const struct cell *cells, int count,
               struct fitted *fitted) {
    struct wish wishes[CELLS_MAX];
    for (int i = 0; i < count; i++)
        wishes[i] = wish_for(charset, &cells[i].glyph);

    struct claim claims[CELLS_MAX];
    uint64_t winners[SLOTS_MAX] = {0};
    int assigned[SLOTS_MAX];
    int places = pick_winners(claims, count > 0 ? gather_claims(wishes, count, claims) : 0, slots->count, winners);
    slots_assign(slots, winners, places, assigned);

    for (int i = 0; i < count; i++) {
        fitted[i] = (struct fitted){NO_SLOT, wishes[i].code};
        for (int place = 0; place < places && wishes[i].priority >= 0; place++)
            if (winners[place] == wishes[i].shape)
                fitted[i].slot = (int8_t)assigned[place];
    }
}
