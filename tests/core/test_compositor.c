#include "core/compositor.h"
#include "support/check.h"

static struct compositor compositor;
static struct frame frame;

static void draw(int col, int row, const char *text) {
    for (; *text; text++)
        compositor_glyph(&compositor, col++, row, (struct glyph){.character = (uint8_t)*text});
}

static void layer(struct rect area, const char *text, bool beneath) {
    assert_true(compositor_open(&compositor, area));
    draw(0, 0, text);
    compositor_merge(&compositor, beneath);
}

static char *result(void) {
    compositor_end(&compositor, &frame);
    char *text = keep(calloc(1, CELLS_MAX + 1));
    for (int i = 0; i < frame.cols * frame.rows; i++)
        text[i] = (char)frame.cells[i].glyph.character;
    return text;
}

TEST(a_later_layer_covers_and_an_undrawn_cell_shows_through) {
    compositor_begin(&compositor, 6, 1, 0, false);
    layer((struct rect){0, 0, 5, 1}, "aaaaa", false);
    layer((struct rect){1, 0, 4, 1}, "b ", false);
    layer((struct rect){3, 0, 3, 1}, "ccc", true);
    assert_string_equal(result(), "ab aac");
}

TEST(a_layer_is_clipped_to_every_layer_below_it) {
    compositor_begin(&compositor, 4, 2, 0, false);
    assert_true(compositor_open(&compositor, (struct rect){1, 0, 2, 1}));
    assert_true(compositor_open(&compositor, (struct rect){-2, 0, 100, 100}));
    draw(0, 0, "abcdefgh");
    draw(0, 1, "abcdefgh");
    compositor_merge(&compositor, false);
    compositor_merge(&compositor, false);
    layer((struct rect){50, 50, 2, 2}, "x", false);
    assert_string_equal(result(), " cd     ");
}

TEST(a_discarded_layer_leaves_nothing) {
    compositor_begin(&compositor, 2, 1, 0, false);
    assert_true(compositor_open(&compositor, (struct rect){0, 0, 2, 1}));
    draw(0, 0, "xx");
    compositor_discard(&compositor);
    assert_string_equal(result(), "  ");
}

TEST(each_annunciator_is_transparent_by_itself_but_an_underline_goes_with_its_character) {
    compositor_begin(&compositor, 3, 1, 0x1, false);
    for (int col = 0; col < 3; col++)
        compositor_annunciators(&compositor, col, 0, 0x7, true);
    assert_true(compositor_open(&compositor, (struct rect){0, 0, 3, 1}));
    draw(0, 0, "x");
    compositor_annunciators(&compositor, 1, 0, 0x2, false);
    compositor_merge(&compositor, false);
    result();
    assert_int_equal(frame.cells[0].annunciators, 0x6);
    assert_int_equal(frame.cells[1].annunciators, 0x5);
    assert_int_equal(frame.cells[2].annunciators, 0x7);
}

TEST(symbols_and_brightness_are_composited_too) {
    compositor_begin(&compositor, 1, 1, 0, false);
    compositor_symbol(&compositor, 0, true);
    compositor_symbol(&compositor, 63, true);
    compositor_brightness(&compositor, 30);
    for (int beneath = 0; beneath < 2; beneath++) {
        assert_true(compositor_open(&compositor, (struct rect){0}));
        compositor_symbol(&compositor, beneath ? 63 : 0, false);
        compositor_brightness(&compositor, beneath ? 90 : 60);
        compositor_merge(&compositor, beneath);
    }
    result();
    assert_true(frame.symbols == UINT64_C(1) << 63);
    assert_int_equal(frame.brightness, 60);
}

TEST(layers_stop_at_their_limit) {
    compositor_begin(&compositor, 40, 4, 0, false);
    for (int i = 1; i < LAYERS_MAX; i++)
        assert_true(compositor_open(&compositor, (struct rect){0, 0, 40, 4}));
    assert_false(compositor_open(&compositor, (struct rect){0, 0, 40, 4}));
}

RUN_TESTS(CASE(a_later_layer_covers_and_an_undrawn_cell_shows_through),
          CASE(a_layer_is_clipped_to_every_layer_below_it), CASE(a_discarded_layer_leaves_nothing),
          CASE(each_annunciator_is_transparent_by_itself_but_an_underline_goes_with_its_character),
          CASE(symbols_and_brightness_are_composited_too), CASE(layers_stop_at_their_limit))
