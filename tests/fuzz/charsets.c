/* Character sets, DVB strings and spelling: whatever the bytes, the result is UTF-8 that a panel can show. */
#include "bindings/description.h"
#include "core/spelling/demand.h"
#include "core/spelling/spelling.h"
#include "fuzz/fuzz.h"
#include "server/lcdproc/charset.h"
#include "sys/convert.h"

static void check_spellings(struct supply *supply, struct text_reader text) {
    for (int level = 0; level < SPELLING_LEVELS; level++) {
        struct spelling spelling;
        REQUIRE(spell(supply, text, level, level % 2, &spelling) && buffer_reserve(&spelling.text, 0));
        struct text_reader spelt = {spelling.text.bytes, spelling.text.bytes + spelling.text.end};
        struct demand demand = {.moving_at_once = 0};
        demand_add_moving_text(&demand, supply, spelt, 12);
        REQUIRE(demand_total(&demand) <= (spelling.needs_slots ? 12 : 0));
        while (spelt.next < spelt.end) {
            struct text_reader as_cells = spelt;
            uint32_t character = text_next(&spelt);
            REQUIRE(character == '\n' || supply_find(supply, character).origin != ORIGIN_NONE);
            REQUIRE(text_next_cell(&as_cells) && as_cells.next == spelt.next);
        }
        buffer_finish(&spelling.text);
    }
}

/* The first line is a set's name, and the rest is the text. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct panel panels[2];
    static struct font font, no_font;
    struct error error;
    if (!panels[0].cols)
        REQUIRE(description_load("HCS-12SS59T", &panels[0], &error) &&
                description_load("12SS42DA1", &panels[1], &error) && font_read_builtin(&font, &error));
    const char *start = (const char *)data, *end = size ? memchr(start, '\n', size) : NULL;
    if (!end)
        return 0;
    char *name = strndup(start, (size_t)(end - start));
    struct text_reader bytes = {end + 1, start + size};
    size = (size_t)(bytes.end - bytes.next);
    struct buffer text = {0}, dvb = {0};
    if (convert_text(name, bytes.next, size, &text, &error))
        REQUIRE(lcd_is_utf8(text.bytes, text.end));
    if (convert_dvb(*name ? name : NULL, bytes.next, size, size % 2, &dvb, &error))
        REQUIRE(lcd_is_utf8(dvb.bytes, dvb.end) && strlen(dvb.bytes) == dvb.end);
    const struct panel *panel = &panels[size % 2];
    check_spellings(&(struct supply){.charset = {panel->kind, &panel->rom, &font}, .own_font = &no_font}, bytes);
    buffer_finish(&text);
    buffer_finish(&dvb);
    free(name);
    return 0;
}
