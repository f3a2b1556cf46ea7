/* Whole names on the glass: no letter changes while they scroll, and icons keep their shapes beside them. */
#include "core/font.h"
#include "core/spelling/script.h"
#include "support/stage.h"

#define HEAD "local ui = require 'vfd.ui' local name = ui.scroller { text = ui.bind 'name', step = 10, rest = 10 } "

static const char *const models[] = {"HCS-12SS59T",  "12SS42DA1", "HCA-06S101T",
                                     "16-SD-13GINK", "20S401DA1", "16-SD-13GINK,rom=02"};

static const char *const names[] = {"Ψηφιακή τηλεόραση της Θεσσαλονίκης",
                                    "Βραδινό δελτίο ειδήσεων με ζωντανή σύνδεση",
                                    "Вечерний выпуск для любителей джаза",
                                    "Щоденні підсумки зі Львова й Ужгорода",
                                    "Příliš žluťoučký kůň úpěl ďábelské ódy",
                                    "Zażółć gęślą jaźń — „późnym wieczorem”",
                                    "ワールドスポーツダイジェストプレミアムセレクション",
                                    "Chương trình thời sự buổi tối của đài",
                                    "午夜电影剧场特别节目",
                                    "즐거운 아침 음악 여행 특집",
                                    "نشرة أخبار المساء من الاستوديو"};

static struct glass glass_of(struct stage *stage) {
    struct glass glass;
    engine_glass(stage->engine, 0, &glass);
    return glass;
}

/* Each step must move every shape one cell to the left, all the way round the loop. */
static void scroll(struct stage *stage, int width, int steps, const char *what) {
    for (struct glass before = glass_of(stage); steps > 0; steps--) {
        stage_run(stage, 10 * MILLISECOND);
        struct glass after = glass_of(stage);
        bool stands_still = true, has_moved = true;
        for (int col = 0; col + 1 < width; col++) {
            stands_still = stands_still && after.cells[col].shape == before.cells[col].shape;
            has_moved = has_moved && after.cells[col].shape == before.cells[col + 1].shape;
        }
        if (!(stands_still || has_moved) || strchr(stage_row(stage), '?'))
            FAIL("%s: '%s' has a changed or lost letter", what, stage_row(stage));
        for (int col = width; col < after.cols; col++)
            assert_int_equal(after.cells[col].shape, before.cells[col].shape);
        before = after;
    }
}

TEST(no_letter_changes_and_no_icon_is_lost) {
    write_file("0.lua", HEAD "return name");
    write_file("2.lua", HEAD "return ui.row { name, ui.icon { name = 'hd' }, ui.icon { name = 'usb' } }");
    for (int icons = 0; icons <= 2; icons += 2) {
        for (int model = 0; model < LENGTH(models); model++) {
            struct stage *stage = stage_open(format("%d.lua", icons), models[model], NULL);
            for (int name = 0; name < LENGTH(names); name++) {
                stage_set(stage, format("name=%s", names[name]));
                stage_run(stage, 0);
                assert_int_equal(count_of(stage_row(stage), "\uFFFC"), icons);
                scroll(stage, glass_of(stage).cols - icons, 70, models[model]);
            }
            stage_close(stage);
        }
    }
}

TEST(no_icon_has_the_shape_of_a_letter) {
    write_file("scene.lua", "local ui, names = require 'vfd.ui', require('vfd.icons').names "
                            "return ui.icon { name = function(_, time) return names[1 + time:step(10)] end }");
    for (int model = 0; model < 2; model++) {
        struct stage *stage = stage_open("scene.lua", models[model], NULL);
        for (int icon = 0; icon < 26; icon++) {
            uint32_t character = glass_of(stage).cells[0].character;
            if (is_letter(character))
                FAIL("icon %d on the %s reads as U+%04X", icon, models[model], character);
            stage_run(stage, 10 * MILLISECOND);
        }
        stage_close(stage);
    }
}

TEST(hd_repeat_mp3_and_scrambled_differ_from_every_letter_by_three_segments) {
    write_file("scene.lua",
               "local ui = require 'vfd.ui' return ui.icons { also = { 'hd', 'repeat', 'mp3', 'scrambled' } }");
    struct stage *stage = stage_open("scene.lua", "HCS-12SS59T", NULL);
    struct glass glass = glass_of(stage);
    struct font font = {0};
    assert_true(font_read_builtin(&font, &(struct error){0}));
    const struct font_face *face = &font.faces[GLASS_SEGMENTS];
    for (int icon = 0; icon < 4; icon++) {
        for (const struct font_entry *entry = face->entries; entry < face->entries + face->count; entry++) {
            bool is_read = is_letter(entry->character) || (entry->character >= '0' && entry->character <= '9');
            if (is_read && __builtin_popcountll(entry->shape ^ glass.cells[icon].shape) < 3)
                FAIL("icon %d is like U+%04X", icon, entry->character);
        }
    }
    font_finish(&font);
    stage_close(stage);
}

RUN_TESTS(CASE(no_letter_changes_and_no_icon_is_lost), CASE(no_icon_has_the_shape_of_a_letter),
          CASE(hd_repeat_mp3_and_scrambled_differ_from_every_letter_by_three_segments))
