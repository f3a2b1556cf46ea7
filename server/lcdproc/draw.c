/* Draws the screen that is up. */
#include "server/lcdproc/pen.h"
#include "server/lcdproc/shapes.h"

/* Of the ticks in a period, those in which the light is inverted or the heart is open. */
enum { BLINK_TICKS = 0xC000, FLASH_TICKS = 0x80, OPEN_HEART_TICKS = 0x30 };

/* A VFD has no backlight, and clients expect a screen to stay readable without it. */
enum { BRIGHTNESS_OFF = 20 };

static void draw_marquee(const struct lcd_pen *pen, const struct lcd_widget *widget, int64_t width) {
    const struct lcd_layout *box = &widget->layout;
    int64_t gap = width / 2, length = widget->text.count + gap;
    int64_t offset = lcd_move(pen, (struct lcd_motion){LCD_CIRCLE, length, 0, box->speed});
    for (int64_t i = 0; i < width && box->x - 1 + i < pen->cols; i++) {
        int64_t at = (offset + i) % length - gap;
        lcd_put(pen, box->x - 1 + i, box->y - 1, (struct glyph){.character = at < 0 ? ' ' : widget->text.cells[at]});
    }
}

static void draw_scroller(const struct lcd_pen *pen, const struct lcd_widget *widget) {
    const struct lcd_layout *box = &widget->layout;
    const struct lcd_text *text = &widget->text;
    int64_t col = box->x - 1, row = box->y - 1, width = box->right - col, height = box->bottom - row;
    if (width < 1 || col >= pen->cols || row >= pen->rows)
        return;
    if (text->count <= width) {
        lcd_put_text(pen, col, row, text->cells, text->count);
    } else if (box->direction == 'm') {
        draw_marquee(pen, widget, width);
    } else if (box->direction == 'h') {
        int64_t offset = lcd_move(pen, (struct lcd_motion){LCD_BOUNCE, text->count - width + 1, 0, box->speed});
        lcd_put_text(pen, col, row, text->cells + offset, width);
    } else if (height > 0) {
        int64_t lines = (text->count + width - 1) / width;
        int64_t at = width * lcd_move(pen, (struct lcd_motion){LCD_BOUNCE, lines - height + 1, 0, box->speed});
        for (; at < text->count && row < MIN(box->bottom, pen->rows); at += width)
            lcd_put_text(pen, col, row++, text->cells + at, MIN(width, text->count - at));
    }
}

static void draw_numeral(const struct lcd_pen *pen, int64_t col, int numeral) {
    for (int row = 0; numeral <= LCD_COLON && row < MIN(pen->rows, CELLS_MAX); row++)
        for (int i = 0; i < (numeral == LCD_COLON ? 1 : 3); i++)
            lcd_put(pen, col + i, row, lcd_numeral_cell(numeral, i, row, (int)pen->rows, pen->is_plain));
}

static void draw_widgets(const struct lcd_pen *pen, const struct lcd_list *widgets, int64_t height, int speed);

static void draw_frame(const struct lcd_pen *pen, const struct lcd_widget *widget) {
    const struct lcd_layout *box = &widget->layout;
    struct lcd_pen inner = *pen;
    inner.col += box->x - 1;
    inner.row += box->y - 1;
    inner.cols = MIN(box->right, pen->cols) - (box->x - 1);
    inner.rows = MIN(box->bottom, pen->rows) - (box->y - 1);
    if (inner.cols > 0 && inner.rows > 0 && box->height > 0)
        draw_widgets(&inner, &widget->children, box->height, box->direction == 'v' ? box->speed : 0);
}

static bool follows_scrolling(const struct lcd_widget *widget) {
    return widget->kind == LCD_STRING || widget->kind == LCD_HBAR || widget->kind == LCD_PBAR;
}

