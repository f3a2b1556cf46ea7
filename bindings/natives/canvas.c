#include "bindings/natives/canvas.h"

#include <math.h>
#include <string.h>

#include "bindings/natives/glyphs.h"
#include "bindings/natives/recording.h"

enum { COORDINATE_MAX = 1000000 };

static struct compositor *check_drawing(lua_State *lua) {
    struct scene *scene = scene_of(lua);
    if (!scene->panel)
        luaL_error(lua, "a canvas works only during the draw function that got it");
    return scene->context->compositor;
}

static struct compositor *check_canvas(lua_State *lua) {
    if (!lua_istable(lua, 1))
        luaL_error(lua, "call a canvas's methods with a colon, like canvas:text(1, 1, \"Hello\")");
    return check_drawing(lua);
}

/* A coordinate or a size. It may have a fraction, as `canvas.cols / 2` gives, and is rounded down. */
static int check_whole(lua_State *lua, int index) {
    double value = floor(luaL_checknumber(lua, index));
    return value > -COORDINATE_MAX ? (int)MIN(value, COORDINATE_MAX) : -COORDINATE_MAX;
}

static int draw_text(lua_State *lua) {
    struct compositor *compositor = check_canvas(lua);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1, count = 0;
    struct text_reader reader = check_text(lua, 4);
    struct scene *scene = scene_of(lua);
    const struct layer *layer = &compositor->layers[compositor->depth - 1];
    for (uint32_t character; count < COORDINATE_MAX && (character = text_next_cell(&reader)); count++) {
        if (col + count < 0 || col + count >= layer->area.cols)
            continue;
        struct glyph glyph = glyph_of_character(scene, character);
        if (layer->is_spelt)
            glyph.priority = PRIORITY_SPELT;
        paint(scene, (struct stroke){STROKE_GLYPH, .col = col + count, .row = row, .glyph = glyph});
    }
    lua_pushinteger(lua, count);
    return 1;
}

/* mark_spelt(canvas): the text that is drawn on it from now on has had its slots counted. */
static int mark_spelt(lua_State *lua) {
    check_canvas(lua);
    paint(scene_of(lua), (struct stroke){.kind = STROKE_MARK_SPELT});
    return 0;
}

static int draw_glyph(lua_State *lua) {
    check_canvas(lua);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1;
    paint(scene_of(lua), (struct stroke){STROKE_GLYPH, .col = col, .row = row, .glyph = check_glyph(lua, 4)});
    return 0;
}

static int fill(lua_State *lua) {
    check_canvas(lua);
    struct glyph glyph = lua_isnoneornil(lua, 2) ? (struct glyph){.character = ' '} : check_glyph(lua, 2);
    paint(scene_of(lua), (struct stroke){STROKE_FILL, .glyph = glyph});
    return 0;
}

static bool check_on(lua_State *lua, int index) {
    return lua_isnone(lua, index) || lua_toboolean(lua, index);
}

static int draw_annunciator(lua_State *lua) {
    check_canvas(lua);
    int number = check_whole(lua, 4);
    if (number < 1 || number > ANNUNCIATORS_MAX)
        return luaL_error(lua, "annunciators are numbered from 1 to %d", ANNUNCIATORS_MAX);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1, mask = 1 << (number - 1);
    paint(scene_of(lua),
          (struct stroke){STROKE_ANNUNCIATORS, .flag = check_on(lua, 5), .col = col, .row = row, .number = mask});
    return 0;
}

static int draw_underline(lua_State *lua) {
    check_canvas(lua);
    struct scene *scene = scene_of(lua);
    int col = check_whole(lua, 2) - 1, row = check_whole(lua, 3) - 1, count = check_whole(lua, 4);
    struct stroke stroke = {STROKE_ANNUNCIATORS, .flag = true, .row = row, .number = scene->panel->underline};
    for (stroke.col = col; stroke.col < col + count; stroke.col++)
        paint(scene, stroke);
    return 0;
}

static int draw_symbol(lua_State *lua) {
    check_canvas(lua);
    struct scene *scene = scene_of(lua);
    const char *name = luaL_checkstring(lua, 2);
    for (int i = 0; i < scene->panel->symbol_count; i++)
        if (!strcmp(scene->panel->symbols[i].name, name))
            paint(scene, (struct stroke){STROKE_SYMBOL, .flag = check_on(lua, 3), .number = i});
    return 0;
}

