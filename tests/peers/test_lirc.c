/* The feed lirc, against Debian's lircd. */
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support/loopback.h"

static struct process *vfdd;

static struct process *start_lircd(void) {
    write_file("remote.conf", "begin remote\n name remote\n bits 16\n flags SPACE_ENC\n eps 30\n aeps 100\n"
                              " one 560 1690\n zero 560 560\n gap 108000\n"
                              " begin codes\n KEY_OK 0x10EF\n end codes\nend remote\n");
    write_file("options.conf", "[lircd]\n");
    shell("ln -sfn '" PEERS "'/usr/lib/*/lirc/plugins plugins");
    return start("'" PEERS "/usr/sbin/lircd' --options-file=options.conf --nodaemon --allow-simulate --driver=file "
                 "--plugindir=plugins --device=sent --output=\"$PWD/lircd\" --pidfile=\"$PWD/lircd.pid\" "
                 "--logfile=\"$PWD/lircd.log\" \"$PWD/remote.conf\"");
}

static void simulate(const char *count, const char *key) {
    shell("'" PEERS "/usr/bin/irsend' -d lircd SIMULATE '00000000000010ef %s %s remote'", count, key);
}

static void start_feed(const char *socket) {
    write_file("scene.lua",
               "require('vfd').intercept(function(name, value) print('<' .. name .. (value or '') .. '>') end)\n"
               "return require('vfd.ui').text { text = require('vfd.ui').bind 'lirc.problem' }");
    vfdd = start("\"$vfdd\" scene.lua --feed lirc --set lirc.socket=%s", socket);
}

/* The feed starts first, so that its log tells when it has connected. */
static struct process *begin(void) {
    start_feed("lircd");
    await_output(vfdd, "No lircd");
    struct process *lircd = start_lircd();
    await_error(vfdd, "found lircd at ./lircd");
    return lircd;
}

static char *events(void) {
    return shell("grep -o '<.*>' %s | tr -d '\\n'", vfdd->err);
}

TEST(keys_have_the_names_of_an_input_devices_and_a_release_is_nothing) {
    begin();
    static const char *const keys[] = {"KEY_OK",  "KEY_OK_EVUP", "KEY_BACK", "KEY_BACK_UP", "KEY_UP",  "KEY_NUMERIC_7",
                                       "KEY_RED", "ok",          "Vol+",     "a=b",         "KEY_MENU"};
    simulate("05", "KEY_DOWN"); /* held from before */
    for (int i = 0; i < LENGTH(keys); i++)
        simulate("00", keys[i]);
    simulate("00", "KEY_POWER2");
    await_error(vfdd, "<Power>");
    assert_string_equal(events(), "<Enter><Escape><Up><7><KEY_RED><Enter><Vol+><Menu><Power>");
}

TEST(a_held_key_repeats_with_its_count_and_has_one_long_press) {
    begin();
    simulate("00", "KEY_OK");
    int count = 0;
    AWAIT((simulate(format("%02x", ++count), "KEY_OK"), strstr(errors_of(vfdd), "<Enter.long>")));
    simulate("ff", "KEY_OK");
    simulate("00", "KEY_UP");
    await_error(vfdd, "<Up>");
    assert_contains(events(), "<Enter><Enter1>");
    assert_int_equal(count_of(events(), "<Enter>"), 1);
    assert_int_equal(count_of(events(), ".long"), 1);
}

TEST(lircd_may_reload_and_restart) {
    struct process *lircd = begin();
    kill(lircd->pid, SIGHUP);
    simulate("00", "KEY_UP");
    await_error(vfdd, "<Up>");
    stop(lircd, SIGTERM);
    AWAIT(count_of(errors_of(vfdd), "no lircd at") == 2);
    start_lircd();
    AWAIT(count_of(errors_of(vfdd), "found lircd") == 2);
    simulate("00", "KEY_DOWN");
    await_error(vfdd, "<Down>");
    assert_string_equal(events(), "<Up><Down>");
    assert_lacks(shell("\"$bin/vfdctl\" get"), "lirc.problem");
}

/* irsend refuses to send these, so this test plays lircd itself. */
TEST(replies_broken_lines_and_names_past_the_limit_are_skipped) {
    int port = 0, listener = bind_loopback(&port);
    assert_int_equal(listen(listener, 1), 0);
    start_feed(format("127.0.0.1:%d", port));
    int fd = accept(listener, NULL, NULL);
    send_text(fd,
              format("BEGIN\nLIST\n10ef 00 KEY_OK remote\nEND\n\nnonsense\n10ef zz KEY_OK remote\n10ef 00 \xFF remote\n"
                     "10ef 00 %0101d remote\n10ef 00 %0100d remote\n10ef 00 KEY_UP remote\n",
                     0, 0));
    await_error(vfdd, "<Up>");
    assert_string_equal(errors_of(vfdd), format("vfdd: <%0100d>\nvfdd: <Up>\n", 0));
    close(fd);
    close(listener);
}

RUN_TESTS(CASE(keys_have_the_names_of_an_input_devices_and_a_release_is_nothing),
          CASE(a_held_key_repeats_with_its_count_and_has_one_long_press), CASE(lircd_may_reload_and_restart),
          CASE(replies_broken_lines_and_names_past_the_limit_are_skipped))
