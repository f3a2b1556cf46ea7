#include "hw/controllers/dialect/table_reader.h"

#include <string.h>

#include "core/choice.h"
#include "core/nearest.h"
#include "hw/controllers/dialect/table_checks.h"
#include "hw/controllers/dialect/table_notation.h"

/* In the order of enum packing. */
#define PACKINGS "rows-msb|rows-lsb|columns-msb|columns-lsb|stream-msb|stream-lsb"

struct reader {
    struct panel *panel;
    struct dialect *dialect;
    json_t *fields;
    struct error *error;
};

static bool blame(struct reader *reader, const char *field) {
    return error_blame_option(reader->error, field, 0);
}

static bool check_names(struct reader *reader) {
    static const char others[][16] = {"packing", "codes", "row_addresses", "wraps"};
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(reader->fields, name, value) {
        struct nearest nearest = {.wrong = name};
        for (enum role role = 0; role < ROLES; role++)
            if (role != ROLE_OTHER_PAGE)
                nearest_offer(&nearest, dialect_field(role));
        for (int i = 0; i < LENGTH(others); i++)
            nearest_offer(&nearest, others[i]);
        if (strcmp(nearest.best, name) != 0) {
            error_set(reader->error, "there is no such field%s", nearest_hint(&nearest).text);
            return blame(reader, name);
        }
    }
    return true;
}

/* Returns the number of tokens, which is at least 1, or else -1. */
static int read_tokens(struct reader *reader, const json_t *text, struct token *tokens) {
    int count = 0;
    if (json_is_string(text) && strlen(json_string_value(text)) == json_string_length(text))
        count = notation_read(json_string_value(text), reader->dialect->packing, tokens, reader->error);
    if (count != 0)
        return count;
    error_set(reader->error, "needs a text of bytes in hex, like \"1B 40\"");
    return -1;
}

/* Reads a field that is plain bytes, and returns how many there are, or -1. */
static int read_bytes(struct reader *reader, const char *field, uint8_t *bytes, int most) {
    const json_t *text = json_object_get(reader->fields, field);
    if (!text)
        return 0;
    struct token tokens[DIALECT_COMMAND_MAX];
    int count = read_tokens(reader, text, tokens);
    bool good = count > 0;
    if (count > most)
        good = error_set(reader->error, "more than the limit of %d", most);
    for (int i = 0; good && i < count; i++) {
        if (tokens[i].kind != TOKEN_BYTE)
            good = error_set(reader->error, "'%s' has no meaning here", notation_word(tokens[i].kind));
        bytes[i] = tokens[i].value;
    }
    if (good)
        return count;
    blame(reader, field);
    return -1;
}

static bool role_takes(enum role role, enum token_kind kind) {
    switch (kind) {
    case TOKEN_BYTE: return true;
    case TOKEN_ANY: return role == ROLE_GLYPH || role == ROLE_IGNORED;
    case TOKEN_CELL:
    case TOKEN_COL:
    case TOKEN_ROW: return role == ROLE_POSITION;
    default: return role == ROLE_GLYPH;
    }
}

static bool is_end_of_number(struct token token) {
    return token.kind == TOKEN_BYTE && (token.value < '0' || token.value > '9');
}

static bool check_arguments(enum role role, const struct token *tokens, int count, struct error *error) {
    if (tokens[0].kind != TOKEN_BYTE)
        return error_set(error, "a command must begin with a byte, or it could not be told from text");
    int uses[TOKEN_DOTS + 1] = {0};
    for (int i = 0; i < count; i++) {
        if (!role_takes(role, tokens[i].kind))
            return error_set(error, "'%s' has no meaning here", notation_word(tokens[i].kind));
        if (tokens[i].is_decimal && role != ROLE_POSITION)
            return error_set(error, "only a position can be in decimal");
        if (tokens[i].is_decimal && (i + 1 == count || !is_end_of_number(tokens[i + 1])))
            return error_set(error, "a decimal number needs a byte after it that is no digit");
        if (tokens[i].kind != TOKEN_DOTS || tokens[i].value == 0)
            uses[tokens[i].kind]++;
    }
    bool is_by_cell = uses[TOKEN_CELL] == 1 && uses[TOKEN_COL] == 0 && uses[TOKEN_ROW] == 0;
    bool is_by_column = uses[TOKEN_CELL] == 0 && uses[TOKEN_COL] == 1 && uses[TOKEN_ROW] <= 1;
    if (role == ROLE_POSITION && !is_by_cell && !is_by_column)
        return error_set(error, "needs either cell, or col and row, once each");
    if (role == ROLE_GLYPH && (uses[TOKEN_DOTS] != 1 || uses[TOKEN_CODE] + uses[TOKEN_SLOT] == 0))
        return error_set(error, "needs code or slot, and dots once");
    return true;
}

static bool add_tokens(struct reader *reader, enum role role, const struct token *tokens, int count) {
    struct dialect *dialect = reader->dialect;
    if (dialect->command_count == DIALECT_COMMANDS_MAX || dialect->token_count + count > DIALECT_TOKENS_MAX)
        return error_set(reader->error, "the dialect is past the limit of %d commands, or of %d bytes in all",
                         DIALECT_COMMANDS_MAX, DIALECT_TOKENS_MAX);
    dialect->commands[dialect->command_count++] =
        (struct dialect_command){(uint8_t)role, (uint8_t)dialect->token_count, (uint8_t)count};
    memcpy(dialect->tokens + dialect->token_count, tokens, count * sizeof *tokens);
    dialect->token_count += count;
    return true;
}

