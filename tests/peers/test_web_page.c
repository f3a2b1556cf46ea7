/* vfdweb's page in Chromium, driven by real key presses through the DevTools protocol on a pair of pipes. */
#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/loopback.h"

static struct process *chromium, *vfdd, *web;
static FILE *to_browser, *from_browser;
static const char *session, *address;

static int send_command(const char *method, json_t *params) {
    static int last_id;
    json_t *command =
        json_pack("{si ss so* ss*}", "id", ++last_id, "method", method, "params", params, "sessionId", session);
    json_dumpf(command, to_browser, JSON_COMPACT);
    json_decref(command);
    fputc('\0', to_browser);
    fflush(to_browser);
    return last_id;
}

/* Takes the params. Returns the result's text of that name, which may lie within a `result` of its own, or "". */
static char *command(const char *method, json_t *params, const char *name) {
    int id = send_command(method, params);
    for (;;) {
        char *line = NULL;
        if (getdelim(&line, &(size_t){0}, '\0', from_browser) < 0)
            FAIL("Chromium has gone: %s", errors_of(chromium));
        json_t *message = json_loads(keep(line), 0, NULL), *result = json_object_get(message, "result");
        bool is_answer = json_integer_value(json_object_get(message, "id")) == id;
        if (json_object_get(result, "result"))
            result = json_object_get(result, "result");
        const char *value = json_string_value(json_object_get(result, name));
        char *text = format("%s", value ? value : "");
        json_decref(message);
        if (is_answer)
            return text;
    }
}

/* A JavaScript expression as text, or "" if it throws. In it, $ is querySelector. */
static char *js(const char *expression) {
    const char *code = format("(async ($) => String(await (%s)))((s) => document.querySelector(s))", expression);
    return command("Runtime.evaluate", json_pack("{ss sb}", "expression", code, "awaitPromise", true), "value");
}

#define await_js(expression, part) AWAIT(strstr(js(expression), part))
#define GLASS "$('figure img').alt"

static void press(const char *key, int code, const char *text) {
    for (int up = 0; up < 2; up++)
        command("Input.dispatchKeyEvent",
                json_pack("{ss ss si ss}", "type", up ? "keyUp" : "keyDown", "key", key, "windowsVirtualKeyCode", code,
                          "text", up ? "" : text),
                "");
}

static void enter(void) {
    press("Enter", 13, "\r");
}

static void type(const char *text) {
    command("Input.insertText", json_pack("{ss}", "text", text), "");
}

static void focus(const char *selector) {
    await_js(format("($('%s').focus(), document.activeElement.select?.(), 'done')", selector), "done");
}

#define CHANNEL_FIELD "[data-key=\"channel.name\"]"

/* The first panel's lit pixels, as the browser paints them. */
static long lit_pixels(void) {
    char *count = NULL;
    AWAIT(*(count = js("$('figure img').decode().then(() => {"
                       "  const image = $('figure img'), width = image.naturalWidth, height = image.naturalHeight;"
                       "  const canvas = Object.assign(document.createElement('canvas'), { width, height });"
                       "  const pen = canvas.getContext('2d');"
                       "  pen.drawImage(image, 0, 0);"
                       "  return pen.getImageData(0, 0, width, height).data"
                       "    .filter((level, i) => i % 4 === 1 && level > 200).length; })")));
    return strtol(count, NULL, 10);
}

static void start_vfdd(const char *scene, const char *channel) {
    vfdd = start("\"$vfdd\" %s --panel 20S401DA1 --panel HCS-12SS59T --socket vfdd.sock --set channel.name=%s", scene,
                 channel);
}

static void start_web(int port) {
    web = start_vfdweb(&port);
    address = strtok(output_of(web), "\n");
}

