/* The smallest host, in both C and C++. It prints the top row of the stock scene. */
#include <vfd.h>

#include <stdio.h>
#include <string.h>

int main(void) {
    struct vfd_config config;
    memset(&config, 0, sizeof config);
    config.size = sizeof config;
    struct vfd *vfd = NULL;
    if (vfd_create(&config, &vfd) || vfd_set_text(vfd, "channel.name", "Arte") || vfd_start(vfd))
        return 1;
    struct vfd_screen *screen = vfd_screen(vfd, 0);
    puts(screen->text[0]);
    vfd_free(screen);
    vfd_destroy(vfd);
    return 0;
}
