/* Hebrew by the Academy of the Hebrew Language's rules of 2006, and Arabic by UNGEGN's, less their marks. Both scripts
 * usually leave out short vowels, which are then missing here too. */
#include "core/spelling/romanise.h"
#include "core/spelling/script.h"

static const char32_t *next_letter(const char32_t *at) {
    for (at++; is_mark(*at);)
        at++;
    return at;
}

static bool has_mark(const char32_t *letter, const char32_t *marks) {
    for (letter++; is_mark(*letter); letter++)
        if (is_among(*letter, marks))
            return true;
    return false;
}

static const char hebrew[] = " א=' ב=v ג=g ד=d ה=h ז=z ח=h ט=t כ=kh ך=kh ל=l מ=m ם=m נ=n ן=n ס=s ע=' פ=f ף=f צ=ts ץ=ts"
                             " ק=k ר=r ש=sh ת=t װ=v ױ=oy ײ=ey"
                             " \u05B1=e \u05B2=a \u05B3=o \u05B4=i \u05B5=e \u05B6=e \u05B7=a \u05B8=a \u05B9=o"
                             " \u05BA=o \u05BB=u";
static const char hebrew_stops[] = " ב=b כ=k פ=p"; /* at the start of a word, or with a dagesh */
static const char32_t hebrew_vowels[] = U"\u05B0\u05B1\u05B2\u05B3\u05B4\u05B5\u05B6\u05B7\u05B8\u05BB";
static const char32_t dagesh[] = U"\u05BC", holam[] = U"\u05B9\u05BA", sin_dot[] = U"\u05C2";

/* Vav and yod are consonants at the start of a word, with a vowel of their own, or when written twice. Otherwise they
 * stand for vowels. Returns whether the next letter was the second of two. */
static bool add_vav_or_yod(const char32_t *at, bool is_first, struct latin *latin) {
    bool is_doubled = at[1] == *at, is_vav = *at == U'ו';
    if (is_first || is_doubled || has_mark(at, hebrew_vowels))
        latin_add(latin, is_vav ? "v" : "y");
    else if (is_vav && !has_mark(at, holam))
        latin_add(latin, has_mark(at, dagesh) ? "u" : "o");
    else if (!is_vav && latin_last(latin) != 'i')
        latin_add(latin, "i");
    return is_doubled && !is_first;
}

void romanise_hebrew(const char32_t *word, struct latin *latin) {
    for (const char32_t *at = word; *at; at++) {
        if (is_among(*at, U"וי"))
            at += add_vav_or_yod(at, at == word, latin);
        else if (is_among(*at, U"בכפ") && (at == word || has_mark(at, dagesh)))
            latin_add_from(latin, hebrew_stops, *at);
        else if (*at == U'ש' && has_mark(at, sin_dot))
            latin_add(latin, "s");
        else
            latin_add_from(latin, hebrew, *at);
    }
}

/* Arabic, its vowel marks, and then the letters that Persian, Urdu, Kurdish, Pashto and Uyghur add. */
static const char arabic[] =
    " ء=' آ=a أ=a ؤ=' إ=i ئ=' ا=a ٱ=a ب=b ة=a ت=t ث=th ج=j ح=h خ=kh د=d ذ=dh ر=r ز=z س=s ش=sh ص=s ض=d ط=t ظ=z ع=' غ=gh"
    " ف=f ق=q ك=k ل=l م=m ن=n ه=h ى=a ـ="
    " \u064B=an \u064C=un \u064D=in \u064E=a \u064F=u \u0650=i \u0670=a"
    " پ=p چ=ch ژ=zh ک=k گ=g ڤ=v ڨ=g ڭ=ng ۀ=h ہ=h ھ=h ۃ=a ٹ=t ڈ=d ڑ=r ں=n ے=e ۓ=e ڕ=r ڵ=l ۆ=o ێ=e ە=e ټ=t ځ=dz څ=ts ډ=d"
    " ړ=r ږ=zh ښ=sh ګ=g ڼ=n ې=e ۍ=ay ۇ=u ۈ=u ۋ=w";
static const char32_t arabic_vowels[] = U"\u064B\u064C\u064D\u064E\u064F\u0650", shadda[] = U"\u0651";

/* Waw and ya are consonants at the start of a word and beside a vowel. Otherwise they are long vowels. */
static void add_waw_or_ya(const char32_t *at, bool is_first, struct latin *latin) {
    const char *vowel = *at == U'و' ? "u" : "i";
    bool precedes_vowel = has_mark(at, arabic_vowels) || is_among(*next_letter(at), U"اةو");
    if (!is_first && !precedes_vowel && latin_last(latin) == *vowel)
        return; /* A mark has given this vowel already. */
    bool is_consonant = is_first || precedes_vowel || is_latin_vowel(latin_last(latin));
    if (is_consonant)
        latin_add(latin, *at == U'و' ? "w" : "y");
    else
        latin_add(latin, vowel);
}

void romanise_arabic(const char32_t *word, struct latin *latin) {
    if (word[0] == U'ا' && word[1] == U'ل' && *next_letter(word + 1)) {
        latin_add(latin, "al-");
        word = next_letter(word + 1);
    }
    for (const char32_t *at = word; *at; at++) {
        bool only_carries_vowel = is_among(*at, U"اأإ") && has_mark(at, arabic_vowels);
        bool only_lengthens = is_among(*at, U"اى") && at[-1] == U'\u064E';
        if (only_carries_vowel || only_lengthens)
            continue;
        if (is_among(*at, U"ويی"))
            add_waw_or_ya(at, at == word, latin);
        else if (*at == U'ة' && latin_last(latin) == 'a')
            latin_add(latin, "h");
        else
            latin_add_from(latin, arabic, *at);
        if (!is_mark(*at) && !is_among(*at, U"ويی") && has_mark(at, shadda))
            latin_add_from(latin, arabic, *at);
    }
}