static void open_page(const char *scene) {
    start_vfdd(scene, "First");
    start_web(0);
    assert_int_equal(mkfifo("commands", 0600) | mkfifo("answers", 0600), 0);
    chromium = start("env HOME=\"$PWD\" chromium --headless --disable-gpu --disable-quic --no-first-run "
                     "--disable-background-networking --disable-component-update --disable-sync "
                     "--host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --no-proxy-server "
                     "--user-data-dir=profile --remote-debugging-pipe %s about:blank 3<commands 4>answers",
                     geteuid() ? "" : "--no-sandbox");
    signal(SIGPIPE, SIG_IGN);
    to_browser = fopen("commands", "we");
    from_browser = fopen("answers", "re");
    session = NULL;
    char *target = command("Target.createTarget", json_pack("{ss}", "url", address), "targetId");
    session = command("Target.attachToTarget", json_pack("{ss sb}", "targetId", target, "flatten", true), "sessionId");
    await_js(GLASS, "First");
}

/* Asked to close, Chromium takes its helper processes with it. */
static int close_page(void **state) {
    if (to_browser && from_browser) {
        session = NULL;
        send_command("Browser.close", NULL);
        while (fgetc(from_browser) != EOF)
            continue;
        fclose(to_browser);
        fclose(from_browser);
        finish(chromium);
    }
    to_browser = from_browser = NULL;
    return check_tear_down(state);
}

static const char *channel_scene(void) {
    write_file("widgets/label.lua", "return { draw = function(_, canvas, _, state)\n"
                                    "  canvas:text(1, 1, state['channel.name'] or 'Unset') end }");
    write_file("scene.lua", "return require('vfd.ui').label {}");
    return "scene.lua";
}

TEST(editing_a_key_changes_the_dots) {
    open_page(channel_scene());
    assert_string_equal(js("document.images.length"), "2");
    long before = lit_pixels();
    assert_true(before > 0);
    focus(CHANNEL_FIELD);
    type("████████ Ω♥");
    enter();
    AWAIT(lit_pixels() > 4 * before);
    await_js("/20S401DA1 · virtual · [1-9] of 16 glyph slots/.test($('figcaption').textContent)", "true");
    press("Tab", 9, "");
    enter();
    await_js(GLASS, "Unset");
    await_js("$('#keys').children.length", "0");
}

TEST(a_broken_widget_shows_its_error_until_it_is_mended) {
    open_page(channel_scene());
    write_file("widgets/label.lua", "error '<b>broken</b>'");
    await_js("$('#error').innerText", "label.lua:1: <b>broken</b>");
    assert_string_equal(js("$('b')"), "null");
    assert_contains(js(GLASS), "First");
    channel_scene();
    await_js("$('#error').innerText === ''", "true");
}

TEST(markup_in_the_state_stays_text) {
    const char *markup = "<img onerror=document.title='ran' src=x>";
    open_page(channel_scene());
    focus("#new-key");
    type("channel.name");
    press("Tab", 9, "");
    type(markup);
    enter();
    await_js("$('" CHANNEL_FIELD "').value", markup);
    await_js(GLASS, "<img onerror=");
    assert_true(lit_pixels() > 0);
    focus("#new-key");
    type("<i>key</i>");
    enter();
    await_js("$('#keys').innerText", "<i>key</i>");
    assert_string_equal(js("[document.images.length, $('i'), document.title]"), "2,,vfdd");
}

TEST(a_key_may_have_the_name_of_any_member_of_a_form) {
    open_page(channel_scene());
    char *names = js("(() => { const names = ['__proto__', 'constructor', 'toString'];"
                     "  for (const name in HTMLFormElement.prototype) names.push(name);"
                     "  return names.join(' '); })()");
    assert_contains(names, " remove ");
    shell("\"$bin/vfdctl\" --socket vfdd.sock set $(printf '%%s=1 ' %s)", names);
    await_js("$('#keys').children.length", format("%d", count_of(names, " ") + 2));
    static const char *const edited[] = {"addEventListener", "append", "__proto__"};
    for (int i = 0; i < LENGTH(edited); i++) {
        focus(format("[data-key=%s]", edited[i]));
        type("2");
        enter();
        AWAIT(!strcmp(shell("\"$bin/vfdctl\" --socket vfdd.sock get %s", edited[i]), "2\n"));
    }
    shell("\"$bin/vfdctl\" --socket vfdd.sock unset %s", names);
    AWAIT(!strcmp(js("$('#keys').children.length"), "1"));
}

