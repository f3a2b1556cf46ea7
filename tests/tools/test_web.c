/* vfdweb, over plain HTTP. tests/peers/test_web_page.c has the page. */
#include <netinet/in.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "core/literal.h"
#include "support/loopback.h"
#include "support/process.h"

#define JSON "Host: localhost\r\nContent-Type: application/json\r\n"

static struct process *web;
static int port;

static void start_web(void) {
    port = 0;
    web = start_vfdweb(&port);
}

static struct process *start_vfdd(void) {
    struct process *vfdd = start("\"$vfdd\" stb --panel 12SS42DA1 --socket vfdd.sock --set channel.name=First");
    AWAIT(!run("\"$bin/vfdctl\" --socket vfdd.sock status")->status);
    return vfdd;
}

static int send_request(const char *line, const char *headers, const char *body) {
    int fd = dial_port(port);
    send_text(fd, format("%s HTTP/1.0\r\n%sContent-Length: %zu\r\n\r\n%s", line, headers, strlen(body), body));
    return fd;
}

static char *ask(const char *line, const char *headers, const char *body) {
    int fd = send_request(line, headers, body);
    char *response = receive_until(fd, NULL);
    close(fd);
    return response;
}

static char *channel(void) {
    return shell("\"$bin/vfdctl\" --socket vfdd.sock get channel.name");
}

TEST(it_serves_its_page_and_no_other_file) {
    start_web();
    char *page = ask("GET /", "Host: localhost\r\n", "");
    assert_contains(page, "<!DOCTYPE html>");
    assert_contains(page, "Content-Security-Policy: default-src 'self'");
    assert_contains(ask("GET /page.js", "Host: localhost\r\n", ""), "text/javascript");
    assert_contains(ask("GET /../main.c", "Host: localhost\r\n", ""), " 404 ");
    assert_contains(ask("PUT /", "Host: localhost\r\n", ""), " 501 ");
    assert_int_equal(stop(web, SIGTERM), 0);
}

TEST(it_listens_on_loopback_only) {
    start_web();
    char *sockets = shell("cat /proc/net/tcp");
    assert_contains(sockets, format(" %08X:%04X 00000000:0000 0A", htonl(INADDR_LOOPBACK), port));
}

TEST(a_foreign_host_or_origin_is_refused) {
    start_vfdd();
    start_web();
    const char *foreign[] = {"",
                             "Host: other.test\r\n",
                             "Host: localhost.other.test\r\n",
                             "Host: 127.0.0.1:80@other.test\r\n",
                             "Host: localhost\r\nOrigin: http://other.test\r\n",
                             "Host: localhost:1\r\nOrigin: http://localhost:2\r\n",
                             "Host: localhost\r\nOrigin: null\r\n",
                             "Host: localhost\r\nSec-Fetch-Site: cross-site\r\n"};
    for (int i = 0; i < LENGTH(foreign); i++) {
        assert_contains(ask("GET /feed", foreign[i], ""), " 403 ");
        int fd = send_request("POST /set", format("%sContent-Type: application/json\r\n", foreign[i]),
                              "{\"channel.name\":1}");
        receive_until(fd, " 403 ");
        close(fd);
    }
    assert_contains(ask("POST /set", "Host: localhost\r\nContent-Type: text/plain\r\n", "{\"channel.name\":1}"),
                    " 415 ");
    assert_string_equal(channel(), "First\n");
}

TEST(a_tunnel_may_end_on_any_port) {
    start_vfdd();
    start_web();
    const char *hosts[] = {"localhost:9000", "127.0.0.1:9000", "[::1]:9000"};
    for (int i = 0; i < LENGTH(hosts); i++) {
        char *headers =
            format("Host: %s\r\nOrigin: http://%s\r\nContent-Type: application/json\r\n", hosts[i], hosts[i]);
        assert_contains(ask("POST /set", headers, format("{\"channel.name\":%d}", i)), " 200 ");
        assert_string_equal(channel(), format("%d\n", i));
    }
}

