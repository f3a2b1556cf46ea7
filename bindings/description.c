/* description.lua reads and checks a description. This tells it what hw/ offers, and copies its result to a panel. */
#include "bindings/description.h"

#include <stdio.h>
#include <string.h>

#include "bindings/natives/files.h"
#include "bindings/value.h"
#include "bindings/vm.h"
#include "hw/check.h"
#include "hw/options.h"
#include "hw/registry.h"
#include "hw/spec.h"

struct request {
    const struct spec *spec;
    struct panel *panel;
    bool wrong_usage;
    json_t *models;
};

static struct panel *panel_of(lua_State *lua) {
    const struct request *request = vm_of(lua)->owner;
    return request->panel;
}

/* These set a field of the table on top of the stack. */

static void put_integer(lua_State *lua, const char *field, lua_Integer value) {
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, field);
}

static void put_boolean(lua_State *lua, const char *field, bool value) {
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, field);
}

static void put_text(lua_State *lua, const char *field, const char *value_or_null) {
    lua_pushstring(lua, value_or_null);
    lua_setfield(lua, -2, field);
}

/* A table of the names, each with its place from 0. */
static void put_names(lua_State *lua, const char *field, const char *const *names, int count) {
    lua_newtable(lua);
    for (int i = 0; i < count; i++)
        put_integer(lua, names[i], i);
    lua_setfield(lua, -2, field);
}

static void put_option(void *lua, const char *name) {
    put_boolean(lua, name, true);
}

static void put_link(lua_State *lua, const struct link_type *link) {
    lua_newtable(lua);
    put_boolean(lua, "has_clock", link->has_clock);
    put_boolean(lua, "has_chip_select", link->has_chip_select);
    put_text(lua, "device_name", link->device_name);
    lua_setfield(lua, -2, link->name);
}

static void put_controller(lua_State *lua, const struct controller *controller) {
    lua_newtable(lua);
    put_boolean(lua, "has_segments", controller->kind == GLASS_SEGMENTS);
    put_boolean(lua, "has_opcodes", controller->has_opcodes);
    put_boolean(lua, "sets_grid_count", controller->sets_grid_count);
    put_integer(lua, "grids_min", controller->addresses_min);
    put_integer(lua, "grids_max", controller->addresses_max);
    put_integer(lua, "slots", controller->slots);
    put_integer(lua, "outputs", controller->outputs);
    put_integer(lua, "first_output_opcode", controller->output_opcodes.first);
    put_integer(lua, "output_opcode_count", controller->output_opcodes.count);
    put_integer(lua, "ports", controller->ports);
    put_integer(lua, "level_dimmest", controller->level_dimmest);
    put_integer(lua, "level_max", controller->level_max);
    put_integer(lua, "first_rom_code", controller->first_rom_code);
    put_text(lua, "table_field", controller->table_field);
    lua_newtable(lua);
    for (const struct link_type *const *link = registry_links; *link; link++)
        if (link_suits_controller(*link, controller))
            put_link(lua, *link);
    lua_setfield(lua, -2, "links");
    lua_setfield(lua, -2, controller->name);
}

/* hardware(): what a description can choose from, and its limits. */
static int hardware(lua_State *lua) {
    lua_newtable(lua);
    lua_newtable(lua);
    for (const struct registered_controller *entry = registry_controllers; entry->controller; entry++)
        put_controller(lua, entry->controller);
    lua_setfield(lua, -2, "controllers");
    lua_newtable(lua);
    options_list(put_option, lua);
    lua_setfield(lua, -2, "options");
    put_names(lua, "timings", timing_names, TIMINGS);
    put_names(lua, "segments", segment_names, SEGMENT_COUNT);
    put_integer(lua, "name_max", NAME_SIZE - 1);
    put_integer(lua, "summary_max", SUMMARY_SIZE - 1);
    put_integer(lua, "symbols_max", SYMBOLS_MAX);
    put_integer(lua, "startup_max", STARTUP_COMMANDS_MAX);
    put_integer(lua, "command_max", COMMAND_SIZE_MAX);
    return 1;
}

