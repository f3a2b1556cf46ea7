/* The natives that draw, and those for text, glyphs and fonts. A canvas method gets its canvas as argument 1, and draws
 * on the compositor's top layer. */
#include "bindings/natives.h"

#include <math.h>
#include <string.h>

#include "core/art.h"
#include "core/lookalike.h"
#include "core/text.h"

#define GLYPH_TYPE "glyph"

enum { COORDINATE_MAX = 1000000 };

static struct compositor *check_drawing(lua_State *lua) {
    struct scene *scene = scene_of(lua);
    if (!scene->panel)
        luaL_error(lua, "a canvas works only during the draw function that got it");
    return scene->host->compositor;
}

static struct compositor *check_canvas(lua_State *lua) {
    if (!lua_istable(lua, 1))
        luaL_error(lua, "call a canvas's methods with a colon, like canvas:text(1, 1, \"Hello\")");
    return check_drawing(lua);
}

/* Takes fractions, as `canvas.cols / 2` gives. */
static int check_whole(lua_State *lua, int index) {
    double value = floor(luaL_checknumber(lua, index));
    return value > -COORDINATE_MAX ? (int)MIN(value, COORDINATE_MAX) : -COORDINATE_MAX;
}

static struct text_reader check_text(lua_State *lua, int index) {
    size_t size = 0;
    int is_whole = 0;
    lua_Integer whole = lua_type(lua, index) == LUA_TNUMBER ? lua_tointegerx(lua, index, &is_whole) : 0;
    if (is_whole) {
        lua_pushinteger(lua, whole); /* 42, not 42.0 */
        lua_replace(lua, index);
    }
    const char *text = luaL_checklstring(lua, index, &size);
    return (struct text_reader){text, text + size};
}

/* A character of the scene's own font goes as a glyph, so that it wins over the ROM. */
static struct glyph glyph_of_character(const struct scene *scene, uint32_t character) {
    enum glass_kind kind = scene->panel->kind;
    uint64_t shape = 0;
    if (font_shape(&scene->font, kind, character, &shape) ||
        (kind == GLASS_SEGMENTS && font_shape(&scene->font, kind, capital_of(character), &shape)))
        return glyph_of_shape(kind, shape, character, PRIORITY_LETTER);
    return (struct glyph){.character = character};
}

static struct glyph check_glyph(lua_State *lua, int index) {
    if (lua_type(lua, index) != LUA_TSTRING)
        return *(const struct glyph *)luaL_checkudata(lua, index, GLYPH_TYPE);
    struct text_reader reader = check_text(lua, index);
    return glyph_of_character(scene_of(lua), text_next_cell(&reader));
}

static int draw_text(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1, count = 0;
    struct text_reader reader = check_text(lua, 4);
    for (uint32_t character; count < COORDINATE_MAX && (character = text_next_cell(&reader)); count++)
        compositor_glyph(compositor, col + count, row, glyph_of_character(scene_of(lua), character));
    lua_pushinteger(lua, count);
    return 1;
}

static int draw_glyph(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    compositor_glyph(compositor, check_whole(lua, 2) - 1, check_whole(lua, 3) - 1, check_glyph(lua, 4));
    return 0;
}

static int fill(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    compositor_fill(compositor, lua_isnoneornil(lua, 2) ? (struct glyph){.character = ' '} : check_glyph(lua, 2));
    return 0;
}

static bool check_on(lua_State *lua, int index) {
    return lua_isnone(lua, index) || lua_toboolean(lua, index);
}

static int draw_annunciator(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    int number = check_whole(lua, 4);
    if (number < 1 || number > ANNUNCIATORS_MAX)
        return luaL_error(lua, "annunciators are numbered from 1 to %d", ANNUNCIATORS_MAX);
    compositor_annunciators(compositor, check_whole(lua, 2) - 1, check_whole(lua, 3) - 1, (uint8_t)(1 << (number - 1)),
                            check_on(lua, 5));
    return 0;
}

static int draw_underline(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1, count = check_whole(lua, 4);
    for (int i = 0; i < count; i++)
        compositor_annunciators(compositor, col + i, row, scene_of(lua)->panel->underline, true);
    return 0;
}

static int draw_symbol(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    const struct panel *panel = scene_of(lua)->panel;
    const char *name = luaL_checkstring(lua, 2);
    for (int i = 0; i < panel->symbol_count; i++)
        if (!strcmp(panel->symbols[i].name, name))
            compositor_symbol(compositor, i, check_on(lua, 3));
    return 0;
}

static int set_brightness(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    compositor_brightness(compositor, check_whole(lua, 2));
    return 0;
}

static int is_opaque(lua_State *lua) {
    lua_pushboolean(lua, compositor_is_opaque(check_canvas(lua)));
    return 1;
}

/* lcdproc(canvas): whether a client's screen is up. With no canvas, it only asks. */
static int draw_lcdproc(lua_State *lua) {
    const struct scene *scene = scene_of(lua);
    const struct lcdproc_hook *hook = &scene->host->lcdproc;
    struct compositor *compositor = lua_isnone(lua, 1) ? NULL : check_canvas(lua);
    bool is_up = hook->draw && hook->draw(hook->data, compositor);
    if (is_up && compositor && scene->font.faces[scene->panel->kind].count) {
        const struct layer *layer = &compositor->layers[compositor->depth - 1];
        for (struct layer_cell *at = layer->cells; at < layer->cells + layer->clip.cols * layer->clip.rows; at++)
            if (!at->cell.glyph.forms)
                at->cell.glyph = glyph_of_character(scene, at->cell.glyph.character);
    }
    lua_pushboolean(lua, is_up);
    return 1;
}

