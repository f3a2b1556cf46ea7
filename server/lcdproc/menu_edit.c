/* Editing a number, a text or an address, a character at a time. Up and Down turn the character. Enter moves on, and
 * confirms at the end, so that three keys are enough. */
#include "server/lcdproc/internal.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "server/lcdproc/charset.h"

enum { END = 0, ALPHABET_MAX = 512, VALUE_SIZE = LCD_EDIT_MAX * TEXT_CHARACTER_MAX + 1, EVENT_VALUE_MAX = 40 };

/* Returns the new count. */
static int append(uint32_t *cells, int count, int most, const char *text) {
    struct text_reader reader = {text, text + strlen(text)};
    for (uint32_t character; count < most && (character = text_next_cell(&reader));)
        cells[count++] = character;
    return count;
}

/* With every digit in its place, as in 192.000.002.001. */
static void spell_address(const struct lcd_item *item, char *text) {
    uint8_t bytes[16] = {0};
    if (item->string && inet_pton(item->v6 ? AF_INET6 : AF_INET, item->string, bytes) < 1)
        memset(bytes, 0, sizeof bytes);
    for (int i = 0; i < (item->v6 ? 16 : 4); i++)
        text += item->v6 ? sprintf(text, "%s%02x", i && i % 2 == 0 ? ":" : "", bytes[i])
                         : sprintf(text, "%s%03d", i ? "." : "", bytes[i]);
}

void lcd_edit_begin(struct lcd_edit *edit, const struct lcd_item *item) {
    char text[INET6_ADDRSTRLEN] = "";
    if (item->kind == LCD_NUMERIC)
        snprintf(text, sizeof text, item->least < 0 ? "%+d" : "%d", item->value);
    else if (item->kind == LCD_IP)
        spell_address(item, text);
    *edit = (struct lcd_edit){0};
    edit->count = append(edit->cells, 0, LCD_EDIT_MAX, item->kind == LCD_ALPHA && item->string ? item->string : text);
}

/* What the character at the cursor turns through. */
static int list_alphabet(const struct lcd_edit *edit, const struct lcd_item *item, uint32_t alphabet[ALPHABET_MAX]) {
    static const char digits[] = "0123456789";
    if (item->kind == LCD_IP)
        return append(alphabet, 0, ALPHABET_MAX, item->v6 ? "0123456789abcdef" : digits);
    if (item->kind == LCD_NUMERIC && item->least < 0 && !edit->at)
        return append(alphabet, 0, ALPHABET_MAX, "+-");
    alphabet[0] = END;
    if (item->kind == LCD_NUMERIC)
        return append(alphabet, 1, ALPHABET_MAX, digits);
    int count = append(alphabet, 1, ALPHABET_MAX, item->allow_caps ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ" : "");
    count = append(alphabet, count, ALPHABET_MAX, item->allow_noncaps ? "abcdefghijklmnopqrstuvwxyz" : "");
    count = append(alphabet, count, ALPHABET_MAX, item->allow_numbers ? digits : "");
    return append(alphabet, count, ALPHABET_MAX, item->extra ? item->extra : "-./");
}

static void turn(struct lcd_edit *edit, const struct lcd_item *item, bool up) {
    uint32_t alphabet[ALPHABET_MAX], current = edit->at < edit->count ? edit->cells[edit->at] : END;
    int listed = list_alphabet(edit, item, alphabet), count = 0, place = 0;
    if (current == END && edit->count >= (item->kind == LCD_ALPHA ? item->most : LCD_EDIT_MAX))
        return;
    /* A character that is listed twice would make a loop of its own. */
    for (int i = 0; i < listed; i++) {
        int earlier = 0;
        while (earlier < count && alphabet[earlier] != alphabet[i])
            earlier++;
        place = alphabet[i] == current ? earlier : place;
        alphabet[earlier] = alphabet[i];
        count += earlier == count;
    }
    if (!count)
        return;
    edit->cells[edit->at] = alphabet[(place + (up ? 1 : count - 1)) % count];
    edit->count = edit->cells[edit->at] == END ? edit->at : MAX(edit->count, edit->at + 1);
}

static bool is_latin1(const char *text) {
    return text && !lcd_is_utf8(text, strlen(text));
}

/* As many whole characters as fit, in the encoding that the client used. */
static void encode(const struct lcd_edit *edit, const struct lcd_item *item, char *text, size_t most) {
    bool latin1 = is_latin1(item->string) || is_latin1(item->extra);
    size_t size = 0;
    for (int i = 0; i < edit->count; i++) {
        char bytes[TEXT_CHARACTER_MAX] = {(char)edit->cells[i]};
        size_t length = latin1 && edit->cells[i] < 0x100 ? 1 : text_encode(edit->cells[i], bytes);
        if (size + length > most)
            break;
        memcpy(text + size, bytes, length);
        size += length;
    }
    text[size] = '\0';
}

static bool normalise_address(bool v6, char text[VALUE_SIZE]) {
    uint8_t bytes[16] = {0};
    for (int i = 0; !v6 && i < 4; i++) {
        long part = strtol(text + 4 * i, NULL, 10); /* inet_pton() refuses leading zeros here */
        if (part > UINT8_MAX)
            return false;
        bytes[i] = (uint8_t)part;
    }
    return (!v6 || inet_pton(AF_INET6, text, bytes) > 0) && inet_ntop(v6 ? AF_INET6 : AF_INET, bytes, text, VALUE_SIZE);
}

/* Returns what is wrong with the value, or NULL. */
static const char *confirm(const struct lcd_edit *edit, struct lcd_item *item) {
    char text[VALUE_SIZE];
    encode(edit, item, text, sizeof text - 1);
    if (item->kind == LCD_NUMERIC) {
        long long number = strtoll(text, NULL, 10);
        if (number < item->least || number > item->most)
            return "Out of range";
        item->value = (int)number;
        lcd_send(item->client, "menuevent update %.40s %d", item->node.id, item->value);
        return NULL;
    }
    if (item->kind == LCD_ALPHA && (edit->count < item->least || edit->count > item->most))
        return edit->count < item->least ? "Too short" : "Too long";
    if (item->kind == LCD_IP && !normalise_address(item->v6, text))
        return "Invalid address";
    if (!lcd_set_string(item->client, &item->string, text))
        return "No memory";
    if (item->kind == LCD_ALPHA)
        encode(edit, item, text, EVENT_VALUE_MAX);
    lcd_send(item->client, "menuevent update %.40s %s", item->node.id, text);
    return NULL;
}

bool lcd_edit_press(struct lcd_edit *edit, struct lcd_item *item, enum lcd_key key) {
    bool is_address = item->kind == LCD_IP;
    int last = edit->count - is_address;
    edit->problem = NULL;
    if (key == LCD_KEY_UP || key == LCD_KEY_DOWN) {
        turn(edit, item, key == LCD_KEY_UP);
    } else if (key == LCD_KEY_ENTER && edit->at == last) {
        edit->problem = confirm(edit, item);
        edit->at = 0;
        return !edit->problem;
    } else {
        int way = key == LCD_KEY_LEFT ? -1 : 1;
        edit->at = CLAMP(edit->at + way, 0, last);
        if (is_address && (edit->cells[edit->at] == '.' || edit->cells[edit->at] == ':'))
            edit->at += way;
    }
    return false;
}
