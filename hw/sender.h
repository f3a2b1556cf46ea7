/* The part of a link that all devices share whose calls block: a thread that sends each batch, and keeps its pauses. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "hw/links/link.h"

struct sender;

struct sender_device {
    /* Claims the device. `close` follows even if this fails. */
    bool (*open)(struct sender *sender, struct error *error);
    /* Sends one command, on the thread. Returns 0 or an errno value. */
    int (*send)(struct sender *sender, const uint8_t *bytes, int size);
    /* Says what such a value means for the user. */
    void (*explain)(struct sender *sender, int failure, struct error *error);
    void (*close)(struct sender *sender);
};

/* This is the first member of a link's own struct. */
struct sender {
    struct link link;
    const struct panel *panel;
    const struct sender_device *device;
    struct link_listener listener;
    bool has_thread;
    pthread_t thread;
    struct async *finished;
    atomic_bool closing;

    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t work;
    const struct batch *batch;
    int failure;
};

/* Does the work of a link_type's `open`. `size` is that of the link's own struct, which starts out zeroed. */
struct link *sender_open(const struct sender_device *device, size_t size, const struct panel *panel, struct loop *loop,
                         struct link_listener listener, struct error *error);

/* Waits, on the thread. */
void sender_rest(int64_t time);
