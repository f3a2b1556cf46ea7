#include "hw/driver.h"

#include <errno.h>
#include <stdlib.h>

#include "hw/controllers/emulator.h"
#include "hw/controllers/encoder.h"
#include "hw/power.h"
#include "hw/trace.h"
#include "hw/wire.h"

#define RETRY_PERIOD (SECOND / 2)
#define STOP_GRACE (2 * SECOND)

struct driver {
    struct panel panel;
    struct driver_config config;
    struct driver_status status;

    struct frame frame; /* the newest */
    bool has_frame, frame_is_new;
    enum commit next_commit; /* how much the next batch must send */
    struct slots slots;
    struct encoder encoder;
    struct batch batch;
    int64_t last_batch_at;
    struct emulator emulator;
    struct trace trace;
    int64_t wire_free; /* by the emulator's clock, which may run ahead of the loop's */

    struct link *link;
    struct power power;
    bool busy;
    bool done_is_put_off; /* The link is busy only as far as we know. */
    enum { RUNNING, STOPPING, STOPPED } phase;
    bool leave_dark;
    struct timer retry, refresh, deadline;

    struct error problem;
    bool problem_logged;
    int logged_code;
};

static void disconnect(struct driver *driver) {
    if (driver->link)
        driver->link->close(driver->link);
    driver->link = NULL;
    driver->busy = false;
    driver->done_is_put_off = false;
    power_down(&driver->power);
    if (driver->status.link != LINK_VIRTUAL)
        driver->status.link = LINK_DOWN;
}

static void finish_stop(void *data) {
    struct driver *driver = data;
    disconnect(driver);
    timer_stop(&driver->retry);
    timer_stop(&driver->refresh);
    timer_stop(&driver->deadline);
    driver->phase = STOPPED;
}

/* An outage gets one line in the log. It gets another if its cause turns into one that the user must act on, such as a
 * lack of permission. That cause must be seen twice in a row, since udev sets a new device's permissions a moment late.
 */
static void log_problem(struct driver *driver, const struct error *error) {
    bool is_new_cause = error->code != driver->logged_code && error->code == driver->problem.code &&
                        (error->code == EACCES || error->code == EBUSY || error->code == ENOTSUP);
    driver->problem = *error;
    if (driver->problem_logged && !is_new_cause)
        return;
    log_write(driver->config.log, LOG_LEVEL_WARNING, "%s: %s (will keep trying)", driver->panel.model, error->text);
    driver->problem_logged = true;
    driver->logged_code = error->code;
}

static void go_down(struct driver *driver, const struct error *error) {
    disconnect(driver);
    if (driver->phase == STOPPING) {
        finish_stop(driver);
        return;
    }
    log_problem(driver, error);
    timer_after(&driver->retry, RETRY_PERIOD);
}

/* Plays the batch to the emulator, and to the trace if there is one. */
static void feed_probes(struct driver *driver) {
    int64_t now = loop_now(driver->config.loop), start = MAX(now, driver->wire_free);
    int faults = driver->emulator.faults;
    if (driver->encoder.how == COMMIT_START) { /* The panel may have lost power, so the emulator starts afresh too. */
        emulator_init(&driver->emulator, &driver->panel);
        driver->emulator.faults = faults;
    }
    driver->wire_free = wire_play(&driver->panel, &driver->batch, start, &driver->emulator.probe);
    if (!faults && driver->emulator.faults)
        log_write(driver->config.log, LOG_LEVEL_ERROR, "%s: the emulator saw a fault: %s", driver->panel.model,
                  driver->emulator.first_fault);
    if (driver->status.link == LINK_DOWN)
        return;

    driver->status.frames++;
    driver->status.bytes += (uint64_t)driver->batch.size;
    struct error error;
    if (driver->trace.file) {
        int64_t end = wire_play(&driver->panel, &driver->batch, MAX(now, driver->trace.time), &driver->trace.probe);
        if (!trace_flush(&driver->trace, end, &error))
            log_write(driver->config.log, LOG_LEVEL_WARNING, "%s: %s", driver->panel.model, error.text);
    }
}

