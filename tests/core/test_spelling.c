/* The expected spellings are the standards' own examples where they have some, less their diacritics. */
#include "core/spelling/spelling.h"

#include "bindings/description.h"
#include "core/spelling/demand.h"
#include "core/spelling/script.h"
#include "core/spelling/table.h"
#include "support/check.h"

static struct font font, no_font;
static struct panel panel;
static struct supply supply;
static struct spelling spelling;

static void use(const char *model) {
    struct error error;
    if (!font.faces[0].count)
        assert_true(font_read_builtin(&font, &error));
    assert_true(description_load(model, &panel, &error));
    supply = (struct supply){.charset = {panel.kind, &panel.rom, &font}, .own_font = &no_font};
}

static struct text_reader reader_of(const char *text) {
    return (struct text_reader){text, text + strlen(text)};
}

static char *spelt(const char *text, enum spelling_level level) {
    assert_true(spell(&supply, reader_of(text), level, false, &spelling));
    char *result = format("%.*s", (int)buffer_length(&spelling.text), spelling.text.bytes ? spelling.text.bytes : "");
    buffer_finish(&spelling.text);
    return result;
}

/* The pairs are words with a space between them and an '=' within. */
static void expect_romanised(const char *pairs) {
    use("12SS42DA1");
    char *rest = format("%s", pairs);
    for (char *pair; (pair = strsep(&rest, " "));) {
        char *text = strsep(&pair, "=");
        assert_string_equal(spelt(text, SPELLING_ROMANISED), pair);
        assert_true(spelling.is_altered);
    }
}

TEST(alphabets_keep_their_letter_case) {
    expect_romanised("Αθήνα=Athina Ευρώπη=Evropi Ναύπλιο=Nafplio Λουτράκι=Loutraki Άγγελος=Angelos Μπάλα=Bala "
                     "Όλυμπος=Olympos Ταΰγετος=Taygetos άυλος=aylos ΨΥΧΗ=PSYCHI Ψυχή=Psychi");
    expect_romanised("Екатеринбург=Yekaterinburg Грозный=Groznyy Щёлково=Shchelkovo Пермь=Perm' Подъезд=Pod\"yezd "
                     "ЖЭК=ZHEK Юрюзань=Yuryuzan' Київ=Kyyiv Чернігів=Chernihiv Љубав=Ljubav Қазақ=Qazaq "
                     "България=Balgariya Ъгъл=Agal");
    expect_romanised("Երևան=Yerevan Գյումրի=Gyumri Ոսկեպար=Voskepar Հայաստան=Hayastan");
    expect_romanised("თბილისი=Tbilisi ქუთაისი=Kutaisi ზუგდიდი=Zugdidi");
}

TEST(hangul_has_its_changes_of_sound) {
    expect_romanised("구미=Gumi 영동=Yeongdong 백암=Baegam 옥천=Okcheon 합덕=Hapdeok 월곶=Wolgot 벚꽃=Beotkkot "
                     "설악=Seorak 칠곡=Chilgok 울릉=Ulleung 대관령=Daegwallyeong 백마=Baengma 신문=Sinmun 종로=Jongno "
                     "왕십리=Wangsimni 별내=Byeollae 신라=Silla 해돋이=Haedoji 같이=Gachi 좋고=Joko 놓다=Nota "
                     "묵호=Mukho 집현전=Jiphyeonjeon 굳히다=Guchida ㅋㅋ=Kk");
}

TEST(kana_are_hepburn_and_han_is_pinyin) {
    expect_romanised("とうきょう=Toukyou ざっし=Zasshi マッチ=Matchi きんようび=Kin'youbi ファミリー=Famirii "
                     "ジャズ=Jazu ティー=Tii ウェブ=Webu チェロ=Chero ｱﾆﾒ=Anime クァルテット=Kwarutetto いすゞ=Isuzu");
    expect_romanised("北京=BeiJing 電視=DianShi 重庆=ChongQing 重要=ZhongYao 音乐=YinYue 人々=RenRen");
}

TEST(the_scripts_with_unwritten_vowels_keep_every_letter) {
    expect_romanised("القاهرة=Al-qahra دُبَيّ=Dubay مُحَمَّد=Muhammad بيروت=Birut ﻻ=La تهران=Thran");
    expect_romanised("שלום=Shlom שָׁלוֹם=Shalom תקווה=Tkvh בית=Bit");
    expect_romanised("भारत=Bharat दिल्ली=Dilli मुंबई=Mumbai ज़ी=Zi বাংলা=Banla ਪੰਜਾਬ=Panjab ગુજરાત=Gujarat தமிழ்=Tamizh "
                     "తెలుగు=Telugu ಕನ್ನಡ=Kannada മലയാളം=Malayalam ଓଡ଼ିଆ=Oria");
    expect_romanised("ภูเก็ต=Phuket น้ำ=Nam เมือง=Mueang หัว=Hua เพลง=Phleng เชียงใหม่=Chiangmai");
}

