#include "server/lcdproc/pen.h"

#include "server/lcdproc/shapes.h"

enum {
    TITLE_COLS_MIN = 8,
    TITLE_MARGIN = 3,
    REST_MAX = 2 * CELLS_MAX, /* steps; no motion that stays still for longer ever moves */
};

void lcd_put(const struct lcd_pen *pen, int64_t col, int64_t row, struct glyph glyph) {
    if (col >= 0 && col < pen->cols && row >= 0 && row < pen->rows && glyph.character)
        compositor_glyph(pen->compositor, (int)(pen->col + col), (int)(pen->row + row), glyph);
}

void lcd_put_text(const struct lcd_pen *pen, int64_t col, int64_t row, const uint32_t *cells, int64_t count) {
    for (int64_t i = MAX(-col, 0); i < count && col + i < pen->cols; i++)
        lcd_put(pen, col + i, row, (struct glyph){.character = cells[i]});
}

void lcd_put_ascii(const struct lcd_pen *pen, int64_t col, int64_t row, const char *text) {
    for (; *text; text++)
        lcd_put(pen, col++, row, (struct glyph){.character = (uint32_t)*text});
}

void lcd_put_icon(const struct lcd_pen *pen, int64_t col, int64_t row, int icon) {
    for (int i = 0; i < 2; i++)
        lcd_put(pen, col + i, row, lcd_icon_cell(icon, i, pen->is_plain));
}

void lcd_put_bar(const struct lcd_pen *pen, int64_t col, int64_t row, bool upward, int64_t pixels) {
    int64_t steps = upward ? DOT_ROWS : DOT_COLS, below = upward ? MAX(row - pen->rows, 0) : 0;
    row -= below;
    for (pixels -= below * steps; pixels > 0 && row >= 0 && col < pen->cols; pixels -= steps) {
        lcd_put(pen, col, row, lcd_bar_cell(upward, (int)MIN(pixels, steps)));
        col += !upward;
        row -= upward;
    }
}

void lcd_put_gauge(const struct lcd_pen *pen, int64_t col, int64_t row, int64_t width, const struct lcd_text labels[2],
                   int64_t share, int64_t whole) {
    /* The labels give way to a bar of two cells. */
    if (width - labels[0].count - labels[1].count >= 2) {
        lcd_put_text(pen, col, row, labels[0].cells, labels[0].count);
        lcd_put_text(pen, col + width - labels[1].count, row, labels[1].cells, labels[1].count);
        col += labels[0].count;
        width -= labels[0].count + labels[1].count;
    }
    if (whole > 0)
        lcd_put_bar(pen, col, row, false, (CLAMP(share, 0, whole) * width * DOT_COLS + whole / 2) / whole);
}

void lcd_put_title(const struct lcd_pen *pen, struct lcd_text text) {
    if (pen->cols < TITLE_COLS_MIN)
        return;
    int64_t room = pen->cols - TITLE_MARGIN - TITLE_MARGIN, count = MIN(text.count, room);
    int64_t offset = lcd_move(pen, (struct lcd_motion){LCD_BOUNCE, text.count - room + 1, room - 1, 1});
    for (int64_t col = 0; col < pen->cols; col++)
        if (col < TITLE_MARGIN - 1 || col > TITLE_MARGIN + count)
            lcd_put(pen, col, 0, lcd_block());
    if (count)
        lcd_put_text(pen, TITLE_MARGIN, 0, text.cells + offset, count);
}

void lcd_put_cursor(const struct lcd_pen *pen, int64_t col, int64_t row, enum lcd_cursor cursor) {
    if (cursor != LCD_CURSOR_OFF && col < pen->cols && row < pen->rows &&
        lcd_move(pen, (struct lcd_motion){LCD_CIRCLE, 2, 0, 2}))
        lcd_put(pen, col, row, cursor == LCD_CURSOR_UNDER ? (struct glyph){.character = '_'} : lcd_block());
}

static int64_t position_at(const struct lcd_motion *motion, int64_t beat) {
    int64_t leg = motion->count + (motion->course == LCD_BOUNCE ? motion->extra : 0);
    int64_t period = motion->course == LCD_BOUNCE ? 2 * leg : leg;
    int64_t step = beat % period * (motion->speed < 0 ? -(int64_t)motion->speed : 1) % period;
    if (motion->course == LCD_PATTERN)
        return motion->extra >> step & 1;
    int64_t way = MIN(step % leg, motion->count - 1);
    return step < leg ? way : motion->count - 1 - way;
}

int64_t lcd_move(const struct lcd_pen *pen, struct lcd_motion motion) {
    if (motion.count < 2 || !motion.speed)
        return 0;
    int64_t ticks = MAX(motion.speed, 1), beat = pen->tick / ticks, position = position_at(&motion, beat);
    for (int64_t next = beat + 1; next <= beat + REST_MAX; next++) {
        if (position_at(&motion, next) != position) {
            pen->model->moves_at = MIN(pen->model->moves_at, next * ticks * LCD_TICK);
            break;
        }
    }
    return position;
}
