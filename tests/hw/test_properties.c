/* Seeded random frames, through fitting and the encoders into the emulators. */
#include "hw/controllers/20s401da1/emulator.h"
#include "hw/controllers/pt6302/emulator.h"
#include "hw/wire.h"
#include "support/harness.h"

static int cell_count(const struct harness *harness) {
    return harness->panel.cols * harness->panel.rows;
}

static bool shows(const struct harness *harness, const struct glass_cell *cell, const struct glyph *glyph) {
    uint64_t shape = harness->panel.kind == GLASS_DOTS ? glyph->dots : glyph->segments;
    return cell->character == glyph->character || (glyph->forms && cell->shape == shape);
}

/* An HD44780 takes a glyph a row at a time. A cell that keeps its slot has the new shape's top on the old one
 * meanwhile. */
static bool is_changing_shape(const struct harness *harness, const struct glass_cell *cell, const struct glyph *old,
                              const struct glyph *new) {
    for (int row = 1; row < DOT_ROWS && is_like_hd44780(&harness->panel) && old->forms && new->forms; row++) {
        uint64_t top = DOT(0, row) - 1;
        if (cell->shape == ((new->dots &top) | (old->dots & ~top)))
            return true;
    }
    return false;
}

static void assert_glass_is_right(const struct harness *harness) {
    const char *wrong = harness_compare(harness, &harness->emulator);
    if (wrong)
        FAIL("%s: %s", harness->panel.model, wrong);
}

/* The other reading of the 20S401DA1's datasheet: cells do follow their glyph. */
static void make_cells_follow(struct s401_state *module) {
    for (int i = 0; i < CELLS_MAX; i++)
        for (int j = 0; j < module->glyph_count; j++)
            if (module->cells[i].is_glyph && module->cells[i].code == module->glyphs[j].code)
                module->cells[i].dots = module->glyphs[j].dots;
}

/* Plays the batch a command at a time, and looks at the glass after each. */
static void play_and_watch(struct harness *harness, const struct frame *old, bool may_blank, bool cells_follow) {
    static struct batch one;
    for (int c = 0; c < harness->batch.count; c++) {
        const struct command *command = &harness->batch.commands[c];
        batch_init(&one, &harness->panel, NULL, false);
        batch_add(&one, harness->batch.bytes + command->offset, command->size);
        batch_pause(&one, command->pause);
        harness->time = wire_play(&harness->panel, &one, harness->time, &harness->emulator.probe);
        if (cells_follow)
            make_cells_follow(s401_state(&harness->emulator));
        struct glass glass;
        emulator_glass(&harness->emulator, &(struct font){0}, NULL, &glass);
        for (int i = 0; i < cell_count(harness); i++)
            if (!shows(harness, &glass.cells[i], &old->cells[i].glyph) &&
                !shows(harness, &glass.cells[i], &harness->frame.cells[i].glyph) &&
                !is_changing_shape(harness, &glass.cells[i], &old->cells[i].glyph, &harness->frame.cells[i].glyph) &&
                !(may_blank && glass.cells[i].character == ' '))
                FAIL("%s: cell %d is wrong after command %d", harness->panel.model, i, c);
    }
    if (harness->emulator.faults)
        FAIL("%s: %s", harness->panel.model, harness->emulator.first_fault);
}

static void watch_random_frames(const char *model, bool cells_follow) {
    struct harness *harness = harness_create(model);
    harness_send(harness, COMMIT_START);
    for (int i = 0; i < (harness->panel.rows > 1 ? 1000 : 5000); i++) {
        struct frame old = harness->frame;
        harness_change_frame(harness);
        harness_encode(harness, random_below(8) ? COMMIT_UPDATE : COMMIT_REFRESH);
        /* To find the nibbles' phase, a refresh on the bus goes through the mode that has only one line. */
        bool passes_one_line = harness->encoder.how == COMMIT_REFRESH && harness->panel.link->drives_bus;
        play_and_watch(harness, &old, !old.brightness || !harness->frame.brightness || passes_one_line, cells_follow);
        assert_glass_is_right(harness);
    }
}

