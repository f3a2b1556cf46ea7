#include "server/library/config.h"

#include <string.h>

bool config_is_understood(const struct vfd_config *config) {
    if (!config || config->size < offsetof(struct vfd_config, screen) + sizeof config->screen)
        return false;
    /* A host built against a later header may pass a larger struct, as long as it uses none of the new fields. */
    for (size_t i = sizeof *config; i < config->size; i++)
        if (((const char *)config)[i])
            return false;
    return true;
}

static bool keep_text(const char **text, struct arena *arena) {
    if (!*text)
        return true;
    *text = arena_copy(arena, *text, strlen(*text));
    return *text != NULL;
}

static bool keep_list(const char *const **list, struct arena *arena) {
    if (!*list)
        return true;
    size_t count = 0;
    while ((*list)[count])
        count++;
    const char **copy = arena_allocate(arena, (count + 1) * sizeof *copy);
    if (!copy)
        return false;
    for (size_t i = 0; i < count; i++) {
        copy[i] = (*list)[i];
        if (!keep_text(&copy[i], arena))
            return false;
    }
    *list = copy;
    return true;
}

bool config_keep_strings(struct vfd_config *config, struct arena *arena) {
    return keep_text(&config->scene, arena) && keep_list(&config->panels, arena) &&
           keep_list(&config->widget_dirs, arena) && keep_list(&config->scene_dirs, arena) &&
           keep_text(&config->stock_dir, arena) && keep_text(&config->socket, arena) &&
           keep_text(&config->lcdproc, arena) && keep_text(&config->store, arena) && keep_list(&config->feeds, arena) &&
           keep_list(&config->keys, arena) && keep_text(&config->lcdproc_charset, arena);
}
