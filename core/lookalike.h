/* Characters that can take another's place. */
#pragma once

#include <stdint.h>
#include <uchar.h>

/* The characters of the same shape, the Latin one first, as a string that includes this one. Empty if it has none. */
const char32_t *lookalikes(uint32_t character);

/* One step towards ASCII: the character without its accent, or its one-cell transliteration. 0 if there is none. */
uint32_t simpler_character(uint32_t character);

uint32_t capital_of(uint32_t character);
uint32_t katakana_of(uint32_t character); /* Any character but a hiragana stays as it is. */
uint32_t without_accents(uint32_t character);
