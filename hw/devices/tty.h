/* A serial port, through libserialport, or through termios where the library refuses it, as it does every pty. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "core/error.h"

enum parity { PARITY_NONE, PARITY_EVEN, PARITY_ODD };

/* There are always eight data bits. */
struct tty_settings {
    int baud;
    enum parity parity;
    int stop_bits;
};

struct tty {
    struct sp_port *port; /* NULL with termios */
    int fd;
};

/* Reads a baud rate that a port can be set to. The error lists those. */
bool tty_read_baud(const char *text, int *baud, struct error *error);

/* Opens a port: raw, non-blocking, and with no flow control. It fails for a port that cannot honour the settings. */
bool tty_open(struct tty *tty, const char *device, struct tty_settings settings, struct error *error);

/* Closing waits for queued output, for half a minute if the port is stuck, unless that is discarded. */
void tty_close(struct tty *tty, bool discard);

/* Like write(2), but 0 when the port takes nothing for now. */
ssize_t tty_write(struct tty *tty, const uint8_t *bytes, size_t size);

/* Like read(2), but 0 when nothing has come. */
ssize_t tty_read(struct tty *tty, uint8_t *bytes, size_t size);

/* The bytes that the kernel has not sent yet, as far as it tells. */
int tty_queued(const struct tty *tty);
