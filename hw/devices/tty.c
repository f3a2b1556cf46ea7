#include "hw/devices/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "core/choice.h"
#include "core/duration.h"
#include "hw/devices/device.h"

static const struct device_kind serial_port = {"a serial port", "plug it in, or look for it in /dev/serial/by-id"};

static bool configure_with_library(struct sp_port *port, struct tty_settings settings) {
    static const enum sp_parity parities[] = {SP_PARITY_NONE, SP_PARITY_EVEN, SP_PARITY_ODD};
    struct sp_port_config *config = NULL;
    if (sp_new_config(&config) != SP_OK)
        return false;
    sp_set_config_baudrate(config, settings.baud);
    sp_set_config_bits(config, 8);
    sp_set_config_parity(config, parities[settings.parity]);
    sp_set_config_stopbits(config, settings.stop_bits);
    sp_set_config_flowcontrol(config, SP_FLOWCONTROL_NONE);
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED);
    sp_set_config_cts(config, SP_CTS_IGNORE);
    sp_set_config_rts(config, SP_RTS_ON);
    bool done = sp_set_config(port, config) == SP_OK;
    sp_free_config(config);
    return done;
}

static bool open_with_library(struct tty *tty, const char *path, struct tty_settings settings) {
    struct sp_port *port = NULL;
    if (sp_get_port_by_name(path, &port) != SP_OK)
        return false;
    int fd = -1;
    if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK) {
        sp_free_port(port);
        return false;
    }
    if (sp_get_port_handle(port, &fd) != SP_OK || !configure_with_library(port, settings)) {
        sp_close(port);
        sp_free_port(port);
        return false;
    }
    fcntl(fd, F_SETFD, FD_CLOEXEC); /* libserialport 0.1.1 does not set this. */
    *tty = (struct tty){port, fd};
    return true;
}

