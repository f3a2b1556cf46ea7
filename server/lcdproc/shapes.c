#include "server/lcdproc/shapes.h"

#include <string.h>
#include <strings.h>
#include <uchar.h>

#include "core/util.h"

enum { PRIORITY_TIP = 20, PRIORITY_BODY = 70 };

/* Seven rows of five bits, top row first. The lowest bit is the leftmost dot. */
#define ART(a, b, c, d, e, f, g) ((a) | (b) << 5 | (c) << 10 | (d) << 15 | (e) << 20 | (f) << 25 | (uint64_t)(g) << 30)
#define TOP_BAR ART(31, 31, 31, 0, 0, 0, 0)
#define BOTTOM_BAR ART(0, 0, 0, 0, 31, 31, 31)

struct glyph lcd_block(void) {
    return (struct glyph){ALL_DOTS, U'█', ALL_SEGMENTS, 1 << GLASS_DOTS | 1 << GLASS_SEGMENTS, PRIORITY_BODY};
}

struct glyph lcd_bar_cell(bool upward, int pixels) {
    static const uint16_t strokes[2][3] = {{SEGMENT_UPPER_LEFT | SEGMENT_LOWER_LEFT,
                                            SEGMENT_UPPER_STEM | SEGMENT_LOWER_STEM,
                                            SEGMENT_UPPER_RIGHT | SEGMENT_LOWER_RIGHT},
                                           {SEGMENT_BOTTOM, SEGMENT_MIDDLE_LEFT | SEGMENT_MIDDLE_RIGHT, SEGMENT_TOP}};
    int steps = upward ? DOT_ROWS : DOT_COLS;
    pixels = MIN(pixels, steps);
    struct glyph glyph = lcd_block();
    glyph.segments = 0;
    for (int third = 0; third < 3 && third * steps < pixels * 3; third++)
        glyph.segments |= strokes[upward][third];
    if (pixels == steps)
        return glyph;
    uint64_t columns = ((UINT64_C(1) << pixels) - 1) * ART(1, 1, 1, 1, 1, 1, 1);
    glyph.dots = upward ? ALL_DOTS & ALL_DOTS << (steps - pixels) * DOT_COLS : columns;
    glyph.character = pixels * 3 > steps * 2 ? U'█' : !upward ? U'▌' : pixels * 3 > steps ? U'▄' : '_';
    glyph.priority = PRIORITY_TIP;
    return glyph;
}

/* Those with no art are characters of the font, which some ROMs have too. */
static const struct icon {
    const char *name;
    char32_t cells[3];
    uint64_t art;
} icons[] = {
    {"BLOCK_FILLED", U"█", 0},
    {"HEART_OPEN", U"-", ART(0, 27, 21, 17, 10, 4, 0)},
    {"HEART_FILLED", U"♥", 0},
    {"ARROW_UP", U"↑", 0},
    {"ARROW_DOWN", U"↓", 0},
    {"ARROW_LEFT", U"←", 0},
    {"ARROW_RIGHT", U"→", 0},
    {"CHECKBOX_OFF", U"N", ART(0, 31, 17, 17, 17, 31, 0)},
    {"CHECKBOX_ON", U"Y", ART(0, 31, 31, 31, 31, 31, 0)},
    {"CHECKBOX_GRAY", U"o", ART(0, 31, 17, 21, 17, 31, 0)},
    {"SELECTOR_AT_LEFT", U"▶", 0},
    {"SELECTOR_AT_RIGHT", U"◀", 0},
    {"ELLIPSIS", U"…", 0},
    {"STOP", U"■", 0},
    {"PAUSE", U"⏸", 0},
    {"PLAY", U"▶", 0},
    {"PLAYR", U"◀", 0},
    {"FF", U"▶▶", 0},
    {"FR", U"◀◀", 0},
    {"NEXT", U"▶|", 0},
    {"PREV", U"|◀", 0},
    {"REC", U"●", 0},
};

int lcd_icon_number(const char *name) {
    for (int i = 0; i < LENGTH(icons); i++)
        if (!strcasecmp(name, icons[i].name))
            return i;
    return -1;
}

/* With no slot, these would be a #, a quotation mark and an asterisk. */
static const char *plain_icon(uint32_t character) {
    switch (character) {
    case U'■': return "[]";
    case U'⏸': return "||";
    case U'●': return "()";
    default: return NULL;
    }
}

struct glyph lcd_icon_cell(int icon, int col, bool is_plain) {
    const char *plain = is_plain ? plain_icon(icons[icon].cells[0]) : NULL;
    if (plain)
        return (struct glyph){.character = (uint32_t)plain[col]};
    uint32_t character = icons[icon].cells[col];
    if (character == U'█')
        return lcd_block();
    return character && icons[icon].art ? glyph_of_shape(GLASS_DOTS, icons[icon].art, character, PRIORITY_GLYPH)
                                        : (struct glyph){.character = character};
}

/* The seven segments of each digit: a is the top, then clockwise to f, and g the middle. */
static const char digits[][8] = {"abcdef", "bc",     "abdeg", "abcdg",   "bcfg",
                                 "acdfg",  "acdefg", "abc",   "abcdefg", "abcdfg"};

/* The strokes are _ and |, which takes three rows. On two, a digit is the ordinary one, in the middle of its place. */
static char plain_numeral_cell(int numeral, int col, int row, int rows) {
    int middle = (rows - 1) / 2;
    if (rows == 2 && numeral == LCD_COLON)
        return row == 0 ? ':' : ' ';
    if (rows == 2)
        return row == 0 && col == 1 ? "0123456789"[numeral] : ' ';
    if (numeral == LCD_COLON)
        return row == middle || row == middle + 1 ? '.' : ' ';
    const char *lit = digits[numeral];
    if (col != 1)
        return row > 0 && strchr(lit, (row <= middle ? "f-b" : "e-c")[col]) ? '|' : ' ';
    bool has_bar =
        (row == 0 && strchr(lit, 'a')) || (row == middle && strchr(lit, 'g')) || (row == rows - 1 && strchr(lit, 'd'));
    return has_bar ? '_' : ' ';
}

/* The upright strokes are solid cells, and the three bars are the top or bottom of a cell. */
struct glyph lcd_numeral_cell(int numeral, int col, int row, int rows, bool is_plain) {
    int middle = rows / 2 - 1;
    if (rows == 1)
        return (struct glyph){.character = col ? ' ' : numeral == LCD_COLON ? ':' : (uint32_t)('0' + numeral)};
    if (is_plain)
        return (struct glyph){.character = (uint32_t)plain_numeral_cell(numeral, col, row, rows)};
    if (numeral == LCD_COLON)
        return (struct glyph){.character = row == middle || row == middle + 1 ? U'•' : ' '};
    const char *lit = digits[numeral];
    if (col != 1 && strchr(lit, (row <= middle ? "f-b" : "e-c")[col]))
        return lcd_block();
    bool top = !row && strchr(lit, 'a');
    bool bottom = (row == middle && strchr(lit, 'g')) || (row == rows - 1 && strchr(lit, 'd'));
    if (!top && !bottom)
        return (struct glyph){.character = ' '};
    return glyph_of_shape(GLASS_DOTS, (top ? TOP_BAR : 0) | (bottom ? BOTTOM_BAR : 0),
                          (uint32_t) " \"_="[top + 2 * bottom], PRIORITY_BODY);
}
