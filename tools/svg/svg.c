/* Each shape that a panel ever shows is defined once, and a cell is a reference to one. An animation changes the
 * references, so it grows with the cells that change and not with the frames. */
#include "tools/svg/svg.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/svg/outline.h"

#define BEZEL "#23272b"
#define GLASS "#040a0b"
#define UNLIT "#122022"
#define LIT "#8dffe6"
#define GLOW "#00e0c0"
#define LCD_GLASS "#5d6b4c"
#define LCD_BACKLIGHT "#a9d53a"
#define LCD_INK "#101c14"
#define CAPTION "#9aa5ab"

/* In hundredths of a millimetre. */
enum {
    PIXEL = 14,
    MARGIN = 200,  /* around each glass */
    PADDING = 280, /* within it */
    CAPTION_HEIGHT = 330,
    LETTER_HEIGHT = 220,
    LETTER_WIDTH = 133, /* of a monospaced font of that height */
    SYMBOL_LINE = 340,
    ONE_COLUMN_MAX = 8000,
};

struct point {
    int x, y;
};

/* One panel, while it is drawn. */
struct drawing {
    FILE *out;
    const struct recorded_panel *panel;
    const struct recorded_glass *glass;
    int64_t ms;       /* of the animation; 0 for a still picture */
    uint64_t *shapes; /* sorted, and each once */
    int shape_count, first_id;
};

/* XML has no way to write a control character, U+FFFE or U+FFFF. The first becomes a space, and the others nothing. */
static void put_character(FILE *out, uint32_t character) {
    if (character == 0xFFFE || character == 0xFFFF)
        return;
    if (character == '<' || character == '>' || character == '&' || character == '"') {
        fprintf(out, "&#%d;", (int)character);
        return;
    }
    char bytes[TEXT_CHARACTER_MAX];
    size_t size = text_encode(character < ' ' ? ' ' : character, bytes);
    fwrite(bytes, 1, size, out);
}

static void put_text(FILE *out, const char *text) {
    struct text_reader reader = {text, text + strlen(text)};
    while (reader.next < reader.end)
        put_character(out, text_next(&reader));
}

static struct point cells_size(const struct recorded_glass *glass) {
    return (struct point){(glass->cols - 1) * glass->pitch + glass->width,
                          (glass->rows - 1) * glass->row_pitch + glass->height + 2 * outline_underline(glass)};
}

static int text_width(const char *text) {
    return (int)strlen(text) * LETTER_WIDTH;
}

/* A description does not say where its symbols are, so their names run in lines below the cells. Returns where the
 * baseline of one starts. */
static struct point symbol_place(const struct recorded_glass *glass, int symbol) {
    struct point cells = cells_size(glass);
    struct point at = {0, cells.y + SYMBOL_LINE};
    for (int i = 1; i <= symbol; i++) {
        at.x += text_width(glass->symbols[i - 1]) + LETTER_WIDTH;
        if (at.x + text_width(glass->symbols[i]) > cells.x)
            at = (struct point){0, at.y + SYMBOL_LINE};
    }
    return at;
}

static struct point glass_size(const struct recorded_glass *glass) {
    struct point size = cells_size(glass);
    for (int i = 0; i < glass->symbol_count; i++) {
        struct point at = symbol_place(glass, i);
        size.x = MAX(size.x, at.x + text_width(glass->symbols[i]));
        size.y = at.y;
    }
    return (struct point){size.x + 2 * PADDING, size.y + 2 * PADDING};
}

/* Panels go one under the other, in two columns if one would be tall. Returns the picture's size. */
static struct point arrange(const struct recording *recording, struct point places[PANELS_MAX]) {
    int caption = recording->panel_count > 1 ? CAPTION_HEIGHT : 0;
    int total_height = 0;
    for (int i = 0; i < recording->panel_count; i++)
        total_height += caption + glass_size(&recording->panels[i]->glass).y + MARGIN;
    bool has_two_columns = total_height > ONE_COLUMN_MAX;

    struct point at = {MARGIN, MARGIN};
    struct point size = at;
    for (int i = 0; i < recording->panel_count; i++) {
        const struct recorded_glass *glass = &recording->panels[i]->glass;
        struct point own = glass_size(glass);
        bool is_in_first_column = at.x == MARGIN;
        bool is_mostly_past_half = 2 * at.y + own.y > total_height;
        if (has_two_columns && i > 0 && is_in_first_column && is_mostly_past_half)
            at = (struct point){size.x, MARGIN};
        places[i] = (struct point){at.x, at.y + caption};
        at.y += caption + own.y + MARGIN;
        int width = caption ? MAX(own.x, text_width(glass->model)) : own.x;
        size = (struct point){MAX(size.x, at.x + width + MARGIN), MAX(size.y, at.y)};
    }
    return size;
}