/* begin_panel(controller, link, max_speed): starts the panel afresh, with the default of every option. */
static int begin_panel(lua_State *lua) {
    const struct registered_controller *entry = registry_find_controller(luaL_checkstring(lua, 1));
    const struct link_type *link = registry_find_link(luaL_checkstring(lua, 2));
    if (!entry || !link)
        return luaL_error(lua, "there is no such controller or link");
    struct panel *panel = panel_of(lua);
    *panel = (struct panel){.controller = entry->controller,
                            .chip = entry->chip,
                            .link = link,
                            .kind = entry->controller->kind,
                            .max_speed = (int)luaL_checkinteger(lua, 3)};
    memcpy(panel->slot_codes, entry->controller->slot_codes, sizeof panel->slot_codes);
    options_init(panel);
    return 0;
}

/* set_option(name, text): nothing, or what is wrong. A timing that a description sets is the least from then on. */
static int set_option(lua_State *lua) {
    struct panel *panel = panel_of(lua);
    struct error error;
    if (!option_set(panel, luaL_checkstring(lua, 1), luaL_checkstring(lua, 2), &error)) {
        lua_pushstring(lua, error.text);
        return 1;
    }
    memcpy(panel->least_timing, panel->timing, sizeof panel->timing);
    /* A description may inherit the options of a link that it does not use, so that is worth no warning. */
    *panel->warning = '\0';
    return 0;
}

/* These read a field of the table on top of the stack. */

static double number(lua_State *lua, const char *field) {
    lua_getfield(lua, -1, field);
    double value = lua_tonumber(lua, -1);
    lua_pop(lua, 1);
    return value;
}

static int integer(lua_State *lua, const char *field) {
    return (int)number(lua, field);
}

static void text(lua_State *lua, const char *field, char *out, size_t size) {
    lua_getfield(lua, -1, field);
    snprintf(out, size, "%s", lua_tostring(lua, -1));
    lua_pop(lua, 1);
}

/* Calls `read` with each of up to `count` entries of a list on top of the stack. Returns how many there were. */
static int each(lua_State *lua, const char *field, int count, struct panel *panel,
                void (*read)(lua_State *, struct panel *, int)) {
    lua_getfield(lua, -1, field);
    int i = 0;
    for (; lua_geti(lua, -1, i + 1) != LUA_TNIL && i < count; i++) {
        read(lua, panel, i);
        lua_pop(lua, 1);
    }
    lua_pop(lua, 2);
    return i;
}

static void read_code(lua_State *lua, struct panel *panel, int code) {
    panel->rom.characters[code] = (uint32_t)lua_tointeger(lua, -1);
}

static void read_forbidden(lua_State *lua, struct panel *panel, int command) {
    panel->forbidden[command] = lua_toboolean(lua, -1);
}

static void read_startup(lua_State *lua, struct panel *panel, int i) {
    size_t size = 0;
    const char *bytes = lua_tolstring(lua, -1, &size);
    panel->startup[i].size = (int)MIN(size, COMMAND_SIZE_MAX);
    memcpy(panel->startup[i].bytes, bytes, panel->startup[i].size);
}

static void read_symbol(lua_State *lua, struct panel *panel, int i) {
    struct symbol *symbol = &panel->symbols[i];
    text(lua, "name", symbol->name, sizeof symbol->name);
    symbol->address = integer(lua, "address");
    symbol->outputs = (uint8_t)integer(lua, "outputs");
    symbol->shape = (uint64_t)number(lua, "shape");
    symbol->ports = (uint8_t)integer(lua, "ports");
    panel->ports |= symbol->ports;
    panel->ports_active_low |= (uint8_t)integer(lua, "ports_active_low");
}

