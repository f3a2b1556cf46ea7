#include "tools/vfdd/picture.h"

#include <inttypes.h>

#include "core/art.h"
#include "core/lookalike.h"
#include "core/text.h"

#define END_LINE "\033[K\n"
#define UNDERLINE_ON "\033[4m"
#define UNDERLINE_OFF "\033[24m"

/* The codes that start the choice of a colour. */
enum { FOREGROUND = 38, BACKGROUND = 48 };

/* From here on come kana and kanji, which are two columns wide in a terminal. */
enum { FIRST_WIDE_CHARACTER = 0x2E80 };

enum { OBJECT_REPLACEMENT_CHARACTER = 0xFFFC, BLANK_BRAILLE = 0x2800 };

static const struct vfd_cell *cell_at(const struct vfd_screen *screen, int col, int row) {
    return &screen->cells[row * screen->cols + col];
}

static bool is_underlined(const struct vfd_screen *screen, int col, int row) {
    return cell_at(screen, col, row)->annunciators & screen->underline;
}

static void put_notes(FILE *out, const struct vfd_screen *screen) {
    if (!screen->brightness)
        fputs("  dark", out);
    else if (screen->brightness < 100)
        fprintf(out, "  %d%%", screen->brightness);
    for (const char *const *symbol = screen->symbols; *symbol; symbol++)
        fprintf(out, "  [%s]", *symbol);
}

/* Adds a line with a '~' under each underlined cell of the row, if there is any. The cells start at `indent`. */
static void put_underlines(FILE *out, const struct vfd_screen *screen, int row, int indent) {
    int column = 0;
    for (int col = 0; col < screen->cols; col++) {
        if (!is_underlined(screen, col, row))
            continue;
        fprintf(out, "%*s~", indent + col - column, "");
        column = indent + col + 1;
    }
    if (column > 0)
        fputc('\n', out);
}

void picture_plain(FILE *out, const struct vfd_screen *screen, int64_t ms) {
    int indent = 0;
    if (ms < 0)
        indent = fprintf(out, "    ");
    else
        indent = fprintf(out, "%5" PRId64 ".%03d  %-13s ", ms / 1000, (int)(ms % 1000), screen->model);
    for (int row = 0; row < screen->rows; row++) {
        fprintf(out, "%*s|%s|", row ? indent : 0, "", screen->text[row]);
        if (row == 0)
            put_notes(out, screen);
        fputc('\n', out);
        put_underlines(out, screen, row, indent + 1);
    }
}

/* The columns that a cell takes, with the gap after it. */
static int cell_width(const struct vfd_screen *screen, enum picture_size size) {
    if (size == PICTURE_CHARACTERS)
        return 1;
    if (size == PICTURE_SMALL)
        return screen->has_segments ? 5 : 3;
    return 6;
}

static int cell_height(const struct vfd_screen *screen, enum picture_size size) {
    if (size == PICTURE_CHARACTERS)
        return 1;
    if (size == PICTURE_SMALL)
        return screen->has_segments ? 3 : 2;
    return screen->has_segments || screen->underline ? 5 : 4;
}

int picture_width(const struct vfd_screen *screen, enum picture_size size) {
    return screen->cols * cell_width(screen, size) + (size == PICTURE_CHARACTERS ? 2 : 0);
}

int picture_height(const struct vfd_screen *screen, enum picture_size size) {
    return 1 + screen->rows * cell_height(screen, size);
}

/* Each is one of the 256 colours that terminals have. */
struct palette {
    int ground, unlit, lit;
};

static struct palette palette_of(const struct vfd_screen *screen) {
    static const struct palette lcd_lit = {148, 112, 16}, lcd_unlit = {101, 65, 16};
    static const struct palette bright = {16, 235, 86}, medium = {16, 235, 43}, dim = {16, 235, 30};
    if (screen->is_lcd)
        return screen->brightness > 25 ? lcd_lit : lcd_unlit;
    if (screen->brightness > 66)
        return bright;
    return screen->brightness > 33 ? medium : dim;
}

static void put(FILE *out, uint32_t character) {
    char bytes[TEXT_CHARACTER_MAX];
    fwrite(bytes, 1, text_encode(character, bytes), out);
}

enum pixel { GAP, UNLIT, LIT };

static enum pixel dot_pixel(const struct vfd_screen *screen, int col, int row, int x, int y, int underline_y) {
    if (x < DOT_COLS && y == underline_y && screen->underline)
        return is_underlined(screen, col, row) ? LIT : UNLIT;
    if (x >= DOT_COLS || y >= DOT_ROWS)
        return GAP;
    return cell_at(screen, col, row)->shape & DOT(x, y) ? LIT : UNLIT;
}

/* The segments as lines on a grid of 7 by 11. */
static bool segment_pixel(uint64_t shape, int x, int y) {
    static const struct {
        int8_t x0, y0, x1, y1;
    } lines[SEGMENT_COUNT] = {{1, 0, 5, 0}, {6, 1, 6, 4}, {6, 6, 6, 9}, {1, 10, 5, 10}, {0, 6, 0, 9},
                              {0, 1, 0, 4}, {0, 5, 3, 5}, {3, 5, 6, 5}, {1, 1, 3, 5},   {3, 1, 3, 5},
                              {5, 1, 3, 5}, {3, 5, 1, 9}, {3, 5, 3, 9}, {3, 5, 5, 9}};
    for (int i = 0; i < SEGMENT_COUNT; i++) {
        if (!(shape >> i & 1))
            continue;
        int dx = lines[i].x1 - lines[i].x0, dy = lines[i].y1 - lines[i].y0;
        int steps = dy ? dy : dx;
        for (int step = 0; step <= steps; step++)
            if (x == lines[i].x0 + dx * step / steps && y == lines[i].y0 + dy * step / steps)
                return true;
    }
    return false;
}