static int compare_shapes(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static bool gather_shapes(struct drawing *drawing) {
    const struct recorded_panel *panel = drawing->panel;
    int cells = panel->glass.cols * panel->glass.rows;
    int first = drawing->ms ? 0 : panel->count - 1; /* A still picture needs only the last frame. */
    int count = (panel->count - first) * cells;
    uint64_t *shapes = calloc(count, sizeof *shapes);
    if (!shapes)
        return false;
    drawing->shapes = shapes;
    for (int i = 0; i < count; i++)
        shapes[i] = panel->frames[first + i / cells].shapes[i % cells];
    qsort(shapes, count, sizeof *shapes, compare_shapes);
    for (int i = 0; i < count; i++)
        if (!i || shapes[i] != shapes[drawing->shape_count - 1])
            shapes[drawing->shape_count++] = shapes[i];
    return true;
}

/* A track is one attribute of one element, over time. Its value is a shape, or an opacity in percent. */
enum track { SHAPE, UNDERLINE, SYMBOL, BRIGHTNESS, BACKLIGHT };

/* To the eye a low duty is not very dim, so the opacity starts at 30 %. */
static int opacity_of(int brightness) {
    return brightness ? 30 + brightness * 7 / 10 : 0;
}

/* An LCD at a quarter of its brightness or less is drawn with its backlight off. */
static int backlight_opacity_of(int brightness) {
    return brightness > 25 ? brightness : 0;
}

static uint64_t value_at(const struct drawing *drawing, enum track track, int index, int frame_number) {
    const struct recorded_frame *frame = &drawing->panel->frames[frame_number];
    switch (track) {
    case SHAPE: return frame->shapes[index];
    case UNDERLINE: return frame->underlined[index] ? 100 : 0;
    case SYMBOL: return frame->symbols >> index & 1 ? 100 : 0;
    case BACKLIGHT: return backlight_opacity_of(frame->brightness);
    default: return opacity_of(frame->brightness);
    }
}

/* Writes a number from 0 to 1. printf's %f will not do, because its decimal point follows the locale. */
static void put_fraction(FILE *out, int64_t part, int64_t whole) {
    int digits = 5;
    int value = (int)(part * 100000 / whole);
    while (digits > 0 && value % 10 == 0) {
        value /= 10;
        digits--;
    }
    if (digits > 0)
        fprintf(out, ".%0*d", digits, value);
    else
        fprintf(out, "%d", value);
}

static void put_value(const struct drawing *drawing, enum track track, uint64_t value) {
    if (track == SHAPE) {
        const uint64_t *found = bsearch(&value, drawing->shapes, drawing->shape_count, sizeof value, compare_shapes);
        fprintf(drawing->out, "#g%d", drawing->first_id + (int)(found - drawing->shapes));
    } else {
        put_fraction(drawing->out, (int64_t)value, 100);
    }
}

/* The next frame in which the value changes, or 0 if there is none. */
static int next_change(const struct drawing *drawing, enum track track, int index, int after) {
    if (!drawing->ms)
        return 0;
    for (int i = after + 1; i < drawing->panel->count && drawing->panel->frames[i].ms <= drawing->ms; i++)
        if (value_at(drawing, track, index, i) != value_at(drawing, track, index, after))
            return i;
    return 0;
}

static bool ever_shows(const struct drawing *drawing, enum track track, int index) {
    return value_at(drawing, track, index, drawing->panel->count - 1) || next_change(drawing, track, index, 0);
}

/* Ends an element's opening tag with the track's attribute, and gives it the animation of that. */
static void put_track(const struct drawing *drawing, enum track track, int index) {
    FILE *out = drawing->out;
    const char *attribute = track == SHAPE ? "xlink:href" : "opacity";
    fprintf(out, " %s=\"", attribute);
    put_value(drawing, track, value_at(drawing, track, index, drawing->panel->count - 1));
    fputs("\">", out);
    int first_change = next_change(drawing, track, index, 0);
    if (!first_change)
        return;
    fprintf(out, "<animate attributeName=\"%s\" dur=\"%" PRId64 "ms\" repeatCount=\"indefinite\"", attribute,
            drawing->ms);
    fputs(" calcMode=\"discrete\" values=\"", out);
    put_value(drawing, track, value_at(drawing, track, index, 0));
    for (int i = first_change; i; i = next_change(drawing, track, index, i)) {
        fputc(';', out);
        put_value(drawing, track, value_at(drawing, track, index, i));
    }
    fputs("\" keyTimes=\"0", out);
    for (int i = first_change; i; i = next_change(drawing, track, index, i)) {
        fputc(';', out);
        put_fraction(out, drawing->panel->frames[i].ms, drawing->ms);
    }
    fputs("\"/>", out);
}

static struct point cell_place(const struct recorded_glass *glass, int cell) {
    return (struct point){cell % glass->cols * glass->pitch, cell / glass->cols * glass->row_pitch};
}

/* Underlines and symbols: all of them for the unlit layer, and with their tracks for the lit one. */
static void put_annunciators(const struct drawing *drawing, bool lit) {
    FILE *out = drawing->out;
    const struct recorded_glass *glass = drawing->glass;
    int thickness = outline_underline(glass);
    for (int i = 0; thickness && i < glass->cols * glass->rows; i++) {
        if (lit && !ever_shows(drawing, UNDERLINE, i))
            continue;
        struct point at = cell_place(glass, i);
        fprintf(out, "<path d=\"M%d %dh%dv%dh-%dz\"", at.x, at.y + glass->height + thickness, glass->width, thickness,
                glass->width);
        if (lit)
            put_track(drawing, UNDERLINE, i);
        fputs(lit ? "</path>\n" : "/>\n", out);
    }
    for (int i = 0; i < glass->symbol_count; i++) {
        if (lit && !ever_shows(drawing, SYMBOL, i))
            continue;
        struct point at = symbol_place(glass, i);
        fprintf(out, "<text x=\"%d\" y=\"%d\" font-weight=\"bold\"", at.x, at.y);
        if (lit)
            put_track(drawing, SYMBOL, i);
        else
            fputc('>', out);
        put_text(out, glass->symbols[i]);
        fputs("</text>\n", out);
    }
}

static void put_unlit(const struct drawing *drawing) {
    FILE *out = drawing->out;
    const struct recorded_glass *glass = drawing->glass;
    int id = drawing->first_id;
    fputs(glass->is_lcd ? "<g color=\"" LCD_INK "\" opacity=\".09\"" : "<g color=\"" UNLIT "\"", out);
    fputs(" fill=\"currentColor\"><g", out);
    outline_paint(out, glass);
    fprintf(out, "><g id=\"r%d\"><path id=\"c%d\" d=\"", id, id);
    outline_shape(out, glass, glass->kind == GLASS_DOTS ? ALL_DOTS : ALL_SEGMENTS);
    fputs("\"/>", out);
    for (int col = 1; col < glass->cols; col++)
        fprintf(out, "<use x=\"%d\" xlink:href=\"#c%d\"/>", col * glass->pitch, id);
    fputs("</g>", out);
    for (int row = 1; row < glass->rows; row++)
        fprintf(out, "<use y=\"%d\" xlink:href=\"#r%d\"/>", row * glass->row_pitch, id);
    fputs("</g>\n", out);
    put_annunciators(drawing, false);
    fputs("</g>\n", out);
}

/* This is what feDropShadow does, in the older primitives. librsvg 2.54 lacks that one, and then draws nothing. */
static void put_glow_filter(const struct drawing *drawing, struct point size) {
    fprintf(drawing->out,
            "<filter id=\"f%d\" filterUnits=\"userSpaceOnUse\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
            "color-interpolation-filters=\"sRGB\">"
            "<feGaussianBlur in=\"SourceAlpha\" stdDeviation=\"%d\" result=\"blur\"/>"
            "<feFlood flood-color=\"" GLOW "\"/><feComposite in2=\"blur\" operator=\"in\" result=\"glow\"/>"
            "<feComposite in=\"SourceGraphic\" in2=\"glow\"/></filter>\n",
            drawing->first_id, -PADDING, -PADDING, size.x, size.y, MIN(drawing->glass->height / 9, PADDING / 3));
}

static void put_lit(const struct drawing *drawing, struct point size) {
    FILE *out = drawing->out;
    const struct recorded_glass *glass = drawing->glass;
    if (glass->is_lcd) {
        fputs("<g color=\"" LCD_INK "\" fill=\"currentColor\">", out);
    } else {
        put_glow_filter(drawing, size);
        fprintf(out, "<g color=\"" LIT "\" fill=\"currentColor\" filter=\"url(#f%d)\"", drawing->first_id);
        put_track(drawing, BRIGHTNESS, 0);
    }
    fputs("<g", out);
    outline_paint(out, glass);
    fputs(">\n", out);
    for (int i = 0; i < glass->cols * glass->rows; i++) {
        if (!ever_shows(drawing, SHAPE, i))
            continue;
        struct point at = cell_place(glass, i);
        fprintf(out, "<use x=\"%d\" y=\"%d\"", at.x, at.y);
        put_track(drawing, SHAPE, i);
        fputs("</use>\n", out);
    }
    fputs("</g>\n", out);
    put_annunciators(drawing, true);
    fputs("</g>\n", out);
}

static void open_rectangle(FILE *out, struct point at, struct point size, const char *colour) {
    fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"80\" fill=\"%s\"", at.x, at.y, size.x, size.y,
            colour);
}