static void read_panel(lua_State *lua, struct panel *panel) {
    text(lua, "name", panel->model, sizeof panel->model);
    text(lua, "summary", panel->summary, sizeof panel->summary);
    text(lua, "checked", panel->checked, sizeof panel->checked);
    text(lua, "rom_name", panel->rom_name, sizeof panel->rom_name);
    panel->cols = integer(lua, "cols");
    panel->rows = integer(lua, "rows");
    panel->addresses = integer(lua, "addresses");
    panel->first_address = integer(lua, "first_address");
    panel->slots = integer(lua, "slots");
    panel->lowest_level = integer(lua, "lowest_level");
    panel->highest_level = integer(lua, "highest_level");
    panel->outputs = integer(lua, "outputs");
    panel->underline = (uint8_t)integer(lua, "underline");
    panel->cell_mm.width = number(lua, "width");
    panel->cell_mm.height = number(lua, "height");
    panel->cell_mm.pitch = number(lua, "pitch");
    panel->cell_mm.row_pitch = number(lua, "row_pitch");
    each(lua, "rom", LENGTH(panel->rom.characters), panel, read_code);
    each(lua, "forbidden", LENGTH(panel->forbidden), panel, read_forbidden);
    panel->startup_count = each(lua, "startup", STARTUP_COMMANDS_MAX, panel, read_startup);
    panel->symbol_count = each(lua, "symbols", SYMBOLS_MAX, panel, read_symbol);
}

/* finish_panel(panel, entries): copies the flat table to the panel, and has the controller read the entries of its own
 * table, if there are any. Returns the slots and levels that are left then, or else what is wrong. */
static int finish_panel(lua_State *lua) {
    struct panel *panel = panel_of(lua);
    lua_settop(lua, 2);
    lua_pushvalue(lua, 1);
    read_panel(lua, panel);
    if (lua_isnil(lua, 2))
        return 0;
    struct error error = {.option = NULL};
    json_t *entries = vm_hold_value(lua, value_from_lua(lua, 2, &error));
    bool is_read = entries && panel->controller->read_table(panel, entries, &error);
    lua_newtable(lua);
    put_text(lua, "problem", is_read ? NULL : error.text);
    put_text(lua, "entry", error.option);
    put_integer(lua, "slots", panel->slots);
    put_integer(lua, "highest_level", panel->highest_level);
    return 1;
}

static const luaL_Reg description_natives[] = {{"hardware", hardware},
                                               {"begin_panel", begin_panel},
                                               {"set_option", set_option},
                                               {"finish_panel", finish_panel},
                                               {NULL, NULL}};

static void push_function(lua_State *lua, const char *name) {
    vm_add_natives(lua, description_natives);
    vm_add_natives(lua, files_natives);
    vm_push_field(lua, "description", name);
}

static int load(lua_State *lua) {
    struct request *request = vm_argument(lua);
    push_function(lua, "load");
    lua_newtable(lua);
    put_text(lua, "model", request->spec->model);
    put_text(lua, "device", request->spec->device);
    put_text(lua, "rom", request->spec->rom);
    put_text(lua, "size", request->spec->size);
    put_text(lua, "link", request->spec->link);
    put_text(lua, "slots", request->spec->slots);
    put_text(lua, "variant", request->spec->variant);
    lua_call(lua, 1, 2);
    request->wrong_usage = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return lua_isnil(lua, -1) ? 0 : lua_error(lua);
}

static int list_models(lua_State *lua) {
    struct request *request = vm_argument(lua);
    struct error error;
    push_function(lua, "models");
    lua_call(lua, 0, 1);
    request->models = value_from_lua(lua, lua_gettop(lua), &error);
    return request->models ? 0 : luaL_error(lua, "%s", error.text);
}

static bool run(lua_CFunction function, struct request *request, struct error *error) {
    struct vm vm;
    bool done = vm_open(&vm, (struct limits){0}, NULL, request, error) && vm_call(&vm, function, request, error);
    vm_close(&vm);
    return done;
}

bool description_load(const char *spec_text, struct panel *panel, struct error *error) {
    struct spec spec;
    if (!spec_parse(&spec, spec_text, error))
        return error_mark_usage(error);
    struct request request = {.spec = &spec, .panel = panel};
    if (!run(load, &request, error)) {
        error->wrong_usage = request.wrong_usage;
        return false;
    }
    if (!panel_check(panel, error))
        return error_prefix(error, "%s: ", spec.model);
    if (!spec_apply(&spec, panel, error))
        return error_mark_usage(error);
    return true;
}

json_t *description_models(struct error *error) {
    struct request request = {0};
    run(list_models, &request, error);
    return request.models;
}
