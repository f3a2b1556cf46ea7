#include "hw/registry.h"

#include <string.h>

/* The list is read three times: to declare what it names, and then for each of the two tables. */
#define CONTROLLER(name)                                                                                               \
    extern const struct controller name##_controller;                                                                  \
    extern const struct chip name##_chip;
#define LINK(name) extern const struct link_type name##_link;
#include "hw/registry.def"
#undef CONTROLLER
#undef LINK

#define CONTROLLER(name) {&name##_controller, &name##_chip},
#define LINK(name)
const struct registered_controller registry_controllers[] = {
#include "hw/registry.def"
    {NULL, NULL}};
#undef CONTROLLER
#undef LINK

#define CONTROLLER(name)
#define LINK(name) &name##_link,
const struct link_type *const registry_links[] = {
#include "hw/registry.def"
    NULL};

const struct registered_controller *registry_find_controller(const char *name) {
    for (const struct registered_controller *entry = registry_controllers; entry->controller; entry++)
        if (!strcmp(entry->controller->name, name))
            return entry;
    return NULL;
}

const struct link_type *registry_find_link(const char *name) {
    for (const struct link_type *const *link = registry_links; *link; link++)
        if (!strcmp((*link)->name, name))
            return *link;
    return NULL;
}

bool link_suits_controller(const struct link_type *link, const struct controller *controller) {
    if (link->drives_bus || controller->needs_bus)
        return link->drives_bus && controller->has_bus;
    return link->has_chip_select || !controller->needs_chip_select;
}
