#include "bindings/natives/spelling.h"

#include "bindings/natives/glyphs.h"
#include "core/spelling/demand.h"
#include "core/spelling/spelling.h"

static const struct panel *check_panel(lua_State *lua, int index) {
    const struct scene_context *context = scene_of(lua)->context;
    lua_Integer number = luaL_checkinteger(lua, index);
    luaL_argcheck(lua, number >= 1 && number <= context->panel_count, index, "no such panel");
    return context->panels[number - 1];
}

static struct supply supply_of(const struct scene *scene, const struct panel *panel) {
    return (struct supply){.charset = {panel->kind, &panel->rom, scene->context->font}, .own_font = &scene->font};
}

/* spell(panel, text, level, breaks): the spelling, whether it needs slots, and whether it is altered. */
static int spell_text(lua_State *lua) {
    struct supply supply = supply_of(scene_of(lua), check_panel(lua, 1));
    struct text_reader text = check_text(lua, 2);
    enum spelling_level level = (enum spelling_level)luaL_checkinteger(lua, 3);
    struct spelling spelling;
    bool is_whole = spell(&supply, text, level, lua_toboolean(lua, 4), &spelling);
    const char *bytes = vm_hold_text(lua, spelling.text.bytes);
    if (!is_whole)
        return luaL_error(lua, "out of memory");
    lua_pushlstring(lua, bytes, buffer_length(&spelling.text));
    lua_pushboolean(lua, spelling.needs_slots);
    lua_pushboolean(lua, spelling.is_altered);
    return 3;
}

/* A spare cell takes a slot whenever one of the symbols that are wired to its dots is lit. */
static int slots_for_symbols(const struct panel *panel) {
    bool is_counted[CELLS_MAX] = {false};
    int count = 0;
    for (int i = 0; i < panel->symbol_count; i++) {
        const struct symbol *symbol = &panel->symbols[i];
        if (symbol->shape && !is_counted[symbol->address]) {
            is_counted[symbol->address] = true;
            count++;
        }
    }
    return count;
}

static void add_drawn_glyphs(struct demand *demand, const struct supply *supply, const struct layer *layer,
                             int least_priority) {
    for (int i = 0; layer->has_cells && i < layer->clip.cols * layer->clip.rows; i++)
        demand_add_glyph(demand, supply, &layer->cells[i].cell.glyph, least_priority);
}

static void add_reserved_glyphs(lua_State *lua, int index, struct demand *demand, const struct supply *supply,
                                int least_priority) {
    for (int i = 1; lua_rawgeti(lua, index, i) != LUA_TNIL; i++) {
        struct glyph glyph = check_glyph(lua, lua_gettop(lua));
        demand_add_glyph(demand, supply, &glyph, least_priority);
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
}

static void add_texts(lua_State *lua, int index, struct demand *demand, struct supply *supply, bool moving) {
    for (int i = 1; lua_rawgeti(lua, index, i) != LUA_TNIL; i++) {
        lua_getfield(lua, -1, "text");
        struct text_reader text = check_text(lua, lua_gettop(lua));
        bool moves = lua_getfield(lua, -2, "width") != LUA_TNIL;
        if (moves && moving)
            demand_add_moving_text(demand, supply, text, (size_t)lua_tointeger(lua, -1));
        if (!moves && !moving)
            demand_add_still_text(demand, supply, text);
        lua_pop(lua, 3);
    }
    lua_pop(lua, 1);
}

/* has_slots_for(panel, texts, reserved, least_priority): whether the slots are enough for a list of { text =, width =
 * }, of which those with a width move. With a list of reserved glyphs, those and the frame's own count too, from that
 * priority up. */
static int has_slots_for(lua_State *lua) {
    const struct scene *scene = scene_of(lua);
    const struct panel *panel = check_panel(lua, 1);
    struct supply supply = supply_of(scene, panel);
    struct demand demand = {.moving_at_once = 0};
    if (lua_istable(lua, 3)) {
        int least_priority = (int)luaL_checkinteger(lua, 4);
        add_drawn_glyphs(&demand, &supply, &scene->context->compositor->layers[0], least_priority);
        add_reserved_glyphs(lua, 3, &demand, &supply, least_priority);
    }
    add_texts(lua, 2, &demand, &supply, false);
    add_texts(lua, 2, &demand, &supply, true);
    lua_pushboolean(lua, demand_total(&demand) + slots_for_symbols(panel) <= panel->slots);
    return 1;
}

const luaL_Reg spelling_natives[] = {{"spell", spell_text}, {"has_slots_for", has_slots_for}, {NULL, NULL}};