static void put_ground(const struct drawing *drawing, struct point at, struct point size) {
    open_rectangle(drawing->out, at, size, drawing->glass->is_lcd ? LCD_GLASS : GLASS);
    fputs("/>\n", drawing->out);
    if (!drawing->glass->is_lcd)
        return;
    open_rectangle(drawing->out, at, size, LCD_BACKLIGHT);
    put_track(drawing, BACKLIGHT, 0);
    fputs("</rect>\n", drawing->out);
}

static void put_panel(const struct drawing *drawing, struct point at, bool has_caption) {
    FILE *out = drawing->out;
    struct point size = glass_size(drawing->glass);
    if (has_caption) {
        fprintf(out, "<text x=\"%d\" y=\"%d\" fill=\"" CAPTION "\">", at.x, at.y - (CAPTION_HEIGHT - LETTER_HEIGHT));
        put_text(out, drawing->glass->model);
        fputs("</text>\n", out);
    }
    put_ground(drawing, at, size);
    fprintf(out, "<g transform=\"translate(%d %d)\"><defs>\n", at.x + PADDING, at.y + PADDING);
    for (int i = 0; i < drawing->shape_count; i++) {
        fprintf(out, "<path id=\"g%d\" d=\"", drawing->first_id + i);
        outline_shape(out, drawing->glass, drawing->shapes[i]);
        fputs("\"/>\n", out);
    }
    fputs("</defs>\n", out);
    put_unlit(drawing);
    put_lit(drawing, size);
    fputs("</g>\n", out);
}

