#include "hw/controllers/dialect/table.h"

const struct dialect_command *dialect_find(const struct dialect *dialect, enum role role, int place) {
    for (int i = 0; i < dialect->command_count; i++) {
        if (dialect->commands[i].role != role)
            continue;
        if (place == 0)
            return &dialect->commands[i];
        place--;
    }
    return NULL;
}

const char *dialect_field(enum role role) {
    static const char fields[ROLES][16] = {
        [ROLE_FILLER] = "filler",
        [ROLE_RESET] = "reset",
        [ROLE_CLEAR] = "clear",
        [ROLE_SETUP] = "setup",
        [ROLE_POSITION] = "position",
        [ROLE_LEVEL] = "levels",
        [ROLE_ON] = "on",
        [ROLE_OFF] = "off",
        [ROLE_GLYPH] = "glyph",
        [ROLE_GLYPH_SETUP] = "glyph_setup",
        [ROLE_PAGE] = "pages",
        [ROLE_OTHER_PAGE] = "pages",
        [ROLE_TAB] = "tab",
        [ROLE_CARRIAGE_RETURN] = "carriage_return",
        [ROLE_LINE_FEED] = "line_feed",
        [ROLE_IGNORED] = "ignored",
    };
    return fields[role];
}