static void draw_widget(const struct lcd_pen *pen, const struct lcd_widget *widget, int64_t scrolled) {
    const struct lcd_layout *layout = &widget->layout;
    int64_t col = layout->x - 1, row = layout->y - 1 - scrolled;
    switch (widget->kind) {
    case LCD_STRING: lcd_put_text(pen, col, row, widget->text.cells, widget->text.count); break;
    case LCD_TITLE: lcd_put_title(pen, widget->text); break;
    case LCD_HBAR:
    case LCD_VBAR: lcd_put_bar(pen, col, row, widget->kind == LCD_VBAR, layout->value); break;
    case LCD_PBAR:
        lcd_put_gauge(pen, col, row, layout->width, (struct lcd_text[]){widget->text, widget->end_text}, layout->value,
                      1000);
        break;
    case LCD_ICON: lcd_put_icon(pen, col, row, layout->value); break;
    case LCD_NUM: draw_numeral(pen, col, layout->value); break;
    case LCD_SCROLLER: draw_scroller(pen, widget); break;
    case LCD_FRAME: draw_frame(pen, widget); break;
    }
}

/* The pen's window moves over a canvas of this height. */
static void draw_widgets(const struct lcd_pen *pen, const struct lcd_list *widgets, int64_t height, int speed) {
    int64_t scrolled = -1;
    for (const struct lcd_node *node = widgets->first; node; node = node->next) {
        const struct lcd_widget *widget = (const struct lcd_widget *)node;
        if (!widget->is_set || !widget->layout.x || !widget->layout.y) /* clients hide widgets at 0 */
            continue;
        if (follows_scrolling(widget) && scrolled < 0)
            scrolled = lcd_move(pen, (struct lcd_motion){LCD_CIRCLE, height - pen->rows + 1, 0, speed});
        draw_widget(pen, widget, follows_scrolling(widget) ? scrolled : 0);
    }
}

static void draw_backlight(const struct lcd_pen *pen, struct lcd_backlight backlight) {
    bool inverted = backlight.pulse != LCD_STEADY &&
                    lcd_move(pen, backlight.pulse == LCD_BLINK ? (struct lcd_motion){LCD_PATTERN, 16, BLINK_TICKS, 1}
                                                               : (struct lcd_motion){LCD_PATTERN, 8, FLASH_TICKS, 1});
    if (backlight.off != inverted)
        compositor_brightness(pen->compositor, BRIGHTNESS_OFF);
}

static void draw_screen(const struct lcd_pen *pen, const struct lcd_screen *screen) {
    /* A screen made for the panel that the client was told of is cut in a smaller place, and does not start to move. */
    bool is_tall = screen->height > pen->model->context.rows;
    draw_widgets(pen, &screen->children, screen->height, is_tall ? MAX(screen->duration / screen->height, 1) : 0);
    lcd_put_cursor(pen, screen->cursor_x - 1, screen->cursor_y - 1, screen->cursor);
    if (screen->heartbeat) {
        bool open = lcd_move(pen, (struct lcd_motion){LCD_PATTERN, 8, OPEN_HEART_TICKS, 1});
        lcd_put_icon(pen, pen->cols - 1, 0, lcd_icon_number(open ? "HEART_OPEN" : "HEART_FILLED"));
    }
    draw_backlight(pen, screen->client->backlight.decided ? screen->client->backlight : screen->backlight);
}

bool lcd_draw(void *data, struct compositor *compositor) {
    struct lcd_model *model = data;
    struct rect area = compositor ? compositor->layers[compositor->depth - 1].area : (struct rect){0};
    if (!model->shown || area.cols < 1 || area.rows < 1)
        return model->shown;
    struct lcd_pen pen = {model,
                          compositor,
                          loop_now(model->context.loop) / LCD_TICK,
                          .cols = MIN(area.cols, CELLS_MAX),
                          .rows = MIN(area.rows, CELLS_MAX),
                          .is_plain = compositor->lacks_slots};
    compositor_fill(compositor, (struct glyph){.character = ' '});
    if (model->shown->client)
        draw_screen(&pen, model->shown);
    else
        lcd_menu_draw(&pen);
    lcd_schedule(model);
    return true;
}
