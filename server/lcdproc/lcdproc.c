#include "server/lcdproc/lcdproc.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/lcdproc/charset.h"
#include "server/lcdproc/model.h"
#include "sys/line_server.h"
#include "sys/network.h"

/* The most output that may wait for a client. Its commands are held back long before their replies come to this much,
 * so only messages that it did not ask for can. */
enum { BACKLOG_MAX = 1 << 20 };

struct lcdproc {
    struct engine *engine;
    struct lcd_model *model;
    struct line_server *lines;
    struct engine_listener listener;
    bool has_charset;
    struct upper_half charset;
};

struct session {
    struct client *connection;
    struct lcd_client *client;
    const struct lcdproc *lcdproc;
    bool overflowed;
    bool uses_charset; /* It has sent a line in that set, so its ids and values go back in it too. */
};

static void write_bytes(struct session *session, const char *bytes, size_t size) {
    static const char refusal[] = "huh? more than the limit of 1 MiB of replies is unread\n";
    if (session->overflowed)
        return;
    session->overflowed = client_backlog(session->connection) > BACKLOG_MAX;
    client_write(session->connection, session->overflowed ? refusal : bytes,
                 session->overflowed ? sizeof refusal - 1 : size);
    if (session->overflowed)
        client_end(session->connection);
}

static void write_to(void *data, const char *text, size_t size) {
    struct session *session = data;
    struct buffer bytes = {0};
    if (!session->uses_charset)
        write_bytes(session, text, size);
    else if (lcd_to_charset(&session->lcdproc->charset, text, size, &bytes))
        write_bytes(session, bytes.bytes, buffer_length(&bytes));
    else
        client_end(session->connection);
    buffer_finish(&bytes);
}

static void end(void *data) {
    client_end(((struct session *)data)->connection);
}

static void redraw(void *data) {
    engine_redraw(data);
}

static void *open_session(void *data, struct client *connection) {
    struct session *session = malloc(sizeof *session);
    struct lcd_client *client = session ? lcd_connect(((struct lcdproc *)data)->model, session) : NULL;
    if (!client) {
        free(session);
        return NULL;
    }
    *session = (struct session){.connection = connection, .client = client, .lcdproc = data};
    return session;
}

static void close_session(void *session) {
    lcd_disconnect(((struct session *)session)->client);
    free(session);
}

static void on_line(void *data, char *line, size_t size) {
    static const char refusal[] = "huh? out of memory\n";
    struct session *session = data;
    if (!session->lcdproc->has_charset || lcd_is_utf8(line, size)) {
        lcd_line(session->client, line);
        return;
    }
    struct buffer text = {0};
    session->uses_charset = true;
    if (lcd_from_charset(&session->lcdproc->charset, line, size, &text))
        lcd_line(session->client, text.bytes);
    else
        write_bytes(session, refusal, sizeof refusal - 1);
    buffer_finish(&text);
}

/* Drawing at the end of a turn puts a change on the wire before its reply, and makes a burst of changes one frame. */
static void on_turn_done(void *data) {
    struct lcdproc *lcdproc = data;
    lcd_settle(lcdproc->model);
    engine_flush(lcdproc->engine);
}

static const struct line_protocol protocol = {
    .line_max = 64 << 10,
    .too_long = "huh? the line is longer than the limit of 64 KiB\n",
    .clients_max = 256,
    .too_many = "huh? more than the limit of 256 clients\n",
    .cr_ends_line = true,
    .open = open_session,
    .line = on_line,
    .turn_done = on_turn_done,
    .close = close_session,
};

/* Any value but a number counts as none. */
static int number_of(const json_t *value) {
    return (int)CLAMP(json_number_value(value), -INT32_MAX, INT32_MAX);
}

static bool takes_event(void *data, const char *name, json_t *value) {
    return lcd_offer_key(data, name, number_of(value));
}

static void on_untaken_event(void *data, const char *name, json_t *value) {
    lcd_press(data, name, number_of(value));
}

