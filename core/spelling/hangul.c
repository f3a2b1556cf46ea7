/* Hangul by the Revised Romanization, with its changes of sound between syllables. A syllable's code is computed from
 * its three parts, and the tables here are in the order of those. */
#include <string.h>

#include "core/spelling/romanise.h"

enum { FIRST_SYLLABLE = 0xAC00, VOWELS = 21, FINALS = 28 };

enum { INITIAL_G = 0, INITIAL_N = 2, INITIAL_D = 3, INITIAL_R = 5, INITIAL_M = 6, NO_INITIAL = 11, INITIAL_J = 12 };
enum { INITIAL_H = 18, VOWEL_I = 20 };
enum { FINAL_NH = 6, FINAL_D = 7, FINAL_LH = 15, FINAL_T = 25, FINAL_H = 27 };

static const char initials[][3] = {"g",  "kk", "n", "d",  "tt", "r", "m", "b", "pp", "s",
                                   "ss", "",   "j", "jj", "ch", "k", "t", "p", "h"};
static const char vowels[VOWELS][4] = {"a",  "ae", "ya", "yae", "eo", "e",  "yeo", "ye", "o",  "wa", "wae",
                                       "oe", "yo", "u",  "wo",  "we", "wi", "yu",  "eu", "ui", "i"};
static const char finals[FINALS][3] = {"",  "k", "k", "k", "n", "n", "n", "t",  "l", "k", "m", "l", "l", "l",
                                       "p", "l", "m", "p", "p", "t", "t", "ng", "t", "t", "k", "t", "p", "t"};
static const char finals_before_vowel[FINALS][3] = {"",   "g",  "kk", "ks", "n",  "nj", "n", "d", "r",  "lg",
                                                    "lm", "lb", "ls", "lt", "lp", "r",  "m", "b", "ps", "s",
                                                    "ss", "ng", "j",  "ch", "k",  "t",  "p", ""};

static const char lone_letters[] =
    " ㄱ=g ㄲ=kk ㄴ=n ㄷ=d ㄸ=tt ㄹ=r ㅁ=m ㅂ=b ㅃ=pp ㅅ=s ㅆ=ss ㅇ=ng ㅈ=j ㅉ=jj ㅊ=ch ㅋ=k ㅌ=t ㅍ=p ㅎ=h ㅏ=a ㅐ=ae"
    " ㅑ=ya ㅒ=yae ㅓ=eo ㅔ=e ㅕ=yeo ㅖ=ye ㅗ=o ㅘ=wa ㅙ=wae ㅚ=oe ㅛ=yo ㅜ=u ㅝ=wo ㅞ=we ㅟ=wi ㅠ=yu ㅡ=eu ㅢ=ui ㅣ=i";

struct syllable {
    int initial, vowel, final;
};

static struct syllable parts_of(char32_t character) {
    int index = (int)character - FIRST_SYLLABLE;
    return (struct syllable){index / FINALS / VOWELS, index / FINALS % VOWELS, index % FINALS};
}

/* How a final consonant and the initial one after it sound together. */
struct joint {
    const char *final, *initial;
};

static const char *nasal_of(const char *final) {
    switch (*final) {
    case 'k': return "ng";
    case 't': return "n";
    case 'p': return "m";
    default: return final;
    }
}

/* A final h is heard only in the consonant after it. */
static const char *aspirated(int initial) {
    switch (initial) {
    case INITIAL_G: return "k";
    case INITIAL_D: return "t";
    case INITIAL_J: return "ch";
    default: return NULL;
    }
}

static struct joint join(int final, struct syllable next) {
    const char *sound = finals[final];
    bool ends_in_h = final == FINAL_H || final == FINAL_NH || final == FINAL_LH;
    if (!final)
        return (struct joint){"", initials[next.initial]};
    if (next.initial == NO_INITIAL && next.vowel == VOWEL_I && (final == FINAL_D || final == FINAL_T))
        return (struct joint){"", final == FINAL_D ? "j" : "ch"};
    if (next.initial == INITIAL_H && next.vowel == VOWEL_I && final == FINAL_D)
        return (struct joint){"", "ch"};
    if (next.initial == NO_INITIAL)
        return (struct joint){finals_before_vowel[final], ""};
    if (ends_in_h && aspirated(next.initial))
        return (struct joint){final == FINAL_H ? "" : sound, aspirated(next.initial)};
    if ((next.initial == INITIAL_R && (!strcmp(sound, "n") || *sound == 'l')) ||
        (next.initial == INITIAL_N && *sound == 'l'))
        return (struct joint){"l", "l"};
    if (next.initial == INITIAL_R || next.initial == INITIAL_N)
        return (struct joint){nasal_of(sound), "n"};
    return (struct joint){next.initial == INITIAL_M ? nasal_of(sound) : sound, initials[next.initial]};
}

void romanise_hangul(const char32_t *word, struct latin *latin) {
    int final = 0; /* of the last syllable, and not written yet */
    for (; *word; word++) {
        if (*word < FIRST_SYLLABLE) {
            latin_add(latin, finals[final]);
            latin_add_from(latin, lone_letters, *word);
            final = 0;
            continue;
        }
        struct syllable syllable = parts_of(*word);
        struct joint joint = join(final, syllable);
        latin_add(latin, joint.final);
        latin_add(latin, joint.initial);
        latin_add(latin, vowels[syllable.vowel]);
        final = syllable.final;
    }
    latin_add(latin, finals[final]);
}