static int set_brightness(lua_State *lua) {
    check_canvas(lua);
    paint(scene_of(lua), (struct stroke){STROKE_BRIGHTNESS, .number = check_whole(lua, 2)});
    return 0;
}

static int is_opaque(lua_State *lua) {
    bool answer = compositor_is_opaque(check_canvas(lua));
    paint(scene_of(lua), (struct stroke){STROKE_IS_OPAQUE, .flag = answer});
    lua_pushboolean(lua, answer);
    return 1;
}

/* dim_frame(percent): multiplies the brightness of what has been drawn, and returns the result. Only 0 makes it dark.
 */
static int dim_frame(lua_State *lua) {
    struct compositor *compositor = scene_of(lua)->context->compositor;
    double percent = luaL_checknumber(lua, 1);
    compositor_brightness(compositor, (int)ceil(compositor_get_brightness(compositor) * CLAMP(percent, 0, 100) / 100));
    lua_pushinteger(lua, compositor_get_brightness(compositor));
    return 1;
}

/* client_screen_name(): the name of the widget and of the canvas method that draw a client's screen. */
static int client_screen_name(lua_State *lua) {
    lua_pushstring(lua, scene_of(lua)->context->client_screen.name);
    return 1;
}

/* A client's screen is drawn with no knowledge of the scene, so the scene's own characters are put in afterwards. */
static void apply_scene_font(const struct scene *scene, struct compositor *compositor) {
    const struct layer *layer = &compositor->layers[compositor->depth - 1];
    struct layer_cell *cells = compositor_cells(compositor);
    for (int i = 0; i < layer->clip.cols * layer->clip.rows; i++) {
        struct glyph *glyph = &cells[i].cell.glyph;
        if (!glyph->forms)
            *glyph = glyph_of_character(scene, glyph->character);
    }
}

/* draw_client_screen(canvas): whether a client's screen is up. With no canvas, it draws nothing. */
static int draw_client_screen(lua_State *lua) {
    const struct scene *scene = scene_of(lua);
    const struct client_screen *screen = &scene->context->client_screen;
    struct compositor *compositor = lua_isnone(lua, 1) ? NULL : check_canvas(lua);
    bool is_up = screen->draw && screen->draw(screen->data, compositor);
    if (is_up && compositor && scene->font.faces[scene->panel->kind].count)
        apply_scene_font(scene, compositor);
    lua_pushboolean(lua, is_up);
    return 1;
}

/* restart_frame(): drops all that has been drawn. */
static int restart_frame(lua_State *lua) {
    struct compositor *compositor = check_drawing(lua);
    const struct panel *panel = scene_of(lua)->panel;
    compositor_begin(compositor, panel->cols, panel->rows, panel->underline, panel->slots == 0);
    return 0;
}

/* open_layer(col, row, cols, rows): the layer's depth. */
static int open_layer(lua_State *lua) {
    struct compositor *compositor = check_drawing(lua);
    struct rect area = {check_whole(lua, 1) - 1, check_whole(lua, 2) - 1, check_whole(lua, 3), check_whole(lua, 4)};
    if (!paint(scene_of(lua), (struct stroke){STROKE_OPEN, .area = area}))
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
    check_drawing(lua);
    paint(scene_of(lua), (struct stroke){STROKE_MERGE, .flag = lua_toboolean(lua, 1)});
    return 0;
}

const luaL_Reg canvas_natives[] = {{"text", draw_text},
                                   {"mark_spelt", mark_spelt},
                                   {"restart_frame", restart_frame},
                                   {"glyph", draw_glyph},
                                   {"fill", fill},
                                   {"annunciator", draw_annunciator},
                                   {"underline", draw_underline},
                                   {"symbol", draw_symbol},
                                   {"brightness", set_brightness},
                                   {"is_opaque", is_opaque},
                                   {"dim_frame", dim_frame},
                                   {"client_screen_name", client_screen_name},
                                   {"draw_client_screen", draw_client_screen},
                                   {"open_layer", open_layer},
                                   {"rewind_layers", rewind_layers},
                                   {"close_layer", close_layer},
                                   {NULL, NULL}};