static bool listen_on(struct lcdproc *lcdproc, const struct addrinfo *place, struct error *error) {
    int fd = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    /* A restart must not wait for the last run's connections to time out. */
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(fd, place->ai_addr, place->ai_addrlen) == 0)
        return line_server_listen(lcdproc->lines, fd, error);
    error_set_code(error, errno, "%s%s", strerror(errno), errno == EADDRINUSE ? "; is LCDd still running?" : "");
    if (fd >= 0)
        close(fd);
    return false;
}

static bool is_listed_before(const struct addrinfo *places, const struct addrinfo *place) {
    while (places->ai_addrlen != place->ai_addrlen || memcmp(places->ai_addr, place->ai_addr, place->ai_addrlen) != 0)
        places = places->ai_next;
    return places != place;
}

/* With no host, there are both loopback addresses. A machine may lack one of the families. */
static bool listen_on_all(struct lcdproc *lcdproc, const struct addrinfo *places, struct error *error) {
    bool listening = false, failed = false;
    for (const struct addrinfo *place = places; place && !failed; place = place->ai_next) {
        if (is_listed_before(places, place))
            continue;
        if (listen_on(lcdproc, place, error))
            listening = true;
        else
            failed = error->code != EAFNOSUPPORT && error->code != EADDRNOTAVAIL;
    }
    return listening && !failed;
}

static bool listen_at(struct lcdproc *lcdproc, const struct tcp_address *address, struct error *error) {
    struct plain_places plain;
    if (tcp_address_is_plain(address, &plain))
        return listen_on_all(lcdproc, plain.list, error);
    struct addrinfo *places = tcp_address_resolve(address, error);
    if (!places)
        return false;
    bool listening = listen_on_all(lcdproc, places, error);
    freeaddrinfo(places);
    return listening;
}

static bool set_up(struct lcdproc *lcdproc, struct lcdproc_options options, struct error *error) {
    lcdproc->has_charset = options.charset;
    if (options.charset && !convert_read_upper_half(options.charset, &lcdproc->charset, error))
        return false;
    struct engine *engine = lcdproc->engine;
    const struct panel *panel = engine_panel(engine, 0);
    lcdproc->model = lcd_create(&(struct lcd_context){engine_loop(engine), engine_state(engine), panel->cols,
                                                      panel->rows, options.kodi_icons, write_to, end, redraw, engine});
    if (!lcdproc->model)
        return error_no_memory(error);
    lcdproc->listener =
        (struct engine_listener){.takes_event = takes_event, .untaken_event = on_untaken_event, .data = lcdproc->model};
    engine_listen(engine, &lcdproc->listener);
    engine_set_client_screen(engine, lcd_draw, lcdproc->model);
    struct tcp_address address = {0};
    lcdproc->lines = line_server_create(engine_loop(engine), &protocol, lcdproc, error);
    return lcdproc->lines && tcp_address_parse(options.address, &address, error) && listen_at(lcdproc, &address, error);
}

struct lcdproc *lcdproc_create(struct engine *engine, struct lcdproc_options options, struct error *error) {
    struct lcdproc *lcdproc = calloc(1, sizeof *lcdproc);
    if (!lcdproc) {
        error_no_memory(error);
        return NULL;
    }
    lcdproc->engine = engine;
    if (set_up(lcdproc, options, error))
        return lcdproc;
    error_prefix(error, "cannot listen at %s for LCDproc clients: ", options.address);
    lcdproc_destroy(lcdproc);
    return NULL;
}

void lcdproc_destroy(struct lcdproc *lcdproc) {
    if (!lcdproc)
        return;
    line_server_destroy(lcdproc->lines);
    if (lcdproc->model)
        engine_unlisten(lcdproc->engine, &lcdproc->listener);
    engine_set_client_screen(lcdproc->engine, NULL, NULL);
    lcd_destroy(lcdproc->model);
    free(lcdproc);
}
