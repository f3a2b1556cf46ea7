#include "tools/vfdd/panels.h"

#include <stdio.h>
#include <stdlib.h>

#include "bindings/description.h"
#include "hw/controllers/controller.h"
#include "hw/links/link.h"
#include "tools/vfdd/messages.h"

static void print_facts(const struct panel *panel) {
    printf("%-19s %2dx%-2d %-7s %-10s %-6d %s\n", panel->model, panel->cols, panel->rows, panel->link->name,
           panel->controller->name, panel->slots, panel->summary);
}

static void print_checked(const struct panel *panel) {
    printf("  %-19s %s\n", panel->model, panel->checked);
}

static bool print_each(const json_t *models, void (*print)(const struct panel *), struct error *error) {
    for (size_t i = 0; i < json_array_size(models); i++) {
        struct panel panel;
        if (!description_load(json_string_value(json_array_get(models, i)), &panel, error))
            return false;
        print(&panel);
    }
    return true;
}

int panels_main(void) {
    struct error error;
    json_t *models = description_models(&error);
    if (!models)
        return print_failure(&error);
    printf("%-19s %-5s %-7s %-10s %-6s %s\n", "MODEL", "CELLS", "LINK", "CONTROLLER", "SLOTS", "GLASS");
    bool printed = print_each(models, print_facts, &error);
    if (printed) {
        puts("\nNone has been tried on real glass. This is what each was checked against:");
        printed = print_each(models, print_checked, &error);
    }
    json_decref(models);
    return printed ? EXIT_SUCCESS : print_failure(&error);
}
