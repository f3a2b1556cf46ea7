/* Where a key press goes: to the client that has claimed it, to the menu, or to the rotation of screens. */
#include "server/lcdproc/internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hw/keys/names.h"

#define REPEAT_GAP_MAX (2 * SECOND)

static bool send_to_claimant(const struct lcd_model *model, const char *key) {
    const struct lcd_screen *screen = NULL;
    struct lcd_client *client = lcd_find_claimant(model, key, &screen);
    if (client && screen)
        lcd_send(client, "key %s %s", key, screen->node.id);
    else if (client)
        lcd_send(client, "key %s", key);
    return client != NULL;
}

/* Returns an lcd_key, or -1. */
static int find_own_key(const char *name) {
    return choice_find(strcmp(name, "Menu") ? name : "Escape", "Escape|Enter|Up|Down|Left|Right");
}

static bool is_menu_open(const struct lcd_model *model) {
    return model->shown == &model->menu_screen;
}

/* A long press goes with its key, so it is nobody else's if that is not. */
static bool is_long_press_of_taken_key(const struct lcd_model *model, const char *name) {
    const char *suffix = strrchr(name, '.');
    if (!suffix || strcmp(suffix, KEY_LONG_SUFFIX) != 0)
        return false;
    char key[STATE_NAME_MAX + 1];
    snprintf(key, sizeof key, "%.*s", (int)(suffix - name), name);
    const struct lcd_screen *screen = NULL;
    return lcd_find_claimant(model, key, &screen) || (is_menu_open(model) && find_own_key(key) >= 0);
}

static bool is_at_top(const struct lcd_item *menu) {
    const struct lcd_item *selection = lcd_menu_selection(menu);
    const struct lcd_node *node = menu->children.first;
    while (node && ((const struct lcd_item *)node)->hidden)
        node = node->next;
    return selection == (const struct lcd_item *)node;
}

/* Clockwise goes down a list, and raises a value. A knob has no Escape, so a turn up from the top stands for that. */
static void turn_in_menu(struct lcd_model *model, int steps) {
    bool is_in_list = model->menus.page->kind == LCD_MENU;
    if (is_in_list && steps < 0 && is_at_top(model->menus.page)) {
        lcd_menu_press(model, LCD_KEY_ESCAPE);
        return;
    }
    enum lcd_key key = (steps > 0) == is_in_list ? LCD_KEY_DOWN : LCD_KEY_UP;
    for (int left = abs(CLAMP(steps, -LCD_TURN_MAX, LCD_TURN_MAX)); left > 0; left--) {
        if (is_in_list && steps < 0 && is_at_top(model->menus.page))
            return;
        lcd_menu_press(model, key);
    }
}

/* A key that is held must not run a command again and again, or fall through one page after another. */
static bool may_repeat(const struct lcd_model *model, enum lcd_key key) {
    bool is_sideways = key == LCD_KEY_LEFT || key == LCD_KEY_RIGHT;
    return key == LCD_KEY_UP || key == LCD_KEY_DOWN || (is_sideways && model->menus.page->kind == LCD_SLIDER);
}

/* A repeat has a number, and closely follows a press that had none or another repeat. A program may also send each of
 * its presses with a number, such as the 1 that evdev gives. */
static bool is_repeat(const struct lcd_model *model, enum lcd_key key, int number) {
    return number != 0 && loop_now(model->context.loop) < model->repeats_until[key];
}

static void note_key(struct lcd_model *model, const char *name, int number) {
    int key = find_own_key(name);
    if (key < 0)
        return;
    if (key == LCD_KEY_ENTER && !is_repeat(model, key, number))
        model->has_enter_toggled = false;
    if (number == 0 || is_repeat(model, key, number))
        model->repeats_until[key] = loop_now(model->context.loop) + REPEAT_GAP_MAX;
}

static bool is_long_push(const struct lcd_model *model, const char *name) {
    return model->has_enter_toggled && !strcmp(name, "Enter" KEY_LONG_SUFFIX);
}

static void toggle_rotation(struct lcd_model *model) {
    model->has_enter_toggled = true;
    model->was_held = model->held;
    if (model->shown)
        model->held = !model->held;
}

static bool press_in_open_menu(struct lcd_model *model, const char *name, int number) {
    int key = find_own_key(name);
    bool is_turn = !strcmp(name, "Turn");
    if (key < 0 && !is_turn)
        return false;
    if (is_turn)
        turn_in_menu(model, number);
    else if (!is_repeat(model, key, number) || may_repeat(model, key))
        lcd_menu_press(model, key);
    lcd_settle(model);
    return true;
}

bool lcd_offer_key(struct lcd_model *model, const char *key, int number) {
    note_key(model, key, number);
    /* A long push opens a menu, ours or the scene's, so the press that began it was not meant for the rotation. */
    if (is_long_push(model, key)) {
        model->held = model->was_held;
        lcd_settle(model);
    }
    if (send_to_claimant(model, key) || is_long_press_of_taken_key(model, key))
        return true;
    return is_menu_open(model) && press_in_open_menu(model, key, number);
}

void lcd_press(struct lcd_model *model, const char *key, int number) {
    if (lcd_offer_key(model, key, number))
        return;
    int own = is_long_push(model, key) ? LCD_KEY_ESCAPE : find_own_key(key);
    if (own < 0 || is_repeat(model, own, number))
        return;
    if (own == LCD_KEY_ESCAPE)
        lcd_menu_open_main(model);
    else if (own == LCD_KEY_ENTER)
        toggle_rotation(model);
    else if ((own == LCD_KEY_LEFT || own == LCD_KEY_RIGHT) && model->shown)
        lcd_rotate(model, own == LCD_KEY_RIGHT);
    lcd_settle(model);
}
