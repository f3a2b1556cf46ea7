/* Fonts: the shapes of characters, for both kinds of glass. docs/text.md gives the file format. */
#pragma once

#include "core/error.h"
#include "core/shape.h"

enum { FONT_CHARACTERS_MAX = 8192 };

struct font_entry {
    uint64_t shape;
    uint32_t character;
};

/* A zeroed font is empty. */
struct font {
    struct font_face {
        struct font_entry *entries; /* sorted by character */
        int count, capacity;
    } faces[GLASS_KINDS];
};

void font_finish(struct font *font);

/* Adds the characters of a font file in UTF-8, in place of any that the font has. Errors start "name:line:". */
bool font_read(struct font *font, const char *name, const char *text, size_t size, struct error *error);
bool font_read_builtin(struct font *font, struct error *error);

bool font_shape(const struct font *font, enum glass_kind kind, uint32_t character, uint64_t *shape);

/* The lowest character with this shape, or 0. */
uint32_t font_character(const struct font *font, enum glass_kind kind, uint64_t shape);
