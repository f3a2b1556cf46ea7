#include "bindings/natives/charsets.h"

#include "bindings/vm.h"
#include "sys/convert.h"

/* Pushes the text, or nil and what is wrong. Returns how many values that is. */
static int push_result(lua_State *lua, bool is_converted, struct buffer *text, const struct error *error) {
    vm_hold_text(lua, text->bytes);
    if (is_converted) {
        lua_pushlstring(lua, text->bytes, buffer_length(text));
        return 1;
    }
    lua_pushnil(lua);
    lua_pushstring(lua, error->text);
    return 2;
}

/* decode(bytes, charset): the text, or nil and what is wrong. */
static int decode(lua_State *lua) {
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 1, &size), *charset = luaL_checkstring(lua, 2);
    struct buffer text = {0};
    struct error error;
    return push_result(lua, convert_text(charset, bytes, size, &text, &error), &text, &error);
}

static int push_dvb(lua_State *lua, bool is_short) {
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 1, &size), *unmarked = luaL_optstring(lua, 2, NULL);
    struct buffer text = {0};
    struct error error;
    return push_result(lua, convert_dvb(unmarked, bytes, size, is_short, &text, &error), &text, &error);
}

/* dvb(bytes, charset): the text and its short name, or nil and what is wrong. */
static int dvb(lua_State *lua) {
    lua_settop(lua, 2);
    if (push_dvb(lua, false) == 1)
        push_dvb(lua, true);
    return 2;
}

const luaL_Reg charsets_natives[] = {{"decode", decode}, {"dvb", dvb}, {NULL, NULL}};
