#include "support/harness.h"

#include "bindings/description.h"
#include "core/art.h"
#include "hw/wire.h"

static const json_t *models(void) {
    static json_t *list;
    struct error error;
    if (!list)
        list = description_models(&error);
    if (!json_array_size(list))
        FAIL("there are no built-in panels");
    return list;
}

int model_count(void) {
    return (int)json_array_size(models());
}

const char *model_name(int index) {
    return json_string_value(json_array_get(models(), index));
}

bool is_on_link(const struct panel *panel, const char *name) {
    return strcmp(panel->link->name, name) == 0;
}

bool is_on_spi(const struct panel *panel) {
    return is_on_link(panel, "spi");
}

bool has_controller(const struct panel *panel, const char *name) {
    return strcmp(panel->controller->name, name) == 0;
}

bool is_like_hd44780(const struct panel *panel) {
    return has_controller(panel, "HD44780") || has_controller(panel, "PT6314") || has_controller(panel, "CU-U") ||
           has_controller(panel, "WS0010");
}

uint8_t reversed(uint8_t byte) {
    unsigned result = 0;
    for (int bit = 0; bit < 8; bit++)
        result |= (byte >> bit & 1U) << (7 - bit);
    return (uint8_t)result;
}

int link_option(const struct panel *panel, const char *name) {
    for (int i = 0; panel->link->options[i].name; i++)
        if (strcmp(panel->link->options[i].name, name) == 0)
            return panel->link_options[i];
    return 0;
}

const struct font *builtin_font(void) {
    static struct font font;
    struct error error;
    if (!font.faces[GLASS_DOTS].count && !font_read_builtin(&font, &error))
        FAIL("%s", error.text);
    return &font;
}

struct panel *load_panel(const char *spec) {
    struct panel *panel = keep(malloc(sizeof *panel));
    struct error error;
    if (!description_load(spec, panel, &error))
        FAIL("%s", error.text);
    return panel;
}

struct harness *harness_create(const char *spec) {
    struct harness *harness = keep(calloc(1, sizeof *harness));
    harness->panel = *load_panel(spec);
    harness->slots.count = harness->panel.slots;
    harness->frame = (struct frame){.cols = harness->panel.cols, .rows = harness->panel.rows, .brightness = 100};
    encoder_init(&harness->encoder, &harness->panel);
    emulator_init(&harness->emulator, &harness->panel);
    harness_write(harness, "");
    return harness;
}

void harness_write(struct harness *harness, const char *text) {
    struct frame *frame = &harness->frame;
    for (int i = 0; i < CELLS_MAX; i++)
        frame->cells[i] = (struct cell){.glyph.character = ' '};
    for (int row = 0; row < frame->rows && *text; row++) {
        struct text_reader reader = {text, strchrnul(text, '\n')};
        uint32_t character = 0;
        for (int col = 0; col < frame->cols && (character = text_next_cell(&reader)); col++)
            frame->cells[row * frame->cols + col].glyph.character = character;
        text = reader.end + (*reader.end == '\n');
    }
}

uint32_t random_from(uint64_t *seed, uint32_t bound) {
    uint64_t bits = *seed += UINT64_C(0x9E3779B97F4A7C15); /* SplitMix64: seeds that are close share nothing */
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)(bits >> 32) % bound;
}

void harness_change_frame(struct harness *harness) {
    uint64_t *seed = &harness->seed;
    uint32_t share = 1 + random_from(seed, 10), glyphs = random_from(seed, 11), pool = 2 + random_from(seed, 40),
             base = random_from(seed, 3) * 8;
    for (int i = 0; i < harness->panel.cols * harness->panel.rows; i++) {
        if (random_from(seed, 10) >= share)
            continue;
        uint32_t number = base + random_from(seed, pool);
        struct cell *cell = &harness->frame.cells[i];
        if (random_from(seed, 10) < glyphs)
            cell->glyph =
                glyph_of_shape(harness->panel.kind, 0x2000 + number * 3, '0' + number % 10, (int)(number % 3) * 30);
        else
            cell->glyph = (struct glyph){.character = 'A' + random_from(seed, 26)};
        cell->annunciators = (uint8_t)(random_from(seed, 4) ? 0 : random_from(seed, 16));
    }
    harness->frame.brightness = random_from(seed, 20) ? harness->frame.brightness : (int)random_from(seed, 5) * 25;
}

