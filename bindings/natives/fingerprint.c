#include "bindings/natives/fingerprint.h"

#include <string.h>

#include "bindings/budget.h"
#include "core/util.h"

enum { OBJECTS_MAX = 2048, DEPTH_MAX = 100 };

/* Most walks meet few tables and functions, and so clear only this much of `seen`. */
enum { OBJECTS_USUAL = 128 };

enum { OPAQUE_INDEX = 1, FILES_INDEX = 2, ROOTS_INDEX = 3, VALUES_MAX_INDEX = 4 };

enum author { AUTHOR_RUNTIME, AUTHOR_STOCK, AUTHOR_USER };

struct walk {
    lua_State *lua;
    uint64_t hash;
    size_t values, values_max;
    const char *last_source; /* Functions of one file tend to come together. */
    enum author last_author;
    size_t objects, objects_max;
    const void *seen[2 * OBJECTS_MAX]; /* open addressing, in the first 2 * objects_max places */
    uint16_t numbers[2 * OBJECTS_MAX]; /* of those, in the order in which they were met */
};

static void mix(struct walk *walk, uint64_t word) {
    walk->hash = (walk->hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    walk->hash ^= walk->hash >> 29;
}

/* A new string can get the address of one that has been collected, so it is its bytes that count. */
static void mix_string(struct walk *walk) {
    size_t size = 0;
    const char *bytes = lua_tolstring(walk->lua, -1, &size);
    mix(walk, size);
    walk->values += size / 64;
    for (size_t at = 0; at < size && walk->values <= walk->values_max; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, MIN(size - at, sizeof word));
        mix(walk, word);
    }
}

static void mix_number(struct walk *walk) {
    uint64_t bits = 0;
    double number = lua_tonumber(walk->lua, -1);
    memcpy(&bits, &number, sizeof bits);
    mix(walk, lua_isinteger(walk->lua, -1) ? (uint64_t)lua_tointeger(walk->lua, -1) : bits);
}

/* Returns whether it is new. An object counts by its contents and not by its address, since a widget may well make the
 * same table anew in each frame. */
static bool remember(struct walk *walk, const void *object) {
    size_t mask = 2 * walk->objects_max - 1, place = ((uintptr_t)object >> 4) * 2654435761U >> 8 & mask;
    for (; walk->seen[place]; place = (place + 1) & mask) {
        if (walk->seen[place] == object) {
            mix(walk, walk->numbers[place]);
            return false;
        }
    }
    walk->seen[place] = object;
    walk->numbers[place] = (uint16_t)walk->objects++;
    return true;
}

/* For what the walk cannot look into. */
static bool mix_address(struct walk *walk) {
    mix(walk, (uintptr_t)lua_topointer(walk->lua, -1));
    return true;
}

/* Takes the value off the stack. */
static bool is_listed_as_opaque(lua_State *lua) {
    bool is_listed = lua_rawget(lua, OPAQUE_INDEX) != LUA_TNIL;
    lua_pop(lua, 1);
    return is_listed;
}

static bool visit(struct walk *walk, int depth);

static bool visit_table(struct walk *walk, int depth) {
    lua_State *lua = walk->lua;
    lua_pushvalue(lua, -1);
    if (is_listed_as_opaque(lua))
        return mix_address(walk);
    if (lua_getmetatable(lua, -1)) {
        lua_pushvalue(lua, -1);
        if (is_listed_as_opaque(lua)) {
            lua_pop(lua, 1);
            return mix_address(walk);
        }
        if (!visit(walk, depth))
            return false;
    }
    for (lua_pushnil(lua); lua_next(lua, -2);) {
        if (!visit(walk, depth))
            return false;
        lua_pushvalue(lua, -1);
        if (!visit(walk, depth))
            return false;
    }
    mix(walk, LUA_NUMTYPES); /* the end */
    return true;
}

static enum author find_author(lua_State *lua, const lua_Debug *function) {
    if (budget_is_runtime(function))
        return AUTHOR_RUNTIME;
    int top = lua_gettop(lua);
    bool is_stock = lua_getfield(lua, FILES_INDEX, function->source) == LUA_TTABLE &&
                    lua_getfield(lua, -1, "user_text") == LUA_TNIL;
    lua_settop(lua, top);
    return is_stock ? AUTHOR_STOCK : AUTHOR_USER;
}