TEST(each_level_gives_up_a_little_more) {
    static const char *const levels[] = {"“Été” Ήλιος", "\"Été\" Ήλιος", "\"Ete\" Ηλιος", "\"Ete\" ΗΛΙΟΣ",
                                         "\"Ete\" Ilios"};
    use("12SS42DA1");
    for (int level = 0; level < SPELLING_LEVELS; level++) {
        assert_string_equal(spelt(levels[0], level), levels[level]);
        assert_int_equal(spelling.needs_slots, level < SPELLING_ROMANISED);
        assert_int_equal(spelling.is_altered, level == SPELLING_ROMANISED);
    }
    assert_string_equal(spelt("ガイド Œuvre ŒUF Йод", SPELLING_NO_ACCENTS), "カ゛イト゛ Oeuvre OEUF Йод");
    use("16-SD-13GINK");
    assert_string_equal(spelt("Été Мир", SPELLING_NO_ACCENTS), "Été Мир");
}

TEST(what_cannot_be_drawn_is_replaced_even_as_written) {
    use("HCS-12SS59T");
    assert_string_equal(spelt("cœur Ⅳ 9½ ¾ 21℃ 5㎞ m² a⇒b ٣", 0), "coeur IV 9 1/2 3/4 21°C 5km m2 a=>b 3");
    assert_string_equal(spelt("10² 🅰🅱C 🆘", 0), "10^2 ABC SOS");
    use("12SS42DA1");
    assert_string_equal(spelt("5μm 8Ω 4kΩ μια Ώρα", SPELLING_ROMANISED), "5um 8Ohm 4kOhm mia Ora");
    assert_string_equal(spelt("5μm 8Ω", 0), "5\u00B5m 8\u2126");
    assert_string_equal(spelt("Перший Київ", SPELLING_ROMANISED), "Pershyy Kyyiv");
    assert_string_equal(spelt("🎵 Song", 0), "♪ Song");
    assert_false(spelling.is_altered);
    assert_string_equal(spelt("🍕 Pizza 🇮🇹 👍🏽 time 🍕", 0), "Pizza time");
    assert_true(spelling.is_altered);
    assert_string_equal(spelt("ሰላም", 0), "???");
    assert_true(spelling.is_altered);
}

TEST(a_word_never_gains_a_second_script) {
    use("12SS42DA1");
    assert_string_equal(spelt("Радио Аҧсны", 0), "Radio Apsny");
    assert_string_equal(spelt("KBS드라마HD Мир中国", 0), "KBS Deurama HD Мир ZhongGuo");
    assert_string_equal(spelt("日月", 0), "日月");
    assert_string_equal(spelt("日报", 0), "RiBao");
    assert_string_equal(spelt("日本のテレビ", 0), "日?ノテレビ");
    assert_string_equal(spelt("日本のテレビ", SPELLING_ROMANISED), "??Noterebi");
}

TEST(every_character_of_the_font_has_a_plain_spelling_and_every_letter_gives_one) {
    use("12SS42DA1");
    const char *wrong = "";
    for (uint32_t character = '!'; character < 0x20000; character++) {
        char text[TEXT_CHARACTER_MAX + 1] = "";
        if (character >= 0xD800 && character <= 0xDFFF)
            continue;
        text_encode(character, text);
        struct spelling result;
        assert_true(spell(&supply, reader_of(text), SPELLING_ROMANISED, false, &result));
        uint64_t shape = 0;
        struct text_reader cell = reader_of(text);
        size_t size = buffer_length(&result.text);
        bool is_lost = size && memchr(result.text.bytes, '?', size) && !strstr("?¿゛゜", text);
        if (result.needs_slots || (is_lost && font_shape(&font, GLASS_DOTS, character, &shape)))
            wrong = format("%s U+%04X has no plain spelling.", wrong, character);
        /* Unicode counts Arabic's stretching line as a letter, and so the forms of its marks that stand alone. */
        bool is_stroke = is_among(character, U"ـๅ\uFCF2") || (character >= 0xFE70 && character <= 0xFE7F);
        if (!size && is_letter(text_next_cell(&cell)) && !is_stroke)
            wrong = format("%s U+%04X is dropped.", wrong, character);
        buffer_finish(&result.text);
    }
    assert_string_equal(wrong, "");
}

TEST(a_moving_text_needs_the_slots_of_its_worst_window) {
    use("12SS42DA1");
    static const struct {
        const char *still, *moving[2];
        int width, total;
    } cases[] = {{"", {"бвгдж", ""}, 3, 3},  {"", {"б в г", ""}, 2, 1},  {"", {"бв\nгд", ""}, 4, 2},
                 {"бв", {"бвгд", ""}, 3, 4}, {"", {"бвг", "джз"}, 2, 4}, {"", {"бвг", "гвб"}, 2, 3},
                 {"ГГ", {"АВЕ", ""}, 3, 1}};
    for (int i = 0; i < LENGTH(cases); i++) {
        struct demand demand = {.moving_at_once = 0};
        demand_add_still_text(&demand, &supply, reader_of(cases[i].still));
        for (int text = 0; text < 2; text++)
            demand_add_moving_text(&demand, &supply, reader_of(cases[i].moving[text]), cases[i].width);
        assert_int_equal(demand_total(&demand), cases[i].total);
    }
}

RUN_TESTS(CASE(alphabets_keep_their_letter_case), CASE(hangul_has_its_changes_of_sound),
          CASE(kana_are_hepburn_and_han_is_pinyin), CASE(the_scripts_with_unwritten_vowels_keep_every_letter),
          CASE(each_level_gives_up_a_little_more), CASE(what_cannot_be_drawn_is_replaced_even_as_written),
          CASE(a_word_never_gains_a_second_script),
          CASE(every_character_of_the_font_has_a_plain_spelling_and_every_letter_gives_one),
          CASE(a_moving_text_needs_the_slots_of_its_worst_window))