const char *harness_compare(const struct harness *harness, const struct emulator *emulator) {
    struct glass glass;
    emulator_glass(emulator, builtin_font(), NULL, &glass);
    bool lit = harness->frame.brightness;
    if (harness->panel.controller->set_light && lit != (glass.brightness > 0))
        return lit ? "the glass is dark" : "the glass is lit";
    int outputs = lit ? (1 << harness->panel.outputs) - 1 : 0;
    for (int i = 0; i < glass.cols * glass.rows; i++) {
        const struct cell *wanted = &harness->frame.cells[i];
        const struct glass_cell *shown = &glass.cells[i];
        struct fitted fitted = harness->image.cells[panel_address(&harness->panel, i % glass.cols, i / glass.cols)];
        bool right = !lit                     ? !shown->shape
                     : fitted.slot == NO_SLOT ? shown->character == wanted->glyph.character
                                              : shown->shape == (wanted->glyph.dots | wanted->glyph.segments);
        if (!right || shown->annunciators != (wanted->annunciators & outputs))
            return format("cell %d is wrong in\n%s", i, glass_text(emulator));
    }
    return NULL;
}

void harness_encode(struct harness *harness, enum commit how) {
    image_from_frame(&harness->image, &harness->frame, &harness->panel, builtin_font(), &harness->slots);
    encoder_commit(&harness->encoder, &harness->image, how, &harness->batch);
}

static void play(struct emulator *emulator, const struct batch *batch) {
    int64_t free_at = MAX(MAX(emulator->last_edge, emulator->busy_until), 0) + MILLISECOND;
    wire_play(emulator->panel, batch, free_at, &emulator->probe);
}

void harness_send(struct harness *harness, enum commit how) {
    harness_encode(harness, how);
    harness->time = MAX(harness->time, harness->emulator.last_edge + MILLISECOND);
    harness->time = wire_play(&harness->panel, &harness->batch, harness->time, &harness->emulator.probe);
}

char *harness_commit(struct harness *harness, enum commit how) {
    harness_send(harness, how);
    char *hex = keep(calloc(4, harness->batch.size + 1)), *end = hex;
    for (int i = 0; i < harness->batch.count; i++) {
        const struct command *command = &harness->batch.commands[i];
        for (int j = 0; j < command->size; j++)
            end += sprintf(end, "%s%02X",
                           j || (i && is_on_link(&harness->panel, "serial")) ? " "
                           : i                                               ? ", "
                                                                             : "",
                           harness->batch.bytes[command->offset + j]);
    }
    return hex;
}

void feed(struct emulator *emulator, const char *hex) {
    struct batch batch = {.forbidden = (const bool[256]){0}};
    while (*hex) {
        uint8_t bytes[256];
        int size = 0;
        for (char *end = NULL; *hex && *hex != ','; hex = end)
            bytes[size++] = (uint8_t)strtol(hex, &end, 16);
        hex += *hex == ',';
        batch_add(&batch, bytes, size);
        batch_pause(&batch, 200 * MILLISECOND);
    }
    play(emulator, &batch);
}

struct glass *glass_of(const struct emulator *emulator) {
    struct glass *glass = keep(malloc(sizeof *glass));
    emulator_glass(emulator, builtin_font(), NULL, glass);
    return glass;
}

char *glass_text(const struct emulator *emulator) {
    const struct glass *glass = glass_of(emulator);
    char *text = NULL, row[GLASS_ROW_SIZE];
    for (int i = 0; i < glass->rows; i++) {
        glass_row(glass, i, row);
        text = i ? format("%s\n%s", text, row) : format("%s", row);
    }
    return text;
}

uint64_t shape_of(enum glass_kind kind, const char *art) {
    uint64_t shape = 0;
    struct error error;
    for (int row = 0; row < art_rows(kind); row++)
        if (!art_read_row(kind, row, art + row * (ART_COLS + 1), ART_COLS, &shape, &error))
            FAIL("%s", error.text);
    return shape;
}
