/* A dialect: the commands of a serial module, as its description spells them. docs/dialects.md has the fields.
 *
 * The encoder and the emulator both read this table, so they cannot find a mistake in it. The built-in tables are
 * proved against typed bytes and against the output of other programs. */
#pragma once

#include "hw/panel.h"

enum {
    DIALECT_COMMANDS_MAX = 64,
    DIALECT_COMMAND_MAX = 24, /* tokens in one command */
    DIALECT_TOKENS_MAX = 256, /* and in all of them */
    DIALECT_LEVELS_MAX = 16,
    DIALECT_ROWS_MAX = 8,
    DIALECT_DIGITS_MAX = 3,
};

/* What a command does. */
enum role {
    ROLE_FILLER,
    ROLE_RESET,
    ROLE_CLEAR,
    ROLE_SETUP,
    ROLE_POSITION,
    ROLE_LEVEL,
    ROLE_ON,
    ROLE_OFF,
    ROLE_GLYPH,
    ROLE_GLYPH_SETUP,
    ROLE_PAGE, /* selects the code page that the panel's ROM map describes */
    ROLE_OTHER_PAGE,
    ROLE_TAB,
    ROLE_CARRIAGE_RETURN,
    ROLE_LINE_FEED,
    ROLE_IGNORED,
    ROLES,
};

/* What one byte of a command is. */
enum token_kind { TOKEN_BYTE, TOKEN_ANY, TOKEN_CELL, TOKEN_COL, TOKEN_ROW, TOKEN_CODE, TOKEN_SLOT, TOKEN_DOTS };

struct token {
    uint8_t kind;
    uint8_t value;   /* the byte itself; which byte of the dots this is; or what is added to any other number */
    bool is_decimal; /* the number is sent as text, in as many digits as it needs */
};

struct dialect_command {
    uint8_t role;
    uint8_t first, size; /* in the dialect's tokens */
};

enum packing {
    PACKING_ROWS_MSB,
    PACKING_ROWS_LSB,
    PACKING_COLUMNS_MSB,
    PACKING_COLUMNS_LSB,
    PACKING_STREAM_MSB,
    PACKING_STREAM_LSB,
};

struct dialect {
    int command_count, token_count;
    struct dialect_command commands[DIALECT_COMMANDS_MAX]; /* those of one role are in the description's order */
    struct token tokens[DIALECT_TOKENS_MAX];
    enum packing packing;
    uint8_t row_addresses[DIALECT_ROWS_MAX];
    bool wraps; /* text runs on from the end of a row into the next */
};

_Static_assert(sizeof(struct dialect) <= CONTROLLER_TABLE_MAX, "a panel has no room for this table");

static inline const struct dialect *dialect_of(const struct panel *panel) {
    return (const struct dialect *)(const void *)panel->table;
}

/* The command that is at this place among those of its role, from 0; or NULL. */
const struct dialect_command *dialect_find(const struct dialect *dialect, enum role role, int place);

/* The field of the description that gives the commands of a role. */
const char *dialect_field(enum role role);
