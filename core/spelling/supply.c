#include "core/spelling/supply.h"

static enum origin find_origin(const struct supply *supply, uint32_t character, uint64_t *shape) {
    if (fit_own_shape(supply->own_font, supply->charset.kind, character, shape))
        return ORIGIN_OWN_FONT;
    uint32_t shown = fit_shown_case(supply->charset.kind, character);
    if (rom_code_alike(supply->charset.rom, shown) >= 0)
        return ORIGIN_ROM;
    return fit_font_shape(supply->charset.font, supply->charset.kind, shown, shape) ? ORIGIN_FONT : ORIGIN_NONE;
}

struct supplied supply_find(struct supply *supply, uint32_t character) {
    /* The higher bits keep the alphabets from landing on ASCII's letters. */
    struct supplied *known = &supply->known[(character + (character >> 8) * 47) % LENGTH(supply->known)];
    if (known->character != character) {
        *known = (struct supplied){.character = character};
        known->origin = find_origin(supply, character, &known->shape);
    }
    return *known;
}