static bool add_command(struct reader *reader, enum role role, const json_t *text) {
    struct token tokens[DIALECT_COMMAND_MAX];
    int count = read_tokens(reader, text, tokens);
    return count > 0 && check_arguments(role, tokens, count, reader->error) && add_tokens(reader, role, tokens, count);
}

static bool add_list(struct reader *reader, enum role role, const json_t *list) {
    if (role == ROLE_LEVEL && json_array_size(list) > DIALECT_LEVELS_MAX)
        return error_set(reader->error, "more than the limit of %d", DIALECT_LEVELS_MAX);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!add_command(reader, role, json_array_get(list, i)))
            return false;
    return true;
}

static bool add_pages(struct reader *reader, json_t *pages) {
    if (!json_is_object(pages))
        return error_set(reader->error, "needs a command for each ROM map, like { cp437 = \"1B 74 00\" }");
    const char *rom = NULL;
    json_t *text = NULL;
    json_object_foreach(pages, rom, text) {
        bool is_in_use = strcmp(rom, reader->panel->rom_name) == 0;
        if (!add_command(reader, is_in_use ? ROLE_PAGE : ROLE_OTHER_PAGE, text))
            return error_prefix(reader->error, "%s: ", rom);
    }
    return true;
}

static bool read_role(struct reader *reader, enum role role) {
    json_t *value = json_object_get(reader->fields, dialect_field(role));
    if (!value && role == ROLE_POSITION)
        return error_set(reader->error, "a dialect needs this command, like \"1B 48 cell\"");
    if (!value || role == ROLE_OTHER_PAGE)
        return true;
    if (role == ROLE_PAGE)
        return add_pages(reader, value);
    bool takes_list = role == ROLE_SETUP || role == ROLE_LEVEL || role == ROLE_IGNORED;
    bool is_empty_table = json_is_object(value) && json_object_size(value) == 0;
    if (takes_list && (json_is_array(value) || is_empty_table))
        return add_list(reader, role, value);
    return add_command(reader, role, value);
}

/* The emulator has to know the description's start-up commands too. */
static bool add_startup(struct reader *reader) {
    const struct panel *panel = reader->panel;
    for (int i = 0; i < panel->startup_count; i++) {
        int size = panel->startup[i].size;
        if (size > DIALECT_COMMAND_MAX)
            return error_set(reader->error, "a command of startup is longer than the limit of %d bytes",
                             DIALECT_COMMAND_MAX);
        struct token tokens[DIALECT_COMMAND_MAX];
        for (int j = 0; j < size; j++)
            tokens[j] = (struct token){.kind = TOKEN_BYTE, .value = panel->startup[i].bytes[j]};
        if (!add_tokens(reader, ROLE_IGNORED, tokens, size))
            return false;
    }
    return true;
}

static bool read_commands(struct reader *reader) {
    for (enum role role = 0; role < ROLES; role++)
        if (!read_role(reader, role))
            return blame(reader, dialect_field(role));
    if (dialect_find(reader->dialect, ROLE_OFF, 0) && !dialect_find(reader->dialect, ROLE_ON, 0)) {
        error_set(reader->error, "needs the command on too");
        return blame(reader, "off");
    }
    int levels = 0;
    while (dialect_find(reader->dialect, ROLE_LEVEL, levels))
        levels++;
    reader->panel->highest_level = CLAMP(levels - 1, 0, reader->panel->highest_level);
    return add_startup(reader);
}

static bool read_glyph_fields(struct reader *reader) {
    struct panel *panel = reader->panel;
    if (!json_object_get(reader->fields, "glyph")) {
        panel->slots = 0;
        return true;
    }
    const char *packing = json_string_value(json_object_get(reader->fields, "packing"));
    int count = read_bytes(reader, "codes", panel->slot_codes, SLOTS_MAX);
    if (count < 0)
        return false;
    if (!packing || count == 0) {
        error_set(reader->error, "needs codes and packing too, as texts");
        return blame(reader, "glyph");
    }
    int place = 0;
    if (!choice_read(packing, PACKINGS, &place, reader->error))
        return blame(reader, "packing");
    reader->dialect->packing = (enum packing)place;
    panel->slots = MIN(panel->slots, count);
    return true;
}

static bool read_rows(struct reader *reader) {
    const struct panel *panel = reader->panel;
    if (panel->rows > DIALECT_ROWS_MAX)
        return error_set(reader->error, "a dialect drives at most %d rows, not %d", DIALECT_ROWS_MAX, panel->rows);
    for (int row = 0; row < panel->rows; row++)
        reader->dialect->row_addresses[row] = (uint8_t)(row * panel->cols);
    int count = read_bytes(reader, "row_addresses", reader->dialect->row_addresses, DIALECT_ROWS_MAX);
    if (count < 0)
        return false;
    if (count > 0 && count < panel->rows) {
        error_set(reader->error, "needs one for each of the %d rows", panel->rows);
        return blame(reader, "row_addresses");
    }
    const json_t *wraps = json_object_get(reader->fields, "wraps");
    if (wraps && !json_is_boolean(wraps)) {
        error_set(reader->error, "needs true or false");
        return blame(reader, "wraps");
    }
    reader->dialect->wraps = json_is_true(wraps);
    return true;
}

bool dialect_read(struct panel *panel, json_t *fields, struct error *error) {
    struct reader reader = {panel, (struct dialect *)(void *)panel->table, fields, error};
    return check_names(&reader) && read_rows(&reader) && read_glyph_fields(&reader) && read_commands(&reader) &&
           dialect_check_commands(panel, error) && dialect_reserve_codes(panel, error);
}
