/* Clients' menus: their items (menu_items.c), moving through them (menu_keys.c), and editing values (menu_edit.c). */
#pragma once

#include "server/lcdproc/store.h"

/* From the slider on, an item opens a page of its own. */
enum lcd_item_kind { LCD_MENU, LCD_ACTION, LCD_CHECKBOX, LCD_RING, LCD_SLIDER, LCD_NUMERIC, LCD_ALPHA, LCD_IP };

enum lcd_key { LCD_KEY_ESCAPE, LCD_KEY_ENTER, LCD_KEY_UP, LCD_KEY_DOWN, LCD_KEY_LEFT, LCD_KEY_RIGHT };
enum { LCD_KEYS = LCD_KEY_RIGHT + 1 };

struct lcd_item {
    struct lcd_node node;
    struct lcd_client *client; /* NULL for the main menu */
    enum lcd_item_kind kind;
    struct lcd_item *parent, *selected;
    struct lcd_list children;
    struct lcd_text text, min_text, max_text, password;
    char *previous, *next;          /* where cancelling and confirming lead; each may be NULL */
    char *string, *choices, *extra; /* the value of an alpha or ip, a ring's strings, an alpha's other characters */
    int value, least, most, step;   /* an alpha's least and most are lengths */
    bool hidden, allow_gray, allow_caps, allow_noncaps, allow_numbers, v6;
};

/* The value on an edit page, until it is confirmed. */
struct lcd_edit {
    uint32_t cells[LCD_EDIT_MAX];
    int count, at;
    const char *problem; /* why it was not confirmed, or NULL */
};

struct lcd_menus {
    struct lcd_item root;   /* the main menu, which holds the clients' own */
    struct lcd_item *first; /* what the menu key opens in its place, or NULL */
    struct lcd_item *page;  /* the open one, or NULL */
    struct lcd_edit edit;
};

void lcd_menu_clear(struct lcd_client *client);

/* The text of a ring's choice, which ends at a tab or a NUL, and how many choices it has. */
const char *lcd_ring_choice(const struct lcd_item *ring);
int lcd_ring_count(const struct lcd_item *ring);

/* Goes to an item's page, or to the menu that it is in if it has none. NULL leaves the menus. */
void lcd_menu_open(struct lcd_model *model, struct lcd_item *item);
void lcd_menu_open_main(struct lcd_model *model);
void lcd_menu_press(struct lcd_model *model, enum lcd_key key);

/* The next item that is not hidden, going round; `item` itself if there is no other. */
struct lcd_item *lcd_menu_step(struct lcd_item *item, bool forward);
/* NULL if a menu has nothing to show. */
struct lcd_item *lcd_menu_selection(const struct lcd_item *menu);

/* For numeric, alpha and ip items. lcd_edit_press() returns true once the value is confirmed, stored and sent. */
void lcd_edit_begin(struct lcd_edit *edit, const struct lcd_item *item);
bool lcd_edit_press(struct lcd_edit *edit, struct lcd_item *item, enum lcd_key key);
