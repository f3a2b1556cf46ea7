/* The manual's pictures are those that the examples give today. */
#include "support/process.h"

TEST(the_pictures_are_not_stale) {
    shell("\"$top/examples/gallery/pictures.sh\" \"$vfdd\" .");
    char *stale = shell("diff -rq pictures \"$top/docs/pictures\" 2>&1 || true;"
                        "diff -q gallery.md \"$top/docs/gallery.md\" 2>&1 || true");
    if (*stale)
        FAIL("%sRun ./dev pictures, look at what changed, and commit it.", stale);
}

static void expect_examples(const char *folder, const char *gallery) {
    /* ui.lcdproc shows nothing without a client. */
    char *missing = shell("cd \"$top/%s\"; for file in *.lua; do"
                          " [ $file = lcdproc.lua ] || [ -f \"$top/%s/$file\" ] || echo $file; done",
                          folder, gallery);
    if (*missing)
        FAIL("These of %s/ need an example in %s/:\n%s", folder, gallery, missing);
}

TEST(every_widget_and_stock_scene_is_in_the_gallery) {
    expect_examples("widgets", "examples/gallery");
    expect_examples("scripts", "examples/gallery/scenes");
}

RUN_TESTS(CASE(the_pictures_are_not_stale), CASE(every_widget_and_stock_scene_is_in_the_gallery))
