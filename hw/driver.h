/* A driver keeps one panel showing the newest frame: through a busy link, noise and unplugging.
 *
 * All that it sends also goes to an emulator, which is the only way to know what the glass shows. A panel with no
 * device has just the emulator. */
#pragma once

#include "core/log.h"
#include "hw/glass.h"
#include "hw/keys/listener.h"
#include "hw/panel.h"
#include "sys/loop.h"

struct driver;

struct driver_config {
    struct loop *loop;
    const struct font *font;
    const struct log *log;
    void (*sent)(void *data); /* after commands went out, so the glass may differ; may be NULL */
    void *data;
    struct key_listener keys; /* for those of the panel itself; may be zeroed */
};

enum link_state { LINK_VIRTUAL, LINK_DOWN, LINK_STARTING, LINK_UP };

struct driver_status {
    enum link_state link;
    const char *problem;    /* why the link is down, or NULL */
    bool busy, frame_waits; /* with a batch; and the newest frame is not in it */
    uint64_t frames, bytes;
    int slots_used;
    int faults; /* that the emulator saw */
};

/* Copies the panel. The device is opened with the first frame, and tried twice a second for as long as that fails. */
struct driver *driver_create(const struct panel *panel, const struct driver_config *config, struct error *error);
void driver_destroy(struct driver *driver);

const struct panel *driver_panel(const struct driver *driver);
const struct frame *driver_frame(const struct driver *driver); /* the newest */
struct driver_status driver_status(const struct driver *driver);
void driver_glass(const struct driver *driver, const struct font *scene_font, struct glass *glass);

void driver_show(struct driver *driver, const struct frame *frame);

/* Initialises the panel again, for when it may have lost power. */
void driver_restart(struct driver *driver);

/* Sends the farewell, or blanks the panel if that is NULL or the supply can be switched off, and closes the device.
 * Run the loop until driver_is_stopped(): at most two seconds more than the wire needs. */
void driver_stop(struct driver *driver, const struct frame *farewell);
bool driver_is_stopped(const struct driver *driver);
