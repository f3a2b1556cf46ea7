#include "bindings/natives/glyphs.h"

#include "core/art.h"

#define GLYPH_TYPE "glyph"

struct text_reader check_text(lua_State *lua, int index) {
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

struct glyph glyph_of_character(const struct scene *scene, uint32_t character) {
    enum glass_kind kind = scene->panel->kind;
    uint64_t shape = 0;
    if (fit_own_shape(&scene->font, kind, character, &shape))
        return glyph_of_shape(kind, shape, character, PRIORITY_LETTER);
    return (struct glyph){.character = character};
}

struct glyph check_glyph(lua_State *lua, int index) {
    if (lua_type(lua, index) != LUA_TSTRING)
        return *(const struct glyph *)luaL_checkudata(lua, index, GLYPH_TYPE);
    struct text_reader reader = check_text(lua, index);
    return glyph_of_character(scene_of(lua), text_next_cell(&reader));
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
    struct glyph glyph = {.character = text_next_cell(&stand_in), .priority = (uint8_t)luaL_checknumber(lua, 4)};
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
        !fit_font_shape(scene->context->font, GLASS_DOTS, character, &shape))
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

const luaL_Reg glyphs_natives[] = {{"normalize", normalize}, {"width", width}, {"make_glyph", make_glyph}, {"art", art},
                                   {"add_font", add_font},   {NULL, NULL}};