TEST(a_bad_request_is_told_why) {
    start_web();
    char *unreachable = ask("POST /set", JSON, "{}");
    assert_contains(unreachable, " 502 ");
    assert_contains(unreachable, "no vfdd at vfdd.sock");
    start_vfdd();
    assert_contains(ask("POST /set", JSON, "{"), "not a JSON object");
    char *refused = ask("POST /emit", JSON, "{}");
    assert_contains(refused, " 400 ");
    assert_contains(refused, "'event' must be a text");
    assert_contains(ask("POST /scene", JSON, "{\"name\":\"clock\"}"), " 404 ");
    assert_contains(ask("POST /set", JSON, format("{\"a\":\"%0200000d\"}", 0)), "limit of 128 KiB");
}

TEST(the_event_stream_follows_vfdd_until_it_stops) {
    struct process *vfdd = start_vfdd();
    start_web();
    int stream = send_request("GET /feed", "Host: localhost\r\n", "");
    char *first = receive_until(stream, "\"channel.name\":\"First\"");
    assert_contains(first, "<svg");
    assert_contains(first, "\"slots_used\":0");
    ask("POST /set", JSON, "{\"channel.name\":\"Second\"}");
    receive_until(stream, "<title>12SS42DA1: Second");
    stop(vfdd, SIGTERM);
    assert_contains(receive_until(stream, NULL), "\"problem\":\"");
    close(stream);
}

static void expect_the_picture_that_render_draws(const char *model) {
    write_file("s.lua", "return require('vfd.ui').text { text = 'Café <&>', underline = true }");
    const char *arguments = format("s.lua --panel %s --set panel.brightness=50", model);
    start("\"$vfdd\" %s --socket vfdd.sock", arguments);
    AWAIT(strstr(output_of(run("\"$bin/vfdctl\" --socket vfdd.sock screen")), "Café"));
    start_web();
    int stream = send_request("GET /feed", "Host: localhost\r\n", "");
    char *event = receive_until(stream, "\"state\":");
    close(stream);
    json_t *svg = json_string(shell("\"$vfdd\" render %s --format svg", arguments));
    char *quoted = literal_json(svg);
    assert_contains(event, quoted);
    free(quoted);
    json_decref(svg);
}

TEST(the_page_gets_the_picture_that_render_draws) {
    expect_the_picture_that_render_draws("16-SD-13GINK");
}

TEST(the_page_shows_an_lcd_as_an_lcd) {
    expect_the_picture_that_render_draws("HD44780");
}

TEST(a_page_that_leaves_is_forgotten) {
    start_vfdd();
    start_web();
    int before = descriptor_count(web), stream = send_request("GET /feed", "Host: localhost\r\n", "");
    receive_until(stream, "First");
    close(stream);
    AWAIT(descriptor_count(web) == before);
}

TEST(wrong_usage_and_a_busy_port_are_told_apart) {
    const char *wrong[] = {"--port", "--port 65536", "--port=x", "--host any", "page"};
    for (int i = 0; i < LENGTH(wrong); i++)
        assert_int_equal(run("\"$bin/vfdweb\" %s", wrong[i])->status, 2);
    start_web();
    struct process *second = run("\"$bin/vfdweb\" --socket vfdd.sock --port=%d", port);
    assert_int_equal(second->status, 1);
    assert_contains(errors_of(second), "give another --port");
}

TEST(the_daemon_does_not_link_the_web_server) {
    assert_lacks(shell("ldd \"$vfdd\""), "microhttpd");
}

RUN_TESTS(CASE(it_serves_its_page_and_no_other_file), CASE(it_listens_on_loopback_only),
          CASE(a_foreign_host_or_origin_is_refused), CASE(a_tunnel_may_end_on_any_port),
          CASE(a_bad_request_is_told_why), CASE(the_event_stream_follows_vfdd_until_it_stops),
          CASE(the_page_gets_the_picture_that_render_draws), CASE(the_page_shows_an_lcd_as_an_lcd),
          CASE(a_page_that_leaves_is_forgotten), CASE(wrong_usage_and_a_busy_port_are_told_apart),
          CASE(the_daemon_does_not_link_the_web_server))