static void put_braille(FILE *out, const struct vfd_screen *screen, int col, int row, int part, int line) {
    static const uint8_t bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    uint32_t pattern = 0;
    for (int i = 0; i < 8; i++) {
        int x = part * 2 + i % 2, y = line * 4 + i / 2;
        bool is_lit = screen->has_segments ? segment_pixel(cell_at(screen, col, row)->shape, x, y)
                                           : dot_pixel(screen, col, row, x, y, DOT_ROWS) == LIT;
        if (is_lit)
            pattern |= bits[i / 2][i % 2];
    }
    put(out, pattern ? BLANK_BRAILLE + pattern : ' ');
}

/* Writes a colour only when it changes: a large frame is thousands of blocks. */
static void set_colour(FILE *out, int *current, int plane, int colour) {
    if (*current != colour)
        fprintf(out, "\033[%d;5;%dm", plane, colour);
    *current = colour;
}

struct pen {
    bool colour;
    int foreground, background;
};

static void put_half_blocks(FILE *out, const struct vfd_screen *screen, struct pen *pen, enum pixel upper,
                            enum pixel lower) {
    static const uint32_t blocks[] = {' ', U'▀', U'▄', U'█'};
    struct palette palette = palette_of(screen);
    const int colours[] = {palette.ground, palette.unlit, palette.lit};
    if (!pen->colour) {
        put(out, blocks[(upper == LIT) + 2 * (lower == LIT)]);
        return;
    }
    /* The more lit half is the foreground, so a lit dot is always ink. */
    enum pixel front = MAX(upper, lower), back = MIN(upper, lower);
    bool solid = upper == LIT && lower == LIT;
    bool empty = upper == lower && !solid;
    if (!empty)
        set_colour(out, &pen->foreground, FOREGROUND, colours[front]);
    if (!solid)
        set_colour(out, &pen->background, BACKGROUND, colours[back]);
    put(out, empty ? ' ' : blocks[(upper == front) + 2 * (lower == front)]);
}

/* The line-drawing character for one of the marks in core/art.h. */
static uint32_t stroke_of(int mark) {
    switch (mark) {
    case '-': return U'━';
    case '|': return U'┃';
    case '/': return U'╱';
    default: return U'╲';
    }
}

static void put_stroke(FILE *out, const struct vfd_screen *screen, struct pen *pen, uint64_t shape, int x, int y) {
    uint64_t segment = x < ART_COLS ? art_element(GLASS_SEGMENTS, x, y) : 0;
    bool is_lit = shape & segment;
    if (segment && pen->colour)
        set_colour(out, &pen->foreground, FOREGROUND, is_lit ? palette_of(screen).lit : palette_of(screen).unlit);
    if (is_lit)
        put(out, stroke_of(art_mark(GLASS_SEGMENTS, x, y)));
    else if (segment && pen->colour)
        put(out, U'·');
    else
        put(out, ' ');
}

/* Writes the character, or a simpler one if the terminal would not show it in exactly one column. */
static void put_character(FILE *out, uint32_t character, bool utf8) {
    /* It stands for a glyph with no character, and many terminals give it no width. */
    if (character == OBJECT_REPLACEMENT_CHARACTER)
        character = utf8 ? U'▒' : '#';
    uint32_t first_unfit = utf8 ? FIRST_WIDE_CHARACTER : 0x7F;
    for (int step = 0; step < 8 && character >= first_unfit; step++)
        character = simpler_character(character);
    put(out, character && character < FIRST_WIDE_CHARACTER ? character : '?');
}

/* A cell at the smallest size, with a bar at each end of the row. */
static void put_character_cell(FILE *out, const struct vfd_screen *screen, struct picture_style style, int col,
                               int row) {
    bool has_underline = style.colour && is_underlined(screen, col, row);
    if (col == 0)
        fputc('|', out);
    if (has_underline)
        fputs(UNDERLINE_ON, out);
    put_character(out, cell_at(screen, col, row)->character, style.utf8);
    if (has_underline)
        fputs(UNDERLINE_OFF, out);
    if (col == screen->cols - 1)
        fputc('|', out);
}

static void draw_line(FILE *out, const struct vfd_screen *screen, struct picture_style style, int row, int line) {
    struct pen pen = {style.colour, -1, -1};
    if (style.colour) {
        set_colour(out, &pen.foreground, FOREGROUND, palette_of(screen).lit);
        set_colour(out, &pen.background, BACKGROUND, palette_of(screen).ground);
    }
    int width = cell_width(screen, style.size);
    for (int i = 0; i < screen->cols * width; i++) {
        int col = i / width, x = i % width;
        if (style.size == PICTURE_CHARACTERS) {
            put_character_cell(out, screen, style, col, row);
        } else if (style.size == PICTURE_SMALL) {
            put_braille(out, screen, col, row, x, line);
        } else if (screen->has_segments) {
            put_stroke(out, screen, &pen, cell_at(screen, col, row)->shape, x, line);
        } else {
            put_half_blocks(out, screen, &pen, dot_pixel(screen, col, row, x, 2 * line, DOT_ROWS + 1),
                            dot_pixel(screen, col, row, x, 2 * line + 1, DOT_ROWS + 1));
        }
    }
    fputs(style.colour ? "\033[m" END_LINE : END_LINE, out);
}

void picture_draw(FILE *out, const struct vfd_screen *screen, struct picture_style style) {
    fputs(screen->model, out);
    put_notes(out, screen);
    fputs(END_LINE, out);
    for (int row = 0; row < screen->rows; row++)
        for (int line = 0; line < cell_height(screen, style.size); line++)
            draw_line(out, screen, style, row, line);
}
