#include "bindings/natives/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

#include "bindings/value.h"
#include "bindings/vm.h"
#include "core/textfile.h"
#include "sys/files.h"
#include "sys/watcher.h"

static char *read_text(const char *path, size_t *size, struct error *error) {
    char *bytes = file_read(path, FILE_PLAIN_ONLY, size, error);
    if (!bytes)
        return NULL;
    char *text = textfile_decode(bytes, *size, size);
    free(bytes);
    if (!text)
        error_no_memory(error);
    return text;
}

/* read_file(path): the file in UTF-8; or nil, the cause, and whether that is only that there is no such file. */
static int read_file(lua_State *lua) {
    const char *path = luaL_checkstring(lua, 1);
    file_set_add(vm_of(lua)->files, path);
    struct error error = {0};
    size_t size = 0;
    const char *text = vm_hold_text(lua, read_text(path, &size, &error));
    if (text) {
        lua_pushlstring(lua, text, size);
        return 1;
    }
    lua_pushnil(lua);
    lua_pushstring(lua, error.text);
    lua_pushboolean(lua, error.code == ENOENT || error.code == ENOTDIR);
    return 3;
}

/* list_folder(folder): its entries, as the keys of a table. */
static int list_folder(lua_State *lua) {
    DIR *folder = opendir(luaL_checkstring(lua, 1));
    json_t *names = vm_hold_value(lua, json_object());
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        json_object_set_new_nocheck(names, entry->d_name, json_true());
    if (folder)
        closedir(folder);
    value_push(lua, names);
    return 1;
}

static int stock_dir(lua_State *lua) {
    lua_pushstring(lua, vm_of(lua)->stock_dir);
    return 1;
}

const luaL_Reg files_natives[] = {
    {"read_file", read_file}, {"list_folder", list_folder}, {"stock_dir", stock_dir}, {NULL, NULL}};
