#include "hw/keypad.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/reading.h"

#define SEPARATORS " \t\r\n+"
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-."

/* The key's place, which is the count if there is no such key. */
static int place_of(const struct keypad *keypad, uint8_t byte) {
    int place = 0;
    while (place < keypad->count && keypad->keys[place].byte != byte)
        place++;
    return place;
}

const char *keypad_event(const struct keypad *keypad, uint8_t byte) {
    int place = place_of(keypad, byte);
    return place < keypad->count ? keypad->keys[place].name : NULL;
}

/* A key is the character that it sends, or that byte in hex, like 0x8D. */
static bool read_byte(const char *word, uint8_t *byte) {
    if (strlen(word) == 1) {
        *byte = (uint8_t)word[0];
        return true;
    }
    if (strlen(word) != 4 || strncmp(word, "0x", 2) != 0 || strspn(word + 2, "0123456789abcdefABCDEF") != 2)
        return false;
    *byte = (uint8_t)strtol(word, NULL, 16);
    return true;
}

/* A key with no colon after it is the name of its own event. */
static bool add_key(struct keypad *keypad, const char *text, int length, struct error *error) {
    char entry[64];
    snprintf(entry, sizeof entry, "%.*s", length, text);
    char *after_colon = entry;
    const char *key = strsep(&after_colon, ":");
    const char *name = after_colon ? after_colon : key;
    uint8_t byte = 0;
    if (!read_byte(key, &byte) || !*name || name[strspn(name, NAME_CHARACTERS)])
        return error_set(error, "'%.*s' is not a key and its event, like A:Up or 0x41:Up", MIN(length, 40), text);
    if (strlen(name) >= KEYPAD_NAME_SIZE)
        return error_set(error, "the event of %s is longer than the limit of %d bytes", key, KEYPAD_NAME_SIZE - 1);
    int place = place_of(keypad, byte);
    if (place == KEYPAD_KEYS_MAX)
        return error_set(error, "more than the limit of %d keys", KEYPAD_KEYS_MAX);
    keypad->count = MAX(keypad->count, place + 1);
    keypad->keys[place].byte = byte;
    strcpy(keypad->keys[place].name, name);
    return true;
}

bool keypad_read(struct keypad *keypad, const char *text, struct error *error) {
    bool is_on = true;
    if (strlen(text) > 1 && reading_flag(text, &is_on) && !is_on) {
        keypad->count = 0;
        return true;
    }
    text += strspn(text, SEPARATORS);
    if (!*text)
        return error_set(error, "give keys and their events, like A:Up+B:Down, or off");
    while (*text) {
        size_t length = strcspn(text, SEPARATORS);
        if (!add_key(keypad, text, (int)length, error))
            return false;
        text += length;
        text += strspn(text, SEPARATORS);
    }
    return true;
}