/* open_layer(col, row, cols, rows): the layer's depth. */
static int open_layer(lua_State *lua) {
    struct compositor *compositor = check_drawing(lua);
    struct rect area = {check_whole(lua, 1) - 1, check_whole(lua, 2) - 1, check_whole(lua, 3), check_whole(lua, 4)};
    if (!compositor_open(compositor, area))
        return luaL_error(lua, "widgets are nested deeper than the limit of %d", LAYERS_MAX - 1);
    lua_pushinteger(lua, compositor->depth);
    return 1;
}

/* rewind_layers(depth): drops the layers that an error left open above this one. */
static int rewind_layers(lua_State *lua) {
    struct compositor *compositor = check_drawing(lua);
    while (compositor->depth > MAX(luaL_checkinteger(lua, 1), 1))
        compositor_discard(compositor);
    return 0;
}

/* close_layer(beneath) */
static int close_layer(lua_State *lua) {
    struct compositor *compositor = check_drawing(lua);
    if (compositor->depth > 1)
        compositor_merge(compositor, lua_toboolean(lua, 1));
    return 0;
}

/* normalize(text): one code point for each cell. */
static int normalize(lua_State *lua) {
    struct text_reader reader = check_text(lua, 1);
    luaL_Buffer buffer;
    luaL_buffinit(lua, &buffer);
    for (uint32_t character; (character = text_next_cell(&reader));) {
        size_t size = text_encode(character, luaL_prepbuffsize(&buffer, TEXT_CHARACTER_MAX));
        luaL_addsize(&buffer, size);
    }
    luaL_pushresult(&buffer);
    return 1;
}

static int width(lua_State *lua) {
    struct text_reader reader = check_text(lua, 1);
    lua_Integer count = 0;
    while (text_next_cell(&reader))
        count++;
    lua_pushinteger(lua, count);
    return 1;
}

static uint64_t check_art(lua_State *lua, int index, enum glass_kind kind) {
    uint64_t shape = 0;
    if (!lua_istable(lua, index) || (int)lua_rawlen(lua, index) != art_rows(kind))
        luaL_error(lua, "a glyph's %s art is a list of %d strings", kind == GLASS_DOTS ? "5x7" : "14-segment",
                   art_rows(kind));
    for (int row = 0; row < art_rows(kind); row++) {
        struct error error;
        size_t size = 0;
        lua_rawgeti(lua, index, row + 1);
        const char *marks = luaL_tolstring(lua, -1, &size);
        if (!art_read_row(kind, row, marks, size, &shape, &error))
            luaL_error(lua, "row %d of the glyph: %s", row + 1, error.text);
        lua_pop(lua, 2);
    }
    return shape;
}

/* make_glyph(dots, segments, stand_in, priority); either art may be nil. */
static int make_glyph(lua_State *lua) {
    struct text_reader stand_in = check_text(lua, 3);
    struct glyph glyph = {.character = text_next_cell(&stand_in), .priority = (uint8_t)check_whole(lua, 4)};
    if (!glyph.character || text_next_cell(&stand_in))
        return luaL_error(lua, "a glyph's stand_in is one character");
    if (!lua_isnil(lua, 1)) {
        glyph.dots = check_art(lua, 1, GLASS_DOTS);
        glyph.forms |= 1 << GLASS_DOTS;
    }
    if (!lua_isnil(lua, 2)) {
        glyph.segments = (uint16_t)check_art(lua, 2, GLASS_SEGMENTS);
        glyph.forms |= 1 << GLASS_SEGMENTS;
    }
    *(struct glyph *)lua_newuserdatauv(lua, sizeof glyph, 0) = glyph;
    luaL_newmetatable(lua, GLYPH_TYPE);
    lua_setmetatable(lua, -2);
    return 1;
}

/* art(character): its 5x7 art in the fonts, or nil. */
static int art(lua_State *lua) {
    const struct scene *scene = scene_of(lua);
    struct text_reader reader = check_text(lua, 1);
    uint32_t character = text_next_cell(&reader);
    uint64_t shape = 0;
    if (character != ' ' && !font_shape(&scene->font, GLASS_DOTS, character, &shape) &&
        !fit_font_shape(scene->host->font, GLASS_DOTS, character, &shape))
        return 0;
    lua_createtable(lua, DOT_ROWS, 0);
    for (int row = 0; row < DOT_ROWS; row++) {
        char marks[DOT_COLS];
        for (int col = 0; col < DOT_COLS; col++)
            marks[col] = shape & DOT(col, row) ? '#' : '.';
        lua_pushlstring(lua, marks, sizeof marks);
        lua_rawseti(lua, -2, row + 1);
    }
    return 1;
}

/* add_font(name, text): nothing, or what is wrong with it. */
static int add_font(lua_State *lua) {
    const char *name = luaL_checkstring(lua, 1);
    struct text_reader text = check_text(lua, 2);
    struct error error;
    if (font_read(&scene_of(lua)->font, name, text.next, text.end - text.next, &error))
        return 0;
    lua_pushstring(lua, error.text);
    return 1;
}

const luaL_Reg canvas_natives[] = {{"text", draw_text},
                                   {"glyph", draw_glyph},
                                   {"fill", fill},
                                   {"annunciator", draw_annunciator},
                                   {"underline", draw_underline},
                                   {"symbol", draw_symbol},
                                   {"brightness", set_brightness},
                                   {"is_opaque", is_opaque},
                                   {"lcdproc", draw_lcdproc},
                                   {"open_layer", open_layer},
                                   {"rewind_layers", rewind_layers},
                                   {"close_layer", close_layer},
                                   {"normalize", normalize},
                                   {"width", width},
                                   {"make_glyph", make_glyph},
                                   {"art", art},
                                   {"add_font", add_font},
                                   {NULL, NULL}};
