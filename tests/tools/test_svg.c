#include "support/process.h"
#include "tools/client/screen_reader.h"

static char *picture(const char *widget, const char *options) {
    write_file("scene.lua", format("local ui, vfd = require 'vfd.ui', require 'vfd'\n%s", widget));
    return shell("\"$vfdd\" render scene.lua --format svg %s", options);
}

static const char *lit_part(const char *svg) {
    assert_contains(svg, "filter=\"url(");
    return strstr(svg, "filter=\"url(");
}

#define TWO_WORDS "return ui.pages { every = 1000, ui.text { text = 'AB' }, ui.text { text = 'AC' } }"

TEST(futaba_glass_has_the_measures_of_its_drawing) {
    char *svg = picture("return ui.text { text = ('█'):rep(16), underline = true }", "--panel 16-SD-13GINK");
    assert_contains(svg, "stroke-width=\"50\" stroke-dasharray=\"50 20\"");
    assert_contains(svg, "d=\"M0 25h330M0 100h330M0 175h330M0 250h330M0 325h330M0 400h330M0 475h330\"");
    assert_contains(lit_part(svg), "<use x=\"7050\" y=\"0\""); /* and 3.3 more make 73.8 mm */
    assert_contains(lit_part(svg), "M7050 540h330v40h-330z");  /* 5.8 mm high in all */
}

TEST(a_glyph_is_neither_mirrored_nor_moved) {
    char *svg = picture("local g = vfd.glyph { '##..#', '.....', '.....', '.....', '.....', '.....', '.#...' }\n"
                        "return ui.canvas { draw = function(canvas) canvas:glyph(2, 1, g) end }",
                        "--panel 16-SD-13GINK");
    assert_contains(svg, "<path id=\"g1\" d=\"M0 25h120M280 25h50M70 475h50\"/>");
    assert_contains(lit_part(svg), "<use x=\"470\" y=\"0\" xlink:href=\"#g1\">");
    assert_int_equal(count_of(lit_part(svg), "<use"), 1);
    assert_lacks(lit_part(svg), "<path");
}

TEST(segments_are_polygons) {
    char *svg = picture("return ui.text { text = 'L' }", "--panel HCS-12SS59T");
    const char *letter = strstr(svg, "id=\"g1\""), *unlit = strstr(svg, "id=\"c0\"");
    assert_int_equal(count_of(keep(strndup(letter, strcspn(letter, ">"))), "z"), 3);
    assert_int_equal(count_of(keep(strndup(unlit, strcspn(unlit, ">"))), "z"), 14);
}

TEST(brightness_shows) {
    const char *scene = "return ui.text { text = 'A' }";
    assert_contains(picture(scene, ""), "(#f0)\" opacity=\"1\"");
    assert_contains(picture(scene, "--set panel.brightness=50"), "(#f0)\" opacity=\".65\"");
    assert_contains(picture(scene, "--set panel.brightness=0 --panel 12SS42DA1"), "(#f0)\" opacity=\"0\"");
}

TEST(an_lcd_is_dark_on_a_ground_that_its_backlight_lights) {
    const char *scene = "return ui.text { text = 'A' }";
    char *svg = picture(scene, "--panel HD44780");
    assert_lacks(svg, "<filter");
    assert_contains(svg, "fill=\"#a9d53a\" opacity=\"1\"");
    svg = picture(scene, "--panel HD44780,variant=dimming --set panel.brightness=20");
    assert_contains(svg, "fill=\"#a9d53a\" opacity=\"0\"");
    assert_contains(svg, "<use x=\"0\" y=\"0\" xlink:href=\"#g1\">");
    assert_contains(picture(scene, "--panel HD44780,look=vfd"), "<filter");
    assert_lacks(picture(scene, "--panel 20S401DA1,look=lcd"), "<filter");
}

TEST(named_annunciators_are_drawn_lit_and_unlit) {
    write_file("glass.lua", "return { extends = 'HCA-06S101T', name = 'mine', annunciators = {"
                            "rec = { grid = 1, output = 1 }, usb = { grid = 2, output = 1 } } }");
    char *svg = picture("return ui.icons {}", "--panel ./glass.lua --set icon.usb=true");
    assert_contains(svg, ">rec</text>");
    assert_contains(lit_part(svg), ">usb</text>");
    assert_lacks(lit_part(svg), ">rec</text>");
}

