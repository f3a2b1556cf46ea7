/* The inside of the model, shared by its files. */
#pragma once

#include "server/lcdproc/menu.h"
#include "server/lcdproc/words.h"

/* The protocol's unit of time. Ticks are counted from the loop's clock; nothing runs at this rate. */
#define LCD_TICK (125 * MILLISECOND)
#define LCD_NEVER INT64_MAX

enum lcd_priority { LCD_HIDDEN, LCD_BACKGROUND, LCD_INFO, LCD_FOREGROUND, LCD_ALERT, LCD_INPUT, LCD_PRIORITIES };
enum lcd_cursor { LCD_CURSOR_OFF, LCD_CURSOR_ON, LCD_CURSOR_UNDER, LCD_CURSOR_BLOCK };
enum lcd_widget_kind {
    LCD_STRING,
    LCD_TITLE,
    LCD_HBAR,
    LCD_VBAR,
    LCD_PBAR,
    LCD_ICON,
    LCD_NUM,
    LCD_SCROLLER,
    LCD_FRAME
};

/* Zeroed, it leaves the choice to others. */
struct lcd_backlight {
    bool decided, off;
    enum { LCD_STEADY, LCD_BLINK, LCD_FLASH } pulse;
};

/* The arguments of widget_set that are not text. Places count from 1. */
struct lcd_layout {
    int x, y, right, bottom, width, height, speed;
    int value; /* a bar's length, a numeral, or an icon's number */
    char direction;
};

struct lcd_widget {
    struct lcd_node node;
    enum lcd_widget_kind kind;
    struct lcd_widget *frame; /* that it is in, or NULL */
    struct lcd_list children;
    bool is_set;
    struct lcd_layout layout;
    struct lcd_text text, end_text; /* a pbar has a label at each end */
};

struct lcd_screen {
    struct lcd_node node;      /* in the list of its priority */
    struct lcd_client *client; /* NULL for the menu's */
    struct lcd_index widgets, keys;
    struct lcd_list children; /* the widgets outside frames, lowest first */
    enum lcd_priority priority;
    int width, height, duration;
    int64_t time_left; /* on display, from the model's `charged_at`; or LCD_NEVER */
    bool heartbeat;
    struct lcd_backlight backlight;
    enum lcd_cursor cursor;
    int cursor_x, cursor_y;
};

struct lcd_client {
    struct lcd_node node;
    struct lcd_model *model;
    void *session;
    bool greeted, ended;
    char *name;
    struct lcd_backlight backlight;
    struct lcd_index screens, keys, items;
    struct lcd_quota screen_quota, widget_quota, key_quota, item_quota;
    struct lcd_item menu; /* in the main menu while it has items */
    size_t memory;
};

struct lcd_model {
    struct lcd_context context;
    struct lcd_list clients;
    size_t memory;
    uint32_t output;
    const struct lcd_client *output_owner;

    struct lcd_rank {
        struct lcd_list screens;
        struct lcd_screen *turn; /* the one to show, if this is the highest priority with any */
    } ranks[LCD_PRIORITIES];
    struct lcd_screen *shown;
    int64_t shown_at, charged_at;
    int64_t moves_at; /* when what has been drawn will look different */
    bool held;        /* rotation is stopped by a key */
    bool changed;     /* what shows, since the last redraw */
    bool renamed;     /* the state's keys for what shows are out of date */
    struct timer timer;

    int64_t repeats_until[LCD_KEYS]; /* each key may still be down until then */
    bool has_enter_toggled;          /* the last press of Enter was nobody else's, and so changed `held` */
    bool was_held;                   /* before that press */

    struct lcd_menus menus;
    struct lcd_screen menu_screen; /* hidden while no menu is open */
};

/* model.c. Each sends one line; lcd_refuse() starts it with "huh?", and returns false. */
void lcd_send(struct lcd_client *client, const char *format, ...) PRINTF(2);
bool lcd_refuse(struct lcd_client *client, const char *format, ...) PRINTF(2);
/* Takes over the value. NULL unsets. */
void lcd_publish(struct lcd_model *model, const char *key, json_t *value);

/* A command gets the words after its verb: as many as commands.c allows, then NULL. It returns true to have "success"
 * sent, and false if it has answered. */
typedef bool lcd_command(struct lcd_client *client, char **words);
lcd_command lcd_screen_add, lcd_screen_del, lcd_screen_set, lcd_widget_add, lcd_widget_del, lcd_widget_set,
    lcd_client_add_key, lcd_client_del_key, lcd_key_add, lcd_key_del, lcd_menu_add_item, lcd_menu_del_item,
    lcd_menu_set_item, lcd_menu_goto, lcd_menu_set_main, lcd_output;

/* Clears the output if this client gave it, so that a Kodi that crashed leaves no icon lit. */
void lcd_output_release(struct lcd_client *client);

/* screens.c. A client is told if it has no such screen. */
struct lcd_screen *lcd_need_screen(struct lcd_client *client, const char *id);
void lcd_screen_destroy(struct lcd_screen *screen);
void lcd_screen_touch(const struct lcd_screen *screen);
/* False if the word is no mode. */
bool lcd_backlight_set(struct lcd_backlight *backlight, const char *mode);

/* widgets.c and keys.c */
void lcd_widget_destroy(struct lcd_screen *screen, struct lcd_widget *widget);
void lcd_keys_release(struct lcd_client *client, struct lcd_index *keys);
/* Returns the client that has claimed the key, or NULL. `screen` gets the screen for which it did so, or NULL. */
struct lcd_client *lcd_find_claimant(const struct lcd_model *model, const char *key, const struct lcd_screen **screen);

/* rotation.c */
void lcd_set_priority(struct lcd_model *model, struct lcd_screen *screen, enum lcd_priority priority);
void lcd_set_timeout(struct lcd_screen *screen, int ticks);
void lcd_withdraw(struct lcd_model *model, struct lcd_screen *screen);
void lcd_rotate(struct lcd_model *model, bool forward);
void lcd_schedule(struct lcd_model *model);
