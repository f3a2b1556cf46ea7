/* Greek by ELOT 743, Cyrillic and Armenian by BGN/PCGN, and Georgian by its national system, all less their marks. */
#include "core/lookalike.h"
#include "core/spelling/romanise.h"
#include "core/spelling/script.h"

/* Gives the letters from `start` on the case of the one that they stand for: Ж is "Zh" in Жук, and "ZH" in ЖЭК. */
static void copy_case(struct latin *latin, int start, const char32_t *letter) {
    if (is_capital(*letter))
        latin_capitalise(latin, start, is_capital(letter[1] ? letter[1] : letter[-1]));
}

static char32_t plain_small(char32_t letter) {
    return small_of(without_accents(letter));
}

static const char greek[] = " α=a β=v γ=g δ=d ε=e ζ=z η=i θ=th ι=i κ=k λ=l μ=m ν=n ξ=x ο=o π=p ρ=r σ=s ς=s τ=t υ=y φ=f"
                            " χ=ch ψ=ps ω=o ϊ=i ϐ=v ϑ=th ϕ=f ϲ=s ϝ=w ϛ=st ʹ='";

/* Upsilon makes one sound with the vowel before it, unless it has a diaeresis or that vowel has the accent. */
static const char *greek_upsilon(const char32_t *at) {
    char32_t before = small_of(at[-1]);
    if (is_among(small_of(*at), U"ϋΰ") || !is_among(before, U"αεηο"))
        return "y";
    if (before == U'ο')
        return "u";
    return is_among(plain_small(at[1]), U"αεηιουωβγδζλμνρ") ? "v" : "f";
}

void romanise_greek(const char32_t *word, struct latin *latin) {
    for (const char32_t *at = word; *at; at++) {
        int start = latin->length;
        char32_t letter = plain_small(*at), next = plain_small(at[1]);
        bool is_b = letter == U'μ' && next == U'π' && (at == word || !at[2]);
        if (is_b)
            latin_add(latin, "b");
        else if (letter == U'υ')
            latin_add(latin, greek_upsilon(at));
        else if (letter == U'γ' && is_among(next, U"γξχ"))
            latin_add(latin, "n");
        else
            latin_add_from(latin, greek, letter);
        copy_case(latin, start, at);
        at += is_b;
    }
}

/* Russian, and then the letters that other languages add. */
static const char cyrillic[] =
    " а=a б=b в=v г=g д=d е=e ё=e ж=zh з=z и=i й=y к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f х=kh ц=ts ч=ch ш=sh"
    " щ=shch ъ=\" ы=y ь=' э=e ю=yu я=ya"
    " ґ=g є=ye і=i ї=yi ў=w ђ=dj ј=j љ=lj њ=nj ћ=c џ=dz ѓ=gj ќ=kj ѕ=dz ә=a ғ=gh қ=q ң=ng ө=o ұ=u ү=u һ=h җ=j ҳ=h ҷ=j"
    " ҹ=j ҝ=g ҙ=dh ҫ=th ҡ=q ҕ=gh ҥ=ng ҟ=q ҭ=t ҧ=p ԥ=p ӷ=gh ҵ=ts ҽ=ch ҿ=ch ӡ=dz ҩ=w ӕ=ae ӏ=' ѣ=e ѳ=f ѵ=i ѫ=u ԛ=q ԝ=w";
static const char ukrainian[] = " г=h е=e и=y";
static const char serbian[] = " е=e х=h ц=c";
static const char bulgarian[] = " е=e х=h щ=sht ъ=a ь=y";

enum { HINT_RUSSIAN = 1, HINT_UKRAINIAN = 2, HINT_SERBIAN = 4, HINT_BULGARIAN = 8 };

unsigned cyrillic_hint(char32_t letter, char32_t next) {
    letter = small_of(letter);
    if (is_among(letter, U"ыэёәғқңөұүһ")) /* The languages that have these are spelt like Russian. */
        return HINT_RUSSIAN;
    if (is_among(letter, U"ґєії"))
        return HINT_UKRAINIAN;
    if (is_among(letter, U"ђјљњћџѓќѕ"))
        return HINT_SERBIAN;
    bool is_vowel = letter == U'ъ' && is_letter(next) && !is_among(small_of(next), U"еёюя");
    return is_vowel ? HINT_BULGARIAN : 0;
}

static const char *cyrillic_exceptions(unsigned hints) {
    switch (hints) {
    case HINT_UKRAINIAN: return ukrainian;
    case HINT_SERBIAN: return serbian;
    case HINT_BULGARIAN: return bulgarian;
    default: return "";
    }
}

void romanise_cyrillic(const char32_t *word, unsigned hints, struct latin *latin) {
    const char *exceptions = cyrillic_exceptions(hints);
    for (const char32_t *at = word; *at; at++) {
        int start = latin->length;
        char32_t letter = small_of(*at);
        struct table_value value;
        if (table_find(exceptions, letter, &value))
            latin_add(latin, value.text);
        else if (is_among(letter, U"её") && (at == word || is_among(small_of(at[-1]), U"аеёиоуыэюяйъь")))
            latin_add(latin, "ye");
        else
            latin_add_from(latin, cyrillic, table_find(cyrillic, letter, &value) ? letter : plain_small(letter));
        copy_case(latin, start, at);
    }
}

static const char armenian[] =
    " ա=a բ=b գ=g դ=d ե=e զ=z է=e ը=y թ=t ժ=zh ի=i լ=l խ=kh ծ=ts կ=k հ=h ձ=dz ղ=gh ճ=ch մ=m յ=y ն=n շ=sh ո=o չ=ch պ=p"
    " ջ=j ռ=rr ս=s վ=v տ=t ր=r ց=ts ւ=v փ=p ք=k և=ev օ=o ֆ=f";

void romanise_armenian(const char32_t *word, struct latin *latin) {
    for (const char32_t *at = word; *at; at++) {
        int start = latin->length;
        char32_t letter = small_of(*at), next = small_of(at[1]);
        bool is_u = letter == U'ո' && next == U'ւ';
        if (is_among(letter, U"եև") && (at == word || is_among(small_of(at[-1]), U"աեէըիուօ")))
            latin_add(latin, "y");
        if (letter == U'ո' && at == word && !is_among(next, U"ւվ"))
            latin_add(latin, "v");
        if (is_u)
            latin_add(latin, "u");
        else
            latin_add_from(latin, armenian, letter);
        copy_case(latin, start, at);
        at += is_u;
    }
}

static const char georgian[] =
    " ა=a ბ=b გ=g დ=d ე=e ვ=v ზ=z თ=t ი=i კ=k ლ=l მ=m ნ=n ო=o პ=p ჟ=zh რ=r ს=s ტ=t უ=u ფ=p ქ=k ღ=gh ყ=q შ=sh ჩ=ch"
    " ც=ts ძ=dz წ=ts ჭ=ch ხ=kh ჯ=j ჰ=h";

void romanise_georgian(const char32_t *word, struct latin *latin) {
    for (const char32_t *at = word; *at; at++)
        latin_add_from(latin, georgian, small_of(*at));
}
