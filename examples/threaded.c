/* A media player with libvfd on its private thread. Any thread publishes what it knows, with no lock of its own.
 *
 *     cc threaded.c $(pkg-config --cflags --libs vfd) -pthread -o threaded && ./threaded [PANEL]...
 */
#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <vfd.h>

enum { TRACK_SECONDS = 10 };

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    (void)user, (void)level;
    fprintf(stderr, "threaded: %s\n", message);
}

/* In the library's thread. `user` points at the handle, which is there by the time that vfd_start() is called. */
static void on_screen(void *user, int panel) {
    struct vfd_screen *screen = vfd_screen(*(struct vfd **)user, panel);
    for (int row = 0; screen && row < screen->rows; row++)
        printf("|%s|%s", screen->text[row], row + 1 < screen->rows ? " " : "\n");
    fflush(stdout);
    vfd_free(screen);
}

/* Plays ten times too fast. */
static void *decode(void *vfd) {
    for (int second = 0; second <= TRACK_SECONDS; second++) {
        vfd_set_number(vfd, "playback.position", second);
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    }
    return NULL;
}

int main(int count, const char **words) {
    struct vfd *vfd = NULL;
    struct vfd_config config = {.size = sizeof config,
                                .panels = count > 1 ? words + 1 : NULL,
                                .user = &vfd,
                                .log = on_log,
                                .screen = on_screen};
    const struct vfd_entry track[] = {{"playback.state", VFD_TEXT, "play", 0},
                                      {"playback.title", VFD_TEXT, "Clair de lune", 0},
                                      {"playback.duration", VFD_NUMBER, NULL, TRACK_SECONDS}};
    pthread_t decoder;
    if (vfd_create(&config, &vfd) != VFD_OK || vfd_set(vfd, track, sizeof track / sizeof *track) != VFD_OK ||
        vfd_start(vfd) != VFD_OK || pthread_create(&decoder, NULL, decode, vfd) != 0) {
        vfd_destroy(vfd);
        return 1;
    }
    vfd_set_boolean(vfd, "icon.repeat", 1);
    pthread_join(decoder, NULL);
    vfd_destroy(vfd);
    return 0;
}