TEST(no_wrong_glyph_shows_even_between_two_commands) {
    for (int model = 0; model < model_count(); model++)
        watch_random_frames(model_name(model), false);
    watch_random_frames("20S401DA1", true);
}

/* The tests below know the insides and the commands of two families. Another family brings its own. */
static bool is_20s401da1(const struct panel *panel) {
    return has_controller(panel, "20S401DA1");
}

static bool is_of_known_family(const struct panel *panel) {
    return is_20s401da1(panel) || has_controller(panel, "ML9289") || has_controller(panel, "PT6302") ||
           has_controller(panel, "PT6394");
}

static void scramble_chip(struct pt6302_state *chip) {
    for (size_t i = 0; i < sizeof chip->cgram; i++) {
        ((uint8_t *)chip->cgram)[i] = (uint8_t)random_below(256);
        chip->dcram[i % 24] = (uint8_t)random_below(256);
        chip->adram[i % 24] = (uint8_t)random_below(256);
    }
    chip->digits = 1 + (int)random_below(16);
    chip->duty = (int)random_below(8);
    chip->lights_off = random_below(2);
    chip->lights_on = random_below(2);
}

static void scramble_module(struct harness *harness, const char *escape) {
    struct s401_state *module = s401_state(&harness->emulator);
    for (int i = 0; i < 80; i++)
        module->cells[i] = (struct s401_cell){.code = (uint8_t)(0x20 + random_below(0xE0)), .table = 1};
    for (int i = 0; i < module->glyph_count; i++)
        module->glyphs[i].dots = random_below(1 << 30);
    feed(&harness->emulator,
         format("1%d 15 19 1B 4C %02X 1B 48 %02X%s", 1 + random_below(3), random_below(256), random_below(80), escape));
}

static const char *const unfinished[] = {"",       " 1B",    " 1B 48",    " 1B 4C",
                                         " 1B 54", " 1B 43", " 1B 43 00", " 1B 43 01 55 55 55 55"};

TEST(a_refresh_or_a_start_mends_whatever_noise_did) {
    for (int model = 0; model < model_count(); model++) {
        struct harness *harness = harness_create(model_name(model));
        if (!is_of_known_family(&harness->panel))
            continue;
        for (int i = 0; i < 400; i++) {
            harness_send(harness, COMMIT_START);
            for (uint32_t frames = random_below(4); frames; frames--) {
                harness_change_frame(harness);
                harness_send(harness, COMMIT_UPDATE);
            }
            int brightness = glass_of(&harness->emulator)->brightness;
            if (is_20s401da1(&harness->panel))
                scramble_module(harness, unfinished[i / 2 % LENGTH(unfinished)]);
            else
                scramble_chip(pt6302_state(&harness->emulator));
            if (has_controller(&harness->panel, "PT6394"))
                pt6302_state(&harness->emulator)->standby = random_below(2);
            harness_send(harness, i % 2 ? COMMIT_START : COMMIT_REFRESH);
            assert_glass_is_right(harness);
            assert_int_equal(glass_of(&harness->emulator)->brightness, brightness);
        }
    }
}

TEST(a_letter_that_noise_redefined_is_mended_when_the_20s401da1_goes_dark) {
    struct harness *harness = harness_create("20S401DA1");
    harness_write(harness, "A");
    harness_send(harness, COMMIT_START);
    feed(&harness->emulator, "1B 43 41 FF FF FF FF FF");
    harness_send(harness, COMMIT_REFRESH);
    assert_memory_equal(glass_text(&harness->emulator), "█", 3);
    for (int brightness = 0; brightness <= 100; brightness += 100) {
        harness->frame.brightness = brightness;
        harness_send(harness, COMMIT_UPDATE);
    }
    assert_glass_is_right(harness);
}

/* A search over every order of every command. A state is the changed cells that are written, and the cursor. */
enum { CHANGES_MAX = 7, NOWHERE = 80 };

