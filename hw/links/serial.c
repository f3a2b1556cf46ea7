/* The link over a serial port. Queued bytes cannot be recalled, and a pty or USB adapter takes far more than its wire
 * can carry. So the link writes a short chunk, and waits for as long as the line settings say that it takes. */
#include "hw/links/link.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "hw/devices/device.h"
#include "hw/devices/tty.h"

#define CHUNK_TIME (100 * MILLISECOND)

enum option { OPTION_BAUD, OPTION_PARITY, OPTION_STOP_BITS };
enum wire { WIRE_TX };

static struct tty_settings settings_of(const struct panel *panel) {
    const int *options = panel->link_options;
    return (struct tty_settings){options[OPTION_BAUD], (enum parity)options[OPTION_PARITY],
                                 options[OPTION_STOP_BITS] + 1};
}

/* The start bit, the data and any parity bit. */
static int bits_before_stop(struct tty_settings settings) {
    return settings.parity == PARITY_NONE ? 9 : 10;
}

/* From the start bit to the end of the stop bits. */
static int64_t byte_time_of(const struct panel *panel) {
    struct tty_settings settings = settings_of(panel);
    return (bits_before_stop(settings) + settings.stop_bits) * DIVIDE_UP(SECOND, settings.baud);
}

struct serial {
    struct link link;
    const struct panel *panel;
    struct loop *loop;
    struct link_listener listener;
    struct tty tty;
    struct poller *poller;
    struct timer timer;
    int failure;

    const struct batch *batch;  /* NULL while idle */
    int commands, next_command; /* how many to send, and the first that has not begun */
    int written, chunk_end;     /* in bytes */
    int64_t pause;              /* after the chunk */
    int64_t rest;               /* to wait for once the last write has left the wire */
    int64_t idle_at;            /* when it should have */
};

/* A chunk is whole commands. It ends at a pause, or once it takes CHUNK_TIME. */
static void plan_chunk(struct serial *serial) {
    int64_t byte_time = byte_time_of(serial->panel);
    const struct command *command = NULL;
    do {
        command = &serial->batch->commands[serial->next_command++];
        serial->chunk_end = command->offset + command->size;
    } while (serial->next_command < serial->commands && !command->pause && !serial->panel->timing[TIMING_BYTE_GAP] &&
             (serial->chunk_end - serial->written) * byte_time < CHUNK_TIME);
    serial->pause = command->pause;
}

/* A port whose panel has no keys is never read, so noise on an open input wakes nobody. */
static int standing_events(const struct panel *panel) {
    return POLLER_HANG_UP | (panel->keypad.count ? POLLER_READ : 0);
}

static void write_chunk(struct serial *serial) {
    int64_t gap = serial->panel->timing[TIMING_BYTE_GAP];
    ssize_t written = tty_write(&serial->tty, serial->batch->bytes + serial->written,
                                gap ? 1 : (size_t)(serial->chunk_end - serial->written));
    poller_set(serial->poller, standing_events(serial->panel) | (written ? 0 : POLLER_WRITE));
    if (written < 0) {
        serial->failure = errno;
        timer_after(&serial->timer, 0);
    } else if (written) {
        serial->written += (int)written;
        serial->rest = gap + (serial->written == serial->chunk_end ? serial->pause : 0);
        serial->idle_at = loop_now(serial->loop) + written * byte_time_of(serial->panel);
        timer_at(&serial->timer, serial->idle_at);
    }
}

static void fail(struct serial *serial, int code) {
    struct error error;
    device_lost(&error, serial->panel->device, code);
    serial->listener.done(serial->listener.data, &error);
}

static void on_wire_idle(void *data) {
    struct serial *serial = data;
    int queued = tty_queued(&serial->tty);
    if (serial->failure) {
        fail(serial, serial->failure);
    } else if (queued > 0) { /* The line is slower than its settings say. */
        timer_after(&serial->timer, MAX(queued * byte_time_of(serial->panel), MILLISECOND));
    } else if (serial->rest) {
        timer_after(&serial->timer, serial->rest);
        serial->rest = 0;
    } else if (serial->written < serial->chunk_end) {
        write_chunk(serial);
    } else if (serial->next_command < serial->commands) {
        plan_chunk(serial);
        write_chunk(serial);
    } else {
        serial->batch = NULL;
        serial->listener.done(serial->listener.data, NULL);
    }
}

static bool read_input(struct serial *serial) {
    uint8_t bytes[64];
    ssize_t count = tty_read(&serial->tty, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++)
        serial->listener.received(serial->listener.data, bytes[i]);
    return count >= 0;
}

static void on_ready(void *data, int events) {
    struct serial *serial = data;
    if (events & POLLER_HANG_UP)
        fail(serial, ENODEV);
    else if (events & POLLER_READ && !read_input(serial))
        fail(serial, errno);
    else if (events & POLLER_WRITE)
        write_chunk(serial);
}

static void send_batch(struct link *link, const struct batch *batch) {
    struct serial *serial = CONTAINER_OF(link, struct serial, link);
    serial->batch = batch;
    serial->commands = batch->count;
    serial->next_command = serial->written = 0;
    plan_chunk(serial);
    write_chunk(serial);
}

