#include "support/lcdproc.h"

#define PLAIN_SCENE "return require('vfd.ui').text { text = 'scene' }"

struct rig *start_lcdproc(int port, const char *arguments, struct process **vfdd) {
    if (!*read_file("scene.lua"))
        write_file("scene.lua", PLAIN_SCENE);
    struct rig *rig = rig_start("20S401DA1", format("scene.lua --lcdproc %d %s", port, arguments), vfdd);
    await_glass(rig, "scene");
    return rig;
}

char *converse(int fd, const char *lines) {
    send_text(fd, format("%s\nnoop\n", lines));
    char *text = receive_until(fd, "noop complete\n");
    *strstr(text, "noop complete\n") = '\0';
    return text;
}

static struct desk desk;

static void on_write(void *session, const char *bytes, size_t size) {
    struct caller *caller = session;
    assert_true(caller->size + size < sizeof caller->heard && bytes[size - 1] == '\n');
    memcpy(caller->heard + caller->size, bytes, size);
    caller->size += size;
}

static void on_end(void *session) {
    ((struct caller *)session)->ended = true;
}

static void on_redraw(void *data) {
    desk.redraws++;
    engine_redraw(data);
}

static void on_error(void *data, const char *message) {
    (void)data;
    if (message)
        FAIL("%s", message);
}

struct desk *desk_open(const char *panel, const char *scene, bool kodi_icons) {
    static const char *panels[2];
    struct error error;
    desk_close();
    atexit(desk_close);
    write_file("scene.lua", scene ? scene : PLAIN_SCENE);
    panels[0] = panel;
    desk.loop = loop_create_virtual(0, &error);
    desk.engine = engine_create(&(struct engine_config){.loop = desk.loop, .panels = panels}, &error);
    if (!desk.engine || !engine_start(desk.engine, "scene.lua", &error))
        FAIL("%s", error.text);
    const struct panel *glass = engine_panel(desk.engine, 0);
    desk.model = lcd_create(&(struct lcd_context){desk.loop, engine_state(desk.engine), glass->cols, glass->rows,
                                                  kodi_icons, on_write, on_end, on_redraw, desk.engine});
    engine_set_client_screen(desk.engine, lcd_draw, desk.model);
    desk.listener.error = on_error;
    engine_listen(desk.engine, &desk.listener);
    return &desk;
}

void desk_close(void) {
    for (int i = 0; i < desk.caller_count; i++)
        if (desk.callers[i].client)
            lcd_disconnect(desk.callers[i].client);
    lcd_destroy(desk.model);
    engine_destroy(desk.engine);
    loop_destroy(desk.loop);
    memset(&desk, 0, sizeof desk);
}

struct caller *call(void) {
    assert_true(desk.caller_count < LENGTH(desk.callers));
    struct caller *caller = &desk.callers[desk.caller_count++];
    caller->client = lcd_connect(desk.model, caller);
    return caller;
}

struct caller *greet(void) {
    struct caller *caller = call();
    accepted(caller, "hello\nclient_set -name test");
    return caller;
}

void hang_up(struct caller *caller) {
    lcd_disconnect(caller->client);
    caller->client = NULL;
}

char *heard(struct caller *caller) {
    char *text = format("%.*s", (int)caller->size, caller->heard);
    caller->size = 0;
    return text;
}

char *say(struct caller *caller, const char *lines) {
    for (char *rest = format("%s", lines), *line; (line = strsep(&rest, "\n"));)
        lcd_line(caller->client, line);
    lcd_settle(desk.model);
    engine_flush(desk.engine);
    return heard(caller);
}

char *accepted(struct caller *caller, const char *lines) {
    char *replies = say(caller, lines);
    assert_lacks(replies, "huh?");
    return replies;
}

void press(const char *keys) {
    for (char *rest = format("%s", keys), *key; (key = strsep(&rest, " "));)
        lcd_press(desk.model, key, 0);
    engine_flush(desk.engine);
}

void pass_ticks(int ticks) {
    for (int64_t end = loop_now(desk.loop) + ticks * SECOND / 8; loop_now(desk.loop) < end;)
        loop_advance(desk.loop, end);
}

struct frame *desk_frame(void) {
    struct frame *frame = keep(malloc(sizeof *frame));
    engine_flush(desk.engine);
    engine_redraw(desk.engine);
    engine_flush(desk.engine);
    *frame = *engine_frame(desk.engine, 0);
    return frame;
}

char *desk_text(void) {
    const struct frame *frame = desk_frame();
    char *text = keep(calloc(CELLS_MAX + 1, TEXT_CHARACTER_MAX + 1)), *end = text;
    for (int i = 0; i < frame->cols * frame->rows; i++) {
        const struct glyph *glyph = &frame->cells[i].glyph;
        uint32_t character = glyph->dots ? font_character(builtin_font(), GLASS_DOTS, glyph->dots) : 0;
        end += text_encode(character ? character : glyph->character, end);
        if ((i + 1) % frame->cols)
            continue;
        while (end > text && end[-1] == ' ')
            end--;
        *end++ = '\n';
    }
    while (end > text && end[-1] == '\n')
        end--;
    *end = '\0';
    return text;
}

char *desk_value(const char *key) {
    const json_t *value = state_get(engine_state(desk.engine), key);
    return value ? keep(json_dumps(value, JSON_ENCODE_ANY)) : format("%s", "");
}