/* The title is for those who cannot see the picture. An animation's has no text, since no one frame describes it. */
static void put_title(FILE *out, const struct recording *recording, bool with_text) {
    fputs("<title>", out);
    for (int i = 0; i < recording->panel_count; i++) {
        const struct recorded_panel *panel = recording->panels[i];
        fputs(i ? ", " : "", out);
        put_text(out, panel->glass.model);
        for (int row = 0; with_text && row < panel->glass.rows; row++) {
            fputs(row ? " / " : ": ", out);
            for (int col = 0; col < panel->glass.cols; col++)
                put_character(out, panel->characters[row * panel->glass.cols + col]);
        }
    }
    fputs("</title>\n", out);
}

bool svg_write(FILE *out, const struct recording *recording, int64_t ms, struct error *error) {
    struct point places[PANELS_MAX] = {0};
    struct point size = arrange(recording, places);
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\" "
            "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" font-family=\"monospace\" font-size=\"%d\">\n",
            size.x / PIXEL, size.y / PIXEL, size.x, size.y, LETTER_HEIGHT);
    put_title(out, recording, !ms);
    fprintf(out, "<rect width=\"%d\" height=\"%d\" rx=\"160\" fill=\"" BEZEL "\"/>\n", size.x, size.y);
    int id = 0;
    for (int i = 0; i < recording->panel_count; i++) {
        const struct recorded_panel *panel = recording->panels[i];
        struct drawing drawing = {.out = out, .panel = panel, .glass = &panel->glass, .ms = ms, .first_id = id};
        if (!gather_shapes(&drawing))
            return error_no_memory(error);
        put_panel(&drawing, places[i], recording->panel_count > 1);
        id += drawing.shape_count;
        free(drawing.shapes);
    }
    fputs("</svg>\n", out);
    return true;
}
