/* A link carries batches to a device, and never makes the loop wait. Each kind is one file here, which defines a
 * link_type, and one line of registry.def. */
#pragma once

#include "hw/batch.h"
#include "hw/probe.h"
#include "sys/loop.h"

struct link_listener {
    /* With NULL: the batch has left the wire, and its last pause is over. With an error, at any time: the device is
     * lost. The link may be closed from here. It is never called from within one of the link's own functions. */
    void (*done)(void *data, const struct error *error);
    void *data;
    /* A byte has come from the panel. Only a link that has input calls it, and only for a panel that has keys. */
    void (*received)(void *data, uint8_t byte);
};

/* An open device. */
struct link {
    /* One batch at a time. It must stay as it is until done. */
    void (*send)(struct link *link, const struct batch *batch);
    /* Gives up the commands of the batch that have not begun, and tells whether there were any. May be NULL. */
    bool (*cut_short)(struct link *link);
    void (*close)(struct link *link);
    /* These two may be NULL. If all that is left of a batch is to wait for the wire, put_off_done() saves the wake-up
     * for that, and returns true. Before the next batch, call finish(): it returns true if the batch is over, and
     * otherwise `done` comes as usual. */
    bool (*put_off_done)(struct link *link);
    bool (*finish)(struct link *link);
};

/* An option of a link. Its value is in the panel's `link_options`, at the place that the option has in its table. */
struct link_option {
    const char *name;
    int initial;
    /* Either words joined by '|', and then the value is the place of the one that was given; or else a function. */
    const char *choices;
    bool (*read)(const struct panel *panel, const char *text, int *value, struct error *error);
    /* A panel on another link takes it too, with no effect. A description may then inherit it and change the link. */
    bool is_taken_by_any_link;
};

/* When the panel takes the first and the last bit of a byte. */
struct byte_times {
    int64_t first_bit, last_bit;
};

/* Takes the changes of a link's wires for a trace. A wire is known by its place in the link_type's `wires`. */
struct wire_recorder {
    void (*change)(struct wire_recorder *recorder, int wire, bool high, int64_t time);
};

enum { LINK_WIRES_MAX = 8 };

struct link_type {
    const char *name;        /* in a description */
    const char *title;       /* in a message: "panels on SPI" */
    const char *advice;      /* what the self-test tells someone who sees nothing, or garbage */
    const char *device_name; /* a part of its devices' names, which picks it among a model's links; may be NULL */

    bool shares_device;   /* it claims only an address or some lines, so other panels can have the same device */
    bool drives_bus;      /* each byte sets the signals of the four-bit bus: see hw/bus.h */
    bool has_clock;       /* a description must then give max_speed */
    bool has_chip_select; /* each command is one period of CS low, and a description must give the times of that */
    bool has_input;       /* it can bring the bytes of a panel's keys */
    int64_t longest_gap;  /* the most that it can wait between bytes, and around them for CS */
    struct link_option options[LINK_OPTIONS_MAX + 1]; /* ends with an empty row */
    /* Refuses options that do not go together, once all are set. May be NULL. */
    bool (*check)(const struct panel *panel, struct error *error);

    struct link *(*open)(const struct panel *panel, struct loop *loop, struct link_listener listener,
                         struct error *error);

    /* Tells a probe what sending one command would put on the wires from `time` on, and returns when that ends. */
    int64_t (*play)(const struct panel *panel, const uint8_t *bytes, int size, int64_t time, struct probe *probe);

    /* For the emulator: how the panel receives a byte that a probe was told of. It fails if the rate is not one that
     * the panel can follow, and gives the times even then. */
    bool (*receive)(const struct panel *panel, int64_t start, int64_t bit_time, struct byte_times *times,
                    struct error *error);

    /* For a trace: the names of the wires other than CS, which of them rest low, and how a byte moves them. */
    const char *wires[LINK_WIRES_MAX];
    bool (*idles_low)(const struct panel *panel, int wire); /* NULL if none does */
    void (*record_byte)(const struct panel *panel, uint8_t byte, int64_t start, int64_t bit_time,
                        struct wire_recorder *recorder);
    /* A link that wraps the bytes of a command in more of its own gives this in place of record_byte. */
    void (*record_command)(const struct panel *panel, const uint8_t *bytes, int size, int64_t time,
                           struct wire_recorder *recorder);
};
