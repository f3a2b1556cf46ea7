/* core/reading.h has the contract of each reader. Here, one that fails returns nil. */
#include "bindings/natives/readers.h"

#include <math.h>
#include <string.h>

#include "bindings/natives/scene_data.h"
#include "core/duration.h"
#include "core/isotime.h"
#include "core/reading.h"
#include "hw/keys/names.h"

/* A text with a NUL in it is no value of any kind, so something that no reader takes stands in for it. */
static const char *check_text(lua_State *lua, int index) {
    size_t size = 0;
    const char *text = luaL_checklstring(lua, index, &size);
    return strlen(text) == size ? text : "\uFFFD";
}

static int push_nil(lua_State *lua) {
    lua_pushnil(lua);
    return 1;
}

static int push_boolean(lua_State *lua, bool value) {
    lua_pushboolean(lua, value);
    return 1;
}

/* A whole number becomes an integer, so that it prints with no ".0". */
static int push_number(lua_State *lua, double number) {
    lua_Integer whole = 0;
    if (number == floor(number) && lua_numbertointeger(number, &whole))
        lua_pushinteger(lua, whole);
    else
        lua_pushnumber(lua, number);
    return 1;
}

static int is_nothing(lua_State *lua) {
    return push_boolean(lua, reading_is_nothing(check_text(lua, 1)));
}

static int is_ambiguous(lua_State *lua) {
    return push_boolean(lua, reading_is_ambiguous(check_text(lua, 1)));
}

static int is_same_word(lua_State *lua) {
    return push_boolean(lua, reading_is_same_word(check_text(lua, 1), check_text(lua, 2)));
}

static int read_flag(lua_State *lua) {
    bool flag = false;
    return reading_flag(check_text(lua, 1), &flag) ? push_boolean(lua, flag) : push_nil(lua);
}

/* read_number(text, may_be_percent) */
static int read_number(lua_State *lua) {
    const char *text = check_text(lua, 1);
    bool may_be_percent = lua_toboolean(lua, 2);
    /* What Lua can read keeps Lua's type and precision. Some locales would have it take a comma, too. */
    if (!strchr(text, ',') && lua_stringtonumber(lua, text))
        return 1;
    double number = 0;
    bool is_read = may_be_percent ? reading_percent(text, &number) : reading_number(text, &number);
    return is_read ? push_number(lua, number) : push_nil(lua);
}

/* read_time(text, unit): the length in units of that many milliseconds, in which a bare number counts too. */
static int read_time(lua_State *lua) {
    double unit = luaL_checknumber(lua, 2) * MILLISECOND;
    double nanoseconds = 0;
    return reading_time(check_text(lua, 1), unit, &nanoseconds) ? push_number(lua, nanoseconds / unit) : push_nil(lua);
}

static int read_time_of_day(lua_State *lua) {
    int minute = 0;
    return reading_time_of_day(check_text(lua, 1), &minute) ? push_number(lua, minute) : push_nil(lua);
}

/* read_period(text): its start and its end. */
static int read_period(lua_State *lua) {
    int from = 0, to = 0;
    if (!reading_period(check_text(lua, 1), &from, &to))
        return push_nil(lua);
    lua_pushinteger(lua, from);
    lua_pushinteger(lua, to);
    return 2;
}

/* iso_time(text): the seconds since 1970, or nil and what is wrong. */
static int iso_time(lua_State *lua) {
    struct error error;
    int64_t time = 0;
    if (isotime_parse(check_text(lua, 1), mktime, &time, &error)) {
        int64_t whole_seconds = time / SECOND;
        return push_number(lua, (double)whole_seconds + (double)(time % SECOND) / SECOND);
    }
    lua_pushnil(lua);
    lua_pushstring(lua, error.text);
    return 2;
}

/* key_event(name): the event of the key that the kernel calls so. */
static int key_event(lua_State *lua) {
    lua_pushstring(lua, key_event_name(check_text(lua, 1)));
    return 1;
}

/* version(key): a number that is different after every change of the key. */
static int version(lua_State *lua) {
    lua_pushinteger(lua, (lua_Integer)state_version(scene_of(lua)->context->state, luaL_checkstring(lua, 1)));
    return 1;
}

/* warn(subject, text): raises a warning of the scene's, or clears it if the text is nil. */
static int warn(lua_State *lua) {
    const struct scene *scene = scene_of(lua);
    const char *subject = luaL_checkstring(lua, 1);
    if (lua_isnoneornil(lua, 2))
        warnings_clear(scene->context->warnings, scene, subject);
    else
        warnings_raise(scene->context->warnings, scene, subject, luaL_checkstring(lua, 2));
    return 0;
}

const luaL_Reg readers_natives[] = {{"is_nothing", is_nothing},
                                    {"is_ambiguous", is_ambiguous},
                                    {"is_same_word", is_same_word},
                                    {"read_flag", read_flag},
                                    {"read_number", read_number},
                                    {"read_time", read_time},
                                    {"read_time_of_day", read_time_of_day},
                                    {"read_period", read_period},
                                    {"iso_time", iso_time},
                                    {"key_event", key_event},
                                    {"version", version},
                                    {"warn", warn},
                                    {NULL, NULL}};
