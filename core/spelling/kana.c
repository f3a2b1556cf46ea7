/* Kana by modified Hepburn. A long vowel is written twice, since there is no macron. */
#include <string.h>

#include "core/lookalike.h"
#include "core/spelling/romanise.h"

static const char katakana[] =
    " ア=a イ=i ウ=u エ=e オ=o カ=ka キ=ki ク=ku ケ=ke コ=ko ガ=ga ギ=gi グ=gu ゲ=ge ゴ=go サ=sa シ=shi ス=su セ=se"
    " ソ=so ザ=za ジ=ji ズ=zu ゼ=ze ゾ=zo タ=ta チ=chi ツ=tsu テ=te ト=to ダ=da ヂ=ji ヅ=zu デ=de ド=do ナ=na ニ=ni"
    " ヌ=nu ネ=ne ノ=no ハ=ha ヒ=hi フ=fu ヘ=he ホ=ho バ=ba ビ=bi ブ=bu ベ=be ボ=bo パ=pa ピ=pi プ=pu ペ=pe ポ=po"
    " マ=ma ミ=mi ム=mu メ=me モ=mo ヤ=ya ユ=yu ヨ=yo ラ=ra リ=ri ル=ru レ=re ロ=ro ワ=wa ヰ=i ヱ=e ヲ=o ン=n ヴ=vu"
    " ァ=a ィ=i ゥ=u ェ=e ォ=o ャ=ya ュ=yu ョ=yo ヮ=wa ヵ=ka ヶ=ke ヷ=va ヸ=vi ヹ=ve ヺ=vo ッ=' ー=-";

/* A small kana takes the place of the vowel before it: キャ is "kya", シャ is "sha", and ファ is "fa". */
static void merge_small_kana(struct table_value *syllable, char32_t small) {
    struct table_value ending = {""};
    table_find(katakana, small, &ending);
    char *text = syllable->text;
    size_t length = strlen(text);
    if (length == 1)
        text[0] = text[0] == 'u' ? 'w' : 'y';
    else if (strchr("kg", text[0]) && text[1] == 'u' && ending.text[0] != 'y')
        text[1] = 'w';
    else
        text[--length] = '\0';
    bool has_y_sound = !strcmp(text, "sh") || !strcmp(text, "ch") || !strcmp(text, "j") || !strcmp(text, "y");
    const char *added = ending.text + (has_y_sound && ending.text[0] == 'y');
    memcpy(text + length, added, strlen(added) + 1);
}

/* Reads the syllable at the start of a text, and returns how many kana it has. */
static int read_syllable(const char32_t *at, struct table_value *syllable) {
    char32_t kana = katakana_of(*at);
    *syllable = (struct table_value){"?"};
    if (!table_find(katakana, kana, syllable))
        return 1;
    char vowel = syllable->text[strlen(syllable->text) - 1];
    bool takes_small = is_latin_vowel(vowel) && !is_among(kana, U"アエオァィゥェォャュョ");
    if (!takes_small || !is_among(katakana_of(at[1]), U"ァィゥェォャュョ"))
        return 1;
    merge_small_kana(syllable, katakana_of(at[1]));
    return 2;
}

/* Changes the kana whose sound depends on their neighbours. */
static void apply_context(const char32_t *at, char before, struct table_value *syllable) {
    char32_t kana = katakana_of(*at);
    struct table_value next = {""};
    table_find(katakana, katakana_of(at[1]), &next);
    char start = next.text[0];
    if (kana == U'ー' && is_latin_vowel(before))
        *syllable = (struct table_value){{before}};
    else if (kana == U'ッ' && start >= 'a' && !is_latin_vowel(start))
        *syllable = (struct table_value){{(char)(start == 'c' ? 't' : start)}};
    else if (kana == U'ン' && (is_latin_vowel(start) || start == 'y'))
        *syllable = (struct table_value){"n'"};
    else if (is_among(*at, U"ゝゞヽヾ")) /* These repeat the kana before them, or its voiced twin. */
        table_find(katakana, at[-1] ? katakana_of(at[-1]) + is_among(*at, U"ゞヾ") : 0, syllable);
}

void romanise_kana(const char32_t *word, struct latin *latin) {
    while (*word) {
        struct table_value syllable;
        int count = read_syllable(word, &syllable);
        apply_context(word, latin_last(latin), &syllable);
        latin_add(latin, syllable.text);
        word += count;
    }
}