static void encode(struct driver *driver) {
    struct image image;
    image_from_frame(&image, &driver->frame, &driver->panel, driver->config.font, &driver->slots);
    if (driver->leave_dark)
        image.light = LIGHT_OFF;
    int64_t now = loop_now(driver->config.loop);
    /* The rest is counted from the start of the last batch, so it is never taken for shorter than it was. */
    driver->encoder.wires_have_rested =
        driver->next_commit == COMMIT_START || now - driver->last_batch_at >= BATCH_LONG_REST;
    encoder_commit(&driver->encoder, &image, driver->next_commit, &driver->batch);
    if (driver->batch.count)
        driver->last_batch_at = now;
    driver->status.slots_used = __builtin_popcount(image_slots(&image, &driver->panel));
    if (driver->next_commit != COMMIT_UPDATE && driver->panel.refresh)
        timer_after(&driver->refresh, driver->panel.refresh);
    driver->next_commit = COMMIT_UPDATE;
    driver->frame_is_new = false;
}

/* After an ordinary update there is nothing to do until the next, so its end is not worth a wake-up. */
static void send_batch(struct driver *driver) {
    struct link *link = driver->link;
    link->send(link, &driver->batch);
    bool is_ordinary =
        driver->encoder.how == COMMIT_UPDATE && driver->phase == RUNNING && driver->status.link == LINK_UP;
    driver->done_is_put_off = is_ordinary && link->put_off_done && link->put_off_done(link);
}

static void catch_up_with_link(struct driver *driver) {
    if (driver->done_is_put_off)
        driver->busy = !driver->link->finish(driver->link);
    driver->done_is_put_off = false;
}

/* Sends the next batch, if there is one and the link is free. While the link is down the emulator still gets each
 * batch, so that previews go on. */
static void send_if_ready(struct driver *driver) {
    catch_up_with_link(driver);
    if (driver->busy || driver->phase == STOPPED)
        return;
    if (driver->has_frame && (driver->frame_is_new || driver->next_commit != COMMIT_UPDATE)) {
        encode(driver);
        if (driver->batch.count) {
            driver->busy = driver->link != NULL;
            if (driver->link)
                send_batch(driver);
            feed_probes(driver);
            if (driver->config.sent)
                driver->config.sent(driver->config.data);
            if (driver->phase == STOPPING)
                timer_after(&driver->deadline, wire_time(&driver->panel, &driver->batch) + STOP_GRACE);
        }
    }
    if (driver->phase == STOPPING && !driver->busy)
        finish_stop(driver);
}

static void on_sent(void *data, const struct error *error) {
    struct driver *driver = data;
    if (error) {
        go_down(driver, error);
        return;
    }
    /* Only a batch that got through proves the device. */
    if (driver->problem_logged)
        log_write(driver->config.log, LOG_LEVEL_INFO, "%s: %s is working now", driver->panel.model,
                  driver->panel.device);
    driver->problem_logged = false;
    driver->busy = false;
    driver->status.link = LINK_UP;
    /* If a refresh took longer than the refresh period, the next is already due. It is put off for a whole period, or
     * the link would do nothing else. */
    if (driver->next_commit == COMMIT_REFRESH && driver->encoder.how != COMMIT_UPDATE) {
        driver->next_commit = COMMIT_UPDATE;
        timer_after(&driver->refresh, driver->panel.refresh);
    }
    send_if_ready(driver);
    catch_up_with_link(driver); /* Frames come faster than the wire takes them, so someone may wait for this one. */
}

static void on_powered(void *data, const struct error *error) {
    struct driver *driver = data;
    if (error) {
        go_down(driver, error);
        return;
    }
    driver->busy = false;
    driver->next_commit = COMMIT_START;
    send_if_ready(driver);
}

static void on_received(void *data, uint8_t byte) {
    const struct driver *driver = data;
    const struct key_listener *listener = &driver->config.keys;
    const char *name = keypad_event(&driver->panel.keypad, byte);
    if (name && listener->pressed && driver->phase == RUNNING)
        listener->pressed(listener->data, name, 0);
}

/* The link comes before the power: a 20S401DA1 that starts with its line low goes into its self-test. */
static void connect_link(void *data) {
    struct driver *driver = data;
    struct error error;
    struct link_listener listener = {on_sent, driver, on_received};
    driver->link = driver->panel.link->open(&driver->panel, driver->config.loop, listener, &error);
    if (driver->link && power_up(&driver->power, &error)) {
        driver->status.link = LINK_STARTING;
        driver->busy = true;
    } else {
        go_down(driver, &error);
    }
}