struct search {
    const struct panel *panel;
    unsigned bit_at[CELLS_MAX];
    int cost[1 << CHANGES_MAX][NOWHERE + 1];
};

static void reach(struct search *search, unsigned written, int cursor, int cost) {
    search->cost[written][cursor] = MIN(search->cost[written][cursor], cost);
}

static void try_stream_commands(struct search *search, unsigned written, int cursor, int cost) {
    for (int to = 0; to < 80; to++)
        reach(search, written, to, cost + (to ? 3 : 1)); /* ESC H, or home */
    if (cursor == NOWHERE)
        return;
    reach(search, written | search->bit_at[cursor], cursor % 20 == 19 ? NOWHERE : cursor + 1,
          cost + 1); /* a character, or HT */
    if (cursor % 20)
        reach(search, written, cursor - 1, cost + 1);
}

static void try_ram_writes(struct search *search, unsigned written, int cost) {
    int size = has_controller(search->panel, "PT6394") ? 24 : 16;
    for (int start = 0; start < search->panel->addresses; start++)
        for (unsigned length = 1, more = written; (int)length <= size; length++)
            reach(search, more |= search->bit_at[(start + length - 1) % size], NOWHERE, cost + 1 + (int)length);
}

static int least_bytes(struct search *search, unsigned goal, int cursor) {
    memset(search->cost, 0x7F, sizeof search->cost);
    search->cost[0][cursor] = 0;
    for (int cost = 0;; cost++) {
        for (unsigned state = 0; state < (goal + 1) * (NOWHERE + 1); state++) {
            unsigned written = state / (NOWHERE + 1);
            int at = (int)(state % (NOWHERE + 1));
            if (search->cost[written][at] != cost)
                continue;
            if (written == goal)
                return cost;
            if (is_20s401da1(search->panel))
                try_stream_commands(search, written, at, cost);
            else
                try_ram_writes(search, written, cost);
        }
    }
}

TEST(a_change_of_rom_characters_takes_the_fewest_bytes_possible) {
    for (int model = 0; model < model_count(); model++) {
        struct harness *harness = harness_create(model_name(model));
        if (!is_of_known_family(&harness->panel))
            continue;
        harness_send(harness, COMMIT_START);
        for (int i = 0; i < (harness->panel.rows > 1 ? 3000 : 500); i++) {
            static struct search search;
            search = (struct search){.panel = &harness->panel};
            int changes = 0, cols = harness->panel.cols, near = random_below(2) ? MAX(harness->encoder.cursor, 0) : 0;
            for (uint32_t tries = 1 + random_below(CHANGES_MAX), spread = random_below(2) ? 10 : 80; tries; tries--) {
                int cell = (near + 156 + (int)random_below(spread)) % cell_count(harness);
                unsigned *bit = &search.bit_at[panel_address(&harness->panel, cell % cols, cell / cols)];
                if (!*bit)
                    harness->frame.cells[cell].glyph.character =
                        harness->frame.cells[cell].glyph.character == 'A' ? 'B' : 'A';
                *bit = *bit ? *bit : 1U << changes++;
            }
            const struct s401_state *module = s401_state(&harness->emulator);
            int cursor = is_20s401da1(&harness->panel) && i && !module->cursor_in_doubt ? module->cursor : NOWHERE;
            harness_send(harness, COMMIT_UPDATE);
            assert_int_equal(harness->batch.size, least_bytes(&search, (1U << changes) - 1, cursor));
            assert_glass_is_right(harness);
        }
        assert_int_equal(harness->emulator.faults, 0);
    }
}

RUN_TESTS(CASE(no_wrong_glyph_shows_even_between_two_commands), CASE(a_refresh_or_a_start_mends_whatever_noise_did),
          CASE(a_letter_that_noise_redefined_is_mended_when_the_20s401da1_goes_dark),
          CASE(a_change_of_rom_characters_takes_the_fewest_bytes_possible))
