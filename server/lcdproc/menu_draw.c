/* Draws the open page of the menus. With one row, a page has no title. */
#include <stdio.h>
#include <string.h>

#include "core/text.h"
#include "server/lcdproc/pen.h"
#include "server/lcdproc/shapes.h"

/* The value goes at the right, over the end of the label if need be. */
static void draw_choice(const struct lcd_pen *pen, int64_t row, const struct lcd_item *ring) {
    uint32_t cells[CELLS_MAX] = {' '};
    const char *choice = lcd_ring_choice(ring);
    struct text_reader reader = {choice, strchrnul(choice, '\t')};
    int count = 1;
    for (uint32_t character; count < pen->cols - 2 && (character = text_next_cell(&reader));)
        cells[count++] = character;
    lcd_put_text(pen, pen->cols - count, row, cells, count);
}

static void draw_entry(const struct lcd_pen *pen, int64_t row, const struct lcd_item *item) {
    static const char *const checks[] = {"CHECKBOX_OFF", "CHECKBOX_ON", "CHECKBOX_GRAY"};
    lcd_put_text(pen, 1, row, item->text.cells, item->text.count);
    if (item->kind == LCD_MENU)
        lcd_put_ascii(pen, 1 + item->text.count, row, " >");
    else if (item->kind == LCD_CHECKBOX)
        lcd_put_icon(pen, pen->cols - 1, row, lcd_icon_number(checks[item->value]));
    else if (item->kind == LCD_RING)
        draw_choice(pen, row, item);
}

/* The list moves only as far as it must to show the selection. */
static void draw_entries(const struct lcd_pen *pen, int64_t row, const struct lcd_item *menu) {
    const struct lcd_item *selection = lcd_menu_selection(menu);
    if (!selection)
        return;
    const struct lcd_node *node = &selection->node;
    for (int64_t room = pen->rows - row - 1; room > 0 && node->previous;) {
        node = node->previous;
        room -= !((const struct lcd_item *)node)->hidden;
    }
    for (; node && row < pen->rows; node = node->next) {
        const struct lcd_item *item = (const struct lcd_item *)node;
        if (item == selection)
            lcd_put_icon(pen, 0, row, lcd_icon_number("SELECTOR_AT_LEFT"));
        if (!item->hidden)
            draw_entry(pen, row++, item);
    }
}

static void draw_slider(const struct lcd_pen *pen, int64_t row, const struct lcd_item *slider) {
    char number[16];
    lcd_put_gauge(pen, 0, row, pen->cols, (struct lcd_text[]){slider->min_text, slider->max_text},
                  (int64_t)slider->value - slider->least, (int64_t)slider->most - slider->least);
    int length = snprintf(number, sizeof number, "%d", slider->value);
    lcd_put_ascii(pen, (pen->cols - length) / 2, row + 1, number);
}

static void draw_edit(const struct lcd_pen *pen, int64_t row, const struct lcd_item *item) {
    const struct lcd_edit *edit = &pen->model->menus.edit;
    if (edit->problem) {
        lcd_put_ascii(pen, 0, MIN(row + 1, pen->rows - 1), edit->problem);
        if (row + 1 == pen->rows)
            return;
    }
    int64_t col = MIN(pen->cols - 1 - edit->at, 0);
    for (int i = 0; i < edit->count; i++) {
        bool secret = item->password.count && i != edit->at;
        lcd_put_text(pen, col + i, row, secret ? item->password.cells : &edit->cells[i], 1);
    }
    lcd_put_cursor(pen, col + edit->at, row, LCD_CURSOR_UNDER);
}

void lcd_menu_draw(const struct lcd_pen *pen) {
    const struct lcd_item *page = pen->model->menus.page;
    uint32_t main_title[] = {'M', 'e', 'n', 'u'};
    int64_t row = pen->rows > 1;
    if (!page)
        return;
    if (row)
        lcd_put_title(pen, page->client ? page->text : (struct lcd_text){main_title, LENGTH(main_title)});
    if (page->kind == LCD_MENU)
        draw_entries(pen, row, page);
    else if (page->kind == LCD_SLIDER)
        draw_slider(pen, row, page);
    else
        draw_edit(pen, row, page);
}