static void on_refresh(void *data) {
    struct driver *driver = data;
    if (driver->phase == RUNNING)
        driver->next_commit = MAX(driver->next_commit, COMMIT_REFRESH);
    send_if_ready(driver);
}

struct driver *driver_create(const struct panel *panel, const struct driver_config *config, struct error *error) {
    struct driver *driver = calloc(1, sizeof *driver);
    if (!driver) {
        error_no_memory(error);
        return NULL;
    }
    driver->panel = *panel;
    driver->config = *config;
    driver->status.link = *panel->device ? LINK_DOWN : LINK_VIRTUAL;
    driver->next_commit = COMMIT_START;
    driver->slots.count = panel->slots;
    encoder_init(&driver->encoder, &driver->panel);
    emulator_init(&driver->emulator, &driver->panel);
    driver->power =
        (struct power){.panel = &driver->panel, .loop = config->loop, .listener = {.done = on_powered, .data = driver}};
    timer_init(&driver->retry, config->loop, connect_link, driver);
    timer_init(&driver->refresh, config->loop, on_refresh, driver);
    timer_init(&driver->deadline, config->loop, finish_stop, driver);
    if (*panel->trace) {
        if (!trace_open(&driver->trace, &driver->panel, error)) {
            free(driver);
            return NULL;
        }
        driver->power.probe = &driver->trace.probe;
    }
    return driver;
}

void driver_destroy(struct driver *driver) {
    if (!driver)
        return;
    finish_stop(driver);
    trace_close(&driver->trace);
    free(driver);
}

const struct panel *driver_panel(const struct driver *driver) {
    return &driver->panel;
}

const struct frame *driver_frame(const struct driver *driver) {
    return &driver->frame;
}

struct driver_status driver_status(const struct driver *driver) {
    struct driver_status status = driver->status;
    status.problem = driver->problem_logged ? driver->problem.text : NULL;
    status.busy = driver->busy && !(driver->done_is_put_off && loop_now(driver->config.loop) >= driver->wire_free);
    status.frame_waits = driver->frame_is_new && driver->busy;
    status.faults = driver->emulator.faults;
    return status;
}

void driver_glass(const struct driver *driver, const struct font *scene_font, struct glass *glass) {
    emulator_glass(&driver->emulator, driver->config.font, scene_font, glass);
}

void driver_show(struct driver *driver, const struct frame *frame) {
    if (driver->phase != RUNNING)
        return;
    bool first = !driver->has_frame;
    driver->frame = *frame;
    driver->has_frame = driver->frame_is_new = true;
    if (first && *driver->panel.device)
        connect_link(driver);
    send_if_ready(driver);
}

void driver_restart(struct driver *driver) {
    if (driver->phase != RUNNING || !driver->has_frame)
        return;
    driver->next_commit = COMMIT_START;
    if (*driver->panel.device) {
        disconnect(driver);
        timer_stop(&driver->retry);
        connect_link(driver);
    }
    send_if_ready(driver);
}

/* The longest that the link may still need for what it has begun, a power-up included. */
static int64_t time_until_free(const struct driver *driver) {
    const int64_t *timing = driver->panel.timing;
    int64_t batch = driver->wire_free - loop_now(driver->config.loop);
    if (driver->link && driver->link->cut_short) /* Only the command under way is left, which is a few bytes. */
        batch = 8 * timing[TIMING_BYTE_GAP];
    return MAX(batch, 0) + timing[TIMING_ENABLE_WAIT] + timing[TIMING_RESET_PULSE] + timing[TIMING_RESET_WAIT];
}

void driver_stop(struct driver *driver, const struct frame *farewell) {
    if (driver->phase != RUNNING)
        return;
    driver->phase = STOPPING;
    timer_stop(&driver->retry);
    driver->leave_dark = !farewell || *driver->panel.enable.line;
    if (farewell)
        driver->frame = *farewell;
    driver->frame_is_new = true;
    if (driver->next_commit == COMMIT_REFRESH)
        driver->next_commit = COMMIT_UPDATE;
    if (driver->busy && driver->link->cut_short && driver->link->cut_short(driver->link))
        driver->next_commit = COMMIT_START;
    timer_after(&driver->deadline, time_until_free(driver) + STOP_GRACE);
    send_if_ready(driver);
}

bool driver_is_stopped(const struct driver *driver) {
    return driver->phase == STOPPED;
}
