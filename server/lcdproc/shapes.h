/* The glyphs of bars, icons and big numerals. Their priorities are those of the Lua widgets: a bar's tip is the first
 * to give up its slot, and a solid body the last. `is_plain` asks for forms that need no slot. */
#pragma once

#include "core/frame.h"

enum { LCD_COLON = 10 }; /* as a numeral */

struct glyph lcd_block(void);

/* A cell of a bar, with at least one pixel lit. */
struct glyph lcd_bar_cell(bool upward, int pixels);

/* -1 if there is no such icon. */
int lcd_icon_number(const char *name);

/* An icon's first or second cell. The character is 0 where it has none. */
struct glyph lcd_icon_cell(int icon, int col, bool is_plain);

/* A cell of a numeral that is `rows` high. A digit is three cells wide, the colon one. */
struct glyph lcd_numeral_cell(int numeral, int col, int row, int rows, bool is_plain);