TEST(a_still_is_the_last_frame) {
    char *svg = picture(TWO_WORDS, "--panel HCA-06S101T --for 1500ms");
    assert_contains(svg, "<title>HCA-06S101T: AC    </title>");
    assert_lacks(svg, "<animate");
}

TEST(an_animation_has_only_the_cells_that_change) {
    char *svg = picture(TWO_WORDS, "--panel HCA-06S101T --for 2500ms --animate");
    assert_int_equal(count_of(svg, "<animate"), 1);
    assert_contains(svg, "dur=\"2500ms\"");
    assert_contains(svg, "keyTimes=\"0;.4;.8\"");
    assert_lacks(svg, "<script");
}

TEST(several_panels_share_a_picture) {
    char *svg = picture(TWO_WORDS, "--panel HCA-06S101T --panel 20S401DA1 --panel HCA-06S101T");
    assert_int_equal(count_of(svg, "<svg"), 1);
    assert_int_equal(count_of(svg, ">HCA-06S101T</text>"), 2);
    assert_int_equal(count_of(svg, "id=\"g1\""), 1);
}

TEST(text_stays_text) {
    char *svg = picture("return ui.text { text = '</title><a b=\"&' }", "");
    assert_contains(svg, "&#60;/title&#62;&#60;a b=&#34;&#38;");
}

TEST(an_animation_has_limits) {
    const char *wrong[] = {"--for 1s", "--format svg", "--format svg --for 0", "--format svg --for 11m"};
    for (int i = 0; i < LENGTH(wrong); i++)
        assert_int_equal(run("\"$vfdd\" render clock --animate %s", wrong[i])->status, 2);
    write_file("busy.lua", "return require('vfd.ui').scroller { text = 'abcdefgh', step = 10, rest = 0 }");
    const char *command = "\"$vfdd\" render busy.lua --panel HCA-06S101T --format svg --animate --for 2m";
    struct process *vfdd = run("%s", command);
    assert_int_equal(vfdd->status, 1);
    assert_contains(errors_of(vfdd), "limit of 10000 frames");
    assert_string_equal(output_of(vfdd), "");
    assert_int_equal(run("%s --every 1s", command)->status, 0);
}

static bool accepts(const char *model, int cols, double width) {
    json_t *screen =
        json_pack("{ss si s[] s[i] s[i] s{si si sb si s[] s{sf si si si}}}", "model", model, "brightness", 100,
                  "symbols", "shapes", 1, "annunciators", 0, "glass", "cols", cols, "rows", 1, "segments", false,
                  "underline", 0, "symbols", "cell_mm", "width", width, "height", 5, "pitch", 5, "row_pitch", 9);
    struct panel panel;
    struct glass glass;
    struct error error;
    bool is_read = screen_read(screen, &panel, &glass, &error);
    json_decref(screen);
    return is_read;
}

TEST(a_screen_of_another_form_is_refused) {
    assert_true(accepts("one", 1, 3));
    assert_false(accepts("one", 2, 3));
    assert_false(accepts("one", 0, 3));
    assert_false(accepts("one", 1 << 30, 3));
    assert_false(accepts("one", 1, 1e300));
    assert_false(accepts(format("%040d", 0), 1, 3));
}

RUN_TESTS(CASE(futaba_glass_has_the_measures_of_its_drawing), CASE(a_glyph_is_neither_mirrored_nor_moved),
          CASE(segments_are_polygons), CASE(brightness_shows),
          CASE(an_lcd_is_dark_on_a_ground_that_its_backlight_lights), CASE(named_annunciators_are_drawn_lit_and_unlit),
          CASE(a_still_is_the_last_frame), CASE(an_animation_has_only_the_cells_that_change),
          CASE(several_panels_share_a_picture), CASE(text_stays_text), CASE(an_animation_has_limits),
          CASE(a_screen_of_another_form_is_refused))
