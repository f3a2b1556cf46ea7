#include "core/spelling/substitute.h"

#include <string.h>
#include <utf8proc.h>

#include "core/lookalike.h"
#include "core/spelling/script.h"
#include "core/spelling/table.h"
#include "core/text.h"
#include "core/util.h"

/* Letters are given in lower case alone. What Unicode can take apart, such as ½, Ⅳ and ㎞, is not listed. */
static const char letters[] =
    " ß=ss æ=ae œ=oe þ=th ŋ=ng ɓ=b ɗ=d ɖ=d ƙ=k ƴ=y ɲ=ny ɨ=i ʉ=u ɐ=a ɑ=a ɡ=g ɩ=i ʋ=v ʊ=u ʃ=sh ŀ=l ƶ=z ʔ=' ʾ=' ʿ=' ˈ='"
    " ᴀ=A ʙ=B ᴄ=C ᴅ=D ᴇ=E ꜰ=F ɢ=G ʜ=H ɪ=I ᴊ=J ᴋ=K ʟ=L ᴍ=M ɴ=N ᴏ=O ᴘ=P ʀ=R ᴙ=R ꜱ=S ᴛ=T ᴜ=U ᴠ=V ᴡ=W ʏ=Y ᴢ=Z";

/* clang-format off */
static const char signs[] =
    /* Arrows */
    " ←=<- →=-> ↔=<-> ↕=^v ⇐=<= ⇒==> ⇔=<=> ⇑=↑ ⇓=↓ ⇄=<-> ⇆=<-> ⟵=← ⟶=→ ⬅=← ⬆=↑ ⬇=↓ ➡=→ ➔=→ ➜=→ ➝=→ ➞=→ ➤=▶ ➢=▶ ⇨=→"
    " ⇦=← ↩=← ↪=→ ↲=← ↵=← ↗=/ ↙=/ ↘=\\ ↖=\\ ▷=▶ ▸=▶ ▹=▶ ◁=◀ ◂=◀ △=▲ ▴=▲ ▽=▼ ▾=▼ ⏩=▶▶ ⏪=◀◀ ⏭=▶| ⏮=|◀ ⏯=▶⏸ ⏫=▲"
    " ⏬=▼"
    /* Units, money and sums */
    " ©=(C) ®=(R) ℗=(P) €=EUR £=GBP ¥=JPY ₽=RUB ₴=UAH ₺=TRY ₹=INR ₩=KRW ₪=ILS ₫=VND ₸=KZT ₾=GEL ֏=AMD ฿=THB ₱=PHP"
    " \u2126=Ohm ₿=BTC ‰=o/oo ˚=° ″=\" ±=+/- ≤=<= ≥=>= ≦=≤ ≧=≥ ≠=/= ≈=~ ∼=~ ∞=oo √=sqrt ∂=d ∫=S ∩=n ⌂=^ 🔔=! ∕=/"
    " ⧸=/ ⧹=\\ ∗=* ∶=: ✕=× ✖=× ✗=× ✘=× ❌=× ➕=+ ➖=- ⌀=Ø ♯=# ♭=b ♮== ♂=(m) ♀=(f) 〒=T ▒=# ░=▒ ▓=▒ ▀=^ ─=- ━=- ═=="
    " │=| ┃=| ║=| ‖=|| ΅=\""
    /* Punctuation of other scripts */
    " ،=, ؛=; ؟=? ۔=. ٪=% ٫=. ٬=, ٭=* ־=- ׳=' ״=\" ׃=: ։=. ՝=, ՛=' ՜=! ՞=? ՚=' ֊=- ।=. ॥=. ॰=. 【=[ 】=] 〔=[ 〕=]"
    " 〖=[ 〗=] 『=「 』=」 《=« 》=» 〈=< 〉=> ⟨=< ⟩=> 〜=~ 〰=~ 〝=“ 〞=” 〟=” 〇=0 〃=\" ゠== ※=* ‧=· ‣=• ⁃=-"
    " ◦=○ ‽=?!"
    /* Shapes and emoji that have a likeness */
    " ☆=★ ⭐=★ 🌟=★ ✨=★ ✦=★ ✧=★ ✩=★ ✪=★ ✰=★ ♡=♥ ❣=♥ 💓=♥ 💕=♥ 💖=♥ 💗=♥ 💘=♥ 💙=♥ 💚=♥ 💛=♥ 💜=♥ 💝=♥ 💞=♥ 🖤=♥"
    " 🧡=♥ 🤍=♥ 🤎=♥ ♩=♪ ♬=♪ 🎵=♪ 🎶=♪ 🎼=♪ ♦=◆ ♢=◇ ◊=◇ 🔶=◆ 🔷=◆ 🔸=◆ 🔹=◆ ◉=● ⚫=● ⬤=● 🔴=● 🔵=● 🟢=● ◯=○ ◎=○"
    " ⚪=○ ⭕=○ ▪=■ ◼=■ ◾=■ ⬛=■ ▫=□ ◻=□ ⬜=□ ☐=□ ☑=✓ ✅=✓ 🔺=▲ 🔻=▼ 🔼=▲ 🔽=▼ ❗=! ❕=! ⚠=! ❓=? ❔=? ☺=:) 🙂=:)"
    " 😊=:) ☹=:( 🙁=:( 😉=;) 🔞=18+ 💯=100 🆕=NEW 🆗=OK 🆓=FREE 🅰=A 🅱=B 🅾=O 🅿=P 🆎=AB 🆑=CL 🆒=COOL 🆔=ID 🆖=NG"
    " 🆘=SOS 🆙=UP! 🆚=VS";
