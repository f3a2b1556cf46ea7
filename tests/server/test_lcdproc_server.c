/* vfdd --lcdproc, over TCP. */
#include "support/lcdproc.h"
#include "sys/network.h"

#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#define SCREEN "hello\nscreen_add s\nwidget_add s w string\n"

static struct process *vfdd;
static struct rig *rig;
static int port;

static int begin(const char *arguments) {
    port = free_port();
    rig = start_lcdproc(port, arguments, &vfdd);
    return dial_port(port);
}

TEST(a_screen_outlives_a_reload_and_a_replug_but_not_its_client) {
    int fd = begin("");
    converse(fd, SCREEN "widget_set s w 1 1 café");
    await_glass(rig, "café");
    write_file("scene.lua", "return require('vfd.ui').text { text = 'second' }");
    await_error(vfdd, "reloaded");
    rig_unplug(rig);
    converse(fd, "widget_set s w 1 1 unplugged");
    rig_plug(rig);
    await_glass(rig, "unplugged");
    close(fd);
    await_glass(rig, "second");
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

TEST(a_line_that_is_not_utf8_is_read_in_the_given_set_and_answered_in_it) {
    int fd = begin("--lcdproc-charset cp1251");
    converse(fd, SCREEN "widget_set s w 1 1 \"\xC6\xF3\xEA 1\"");
    await_glass(rig, "Жyк 1");
    converse(fd, "widget_set s w 1 1 \"Щи 2\"");
    await_glass(rig, "Щи 2");
    send_text(fd, "screen_add \xC6\nscreen_set \xC6 -priority alert\n");
    AWAIT(strstr(converse(fd, ""), "listen \xC6\n"));
    assert_contains(shell("! \"$bin/vfdd\" --lcdproc-charset gbk 2>&1"),
                    "--lcdproc-charset: the character set 'gbk' does");
}

TEST(a_line_may_come_in_pieces_and_end_in_three_ways) {
    int fd = begin(""), other = dial_port(port);
    converse(fd, SCREEN);
    send_text(fd, "widget_set s w 1 1 fir");
    converse(other, "hello");
    assert_int_equal(send(fd, "st\r\n\ninfo\rinfo\0", 15, 0), 15);
    assert_int_equal(count_of(converse(fd, ""), "vfdd"), 2);
    await_glass(rig, "first");
}

TEST(events_are_keys_and_output_is_state) {
    int fd = begin("--kodi-icons");
    converse(fd, "hello\nclient_add_key -exclusively Up\noutput 4");
    shell("\"$bin/vfdctl\" emit Up");
    receive_until(fd, "key Up\n");
    assert_contains(shell("\"$bin/vfdctl\" get icon.rec"), "true");
}

TEST(an_http_request_closes_the_connection) {
    begin("");
    const char *starts[] = {"POST /{ HTTP/1.1", format("POST /%070000d HTTP/1.1", 0)};
    for (int i = 0; i < LENGTH(starts); i++) {
        int fd = dial_port(port);
        send_text(fd, format("%s\r\nHost: localhost\r\n\r\nhello\noutput on\n", starts[i]));
        assert_lacks(receive_until(fd, NULL), "connect");
        close(fd);
    }
}

TEST(the_limits_on_lines_and_clients_are_named) {
    int fds[256] = {begin("")};
    assert_contains(converse(fds[0], format("hello\ninfo %070000d", 0)), "limit of 64 KiB");
    for (int i = 1; i < LENGTH(fds); i++)
        fds[i] = dial_port(port);
    assert_contains(receive_until(dial_port(port), NULL), "limit of 256 clients");
    assert_contains(converse(fds[255], "hello"), "connect");
    for (int i = 0; i < LENGTH(fds); i++)
        close(fds[i]);
}

TEST(a_client_that_never_reads_holds_up_only_itself) {
    int deaf = begin(""), other = dial_port(port);
    char *lines = format("hello\n");
    for (int i = 0; i < 12; i++)
        lines = format("%s%s", lines, lines);
    while (send(deaf, lines, strlen(lines), MSG_DONTWAIT) > 0)
        ;
    converse(other, SCREEN "widget_set s w 1 1 served");
    await_glass(rig, "served");
}

TEST(unread_messages_are_limited) {
    write_file("scene.lua", "local vfd = require 'vfd'\n"
                            "vfd.on('flood', function() for _ = 1, 4000 do vfd.emit(('k'):rep(128)) end end)\n"
                            "return require('vfd.ui').text { text = 'scene' }");
    int fd = begin("");
    converse(fd, format("hello\nclient_add_key -exclusively %s", (char *)memset(keep(calloc(1, 129)), 'k', 128)));
    shell("for i in $(seq 40); do \"$bin/vfdctl\" emit flood; done"); /* more than the kernel holds */
    char *text = NULL, chunk[4096];
    size_t size = 0;
    FILE *all = open_memstream(&text, &size);
    for (ssize_t count;
         poll(&(struct pollfd){fd, POLLIN, 0}, 1, 30000) > 0 && (count = read(fd, chunk, sizeof chunk)) > 0;)
        fwrite(chunk, 1, count, all);
    fclose(all);
    assert_contains((char *)keep(text) + size - 100, "huh? more than the limit of 1 MiB");
}

/* The local addresses of the sockets that listen on the port, as the kernel writes them. */
static char *listeners(void) {
    return shell("cat /proc/net/tcp /proc/net/tcp6 2>/dev/null | awk '$4 == \"0A\" && $2 ~ /:%04X$/ { print $2 }'",
                 port);
}

TEST(it_listens_on_loopback_alone) {
    begin("");
    bool has_ipv6 = strstr(read_file("/proc/net/if_inet6"), "00000000000000000000000000000001");
    assert_int_equal(count_of(listeners(), "\n"), 1 + has_ipv6);
    assert_lacks(format("\n%s", listeners()), "\n00000000:");
    assert_lacks(listeners(), "00000000000000000000000000000000:");
    if (has_ipv6)
        assert_contains(converse(dial_host("::1", port), "hello"), "connect");
}

TEST(an_ipv6_host_needs_no_brackets) {
    static const char *const spellings[] = {"[::1]:13666", "::1:13666"};
    for (int i = 0; i < LENGTH(spellings); i++) {
        struct tcp_address address;
        assert_true(tcp_address_parse(spellings[i], &address, &(struct error){0}));
        assert_string_equal(address.host, "::1");
        assert_string_equal(address.port, "13666");
    }
}

TEST(the_config_file_can_name_a_host) {
    port = free_port();
    write_file("vfdd.conf",
               format("lcdproc = 127.0.0.1:%d\nkodi-icons = true\npanel = HCS-12SS59T\npanel = 20S401DA1", port));
    start("\"$vfdd\" --config vfdd.conf");
    assert_contains(converse(dial_port(port), "hello\ninfo"), "wid 12 hgt 1 cellwid 5 cellhgt 7\nTarga");
    assert_int_equal(count_of(listeners(), "\n"), 1);
}

TEST(a_wrong_or_busy_address_is_reported) {
    static const char *const wrong[] = {"0", "65536", "x", ":1", "::1", "[]:1", "localhost:"};
    for (int i = 0; i < LENGTH(wrong); i++)
        assert_int_equal(run("\"$vfdd\" --lcdproc '%s'", wrong[i])->status, 2);
    begin("");
    struct process *second = run("\"$vfdd\" --no-socket --lcdproc %d", port);
    assert_int_equal(second->status, 1);
    assert_contains(errors_of(second), "is LCDd still running?");
}

RUN_TESTS(CASE(a_screen_outlives_a_reload_and_a_replug_but_not_its_client),
          CASE(a_line_that_is_not_utf8_is_read_in_the_given_set_and_answered_in_it),
          CASE(a_line_may_come_in_pieces_and_end_in_three_ways), CASE(events_are_keys_and_output_is_state),
          CASE(an_http_request_closes_the_connection), CASE(the_limits_on_lines_and_clients_are_named),
          CASE(a_client_that_never_reads_holds_up_only_itself), CASE(unread_messages_are_limited),
          CASE(it_listens_on_loopback_alone), CASE(an_ipv6_host_needs_no_brackets),
          CASE(the_config_file_can_name_a_host), CASE(a_wrong_or_busy_address_is_reported))
