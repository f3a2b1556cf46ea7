#include "core/lookalike.h"

#include <utf8proc.h>

#include "core/util.h"

/* In each group: Latin, Cyrillic, Greek. */
static const char32_t same_shape[][6] = {
    U"AАΑ",   U"BВΒ",  U"CС",  U"EЕΕ",       U"HНΗ", U"IІΙӀ",   U"JЈ",     U"KКΚ", U"MМΜ", U"NΝ",      U"OОΟ", U"PРΡ",
    U"SЅ",    U"TТΤ",  U"XХΧ", U"YҮΥ",       U"ZΖ",  U"aа",     U"cс",     U"eе",  U"hһ",  U"iі",      U"jј",  U"oоο",
    U"pр",    U"sѕ",   U"xх",  U"yу",        U"ÈЀ",  U"ËЁ",     U"ÏЇΪ",    U"ŸΫ",  U"èѐ",  U"ëё",      U"ïї",  U"óό",
    U"ÄӒ",    U"äӓ",   U"ÖӦ",  U"öӧ",        U"ÆӔ",  U"æӕ",     U"ĂӐ",     U"ăӑ",  U"ĔӖ",  U"ĕӗ",      U"ÇҪ",  U"çҫ",
    U"ÿӱ",    U"ÐĐ",   U"ƏӘ",  U"əә",        U"ГΓ",  U"ПΠ",     U"ФΦ",     U"ĸкκ", U"µμ",  U"Ω\u2126", U"Σ∑",  U"Δ∆",
    U"-‐‑−–", U"'’‘ʼ", U"·∙⋅", U"▶►⏵", U"◀◄",  U"●⏺", U"■⏹", U"♪♫",  U"♥❤",  U"✓✔",      U"▆▇",  U"▋▌",
};

/* Pairs, each with a space after it: a character, then the one that stands in for it. Letters are given in lower case
 * alone. */
/* clang-format off */
static const char32_t transliterations[] =
    U"ßs æa ðd øo þp đd ħh ıi ĸk łl ŋn œo ŧt ƒf əe ǝe ǥg ʒz ɛe ɔo ɣg ŉn аa бb вv гg дd еe жz зz иi кk "
    U"лl мm нn оo пp рr сs тt уu фf хh цc чc шs щs ъ' ыy ь' эe юu яa єe ѕs іi јj ђd љl њn ћc џd ґг ғг "
    U"ҕг қк ҡк ҟк ңн ҥн өо ұу үу җж ҙз ҫс һh әe ӕa ҳх ҷч ҹч ҝк ѣе ѳф ѵи ӏl αa βv γg δd εe ζz ηi θt ιi "
    U"κk λl μm νn ξx οo πp ρr ςs σs τt υy φf χh ψp ωo “\" ”\" „\" ‟\" «\" »\" ″\" ‚' ‛' ′' ´' ʻ' ʹ' ΄' `' ‹< "
    U"›> —- ―- ‒- ー- ¯- ¬- …. ·- •* ・- ¡! ¿? ×x ÷/ ⁄/ ±+ µu ¦| §S ¶P ©C ®R ™T №N °o €E £L ¥Y ¢c ¤* ¸, "
    U"¨\" ˆ^ ˜~ †+ ‡+ ‰% ←< →> ↑^ ↓v ▲^ ▼v ▶> ◀< ●* ○o ■# □o ◆* ◇o ♪* ♥* ★* ✓v ⏸\" █# ▊# ▋# ▌| ▍| ▏| ▆# ▅# "
    U"▄= ▃= ▂_ ▁_ ≤< ≥> ≠# ≡= 。. 、, 「[ 」] ゛\" ゜o ._ ,_ :- ;- {( }) |I ~- ";
/* clang-format on */

const char32_t *lookalikes(uint32_t character) {
    for (int i = 0; i < LENGTH(same_shape); i++)
        for (const char32_t *member = same_shape[i]; *member; member++)
            if (*member == character)
                return same_shape[i];
    return U"";
}

uint32_t capital_of(uint32_t character) {
    /* Unicode makes these a Greek M and a letter that no ROM has. */
    return character == U'µ' || character == U'ß' ? character : (uint32_t)utf8proc_toupper((int32_t)character);
}

uint32_t katakana_of(uint32_t character) {
    return character >= U'ぁ' && character <= U'ゖ' ? character + (U'ァ' - U'ぁ') : character;
}

uint32_t without_accents(uint32_t character) {
    int32_t parts[4] = {(int32_t)character}; /* no canonical decomposition is longer */
    utf8proc_decompose_char((int32_t)character, parts, LENGTH(parts), UTF8PROC_DECOMPOSE, NULL);
    return (uint32_t)parts[0];
}

static uint32_t transliterate(uint32_t character) {
    uint32_t small = (uint32_t)utf8proc_tolower((int32_t)character);
    for (const char32_t *pair = transliterations; *pair; pair += 3)
        if (pair[0] == small)
            return small == character ? pair[1] : capital_of(pair[1]);
    return 0;
}

uint32_t simpler_character(uint32_t character) {
    uint32_t listed = transliterate(character);
    if (listed)
        return listed;
    if (katakana_of(character) != character)
        return katakana_of(character);

    int32_t parts[18] = {0};
    utf8proc_ssize_t count =
        utf8proc_decompose_char((int32_t)character, parts, LENGTH(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    /* The start of a ligature still reads as the word; the start of a fraction is another number. */
    utf8proc_category_t category = utf8proc_category((int32_t)character);
    bool letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
    if (count < 1 || (count > 1 && !letter) || (uint32_t)parts[0] == character)
        return 0;
    return (uint32_t)parts[0];
}