/* clang-format on */

enum { VOICED_MARK = 0x3099, SPACING_VOICED_MARK = 0x309B };

static struct substitute decode(const struct table_value *value) {
    struct substitute substitute = {{0}};
    struct text_reader reader = {value->text, value->text + strlen(value->text)};
    for (int i = 0; reader.next < reader.end; i++)
        substitute.text[i] = text_next(&reader);
    return substitute;
}

/* Œ is "Oe" in Œuvre, and "OE" in ŒUVRE. */
static void capitalise(struct substitute *substitute, bool all) {
    for (char32_t *at = substitute->text; *at && (all || at == substitute->text); at++)
        *at = capital_of(*at);
}

/* Unicode's own parts of a character, less accents. Kana keep their voicing mark, in a cell of its own. */
static int take_apart(char32_t character, struct substitute *substitute) {
    int32_t parts[LENGTH(substitute->text) - 2] = {0};
    utf8proc_ssize_t count =
        utf8proc_decompose_char((int32_t)character, parts, LENGTH(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    int length = 0;
    for (int i = 0; i < MIN(count, LENGTH(parts)); i++) {
        char32_t part = (char32_t)parts[i];
        if (script_of(character) == SCRIPT_KANA && is_mark(part))
            substitute->text[length++] = part - VOICED_MARK + SPACING_VOICED_MARK;
        else if (!is_mark(part))
            substitute->text[length++] = part;
    }
    return length;
}

/* Every script has its ten digits in a row, and some have two such rows. */
static char32_t ascii_digit(char32_t digit) {
    char32_t zero = digit;
    while (utf8proc_category((int32_t)zero - 1) == UTF8PROC_CATEGORY_ND)
        zero--;
    return '0' + (digit - zero) % 10;
}

struct substitute substitute_for(char32_t character, char32_t before, char32_t after) {
    struct table_value value;
    struct substitute substitute = {{0}};
    if (table_find(signs, character, &value))
        return decode(&value);
    if (table_find(letters, small_of(character), &value)) {
        substitute = decode(&value);
        if (is_capital(character))
            capitalise(&substitute, !is_letter(after) || is_capital(after));
        return substitute;
    }
    bool follows_digit = before >= '0' && before <= '9';
    if (follows_digit && is_among(character, U"⁰¹²³⁴⁵⁶⁷⁸⁹")) /* 10² is not 102. */
        return (struct substitute){{'^', simpler_character(character)}};
    if (character > '9' && utf8proc_category((int32_t)character) == UTF8PROC_CATEGORY_ND)
        return (struct substitute){{ascii_digit(character)}};
    if (katakana_of(character) != character)
        return (struct substitute){{katakana_of(character)}};
    if (take_apart(character, &substitute) > 1) {
        if (follows_digit && is_among(U'⁄', substitute.text)) { /* 9½ is not 91/2. */
            memmove(substitute.text + 1, substitute.text, sizeof substitute.text - sizeof *substitute.text);
            substitute.text[0] = ' ';
        }
        return substitute;
    }
    char32_t simpler = simpler_character(character);
    bool leaves_script = script_of(character) != SCRIPT_OTHER && script_of(simpler) != script_of(character);
    return (struct substitute){{leaves_script ? 0 : simpler}};
}

bool is_emoji(char32_t character) {
    int class = utf8proc_get_property((int32_t)character)->boundclass;
    bool is_skin_tone = character >= 0x1F3FB && character <= 0x1F3FF;
    return class == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC || class == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR ||
           is_skin_tone;
}