static bool cut_short(struct link *link) {
    struct serial *serial = CONTAINER_OF(link, struct serial, link);
    bool any = serial->next_command < serial->commands;
    serial->commands = serial->next_command;
    return any;
}

static bool put_off_done(struct link *link) {
    struct serial *serial = CONTAINER_OF(link, struct serial, link);
    bool is_written = serial->written == serial->chunk_end && serial->next_command == serial->commands;
    if (!is_written || serial->rest || serial->failure)
        return false;
    timer_stop(&serial->timer);
    return true;
}

static bool finish(struct link *link) {
    struct serial *serial = CONTAINER_OF(link, struct serial, link);
    if (loop_now(serial->loop) < serial->idle_at || tty_queued(&serial->tty) > 0) {
        timer_at(&serial->timer, serial->idle_at);
        return false;
    }
    serial->batch = NULL;
    return true;
}

static void close_link(struct link *link) {
    struct serial *serial = CONTAINER_OF(link, struct serial, link);
    timer_stop(&serial->timer);
    poller_destroy(serial->poller);
    tty_close(&serial->tty, serial->batch);
    free(serial);
}

static struct link *open_link(const struct panel *panel, struct loop *loop, struct link_listener listener,
                              struct error *error) {
    struct tty tty;
    if (!tty_open(&tty, panel->device, settings_of(panel), error))
        return NULL;
    struct serial *serial = malloc(sizeof *serial);
    if (!serial) {
        tty_close(&tty, false);
        error_no_memory(error);
        return NULL;
    }
    *serial = (struct serial){.link = {send_batch, cut_short, close_link, put_off_done, finish},
                              .panel = panel,
                              .loop = loop,
                              .listener = listener,
                              .tty = tty};
    timer_init(&serial->timer, loop, on_wire_idle, serial);
    serial->poller = poller_create(loop, tty.fd, standing_events(panel), on_ready, serial, error);
    if (serial->poller)
        return &serial->link;
    close_link(&serial->link);
    return NULL;
}

static int64_t play(const struct panel *panel, const uint8_t *bytes, int size, int64_t time, struct probe *probe) {
    for (int i = 0; i < size; i++) {
        probe->byte(probe, bytes[i], time, DIVIDE_UP(SECOND, settings_of(panel).baud));
        time += byte_time_of(panel) + panel->timing[TIMING_BYTE_GAP];
    }
    return time;
}

/* The panel has a byte at the end of its first stop bit, and follows a rate that is up to 2 % off. */
static bool receive(const struct panel *panel, int64_t start, int64_t bit_time, struct byte_times *times,
                    struct error *error) {
    struct tty_settings settings = settings_of(panel);
    times->first_bit = start;
    times->last_bit = start + (bits_before_stop(settings) + 1) * bit_time;
    if (llabs(bit_time * settings.baud - SECOND) > SECOND / 50)
        return error_set(error, "a byte came at %" PRId64 " baud, not %d", SECOND / bit_time, settings.baud);
    return true;
}

static void record_byte(const struct panel *panel, uint8_t byte, int64_t start, int64_t bit_time,
                        struct wire_recorder *recorder) {
    struct tty_settings settings = settings_of(panel);
    recorder->change(recorder, WIRE_TX, false, start);
    for (int bit = 0; bit < 8; bit++)
        recorder->change(recorder, WIRE_TX, byte >> bit & 1, start + (1 + bit) * bit_time);
    if (settings.parity != PARITY_NONE) {
        bool even_parity_bit = __builtin_parity(byte);
        bool parity_bit = settings.parity == PARITY_EVEN ? even_parity_bit : !even_parity_bit;
        recorder->change(recorder, WIRE_TX, parity_bit, start + 9 * bit_time);
    }
    recorder->change(recorder, WIRE_TX, true, start + bits_before_stop(settings) * bit_time);
}

static bool read_baud(const struct panel *panel, const char *text, int *baud, struct error *error) {
    (void)panel;
    return tty_read_baud(text, baud, error);
}

const struct link_type serial_link = {
    .name = "serial",
    .title = "serial panels",
    .advice = "for garbage or missing characters, give the baud= and parity= that its jumpers set; then try\n"
              "    parity=none, stop_bits=2 and byte_gap=1ms. If nothing shows, check the wiring: between RS-232 and\n"
              "    TTL levels there must be a converter.",
    .has_input = true,
    .longest_gap = 2 * SECOND,
    .options =
        {
            [OPTION_BAUD] = {"baud", .initial = 19200, .read = read_baud, .is_taken_by_any_link = true},
            [OPTION_PARITY] = {"parity", .choices = "none=n=no=off|even=e|odd=o", .is_taken_by_any_link = true},
            [OPTION_STOP_BITS] = {"stop_bits", .choices = "1|2", .is_taken_by_any_link = true},
        },
    .open = open_link,
    .play = play,
    .receive = receive,
    .wires = {[WIRE_TX] = "tx"},
    .record_byte = record_byte,
};
