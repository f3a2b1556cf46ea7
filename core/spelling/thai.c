/* Thai by the letters of the Royal Thai General System. Without a dictionary it cannot be told where a syllable ends,
 * so a consonant always has the sound that it would have at the start of one, and unwritten vowels are missing. */
#include "core/spelling/romanise.h"

static const char thai[] =
    " ก=k ข=kh ฃ=kh ค=kh ฅ=kh ฆ=kh ง=ng จ=ch ฉ=ch ช=ch ซ=s ฌ=ch ญ=y ฎ=d ฏ=t ฐ=th ฑ=th ฒ=th ณ=n ด=d ต=t ถ=th ท=th ธ=th"
    " น=n บ=b ป=p ผ=ph ฝ=f พ=ph ฟ=f ภ=ph ม=m ย=y ร=r ฤ=rue ล=l ฦ=lue ว=w ศ=s ษ=s ส=s ห=h ฬ=l อ=o ฮ=h ฯ=. ๆ=2 ๅ="
    " ะ=a \u0E31=a า=a \u0E34=i \u0E35=i \u0E36=ue \u0E37=ue \u0E38=u \u0E39=u เ=e แ=ae โ=o ใ=ai ไ=ai";

/* Vowels that are written with two characters. Normal form KC splits the one for "am". */
static const char pairs[] = " \u0E31ว=ua \u0E37อ=ue \u0E4Dา=am";

/* Vowels that start with เ before the consonant, and go on after it. */
static const char after_e[] = " \u0E35ย=ia \u0E37อ=uea าะ=o อะ=oe า=ao อ=oe \u0E34=oe ะ=e";

static bool is_consonant(char32_t character) {
    return character >= U'ก' && character <= U'ฮ';
}

static bool is_following_vowel(char32_t character) {
    return (character >= U'ะ' && character <= 0x0E39) || character == 0x0E4D;
}

/* Adds the consonants that a leading vowel is spoken after, and returns what follows them. */
static const char32_t *add_onset(const char32_t *at, struct latin *latin) {
    bool only_gives_tone = *at == U'ห' && is_among(at[1], U"งญนมยรลว");
    bool only_carries_vowel = *at == U'อ';
    if (!only_gives_tone && !only_carries_vowel)
        latin_add_from(latin, thai, *at);
    bool is_cluster = is_among(*at, U"กขคตปผพบฟท") && is_among(at[1], U"รล");
    if (!is_cluster && !only_gives_tone)
        return at + 1;
    latin_add_from(latin, thai, at[1]);
    return at + 2;
}

static const char32_t *add_leading_vowel(const char32_t *vowel, struct latin *latin) {
    const char32_t *at = add_onset(vowel + 1, latin);
    struct table_value value;
    for (int length = 2; *vowel == U'เ' && length > 0; length--) {
        if (table_find_several(after_e, at, length, &value)) {
            latin_add(latin, value.text);
            return at + length;
        }
    }
    latin_add_from(latin, thai, *vowel);
    return at + (*at == U'ะ');
}

/* Adds the next sound, and returns what follows it. */
static const char32_t *add_sound(const char32_t *at, struct latin *latin) {
    struct table_value value;
    if (is_among(*at, U"เแโใไ") && is_consonant(at[1]))
        return add_leading_vowel(at, latin);
    if (table_find_several(pairs, at, 2, &value)) {
        latin_add(latin, value.text);
        return at + 2;
    }
    if (*at != U'อ' || !is_following_vowel(at[1]))
        latin_add_from(latin, thai, *at);
    return at + 1;
}

void romanise_thai(const char32_t *word, struct latin *latin) {
    /* The standard writes no tones, and their marks would split the vowels that have two characters. */
    char32_t toneless[WORD_MAX + 1] = {0};
    for (int length = 0; *word; word++)
        if (*word < 0x0E47 || *word > 0x0E4C)
            toneless[length++] = *word;
    for (const char32_t *at = toneless; *at;)
        at = add_sound(at, latin);
}
