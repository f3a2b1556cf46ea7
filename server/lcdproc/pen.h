/* Drawing within a window, and motion that schedules its own next step. Places count from 0, and have 64 bits so that
 * no sum of a client's numbers overflows. */
#pragma once

#include "server/lcdproc/internal.h"

struct lcd_pen {
    struct lcd_model *model;
    struct compositor *compositor;
    int64_t tick;
    int64_t col, row, cols, rows; /* the window, on the top layer */
    bool is_plain;                /* the panel has no glyph slots */
};

void lcd_put(const struct lcd_pen *pen, int64_t col, int64_t row, struct glyph glyph);
void lcd_put_text(const struct lcd_pen *pen, int64_t col, int64_t row, const uint32_t *cells, int64_t count);
void lcd_put_ascii(const struct lcd_pen *pen, int64_t col, int64_t row, const char *text);
void lcd_put_icon(const struct lcd_pen *pen, int64_t col, int64_t row, int icon);
void lcd_put_bar(const struct lcd_pen *pen, int64_t col, int64_t row, bool upward, int64_t pixels);

/* A bar that is `share` of `whole` full, in `width` cells that include its two labels. */
void lcd_put_gauge(const struct lcd_pen *pen, int64_t col, int64_t row, int64_t width, const struct lcd_text labels[2],
                   int64_t share, int64_t whole);

void lcd_put_title(const struct lcd_pen *pen, struct lcd_text text);
void lcd_put_cursor(const struct lcd_pen *pen, int64_t col, int64_t row, enum lcd_cursor cursor);

/* A course through `count` positions. */
struct lcd_motion {
    enum {
        LCD_CIRCLE,  /* from the last to the first */
        LCD_BOUNCE,  /* to and fro, with `extra` more steps at each end */
        LCD_PATTERN, /* the position is 0 or 1: bit after bit of `extra` */
    } course;
    int64_t count, extra;
    int speed; /* as the protocol gives it */
};

/* The position now. The next change is scheduled, so ask only for what can be seen. */
int64_t lcd_move(const struct lcd_pen *pen, struct lcd_motion motion);

/* menu_draw.c */
void lcd_menu_draw(const struct lcd_pen *pen);
