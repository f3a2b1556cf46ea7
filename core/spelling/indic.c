/* The scripts of India by the Hunterian system, less its marks. Unicode lays out Devanagari, Bengali, Gurmukhi,
 * Gujarati, Odia, Tamil, Telugu, Kannada and Malayalam alike, so one table in Devanagari serves them all. */
#include "core/spelling/romanise.h"
#include "core/spelling/script.h"

enum { DEVANAGARI = 0x0900, BLOCK_SIZE = 0x80, ODIA = 0x0B00, TELUGU = 0x0C00 };
enum { ANUSVARA = 0x0902, NUKTA = 0x093C };

static const char devanagari[] =
    " \u0901=n \u0903=h ऄ=a अ=a आ=a इ=i ई=i उ=u ऊ=u ऋ=ri ऌ=li ऍ=e ऎ=e ए=e ऐ=ai ऑ=o ऒ=o ओ=o औ=au ॠ=ri ॡ=li ऽ=' ॐ=om"
    " क=k ख=kh ग=g घ=gh ङ=ng च=ch छ=chh ज=j झ=jh ञ=ny ट=t ठ=th ड=d ढ=dh ण=n त=t थ=th द=d ध=dh न=n \u0929=n"
    " प=p फ=ph ब=b भ=bh म=m य=y र=r \u0931=r ल=l ळ=l \u0934=zh व=v श=sh ष=sh स=s ह=h"
    " \u093E=a \u093F=i \u0940=i \u0941=u \u0942=u \u0943=ri \u0944=ri \u0945=e \u0946=e \u0947=e \u0948=ai \u0949=o"
    " \u094A=o \u094B=o \u094C=au \u0957=au";
static const char with_nukta[] = " क=q ज=z ड=r ढ=rh फ=f स=sh";

/* What has no twin in Devanagari. Of these, only Assamese's two consonants and Odia's two have a vowel of their own. */
static const char own_letters[] = " ॲ=a ৎ=t ৰ=r ৱ=w \u0A70=n \u0A71= ୟ=y ୱ=w ஃ=h ൺ=n ൻ=n ർ=r ൽ=l ൾ=l ൿ=k";

static char32_t twin_of(char32_t character) {
    return character ? DEVANAGARI + character % BLOCK_SIZE : 0;
}

static bool is_consonant(char32_t character) {
    return (twin_of(character) >= U'क' && twin_of(character) <= U'ह') || is_among(character, U"ৰৱୟୱ");
}

/* A vowel sign or a virama takes the place of a consonant's own vowel. */
static bool replaces_vowel(char32_t character) {
    char32_t twin = twin_of(character);
    return (twin >= 0x093E && twin <= 0x094D) || twin == 0x0957;
}

static const char *anusvara(const char32_t *at) {
    char32_t next = twin_of(at[1]);
    bool is_before_lips = next >= U'प' && next <= U'म';
    return is_before_lips || (!next && *at >= TELUGU) ? "m" : "n";
}

static void add_character(const char32_t *at, struct latin *latin) {
    struct table_value value;
    bool is_listed = table_find(own_letters, *at, &value) ||
                     (twin_of(at[1]) == NUKTA && table_find(with_nukta, twin_of(*at), &value)) ||
                     table_find(devanagari, twin_of(*at), &value);
    if (is_listed)
        latin_add(latin, value.text);
    else if (twin_of(*at) == ANUSVARA)
        latin_add(latin, anusvara(at));
    else if (!is_mark(*at))
        latin_add(latin, "?");
}

void romanise_indic(const char32_t *word, struct latin *latin) {
    for (const char32_t *at = word; *at; at++) {
        bool is_first = at == word;
        if (*at == U'ஃ' && at[1] == U'ப') { /* Tamil spells f with these two. */
            latin_add(latin, "f");
            at++;
        } else {
            add_character(at, latin);
        }
        if (!is_consonant(*at))
            continue;
        char32_t next = twin_of(at[1]) == NUKTA ? at[2] : at[1];
        bool is_silent = !next && !is_first && *at < ODIA; /* The northern languages drop it at the end of a word. */
        if (!replaces_vowel(next) && !is_silent)
            latin_add(latin, "a");
    }
}
