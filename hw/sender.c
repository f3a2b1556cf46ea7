#include "hw/sender.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

#include "hw/wire.h"
#include "sys/thread.h"

/* The thread blocks every signal that it can, but a host's setuid() still interrupts it. */
void sender_rest(int64_t time) {
    struct timespec left = {(time_t)(time / SECOND), (long)(time % SECOND)};
    while (time > 0 && nanosleep(&left, &left) < 0 && errno == EINTR)
        continue;
}

static int send_batch(struct sender *sender, const struct batch *batch) {
    int failure = 0;
    for (int i = 0; i < batch->count && !failure && !sender->closing; i++) {
        const struct command *command = &batch->commands[i];
        failure = sender->device->send(sender, batch->bytes + command->offset, command->size);
        if (!failure && !sender->closing)
            sender_rest(wire_pause(sender->panel, command));
    }
    return failure;
}

static void *run(void *data) {
    struct sender *sender = data;
    pthread_mutex_lock(&sender->mutex);
    while (!sender->closing) {
        const struct batch *batch = sender->batch;
        if (!batch) {
            pthread_cond_wait(&sender->work, &sender->mutex);
            continue;
        }
        pthread_mutex_unlock(&sender->mutex);
        int failure = send_batch(sender, batch);
        pthread_mutex_lock(&sender->mutex);
        sender->failure = failure;
        sender->batch = NULL;
        async_send(sender->finished);
    }
    pthread_mutex_unlock(&sender->mutex);
    return NULL;
}

static void on_finished(void *data) {
    struct sender *sender = data;
    pthread_mutex_lock(&sender->mutex);
    int failure = sender->failure;
    pthread_mutex_unlock(&sender->mutex);
    struct error error;
    if (failure)
        sender->device->explain(sender, failure, &error);
    sender->listener.done(sender->listener.data, failure ? &error : NULL);
}

static void hand_over(struct link *link, const struct batch *batch) {
    struct sender *sender = CONTAINER_OF(link, struct sender, link);
    pthread_mutex_lock(&sender->mutex);
    sender->batch = batch;
    pthread_mutex_unlock(&sender->mutex);
    pthread_cond_signal(&sender->work);
}

static void close_link(struct link *link) {
    struct sender *sender = CONTAINER_OF(link, struct sender, link);
    if (sender->has_thread) {
        sender->closing = true;
        hand_over(link, NULL);
        pthread_join(sender->thread, NULL);
    }
    async_destroy(sender->finished);
    pthread_cond_destroy(&sender->work);
    pthread_mutex_destroy(&sender->mutex);
    sender->device->close(sender);
    free(sender);
}

struct link *sender_open(const struct sender_device *device, size_t size, const struct panel *panel, struct loop *loop,
                         struct link_listener listener, struct error *error) {
    struct sender *sender = calloc(1, size);
    if (!sender) {
        error_no_memory(error);
        return NULL;
    }
    *sender = (struct sender){.link = {.send = hand_over, .close = close_link},
                              .panel = panel,
                              .device = device,
                              .listener = listener,
                              .mutex = PTHREAD_MUTEX_INITIALIZER,
                              .work = PTHREAD_COND_INITIALIZER};
    if (device->open(sender, error))
        sender->finished = async_create(loop, on_finished, sender, error);
    sender->has_thread = sender->finished && thread_start(&sender->thread, 0, run, sender, error);
    if (sender->has_thread)
        return &sender->link;
    close_link(&sender->link);
    return NULL;
}
