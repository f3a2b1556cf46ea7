/* The terminal view, on a pty. */
#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <unistd.h>

#include "support/process.h"

#define HIDE_CURSOR "\033[?25l"
#define SHOW_CURSOR "\033[?25h"

static int master, slave;
static char seen[1 << 18];
static struct process *vfdd;

static char *screen(void) {
    size_t length = strlen(seen);
    for (ssize_t count; (count = read(master, seen + length, sizeof seen - length - 1)) > 0;)
        length += (size_t)count;
    seen[length] = '\0';
    return seen;
}

static void view(int cols, const char *environment, const char *model) {
    char name[64];
    assert_int_equal(
        openpty(&master, &slave, name, NULL, &(struct winsize){.ws_row = 40, .ws_col = (unsigned short)cols}), 0);
    fcntl(master, F_SETFL, O_NONBLOCK);
    *seen = '\0';
    write_file("scene.lua", "return require('vfd.ui').text { text = 'Tö' }");
    vfdd = start("env %s \"$vfdd\" scene.lua --panel %s >%s 2>&1", environment, model, name);
    AWAIT(strstr(screen(), "\033[?7h"));
}

static bool echoes(void) {
    struct termios settings;
    tcgetattr(slave, &settings);
    return settings.c_lflag & ECHO;
}

static void end(int signal) {
    stop(vfdd, signal);
    assert_contains(screen(), SHOW_CURSOR);
    assert_true(echoes());
    close(master);
    close(slave);
}

TEST(dots_and_segments_where_there_is_room_and_characters_elsewhere) {
    static const struct {
        int cols;
        const char *environment, *model, *part;
    } views[] = {{80, "NO_COLOR=1", "12SS42DA1", "\n▀▀█▀▀ "},
                 {80, "NO_COLOR=1", "HCS-12SS59T", "\n ━━━   ━━━ "},
                 {40, "NO_COLOR=1", "12SS42DA1", "\n⠉⡏⠁"},
                 {20, "NO_COLOR=1", "12SS42DA1", "\n|Tö          |"},
                 {80, "NO_COLOR=1 LC_ALL=C", "12SS42DA1", "\n|To          |"},
                 {80, "NO_COLOR=", "12SS42DA1", "\033[38;5;86m"}};
    for (int i = 0; i < LENGTH(views); i++) {
        view(views[i].cols, views[i].environment, views[i].model);
        assert_contains(seen, views[i].part);
        assert_int_equal(!strstr(seen, ";5;"), i + 1 < LENGTH(views));
        end(SIGINT);
    }
}

TEST(an_lcd_is_black_on_green_or_on_grey_with_its_backlight_off) {
    view(100, "NO_COLOR=", "HD44780");
    assert_contains(seen, "\033[38;5;16m\033[48;5;148m");
    end(SIGINT);
    view(100, "NO_COLOR=", "HD44780,variant=dimming --set panel.brightness=20");
    assert_contains(seen, "\033[38;5;16m\033[48;5;101m");
    end(SIGINT);
}

TEST(the_view_follows_a_resize_and_makes_room_for_messages) {
    view(80, "NO_COLOR=1", "12SS42DA1");
    ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_row = 10, .ws_col = 20});
    kill(vfdd->pid, SIGWINCH);
    AWAIT(strstr(screen(), "|Tö "));
    write_file("scene.lua", "oops");
    AWAIT(strstr(screen(), "<eof>\r\n\r\033[?7l12SS42DA1"));
    assert_contains(seen, "\r\033[Jscene.lua:1: syntax error");
    end(SIGTERM);
}

TEST(the_terminal_is_restored_on_every_exit_and_while_stopped) {
    static const int signals[] = {SIGTERM, SIGQUIT, SIGABRT, SIGSEGV};
    for (int i = 0; i < LENGTH(signals); i++) {
        view(80, "", "12SS42DA1");
        assert_contains(seen, HIDE_CURSOR);
        assert_false(echoes());
        end(signals[i]);
    }
    view(80, "", "12SS42DA1");
    kill(vfdd->pid, SIGTSTP);
    AWAIT(strstr(read_file(format("/proc/%d/stat", (int)vfdd->pid)), ") T "));
    assert_true(echoes());
    kill(vfdd->pid, SIGCONT);
    AWAIT(count_of(screen(), HIDE_CURSOR) == 2);
    end(SIGINT);
}

