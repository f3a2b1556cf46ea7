/* The LCDproc protocol, with no socket in it: lines go in; replies, state keys and drawing come out. */
#pragma once

#include "core/compositor.h"
#include "core/state.h"
#include "sys/loop.h"

/* docs/lcdproc.md lists these. */
enum {
    LCD_WORDS_MAX = 39, /* in a line, as the protocol has it */
    LCD_ID_MAX = 1024,  /* bytes in an id or in the name of a key */
    LCD_SCREENS_MAX = 1024,
    LCD_WIDGETS_MAX = 16384,
    LCD_ITEMS_MAX = 4096,
    LCD_KEYS_MAX = 1024, /* these four are for each client */
    LCD_DEPTH_MAX = 16,  /* of frames, and of menus */
    LCD_EDIT_MAX = 255,  /* characters that an edit page holds */
    LCD_TURN_MAX = 32,   /* steps that one Turn makes in a menu */
    LCD_CLIENT_MEMORY_MAX = 8 << 20,
    LCD_MEMORY_MAX = 32 << 20,
};

/* What a model runs in. No callback may call the model. */
struct lcd_context {
    struct loop *loop;
    struct state *state;
    int cols, rows;  /* what clients are told */
    bool kodi_icons; /* asks Kodi for its status icons, and reads `output` as those */

    void (*write)(void *session, const char *bytes, size_t size); /* always whole lines */
    void (*end)(void *session);                                   /* asks for lcd_disconnect() */
    void (*redraw)(void *data);                                   /* asks for lcd_draw() on every panel */
    void *data;
};

/* Both give NULL when out of memory. Disconnect every client before destroying the model. */
struct lcd_model *lcd_create(const struct lcd_context *context);
struct lcd_client *lcd_connect(struct lcd_model *model, void *session);
void lcd_disconnect(struct lcd_client *client);
void lcd_destroy(struct lcd_model *model);

/* Carries out one line, which it changes, and answers it. Follow a batch of lines with lcd_settle(). */
void lcd_line(struct lcd_client *client, char *line);

/* Chooses the screen to show, tells the clients, and asks for a redraw if what shows has changed. */
void lcd_settle(struct lcd_model *model);

/* Gives a key to the client that has claimed it, or else to the menu if that is open. Returns whether either took it.
 * `number` is the event's value: how often the key has repeated, or the steps of a Turn. */
bool lcd_offer_key(struct lcd_model *model, const char *key, int number);

/* The same, and a key that neither takes may open the menu, or hold or turn the screens. */
void lcd_press(struct lcd_model *model, const char *key, int number);

/* The model's side of a client_screen: tells whether a screen is up. Unless the compositor is NULL, it covers the top
 * layer with that screen, and schedules a redraw for when it will look different. */
bool lcd_draw(void *data, struct compositor *compositor);
