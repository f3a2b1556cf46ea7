/* For ThreadSanitizer: four threads call every setter and reader, while the library runs on its thread and then in the
 * main thread's loop. */
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <vfd.h>

enum { THREADS = 4, ROUNDS = 500 };

static struct vfd *vfd;
static atomic_int events, refusals, running;

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    (void)user, (void)message;
    refusals += level == VFD_LOG_ERROR;
}

static void on_event(void *user, const char *name, const char *json) {
    (void)user, (void)name;
    vfd_set_text(vfd, "programme.title", json);
    events++;
}

static void on_screen(void *user, int panel) {
    (void)user;
    vfd_free(vfd_screen(vfd, panel));
}

static void *publish(void *name) {
    for (int i = 0; i < ROUNDS; i++) {
        vfd_set_text(vfd, "channel.name", name);
        vfd_set_boolean(vfd, "icon.rec", i % 2);
        vfd_set(vfd, (struct vfd_entry[]){{"volume.level", VFD_NUMBER, NULL, i % 100}, {name, VFD_JSON, "[0.5]", 0}},
                2);
        vfd_unset(vfd, name);
        vfd_emit(vfd, "volume", "{\"by\":1.5}");
        if (i % 10)
            continue;
        vfd_notify(vfd, name, name, 0, 0);
        vfd_dismiss(vfd, name);
        vfd_set_number(vfd, "", 0);
        vfd_free(vfd_get(vfd, "channel.name"));
        vfd_free(vfd_screen(vfd, 0));
        vfd_free(vfd_status(vfd, 0));
        if (i == ROUNDS / 2)
            vfd_reload(vfd);
    }
    running--;
    return NULL;
}

static int race(unsigned flags) {
    static char names[THREADS][8] = {"One", "Two", "Three", "Four"};
    struct vfd_config config = {sizeof config, flags, .log = on_log, .event = on_event, .screen = on_screen};
    if (vfd_create(&config, &vfd) || vfd_start(vfd))
        return 1;
    pthread_t threads[THREADS];
    events = refusals = 0;
    running = THREADS;
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, publish, names[i]);
    while (running || events < THREADS * ROUNDS)
        if (poll(&(struct pollfd){vfd_fd(vfd), POLLIN, 0}, 1, 5) > 0)
            vfd_dispatch(vfd);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    vfd_destroy(vfd);
    printf("%d events, %d refusals\n", events, refusals);
    return 0;
}

int main(void) {
    return race(0) || race(VFD_HOST_LOOP);
}
