#include "bindings/natives/surroundings.h"

#include <string.h>
#include <time.h>

#include "bindings/natives/scene_data.h"
#include "bindings/value.h"

static const char *check_name(lua_State *lua) {
    size_t size = 0;
    const char *name = luaL_checklstring(lua, 1, &size);
    luaL_argcheck(lua, strlen(name) == size, 1, "a name cannot hold a NUL");
    return name;
}

static int get(lua_State *lua) {
    value_push(lua, state_get(scene_of(lua)->context->state, check_name(lua)));
    return 1;
}

static bool set_value(const struct scene *scene, const char *key, json_t *value, struct error *error) {
    if (scene->claims)
        return claims_set(scene->claims, key, value, error);
    return keeper_set(scene->context->keeper, key, value, error);
}

static int set(lua_State *lua) {
    const char *key = check_name(lua);
    struct error error;
    json_t *value = value_from_lua(lua, 2, &error);
    bool done = value && set_value(scene_of(lua), key, value, &error);
    json_decref(value);
    return done ? 0 : luaL_error(lua, "%s", error.text);
}

static int keep(lua_State *lua) {
    struct error error;
    bool done = keeper_keep(scene_of(lua)->context->keeper, check_name(lua), &error);
    return done ? 0 : luaL_error(lua, "%s", error.text);
}

static int emit(lua_State *lua) {
    const char *name = check_name(lua);
    struct error error;
    json_t *value = value_from_lua(lua, 2, &error);
    bool done = value && state_emit(scene_of(lua)->context->state, name, value, &error);
    json_decref(value);
    return done ? 0 : luaL_error(lua, "%s", error.text);
}

static int notify(lua_State *lua) {
    struct error error;
    json_t *notification = value_from_lua(lua, 1, &error);
    bool done = notification && state_notify(scene_of(lua)->context->state, notification, &error);
    json_decref(notification);
    return done ? 0 : luaL_error(lua, "%s", error.text);
}

static int push_time(lua_State *lua, int64_t ms) {
    if (ms < 0)
        lua_pushnil(lua);
    else
        lua_pushinteger(lua, ms);
    return 1;
}

static int changed_at(lua_State *lua) {
    return push_time(lua, state_changed_at(scene_of(lua)->context->state, check_name(lua)));
}

static int emitted_at(lua_State *lua) {
    return push_time(lua, state_emitted_at(scene_of(lua)->context->state, check_name(lua)));
}

/* now(): milliseconds since the server started. */
static int now(lua_State *lua) {
    lua_pushinteger(lua, loop_now(scene_of(lua)->context->loop) / MILLISECOND);
    return 1;
}

/* wall(): whole seconds since 1970, and the milliseconds since the last of them. */
static int wall(lua_State *lua) {
    int64_t time = loop_wall(scene_of(lua)->context->loop);
    lua_pushinteger(lua, time / SECOND);
    lua_pushinteger(lua, time % SECOND / MILLISECOND);
    return 2;
}

static int clock_changes(lua_State *lua) {
    lua_pushinteger(lua, scene_of(lua)->context->clock_changes);
    return 1;
}

/* musl has no %l or %k, and gives no text at all for a format with one. They are %I and %H, padded with a space. */
static const char *push_portable_format(lua_State *lua, const char *format) {
    luaL_Buffer portable;
    luaL_buffinit(lua, &portable);
    while (*format) {
        size_t flags = *format == '%' ? strspn(format + 1, "-_0") : 0;
        size_t length = *format == '%' && format[1 + flags] ? 2 + flags : 1;
        char letter = format[length - 1];
        if (length > 1 && (letter == 'l' || letter == 'k')) {
            luaL_addlstring(&portable, flags ? format : "%_", flags ? 1 + flags : 2);
            luaL_addchar(&portable, letter == 'l' ? 'I' : 'H');
        } else {
            luaL_addlstring(&portable, format, length);
        }
        format += length;
    }
    luaL_pushresult(&portable);
    return lua_tostring(lua, -1);
}

/* date(format, seconds): the C library's strftime, which knows more than os.date does, such as %-d and %l. */
static int date(lua_State *lua) {
    time_t seconds = (time_t)luaL_checkinteger(lua, 2);
    const char *format = push_portable_format(lua, luaL_checkstring(lua, 1));
    struct tm fields;
    char text[1024];
    size_t size = 0;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    if (localtime_r(&seconds, &fields))
        size = strftime(text, sizeof text, format, &fields);
#pragma GCC diagnostic pop
    lua_pushlstring(lua, text, size);
    return 1;
}

/* wake_timers(ms): asks for timers.run to be called at that time, or never if it is nil. */
static int wake_timers(lua_State *lua) {
    struct scene *scene = scene_of(lua);
    if (lua_isnil(lua, 1))
        timer_stop(&scene->timer);
    else
        timer_at(&scene->timer, luaL_checkinteger(lua, 1) * MILLISECOND);
    return 0;
}

static int ask_for_delivery(lua_State *lua) {
    const struct scene_context *context = scene_of(lua)->context;
    context->ask_for_delivery(context->data);
    return 0;
}

static int report_error(lua_State *lua) {
    const struct scene_listener *listener = &scene_of(lua)->listener;
    listener->on_error(listener->data, luaL_checkstring(lua, 1));
    return 0;
}

static int note_error(lua_State *lua) {
    const struct scene_listener *listener = &scene_of(lua)->listener;
    listener->on_repeated_error(listener->data, luaL_checkstring(lua, 1));
    return 0;
}

static int write_log(lua_State *lua) {
    static const char *const levels[] = {"error", "warning", "info", NULL};
    log_write(scene_of(lua)->context->log, (enum log_level)luaL_checkoption(lua, 1, NULL, levels), "%s",
              luaL_checkstring(lua, 2));
    return 0;
}

const luaL_Reg surroundings_natives[] = {{"get", get},
                                         {"set", set},
                                         {"keep", keep},
                                         {"emit", emit},
                                         {"notify", notify},
                                         {"changed_at", changed_at},
                                         {"emitted_at", emitted_at},
                                         {"now", now},
                                         {"wall", wall},
                                         {"clock_changes", clock_changes},
                                         {"date", date},
                                         {"wake_timers", wake_timers},
                                         {"ask_for_delivery", ask_for_delivery},
                                         {"report_error", report_error},
                                         {"note_error", note_error},
                                         {"log", write_log},
                                         {NULL, NULL}};