/* The tables of a stock file are its modules and caches, which hold most of the data that any widget can reach. No
 * stock widget passes a value of one frame to another through them. */
static bool visit_function(struct walk *walk, int depth) {
    lua_State *lua = walk->lua;
    lua_Debug function;
    if (lua_iscfunction(lua, -1))
        return mix_address(walk);
    lua_pushvalue(lua, -1);
    lua_getinfo(lua, ">S", &function);
    if (function.source != walk->last_source)
        walk->last_author = find_author(lua, &function);
    walk->last_source = function.source;
    enum author author = walk->last_author;
    if (author == AUTHOR_RUNTIME)
        return mix_address(walk);
    mix(walk, (uintptr_t)function.source + (uintptr_t)function.linedefined);
    for (int i = 1; lua_getupvalue(lua, -1, i); i++) {
        if (author == AUTHOR_STOCK && lua_istable(lua, -1))
            lua_pop(lua, 1);
        else if (!visit(walk, depth))
            return false;
    }
    return true;
}

/* Takes the value off the stack. Returns false, and may leave the stack in disorder, if it cannot see all of it. */
static bool visit(struct walk *walk, int depth) {
    lua_State *lua = walk->lua;
    int type = lua_type(lua, -1);
    if (++walk->values > walk->values_max || type == LUA_TTHREAD)
        return false;
    mix(walk, (uint64_t)type);
    if (type == LUA_TSTRING) {
        mix_string(walk);
    } else if (type == LUA_TNUMBER) {
        mix_number(walk);
    } else if (type == LUA_TBOOLEAN) {
        mix(walk, (uint64_t)lua_toboolean(lua, -1));
    } else if (type != LUA_TTABLE && type != LUA_TFUNCTION) {
        mix_address(walk);
    } else {
        const void *object = lua_topointer(lua, -1);
        if (depth == DEPTH_MAX || walk->objects == walk->objects_max || !lua_checkstack(lua, 4))
            return false;
        if (type == LUA_TTABLE && remember(walk, object) && !visit_table(walk, depth + 1))
            return false;
        if (type == LUA_TFUNCTION && remember(walk, object) && !visit_function(walk, depth + 1))
            return false;
    }
    lua_pop(lua, 1);
    return true;
}

static bool walk_roots(struct walk *walk, lua_State *lua, size_t objects_max) {
    walk->lua = lua;
    walk->hash = 0;
    walk->values = 0;
    walk->last_source = NULL;
    walk->last_author = AUTHOR_USER;
    walk->objects = 0;
    walk->objects_max = objects_max;
    memset(walk->seen, 0, 2 * objects_max * sizeof *walk->seen);
    lua_settop(lua, ROOTS_INDEX);
    lua_pushvalue(lua, ROOTS_INDEX);
    return visit(walk, 0);
}

/* fingerprint(opaque, known_files, roots, most_values): an integer, or nil if the roots reach too much, or a coroutine.
 * The walk goes through tables, metatables and upvalues. It does not enter the runtime's own functions, nor a table
 * that is a key of `opaque` or whose metatable is one. */
static int fingerprint(lua_State *lua) {
    struct walk walk;
    luaL_checktype(lua, OPAQUE_INDEX, LUA_TTABLE);
    walk.values_max = (size_t)luaL_checkinteger(lua, VALUES_MAX_INDEX);
    bool is_whole = walk_roots(&walk, lua, OBJECTS_USUAL);
    if (!is_whole && walk.objects == OBJECTS_USUAL)
        is_whole = walk_roots(&walk, lua, OBJECTS_MAX);
    lua_settop(lua, 0);
    if (is_whole)
        lua_pushinteger(lua, (lua_Integer)(walk.hash >> 1));
    return is_whole;
}

const luaL_Reg fingerprint_natives[] = {{"fingerprint", fingerprint}, {NULL, NULL}};
