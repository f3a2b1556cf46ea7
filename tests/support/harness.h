/* A test harness for one panel: frames go through fitting and the encoder into the emulator, with no loop and no link.
 */
#pragma once

#include "hw/controllers/emulator.h"
#include "hw/controllers/encoder.h"
#include "hw/devices/tty.h"
#include "support/check.h"

/* The built-in panels. A test that goes through them all covers a new one as soon as it has a description. */
int model_count(void);
const char *model_name(int index);

bool is_on_spi(const struct panel *panel);
bool is_on_link(const struct panel *panel, const char *name);
bool is_like_hd44780(const struct panel *panel); /* on SPI, these take the highest bit first */
bool has_controller(const struct panel *panel, const char *name);

uint8_t reversed(uint8_t byte); /* its bits in the other order */

/* The value of an option of the panel's link; 0 if the link has no such option. */
int link_option(const struct panel *panel, const char *name);

struct harness {
    struct panel panel;
    struct slots slots;
    struct encoder encoder;
    struct emulator emulator;
    struct frame frame;
    struct image image;
    struct batch batch;
    int64_t time;
    uint64_t seed; /* of its random frames */
};

const struct font *builtin_font(void);
struct panel *load_panel(const char *spec);
struct harness *harness_create(const char *spec);

/* Replaces the frame's cells; '\n' starts the next row. */
void harness_write(struct harness *harness, const char *text);

/* Like random_below(), from a seed of the caller's. */
uint32_t random_from(uint64_t *seed, uint32_t bound);

/* A random frame: many more glyphs than slots, some letters, and a share of the cells left as they were. */
void harness_change_frame(struct harness *harness);

/* How an emulator's glass differs from such a frame as it was last fitted, or NULL. */
const char *harness_compare(const struct harness *harness, const struct emulator *emulator);

/* Fills the batch from the frame. */
void harness_encode(struct harness *harness, enum commit how);

/* Encodes, and plays the batch to the emulator. */
void harness_send(struct harness *harness, enum commit how);

/* The same, and returns the bytes in hex. Except on a serial port, a comma ends each command: "10 48 49, 70". */
char *harness_commit(struct harness *harness, enum commit how);

/* Plays commands in that notation to an emulator, with the panel's timing. */
void feed(struct emulator *emulator, const char *hex);

/* The rows of the glass, joined by '\n'. */
char *glass_text(const struct emulator *emulator);
struct glass *glass_of(const struct emulator *emulator);

/* Art as one string, with a space between rows. */
uint64_t shape_of(enum glass_kind kind, const char *art);
