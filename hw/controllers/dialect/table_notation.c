#include "hw/controllers/dialect/table_notation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS " \t\r\n,"
#define HEX_DIGITS "0123456789abcdefABCDEF"
#define DECIMAL_OPENING "decimal("

const char *notation_word(enum token_kind kind) {
    static const char words[][5] = {
        [TOKEN_ANY] = "any",   [TOKEN_CELL] = "cell", [TOKEN_COL] = "col",  [TOKEN_ROW] = "row",
        [TOKEN_CODE] = "code", [TOKEN_SLOT] = "slot", [TOKEN_DOTS] = "dots"};
    return words[kind];
}

/* Datasheets write a byte as 1B, 0x1B, $1B or 1Bh. */
static bool read_byte(const char *word, uint8_t *byte) {
    if (word[0] == '0' && (word[1] == 'x' || word[1] == 'X'))
        word += 2;
    else if (word[0] == '$')
        word++;
    size_t digits = strspn(word, HEX_DIGITS);
    const char *rest = word + digits;
    if (*rest == 'h' || *rest == 'H')
        rest++;
    if (digits < 1 || digits > 2 || *rest)
        return false;
    *byte = (uint8_t)strtol(word, NULL, 16);
    return true;
}

/* Reads `row`, `row+1` or `decimal(row+1)`, and changes the word in doing so. */
static bool read_argument(char *word, struct token *token) {
    size_t length = strlen(word);
    token->is_decimal = !strncmp(word, DECIMAL_OPENING, strlen(DECIMAL_OPENING)) && word[length - 1] == ')';
    if (token->is_decimal) {
        word[length - 1] = '\0';
        word += strlen(DECIMAL_OPENING);
    }
    char *addend = word;
    const char *name = strsep(&addend, "+");
    if (addend && !read_byte(addend, &token->value))
        return false;
    for (enum token_kind kind = TOKEN_ANY; kind <= TOKEN_DOTS; kind++) {
        if (strcmp(name, notation_word(kind)) != 0)
            continue;
        token->kind = (uint8_t)kind;
        bool is_number = kind != TOKEN_ANY && kind != TOKEN_DOTS;
        return is_number || (!addend && !token->is_decimal);
    }
    return false;
}

static bool read_token(const char *text, size_t length, struct token *token, struct error *error) {
    char word[24];
    *token = (struct token){.kind = TOKEN_BYTE};
    if (length < sizeof word) {
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        if (read_byte(word, &token->value) || read_argument(word, token))
            return true;
    }
    return error_set(error, "'%.*s' is not a byte in hex, like 1B, or an argument, like cell, row+1 or decimal(col+1)",
                     (int)MIN(length, 40), text);
}

int notation_read(const char *text, enum packing packing, struct token tokens[DIALECT_COMMAND_MAX],
                  struct error *error) {
    bool is_by_rows = packing == PACKING_ROWS_MSB || packing == PACKING_ROWS_LSB;
    int dots_size = is_by_rows ? DOT_ROWS : DOT_COLS; /* The stream of 35 dots takes five bytes too. */
    int count = 0;
    for (text += strspn(text, SEPARATORS); *text; text += strspn(text, SEPARATORS)) {
        size_t length = strcspn(text, SEPARATORS);
        struct token token;
        if (!read_token(text, length, &token, error))
            return -1;
        text += length;
        int size = token.kind == TOKEN_DOTS ? dots_size : 1;
        if (count + size > DIALECT_COMMAND_MAX) {
            error_set(error, "longer than the limit of %d bytes", DIALECT_COMMAND_MAX);
            return -1;
        }
        for (int i = 0; i < size; i++) {
            if (token.kind == TOKEN_DOTS)
                token.value = (uint8_t)i;
            tokens[count++] = token;
        }
    }
    return count;
}