TEST(a_terminal_that_is_not_read_stops_nothing_and_catches_up) {
    view(200, "", "20S401DA1 --socket s.sock");
    write_file("scene.lua", "local vfd, n = require 'vfd', 0\n"
                            "vfd.every(5, function() n = n + 1 vfd.set('n', n > 200 and 'done' or n) end)\n"
                            "return require('vfd.ui').text { text = function(state) return state.n end }");
    AWAIT(strstr(output_of(run("\"$bin/vfdctl\" --socket s.sock screen")), "done"));
    ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_row = 10, .ws_col = 24});
    kill(vfdd->pid, SIGWINCH);
    AWAIT(strstr(screen(), "|done "));
    end(SIGTERM);
}

static void type(const char *text) {
    assert_int_equal(write(master, text, strlen(text)), strlen(text));
}

static void open_terminal_for_keys(char name[64]) {
    assert_int_equal(openpty(&master, &slave, name, NULL, &(struct winsize){.ws_row = 40, .ws_col = 80}), 0);
    fcntl(master, F_SETFL, O_NONBLOCK);
    *seen = '\0';
    write_file("scene.lua", "require('vfd').intercept(function(name, value) print(name .. (value or '')) end)\n"
                            "return require('vfd.ui').text { text = 'Keys' }");
}

TEST(the_terminals_keys_are_events_and_its_line_mode_comes_back) {
    char name[64];
    open_terminal_for_keys(name);
    vfdd = start("\"$vfdd\" scene.lua <%s >%s", name, name);
    AWAIT(strstr(screen(), "\033[?7h"));
    type("\033[A\033OB\033[1;2C\033[D\033[15~\033[[Ax\rm+-l\033");
    AWAIT((screen(), strstr(errors_of(vfdd), "Escape")));
    assert_string_equal(shell("sed 's/^vfdd: //' %s | xargs", vfdd->err),
                        "Up Down Right Left Enter Menu Turn1 Turn-1 Enter Enter.long Escape\n");
    kill(vfdd->pid, SIGTERM);
    finish(vfdd);
    struct termios settings;
    tcgetattr(slave, &settings);
    assert_true(settings.c_lflag & ICANON);
    close(master);
    close(slave);
}

TEST(in_the_background_it_leaves_the_keys_to_the_shell) {
    char name[64];
    open_terminal_for_keys(name);
    write_file("job.sh", "set -m\n"
                         "\"$vfdd\" scene.lua --for 30s 2>log &\n"
                         "until \"$bin/vfdctl\" emit Start 2>/dev/null; do sleep 0.02; done\n"
                         "echo reading; read -r line; echo \"shell has $line\"\n"
                         "fg\n");
    struct process *job = start("setsid --ctty --wait bash job.sh <%s >%s 2>&1", name, name);
    AWAIT(strstr(screen(), "reading"));
    type("m+\r");
    AWAIT(strstr(screen(), "shell has m+") && strstr(seen, HIDE_CURSOR));
    type("-");
    AWAIT((screen(), strstr(read_file("log"), "Turn")));
    assert_string_equal(read_file("log"), "vfdd: Start\nvfdd: Turn-1\n");
    type("\003");
    AWAIT((screen(), has_ended(job)));
    close(master);
    close(slave);
}

RUN_TESTS(CASE(dots_and_segments_where_there_is_room_and_characters_elsewhere),
          CASE(an_lcd_is_black_on_green_or_on_grey_with_its_backlight_off),
          CASE(the_view_follows_a_resize_and_makes_room_for_messages),
          CASE(the_terminal_is_restored_on_every_exit_and_while_stopped),
          CASE(a_terminal_that_is_not_read_stops_nothing_and_catches_up),
          CASE(the_terminals_keys_are_events_and_its_line_mode_comes_back),
          CASE(in_the_background_it_leaves_the_keys_to_the_shell))
