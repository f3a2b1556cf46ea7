#include "server/lcdproc/store.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "server/lcdproc/internal.h"

/* Stands before each block. Nothing that we store needs more alignment than this. */
union header {
    size_t size;
    int64_t alignment;
};

static bool has_room(struct lcd_client *client, size_t size) {
    if (client->memory + size > LCD_CLIENT_MEMORY_MAX)
        return lcd_refuse(client, "more than the limit of %d MiB for a client", LCD_CLIENT_MEMORY_MAX >> 20);
    return client->model->memory + size <= LCD_MEMORY_MAX ||
           lcd_refuse(client, "more than the limit of %d MiB for all clients", LCD_MEMORY_MAX >> 20);
}

void *lcd_allocate(struct lcd_client *client, size_t size) {
    size += sizeof(union header);
    if (!has_room(client, size))
        return NULL;
    union header *header = calloc(1, size);
    if (!header) {
        lcd_refuse(client, "out of memory");
        return NULL;
    }
    header->size = size;
    client->memory += size;
    client->model->memory += size;
    return header + 1;
}

void lcd_free(struct lcd_client *client, void *memory) {
    if (!memory)
        return;
    union header *header = (union header *)memory - 1;
    client->memory -= header->size;
    client->model->memory -= header->size;
    free(header);
}

bool lcd_set_text(struct lcd_client *client, struct lcd_text *text, const char *bytes) {
    size_t size = strlen(bytes);
    uint32_t *cells = lcd_allocate(client, size * sizeof *cells);
    if (!cells)
        return false;
    lcd_free(client, text->cells);
    *text = (struct lcd_text){cells, 0};
    struct text_reader reader = {bytes, bytes + size};
    for (uint32_t character; (character = text_next_cell(&reader));)
        cells[text->count++] = character;
    return true;
}

bool lcd_set_string(struct lcd_client *client, char **string, const char *bytes) {
    char *copy = lcd_allocate(client, strlen(bytes) + 1);
    if (!copy)
        return false;
    strcpy(copy, bytes);
    lcd_free(client, *string);
    *string = copy;
    return true;
}

static int compare(const void *a, const void *b) {
    return strcmp(((const struct lcd_node *)a)->id, ((const struct lcd_node *)b)->id);
}

void *lcd_add(struct lcd_client *client, struct lcd_index *index, struct lcd_quota *quota, size_t size,
              const char *id) {
    if (quota->used == quota->limit) {
        lcd_refuse(client, "more than the limit of %d %s", quota->limit, quota->plural);
        return NULL;
    }
    if (strlen(id) > LCD_ID_MAX) {
        lcd_refuse(client, "the id is longer than the limit of %d bytes", LCD_ID_MAX);
        return NULL;
    }
    struct lcd_node *node = lcd_allocate(client, size + strlen(id) + 1);
    if (!node)
        return NULL;
    node->id = strcpy((char *)node + size, id);
    if (!tsearch(node, &index->tree, compare)) {
        lcd_free(client, node);
        lcd_refuse(client, "out of memory");
        return NULL;
    }
    quota->used++;
    return node;
}

void lcd_remove(struct lcd_client *client, struct lcd_index *index, struct lcd_quota *quota, struct lcd_node *node) {
    tdelete(node, &index->tree, compare);
    quota->used--;
    lcd_free(client, node);
}

void *lcd_find(const struct lcd_index *index, const char *id) {
    void **found = tfind(&(struct lcd_node){.id = id}, &index->tree, compare);
    return found ? *found : NULL;
}

void *lcd_any(const struct lcd_index *index) {
    return index->tree ? *(void **)index->tree : NULL;
}

void lcd_append(struct lcd_list *list, struct lcd_node *node) {
    node->previous = list->last;
    node->next = NULL;
    *(list->last ? &list->last->next : &list->first) = node;
    list->last = node;
}

void lcd_unlink(struct lcd_list *list, struct lcd_node *node) {
    *(node->previous ? &node->previous->next : &list->first) = node->next;
    *(node->next ? &node->next->previous : &list->last) = node->previous;
}

void *lcd_beside(const struct lcd_list *list, const struct lcd_node *node, bool forward) {
    if (forward)
        return node->next ? node->next : list->first;
    return node->previous ? node->previous : list->last;
}
