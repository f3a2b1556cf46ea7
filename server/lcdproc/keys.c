/* Clients' claims on keys. */
#include "server/lcdproc/internal.h"

#include <string.h>

struct claim {
    struct lcd_node node;
    bool exclusive;
};

/* The client whose claim rules out a new one. */
static struct lcd_client *find_rival(const struct lcd_model *model, const char *key, bool exclusive) {
    for (struct lcd_node *node = model->clients.first; node; node = node->next) {
        struct lcd_client *client = (struct lcd_client *)node;
        const struct claim *claim = lcd_find(&client->keys, key);
        if (claim && (claim->exclusive || exclusive))
            return client;
    }
    return NULL;
}

static bool claim_key(struct lcd_client *client, struct lcd_index *keys, const char *key, bool exclusive) {
    struct claim *claim = lcd_find(keys, key);
    if (!claim)
        claim = lcd_add(client, keys, &client->key_quota, sizeof *claim, key);
    if (claim)
        claim->exclusive = exclusive;
    return claim;
}

/* A key that is taken does not cost the client the others. */
bool lcd_client_add_key(struct lcd_client *client, char **words) {
    bool exclusive = !strcmp(*words, "-exclusively");
    const char *taken = NULL;
    if (exclusive || !strcmp(*words, "-shared"))
        words++;
    else if (**words == '-' && (*words)[1]) /* a dash alone is the name of a key */
        return lcd_refuse(client, "Invalid option: %.40s", *words);
    for (; *words; words++) {
        if (find_rival(client->model, *words, exclusive))
            taken = *words;
        else if (!claim_key(client, &client->keys, *words, exclusive))
            return false;
    }
    return !taken || lcd_refuse(client, "Could not reserve key \"%.40s\"", taken);
}

bool lcd_key_add(struct lcd_client *client, char **words) {
    struct lcd_screen *screen = lcd_need_screen(client, *words++);
    while (screen && *words)
        if (!claim_key(client, &screen->keys, *words++, false))
            return false;
    return screen;
}

static bool release(struct lcd_client *client, struct lcd_index *keys, char **words) {
    for (; *words; words++) {
        struct lcd_node *claim = lcd_find(keys, *words);
        if (claim)
            lcd_remove(client, keys, &client->key_quota, claim);
    }
    return true;
}

bool lcd_client_del_key(struct lcd_client *client, char **words) {
    return release(client, &client->keys, words);
}

bool lcd_key_del(struct lcd_client *client, char **words) {
    struct lcd_screen *screen = lcd_need_screen(client, words[0]);
    return screen && release(client, &screen->keys, words + 1);
}

void lcd_keys_release(struct lcd_client *client, struct lcd_index *keys) {
    for (struct lcd_node *claim; (claim = lcd_any(keys));)
        lcd_remove(client, keys, &client->key_quota, claim);
}

struct lcd_client *lcd_find_claimant(const struct lcd_model *model, const char *key, const struct lcd_screen **screen) {
    struct lcd_client *owner = find_rival(model, key, false);
    const struct lcd_screen *shown = model->shown;
    *screen = NULL;
    if (owner || !shown || !shown->client)
        return owner;
    if (lcd_find(&shown->keys, key))
        *screen = shown;
    return *screen || lcd_find(&shown->client->keys, key) ? shown->client : NULL;
}
