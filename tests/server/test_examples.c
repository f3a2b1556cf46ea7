/* The example hosts in C, which run on the shared library. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/process.h"

static void press(struct process *settop, int keyboard, const char *keys, const char *shown) {
    size_t before = strlen(output_of(settop));
    assert_int_equal(write(keyboard, keys, strlen(keys)), strlen(keys));
    AWAIT(strstr(output_of(settop) + before, shown));
}

TEST(the_set_top_box_obeys_its_keys) {
    assert_int_equal(mkfifo("keyboard", 0600), 0);
    struct process *settop = start("\"$bin/../examples/settop\" <keyboard");
    int keyboard = open("keyboard", O_WRONLY | O_CLOEXEC);
    await_output(settop, "|1 News 24 ");
    press(settop, keyboard, "n", "|2 Cinéma ");
    press(settop, keyboard, "pp", "|3 Sport ");
    press(settop, keyboard, "r", "|●");
    press(settop, keyboard, "mn", "|Timers ");
    press(settop, keyboard, "+", "|Volume  55 ");
    press(settop, keyboard, "s", "|                    |\n|                    |\n");
    assert_int_equal(write(keyboard, "q", 1), 1);
    assert_int_equal(finish(settop), 0);
    assert_string_equal(errors_of(settop), "");
    close(keyboard);
}

TEST(the_threaded_player_plays_its_track) {
    char *output = shell("\"$bin/../examples/threaded\"");
    assert_contains(output, "|Clair de lune ");
    assert_contains(output, "/0:10 ");
}

RUN_TESTS(CASE(the_set_top_box_obeys_its_keys), CASE(the_threaded_player_plays_its_track))
