/* What clients own: memory that counts toward their limits, texts, and things that they name. Whatever fails here has
 * told the client why. */
#pragma once

#include "server/lcdproc/model.h"

/* Zeroed. lcd_free() takes NULL. */
void *lcd_allocate(struct lcd_client *client, size_t size);
void lcd_free(struct lcd_client *client, void *memory);

/* A character for each cell. */
struct lcd_text {
    uint32_t *cells;
    int count;
};

/* Each replaces what was there, or fails and leaves it. */
bool lcd_set_text(struct lcd_client *client, struct lcd_text *text, const char *bytes);
bool lcd_set_string(struct lcd_client *client, char **string, const char *bytes);

/* The first member of all that has an id. It is in one index, and in at most one list. */
struct lcd_node {
    const char *id;
    struct lcd_node *previous, *next;
};

/* Each is empty when zeroed. */
struct lcd_index {
    void *tree;
};
struct lcd_list {
    struct lcd_node *first, *last;
};

/* How many of one kind a client has. */
struct lcd_quota {
    const char *plural;
    int limit, used;
};

/* Allocates a struct that starts with a node, under an id that is not in the index yet. */
void *lcd_add(struct lcd_client *client, struct lcd_index *index, struct lcd_quota *quota, size_t size, const char *id);
void lcd_remove(struct lcd_client *client, struct lcd_index *index, struct lcd_quota *quota, struct lcd_node *node);

/* Each gives NULL if there is none. */
void *lcd_find(const struct lcd_index *index, const char *id);
void *lcd_any(const struct lcd_index *index);

void lcd_append(struct lcd_list *list, struct lcd_node *node);
void lcd_unlink(struct lcd_list *list, struct lcd_node *node);

/* The neighbour of a member, going round at the ends. */
void *lcd_beside(const struct lcd_list *list, const struct lcd_node *node, bool forward);