static const struct {
    int baud;
    speed_t speed;
} speeds[] = {{300, B300},   {600, B600},     {1200, B1200},   {2400, B2400},   {4800, B4800},
              {9600, B9600}, {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};

static speed_t speed_of(int baud) {
    for (int i = 0; i < LENGTH(speeds); i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    return B0;
}

static tcflag_t parity_flags(enum parity parity) {
    static const tcflag_t flags[] = {[PARITY_NONE] = 0, [PARITY_EVEN] = PARENB, [PARITY_ODD] = PARENB | PARODD};
    return flags[parity];
}

bool tty_read_baud(const char *text, int *baud, struct error *error) {
    char choices[LENGTH(speeds) * 8];
    int length = 0;
    for (int i = 0; i < LENGTH(speeds); i++)
        length += snprintf(choices + length, sizeof choices - length, "%s%d", i ? "|" : "", speeds[i].baud);
    int place = 0;
    if (!choice_read(text, choices, &place, error))
        return false;
    *baud = speeds[place].baud;
    return true;
}

static bool configure_with_termios(int fd, struct tty_settings settings) {
    struct termios termios;
    if (tcgetattr(fd, &termios) < 0)
        return false;
    cfmakeraw(&termios);
    termios.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    termios.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB | PARODD | CMSPAR);
    termios.c_cflag |= CLOCAL | CREAD | parity_flags(settings.parity) | (settings.stop_bits == 2 ? CSTOPB : 0);
    cfsetspeed(&termios, speed_of(settings.baud));
    /* The C library may give EINVAL for a port that drops a setting. check_settings() then finds out which. */
    return tcsetattr(fd, TCSANOW, &termios) == 0 || errno == EINVAL;
}

/* A pty and its like have no modem lines. They have no wire of their own either, so their settings mean nothing. */
static bool is_pseudo_terminal(int fd) {
    int lines = 0;
    return ioctl(fd, TIOCMGET, &lines) < 0 && (errno == ENOTTY || errno == EINVAL);
}

#define FULL_UART "use another port (on a Raspberry Pi, dtoverlay=disable-bt puts the full UART on GPIO14)"

/* A port may take settings that it cannot honour, and say nothing. The panel would then get garbage. */
static bool check_settings(int fd, const char *device, struct tty_settings wanted, struct error *error) {
    struct termios termios;
    if (tcgetattr(fd, &termios) < 0)
        return device_error(error, &serial_port, device, errno);
    tcflag_t parity = termios.c_cflag & PARENB ? termios.c_cflag & (PARENB | PARODD) : 0;
    bool has_parity = parity == parity_flags(wanted.parity);
    bool has_stop_bits = wanted.stop_bits == 1 || termios.c_cflag & CSTOPB;
    bool has_speed = cfgetospeed(&termios) == speed_of(wanted.baud);
    if ((has_parity && has_stop_bits && has_speed) || is_pseudo_terminal(fd))
        return true;
    if (!has_parity)
        error_set(error, "this port cannot send parity; " FULL_UART
                         ", or set the panel's jumpers to no parity and give parity=none");
    else if (!has_stop_bits)
        error_set(error, "this port cannot send two stop bits; " FULL_UART ", or give stop_bits=1,byte_gap=%s",
                  duration_format(DIVIDE_UP(1000, wanted.baud) * MILLISECOND).text);
    else
        error_set(error,
                  "this port cannot run at %d baud; use another port, or set the panel's jumpers to another rate and "
                  "give that as baud=",
                  wanted.baud);
    error->code = ENOTSUP;
    return error_prefix(error, "cannot use %s: ", device);
}

static bool set_up(const struct tty *tty, const char *device, struct tty_settings settings, struct error *error) {
    if (!device_lock(tty->fd, &serial_port, device, error))
        return false;
    if (!tty->port && !configure_with_termios(tty->fd, settings))
        return device_error(error, &serial_port, device, errno);
    tcflush(tty->fd, TCIFLUSH); /* Keys that were pressed while nobody listened must not act now. */
    return check_settings(tty->fd, device, settings, error);
}

/* Opens and locks the port without touching its settings, which may be another program's. */
static int claim(const char *device, struct error *error) {
    int fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0 || !isatty(fd))
        device_error(error, &serial_port, device, errno == EINVAL ? ENOTTY : errno);
    else if (device_lock(fd, &serial_port, device, error))
        return fd;
    if (fd >= 0)
        close(fd);
    return -1;
}

bool tty_open(struct tty *tty, const char *device, struct tty_settings settings, struct error *error) {
    /* libserialport 0.1.1 refuses symbolic links. This is done at every open, since a link in /dev/serial may lead
     * elsewhere once an adapter has been plugged in again. */
    char path[PATH_MAX];
    if (!realpath(device, path))
        return device_error(error, &serial_port, device, errno);
    int fd = claim(device, error);
    if (fd < 0)
        return false;

    flock(fd, LOCK_UN); /* libserialport 0.1.2 takes the lock itself, and would fail on ours. */
    if (open_with_library(tty, path, settings))
        close(fd);
    else
        *tty = (struct tty){NULL, fd};
    if (set_up(tty, device, settings, error))
        return true;
    tty_close(tty, false);
    return false;
}

void tty_close(struct tty *tty, bool discard) {
    if (discard)
        tcflush(tty->fd, TCOFLUSH);
    if (tty->port) {
        sp_close(tty->port);
        sp_free_port(tty->port);
    } else {
        close(tty->fd);
    }
}

ssize_t tty_write(struct tty *tty, const uint8_t *bytes, size_t size) {
    ssize_t written = tty->port ? sp_nonblocking_write(tty->port, bytes, size) : write(tty->fd, bytes, size);
    return written < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : written;
}

ssize_t tty_read(struct tty *tty, uint8_t *bytes, size_t size) {
    ssize_t count = read(tty->fd, bytes, size);
    return count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : count;
}

int tty_queued(const struct tty *tty) {
    int queued = 0;
    return ioctl(tty->fd, TIOCOUTQ, &queued) < 0 ? 0 : queued;
}