TEST(an_update_spares_a_half_typed_value) {
    open_page(channel_scene());
    focus(CHANNEL_FIELD);
    type("Half");
    shell("\"$bin/vfdctl\" --socket vfdd.sock set channel.name=Second a.key=1");
    await_js("$('#keys').innerText", "a.key");
    assert_string_equal(js("document.activeElement.value"), "Half");
    press("Escape", 27, "");
    await_js("document.activeElement.value", "Second");
}

TEST(buttons_send_events_and_notifications) {
    write_file("scene.lua", "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
                            "vfd.on('volume', function() vfd.set('channel.name', 'Louder') end)\n"
                            "return ui.text { text = ui.bind 'channel.name' }");
    open_page("scene.lua");
    focus("#events button");
    enter();
    await_js(GLASS, "Louder");
    focus("#notify-text");
    type(format("Hello %0900d", 0)); /* long, so that only a dismissal ends it */
    enter();
    await_js(GLASS " + $('figure:last-child img').alt", "0000");
    focus("#dismiss");
    enter();
    await_js(GLASS, "Louder");
}

TEST(the_page_reconnects_to_vfdd_and_to_vfdweb) {
    open_page("stb");
    stop(vfdd, SIGTERM);
    await_js("$('#connection').innerText", "Trying again");
    start_vfdd("stb", "Second");
    await_js(GLASS, "Second");
    stop(web, SIGTERM);
    await_js("$('#connection').innerText", "vfdweb does not answer");
    start_web((int)strtol(strrchr(address, ':') + 1, NULL, 10));
    await_js("$('#connection').innerText", "Showing stb");
}

TEST(the_page_fits_a_phone_and_loads_nothing_from_elsewhere) {
    open_page("stb");
    command("Emulation.setDeviceMetricsOverride",
            json_pack("{si si si sb}", "width", 320, "height", 640, "deviceScaleFactor", 2, "mobile", true), "");
    await_js("document.documentElement.scrollWidth", "320");
    assert_string_equal(js("performance.getEntriesByType('resource').every((r) => r.name.startsWith(location.href))"),
                        "true");
}

TEST(the_demo_picture_plays) {
    open_page("stb");
    command("Page.navigate", json_pack("{ss}", "url", "file://" SOURCE_DIR "/docs/pictures/demo.svg"), "");
    await_js("document.readyState + document.documentElement.tagName", "completesvg");
    assert_string_equal(js("$('parsererror')"), "null");
    await_js("[...document.querySelectorAll('use')].some((cell) => cell.href.animVal !== cell.href.baseVal)", "true");
}

static void click_key(const char *name) {
    js(format("$('#keypad [aria-label=\"%s\"]').click()", name));
}

TEST(the_keypad_works_a_menu_by_clicks_and_by_the_keyboard) {
    open_page("stb --set show.settings=on");
    click_key("Long push");
    click_key("Enter");
    click_key("Turn anticlockwise");
    click_key("Down");
    await_js(GLASS, "[80%]");
    focus("#keypad button");
    press("ArrowUp", 38, "");
    enter();
    await_js(GLASS, "Brightness      90%");
    press("Escape", 27, "");
    await_js(GLASS, "First");
}

#define PAGE_CASE(name) cmocka_unit_test_setup_teardown(name, check_set_up, close_page)

RUN_TESTS(PAGE_CASE(editing_a_key_changes_the_dots), PAGE_CASE(a_broken_widget_shows_its_error_until_it_is_mended),
          PAGE_CASE(markup_in_the_state_stays_text), PAGE_CASE(a_key_may_have_the_name_of_any_member_of_a_form),
          PAGE_CASE(an_update_spares_a_half_typed_value), PAGE_CASE(buttons_send_events_and_notifications),
          PAGE_CASE(the_page_reconnects_to_vfdd_and_to_vfdweb),
          PAGE_CASE(the_page_fits_a_phone_and_loads_nothing_from_elsewhere), PAGE_CASE(the_demo_picture_plays),
          PAGE_CASE(the_keypad_works_a_menu_by_clicks_and_by_the_keyboard))
