/* The time from a key to the wire, beside that of a `set` on the control socket. The input device is the stand-in, a
 * FIFO, so what the kernel's driver takes is not in the figure. */
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "bench/benchmark.h"
#include "support/input.h"

enum { SAMPLES = 101 };

static int dial_control(const struct contender *vfdd) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%d.sock", vfdd->port);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof address), 0);
    return fd;
}

/* Both change the text of the same widget, and are measured in turn after the same rest. */
static void compare(const char *name, const char *scene, const struct input *buttons) {
    setenv("LD_PRELOAD", ".logs/input.so", 1);
    struct contender *vfdd = contender_start(VFDD_SERVER, format("%s --keys Buttons", scene), false);
    unsetenv("LD_PRELOAD");
    await_byte(vfdd->wire, -1);
    drain(vfdd->wire, 500);
    int control = dial_control(vfdd);
    const char *line = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"set\",\"params\":{\"level\":50}}\n";
    double by_key[SAMPLES], by_set[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        drain(vfdd->wire, 100);
        int64_t start = check_now();
        input_tap(buttons, KEY_UP);
        await_byte(vfdd->wire, -1);
        by_key[i] = milliseconds_since(start);

        drain(vfdd->wire, 100);
        start = check_now();
        send(control, line, strlen(line), 0);
        await_byte(vfdd->wire, -1);
        by_set[i] = milliseconds_since(start);
        await_lines(control, 1);
    }
    close(control);
    contender_end(vfdd);
    double key_time = median(by_key, SAMPLES), set_time = median(by_set, SAMPLES);
    printf("%-36s key %6.3f ms   set %6.3f ms   key / set %4.2f\n", name, key_time, set_time, key_time / set_time);
}

void measure_keys(void **state) {
    (void)state;
    struct input *buttons = input_create(0, "Buttons", INPUT_BUTTONS);
    input_plug(buttons);
    write_file("listener.lua", "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
                               "vfd.on('Up', function() vfd.set('level', vfd.number('level', 50) + 1) end)\n"
                               "return ui.text { text = ui.bind 'level' }");
    compare("To the wire, through a listener", "listener.lua", buttons);
    write_file("menu.lua", "local ui, vfd = require 'vfd.ui', require 'vfd'\n"
                           "vfd.emit 'Menu' vfd.emit 'Enter'\n"
                           "return ui.menu { { label = 'Level', type = 'number', key = 'level' } }");
    compare("To the wire, through an open menu", "menu.lua", buttons);
}
