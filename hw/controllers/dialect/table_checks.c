#include "hw/controllers/dialect/table_checks.h"

#include <stdlib.h>
#include <string.h>

#include "hw/controllers/dialect/table_notation.h"

static bool is_digit(const struct token *token) {
    return token->kind == TOKEN_BYTE && token->value >= '0' && token->value <= '9';
}

/* Whether some bytes could be one of these commands, and also be the other or its start. */
static bool can_be_confused(const struct dialect *dialect, const struct dialect_command *first,
                            const struct dialect_command *second) {
    const struct token *a = dialect->tokens + first->first;
    const struct token *b = dialect->tokens + second->first;
    const struct token *a_end = a + first->size;
    const struct token *b_end = b + second->size;
    /* Only a position has decimal numbers, and that is always the first. */
    for (; a < a_end && b < b_end; a++, b++) {
        if (a->is_decimal) {
            if (b->kind == TOKEN_BYTE && !is_digit(b))
                return false;
            while (b + 1 < b_end && is_digit(b + 1))
                b++;
            if (b->kind != TOKEN_BYTE || (b + 1 < b_end && b[1].kind != TOKEN_BYTE))
                return true;
        } else if (a->kind == TOKEN_BYTE && b->kind == TOKEN_BYTE && a->value != b->value) {
            return false;
        }
    }
    return true;
}

static bool only_sets_a_mode(enum role role) {
    return role == ROLE_FILLER || role == ROLE_SETUP || role == ROLE_IGNORED;
}

static bool is_page(enum role role) {
    return role == ROLE_PAGE || role == ROLE_OTHER_PAGE;
}

/* The same bytes may stand in two fields where those agree on what the bytes do. */
static bool is_harmless_repeat(const struct dialect *dialect, const struct dialect_command *a,
                               const struct dialect_command *b) {
    size_t size = a->size * sizeof(struct token);
    if (a->size != b->size || memcmp(dialect->tokens + a->first, dialect->tokens + b->first, size) != 0)
        return false;
    if (a->role == ROLE_FILLER && b->role == ROLE_CARRIAGE_RETURN)
        return true;
    return (only_sets_a_mode(a->role) && only_sets_a_mode(b->role)) || (is_page(a->role) && is_page(b->role));
}

static bool check_pair(const struct dialect *dialect, const struct dialect_command *earlier,
                       const struct dialect_command *later, struct error *error) {
    bool is_confusing = later->role == ROLE_POSITION ? can_be_confused(dialect, later, earlier)
                                                     : can_be_confused(dialect, earlier, later);
    if (!is_confusing || is_harmless_repeat(dialect, earlier, later))
        return true;
    error_set(error, "it cannot be told from a command of %s, which begins with the same bytes",
              dialect_field(earlier->role));
    if (later->role == ROLE_IGNORED)
        error_prefix(error, "(or startup) ");
    return error_blame_option(error, dialect_field(later->role), 0);
}

static bool check_rows_apart(const struct panel *panel, struct error *error) {
    const uint8_t *addresses = dialect_of(panel)->row_addresses;
    for (int row = 0; row < panel->rows; row++) {
        for (int other = 0; other < row; other++) {
            if (abs(addresses[row] - addresses[other]) < panel->cols) {
                error_set(error, "rows of %d columns would overlap", panel->cols);
                return error_blame_option(error, "row_addresses", 0);
            }
        }
    }
    return true;
}

static int highest_number(const struct panel *panel, enum token_kind kind) {
    int highest = 0;
    switch (kind) {
    case TOKEN_CELL:
        for (int row = 0; row < panel->rows; row++)
            highest = MAX(highest, dialect_of(panel)->row_addresses[row] + panel->cols - 1);
        return highest;
    case TOKEN_CODE:
        for (int slot = 0; slot < panel->slots; slot++)
            highest = MAX(highest, panel->slot_codes[slot]);
        return highest;
    case TOKEN_COL: return panel->cols - 1;
    case TOKEN_ROW: return panel->rows - 1;
    case TOKEN_SLOT: return panel->slots - 1;
    default: return 0;
    }
}

static bool check_numbers(const struct panel *panel, const struct dialect_command *command, struct error *error) {
    const struct token *tokens = dialect_of(panel)->tokens + command->first;
    bool reaches_every_row = command->role != ROLE_POSITION || panel->rows == 1;
    for (const struct token *token = tokens; token < tokens + command->size; token++) {
        if (highest_number(panel, token->kind) + token->value > UINT8_MAX)
            return error_set(error, "%s+%X would be more than FF", notation_word(token->kind), token->value);
        if (token->kind == TOKEN_CELL || token->kind == TOKEN_ROW)
            reaches_every_row = true;
    }
    return reaches_every_row || error_set(error, "needs row, since the panel has %d", panel->rows);
}

bool dialect_check_commands(const struct panel *panel, struct error *error) {
    const struct dialect *dialect = dialect_of(panel);
    for (int i = 0; i < dialect->command_count; i++) {
        const struct dialect_command *command = &dialect->commands[i];
        if (!check_numbers(panel, command, error))
            return error_blame_option(error, dialect_field(command->role), 0);
        for (int j = 0; j < i; j++)
            if (!check_pair(dialect, &dialect->commands[j], command, error))
                return false;
    }
    return check_rows_apart(panel, error);
}

static bool reserve(struct panel *panel, uint8_t code, const char *field, struct error *error) {
    uint32_t character = panel->rom.characters[code];
    panel->rom.characters[code] = 0;
    bool is_needed = character == ' ' || character == PLACEHOLDER;
    if (!is_needed || rom_code(&panel->rom, character) >= 0)
        return true;
    error_set(error, "%02X is the character '%c', which every panel needs", code, (char)character);
    return error_blame_option(error, field, 0);
}

bool dialect_reserve_codes(struct panel *panel, struct error *error) {
    const struct dialect *dialect = dialect_of(panel);
    bool is_taken[256] = {false};
    for (int code = 0; code < ' '; code++)
        if (!reserve(panel, (uint8_t)code, NULL, error))
            return error_prefix(error, "the codes below 20 are not for text, and in the ROM map ");
    for (int i = 0; i < dialect->command_count; i++) {
        uint8_t code = dialect->tokens[dialect->commands[i].first].value;
        is_taken[code] = true;
        if (!reserve(panel, code, dialect_field(dialect->commands[i].role), error))
            return false;
    }
    for (int slot = 0; slot < panel->slots; slot++) {
        uint8_t code = panel->slot_codes[slot];
        if (is_taken[code]) {
            error_set(error, "%02X begins a command, or is there twice", code);
            return error_blame_option(error, "codes", 0);
        }
        is_taken[code] = true;
        if (!reserve(panel, code, "codes", error))
            return false;
    }
    return true;
}
