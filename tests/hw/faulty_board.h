/* A board whose kernel fails at random, with an emulator that gets only what the kernel accepted.
 *
 * This defines the C library's calls that the links and libserialport make, so only one file of a program can include
 * it. Nothing in it waits: time is the virtual loop's, plus what the SPI thread would have spent in the kernel. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "hw/controllers/dialect/table.h"
#include "hw/links/link.h"
#include "support/harness.h"
#include "sys/loop.h"

enum call { CALL_DATA, CALL_SET_UP, CALL_GPIO, CALL_SLEEP, CALLS };
enum fault { FAULT_NONE, FAULT_SHORT, FAULT_EAGAIN, FAULT_EINTR, FAULT_EIO, FAULT_LATE, FAULTS };
enum { LINE_RESET, LINE_ENABLE, LINES }; /* and their offsets on the chip */

enum { FIRST_BUS_LINE = 8, BUS_LINES = 8, BUS_LINE_E = 2 }; /* as RIG_LINES has them */

static struct board {
    const struct panel *panel;
    struct loop *loop;
    uint64_t seed;
    uint32_t mild, grave; /* of 1000 calls, how many fail in a way that a link must ride out, and in any way */
    bool cs_drops, refuses_empty, is_uart;
    dev_t tty;
    struct termios termios;

    struct emulator emulator;
    char complaint[200]; /* the first */
    int injected[CALLS][FAULTS];
    bool may_be_lost; /* set by each grave fault */
    int library_fd, library_writes;

    int64_t spent, wire_free, ready_at;
    int queued; /* by the last write */
    bool mode_is_new, reset_owed;
    bool may_be_in_command; /* a serial write has failed, and only fillers have come since */
    struct {
        int fd;
        bool active_low, active;
        int64_t since;
    } lines[LINES];

    /* The four-bit bus. Its lines, and the pins of its backpack, are in the order of the usual backpack's. */
    int bus_fds[BUS_LINES], i2c_fd;
    unsigned i2c_address;
    uint8_t bus;
    int unsure_strobes; /* how many more may find the panel in the middle of something */
} board;

static int64_t board_now(void) {
    return loop_now(board.loop) + board.spent;
}

/* A test cannot end from the SPI thread. */
static void complain(const char *text) {
    if (!*board.complaint)
        snprintf(board.complaint, sizeof board.complaint, "%s", text);
}

/* Picks one of the faults whose bits are given, or none. */
static enum fault draw_fault(enum call call, unsigned mild, unsigned grave) {
    uint32_t luck = random_from(&board.seed, 1000);
    uint32_t odds = board.grave && call != CALL_DATA ? 60 : board.grave; /* the others are few */
    unsigned kinds = luck < odds ? grave : luck >= 1000 - board.mild ? mild : 0;
    enum fault fault = FAULT_NONE;
    while (kinds && !(kinds >> fault & 1))
        fault = (enum fault)random_from(&board.seed, FAULTS);
    board.injected[call][fault]++;
    board.may_be_lost |= grave >> fault & 1;
    return fault;
}

enum { SHORT = 1 << FAULT_SHORT, AGAIN = 1 << FAULT_EAGAIN, INTR = 1 << FAULT_EINTR, IO = 1 << FAULT_EIO };
enum { LATE = 1 << FAULT_LATE };

/* What broke the link may have cut the panel's supply too. */
static int refuse(enum fault fault) {
    if (fault == FAULT_EIO && random_from(&board.seed, 2)) {
        emulator_init(&board.emulator, board.panel);
        board.reset_owed = false;
    }
    errno = fault == FAULT_EAGAIN ? EAGAIN : fault == FAULT_EINTR ? EINTR : EIO;
    return -1;
}

static int set_up(enum call call) {
    enum fault fault = draw_fault(call, 0, AGAIN | INTR | IO);
    return fault ? refuse(fault) : 0;
}

static bool is_held(void) {
    return board.lines[LINE_RESET].active || (*board.panel->enable.line && !board.lines[LINE_ENABLE].active);
}

/* A module with a dialect that was cut off takes the fillers of a new start as the rest of its command. That is no
 * fault as long as the glass comes right. A filler of one byte must even be in time. */
static bool ends_cut_command(uint8_t byte, int64_t start) {
    if (!board.may_be_in_command || !has_controller(board.panel, "dialect"))
        return false;
    const struct dialect *dialect = dialect_of(board.panel);
    const struct dialect_command *filler = dialect_find(dialect, ROLE_FILLER, 0);
    for (int i = 0; i < filler->size; i++)
        if (dialect->tokens[filler->first + i].value == byte)
            return filler->size > 1 || start >= board.emulator.busy_until;
    board.may_be_in_command = false;
    return false;
}

/* A 20S401DA1 that was cut off takes the 00s of a new start as the rest of its command, or as glyphs. No link can help
 * that, so it is no fault as long as they are in time and nothing but the reset follows. */
static void take_byte(uint8_t byte, int64_t start, int64_t bit_time) {
    struct emulator *emulator = &board.emulator;
    if (is_held() || start < board.ready_at)
        complain("a byte came before the panel had started");
    if (board.reset_owed && byte != 0x00 && byte != 0x1B && byte != 0x49)
        complain("a 00 went astray, and no reset followed");
    board.reset_owed &= byte != 0x49;
    bool is_filler = has_controller(board.panel, "20S401DA1") && !byte && start >= emulator->busy_until;
    bool is_excused = ends_cut_command(byte, start);
    emulator->probe.byte(&emulator->probe, byte, start, bit_time);
    if (emulator->faults && is_filler)
        board.reset_owed = true;
    else if (emulator->faults && !is_excused)
        complain(emulator->first_fault);
    emulator->faults = 0;
}

static void select_chip(bool selected, bool is_cut) {
    board.emulator.probe.pin(&board.emulator.probe, PIN_CS, !selected, board_now());
    if (board.emulator.faults && !is_cut)
        complain(board.emulator.first_fault);
    board.emulator.faults = 0;
}

/* The controller sends the highest bit first, and the panel takes the first for the lowest. */
static void clock_out(const struct spi_ioc_transfer *transfer, uint32_t size) {
    const uint8_t *bytes = (const uint8_t *)(uintptr_t)transfer->tx_buf; // NOLINT(performance-no-int-to-ptr)
    int64_t bit_time = (SECOND + transfer->speed_hz - 1) / transfer->speed_hz;
    for (uint32_t i = 0; i < size; i++, board.spent += 8 * bit_time) {
        unsigned taken = 0;
        for (int bit = 0; bit < 8; bit++)
            taken |= (bytes[i] >> (7 - bit) & 1U) << bit;
        if (board.mode_is_new)
            complain("the first message in mode 3 gained a clock edge");
        take_byte(is_like_hd44780(board.panel) ? bytes[i] : (uint8_t)taken, board_now(), bit_time);
    }
}

/* EINTR sends nothing. The other faults cut a message after any byte, and then the kernel lifts CS. */
static int spi_message(const struct spi_ioc_transfer *transfers, size_t count) {
    uint32_t total = 0, sent = 0;
    for (size_t i = 0; i < count; i++)
        total += transfers[i].len;
    if (!total && board.refuses_empty) {
        errno = EINVAL;
        return -1;
    }
    enum fault fault = draw_fault(CALL_DATA, INTR, AGAIN | IO | (total ? SHORT : 0));
    if (fault == FAULT_EINTR || (fault && !total))
        return refuse(fault);
    uint32_t most = fault ? random_from(&board.seed, total) : total;
    for (size_t i = 0; i < count; i++) {
        uint32_t size = MIN(transfers[i].len, most - sent);
        select_chip(true, false);
        clock_out(&transfers[i], size);
        sent += size;
        if (size < transfers[i].len) {
            select_chip(false, true);
            return fault == FAULT_SHORT ? (int)sent : refuse(fault);
        }
        if (board.cs_drops)
            select_chip(false, false);
        board.spent += transfers[i].delay_usecs * MICROSECOND;
        if (transfers[i].cs_change != (i + 1 == count))
            select_chip(false, false);
    }
    board.mode_is_new = false;
    return (int)sent;
}

static void set_line(int line, bool active) {
    const int64_t *limits = board.panel->least_timing;
    bool was_held = is_held(), has_enable = *board.panel->enable.line;
    int64_t now = board_now();
    if (active == board.lines[line].active)
        return;
    if (line == LINE_RESET && !active && now - board.lines[line].since < limits[TIMING_RESET_PULSE])
        complain("the reset pulse was too short");
    if (line == LINE_RESET && !active && has_enable &&
        (!board.lines[LINE_ENABLE].active || now - board.lines[LINE_ENABLE].since < limits[TIMING_ENABLE_WAIT]))
        complain("reset ended before the supply had settled");
    board.lines[line].active = active;
    board.lines[line].since = now;
    if (was_held && !is_held())
        board.ready_at = now + limits[TIMING_RESET_WAIT] + (line == LINE_ENABLE ? limits[TIMING_ENABLE_WAIT] : 0);
    if (was_held && !is_held() && board.panel->link->drives_bus) /* The panel now sees the levels of its bus. */
        board.emulator.probe.byte(&board.emulator.probe, board.bus, now, 0);
    if (is_held()) {
        emulator_init(&board.emulator, board.panel);
        board.reset_owed = false;
    }
}

/* A link that was cut off may have left E high, or half a byte. Lowering E and the first nibble of the new start then
 * complete whatever that was. No link can help it, so it is no fault as long as the glass comes right. */
static void drive_bus(uint8_t levels) {
    bool e_falls = board.bus & ~levels & 1 << BUS_LINE_E;
    board.bus = levels;
    if (!board.unsure_strobes) {
        take_byte(levels, board_now(), 0);
        return;
    }
    board.unsure_strobes -= e_falls;
    if (!is_held())
        board.emulator.probe.byte(&board.emulator.probe, levels, board_now(), 0);
    board.emulator.faults = 0;
}

/* The bus runs at 400 kHz. A fault cuts a transaction after any byte, and i2c-dev then reports none as sent. */
static ssize_t i2c_write_bytes(const uint8_t *bytes, size_t size) {
    if (board.i2c_address != 0x27) {
        errno = ENXIO;
        return -1;
    }
    enum fault fault = draw_fault(CALL_DATA, INTR, SHORT | AGAIN | IO);
    if (fault == FAULT_EINTR)
        return refuse(fault);
    size_t sent = fault ? random_from(&board.seed, (uint32_t)size) : size;
    board.spent += 22500;
    for (size_t i = 0; i < sent; i++) {
        board.spent += 22500;
        drive_bus(bytes[i]);
    }
    return fault ? refuse(fault) : (ssize_t)size;
}

static int i2c_ioctl(int fd, unsigned long request, void *argument) {
    if (set_up(CALL_SET_UP) < 0)
        return -1;
    if (request == I2C_FUNCS) {
        *(unsigned long *)argument = I2C_FUNC_I2C;
    } else {
        board.i2c_fd = fd;
        board.i2c_address = (unsigned)(uintptr_t)argument;
    }
    return 0;
}

static int bus_line_of(int fd) {
    for (int line = 0; line < BUS_LINES; line++)
        if (board.bus_fds[line] == fd)
            return line;
    return -1;
}

static void set_bus_line(int line, bool high) {
    board.spent += MICROSECOND;
    drive_bus((uint8_t)((board.bus & ~(1 << line)) | high << line));
}

/* Setting a line is this link's data, and so fails no more often than that of the others. */
static int write_bus_line(int line, const struct gpio_v2_line_values *values) {
    enum fault fault = random_from(&board.seed, 8) ? FAULT_NONE : draw_fault(CALL_DATA, 0, AGAIN | IO);
    if (fault)
        return refuse(fault);
    set_bus_line(line, values->bits & values->mask & 1);
    return 0;
}

static int request_bus_line(struct gpio_v2_line_request *wanted) {
    int line = (int)wanted->offsets[0] - FIRST_BUS_LINE;
    board.unsure_strobes = 2;
    board.bus_fds[line] = wanted->fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
    set_bus_line(line, wanted->config.attrs[0].attr.values & wanted->config.attrs[0].mask & 1);
    return 0;
}

static int gpio_ioctl(int fd, unsigned long request, void *argument) {
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL && bus_line_of(fd) >= 0)
        return write_bus_line(bus_line_of(fd), argument);
    if (set_up(CALL_GPIO) < 0)
        return -1;
    if (request == GPIO_V2_GET_LINE_IOCTL && ((struct gpio_v2_line_request *)argument)->offsets[0] >= FIRST_BUS_LINE)
        return request_bus_line(argument);
    int line = fd == board.lines[LINE_RESET].fd ? LINE_RESET : LINE_ENABLE;
    bool value = false;
    if (request == GPIO_V2_GET_LINE_IOCTL) {
        struct gpio_v2_line_request *wanted = argument;
        line = wanted->offsets[0] ? LINE_ENABLE : LINE_RESET;
        board.lines[line].fd = wanted->fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
        if (board.lines[!line].fd == wanted->fd)
            board.lines[!line].fd = -1;
        board.lines[line].active_low = wanted->config.flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
        value = wanted->config.attrs[0].attr.values & wanted->config.attrs[0].mask & 1;
    } else {
        const struct gpio_v2_line_values *values = argument;
        value = values->bits & values->mask & 1;
    }
    bool high = value != board.lines[line].active_low;
    set_line(line, high != (line == LINE_RESET ? &board.panel->reset : &board.panel->enable)->active_low);
    return 0;
}

static int64_t serial_byte_time(void) {
    return (9 + (link_option(board.panel, "parity") != PARITY_NONE) + 1 + link_option(board.panel, "stop_bits")) *
           (SECOND / link_option(board.panel, "baud"));
}

/* Bytes that come late wait in the kernel's queue, as they do for a busy USB adapter. */
static ssize_t serial_write(const uint8_t *bytes, size_t size) {
    enum fault fault = draw_fault(CALL_DATA, AGAIN | INTR | (size > 1 ? SHORT : 0) | (board.grave ? LATE : 0), IO);
    board.may_be_in_command |= fault == FAULT_EIO;
    if (fault == FAULT_SHORT)
        size = 1 + random_from(&board.seed, (uint32_t)size - 1);
    else if (fault && fault != FAULT_LATE)
        return refuse(fault);
    board.wire_free = MAX(board.wire_free, board_now());
    if (fault == FAULT_LATE)
        board.wire_free += random_from(&board.seed, 1U << random_from(&board.seed, 18)) * MICROSECOND;
    for (size_t i = 0; i < size; i++, board.wire_free += serial_byte_time())
        take_byte(bytes[i], board.wire_free, SECOND / link_option(board.panel, "baud"));
    board.queued = (int)size;
    return (ssize_t)size;
}

static bool is_port(int fd) {
    struct stat status;
    return board.tty && fstat(fd, &status) == 0 && status.st_rdev == board.tty;
}

/* A link closes its device after every fault, and may have been in the middle of a command. */
int close(int fd) {
    int line = fd > 0 ? bus_line_of(fd) : -1;
    if (line >= 0 || (fd > 0 && fd == board.i2c_fd))
        board.unsure_strobes = 2;
    if (line >= 0)
        board.bus_fds[line] = 0;
    if (fd == board.i2c_fd)
        board.i2c_fd = 0;
    return (int)syscall(SYS_close, fd);
}

ssize_t write(int fd, const void *bytes, size_t size) {
    if (fd > 0 && fd == board.i2c_fd)
        return i2c_write_bytes(bytes, size);
    if (!is_port(fd))
        return syscall(SYS_write, fd, bytes, size);
    board.library_writes += fd == board.library_fd;
    return serial_write(bytes, size);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    if (_IOC_TYPE(request) == SPI_IOC_MAGIC && !_IOC_NR(request))
        return spi_message(argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
    if (_IOC_TYPE(request) == SPI_IOC_MAGIC) {
        board.mode_is_new = !board.refuses_empty;
        return set_up(CALL_SET_UP);
    }
    if (request == GPIO_V2_GET_LINE_IOCTL || request == GPIO_V2_LINE_SET_VALUES_IOCTL)
        return gpio_ioctl(fd, request, argument);
    if (request == I2C_SLAVE || request == I2C_FUNCS)
        return i2c_ioctl(fd, request, argument);
    if (request == TIOCOUTQ) {
        int64_t left = MAX(board.wire_free - board_now(), 0);
        *(int *)argument = (int)MIN((left + serial_byte_time() - 1) / serial_byte_time(), board.queued);
        return 0;
    }
    if (request == TIOCMGET) { /* only libserialport asks */
        board.library_fd = fd;
        *(int *)argument = 0;
    }
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return set_up(CALL_SET_UP);
    return (int)syscall(SYS_ioctl, fd, request, argument);
}

int tcsetattr(int fd, int when, const struct termios *settings) {
    (void)fd, (void)when;
    if (set_up(CALL_SET_UP) < 0)
        return -1;
    board.termios = *settings;
    return 0;
}

int tcgetattr(int fd, struct termios *settings) {
    (void)fd;
    *settings = board.termios;
    return 0;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
    int64_t whole = time->tv_sec * SECOND + time->tv_nsec;
    enum fault fault = draw_fault(CALL_SLEEP, INTR, 0);
    int64_t slept = fault ? whole * random_from(&board.seed, 100) / 100 : whole;
    board.spent += slept;
    if (fault && left)
        *left = (struct timespec){(time_t)((whole - slept) / SECOND), (long)((whole - slept) % SECOND)};
    return fault ? refuse(fault) : 0;
}

/* libserialport takes a terminal for a port if it has a link in sysfs. */
static const char *redirect(const char *path) {
    return board.is_uart && !strncmp(path, "/sys/class/tty/pts/", 19) ? "/proc/self" : path;
}

int lstat(const char *path, struct stat *status) {
    return fstatat(AT_FDCWD, redirect(path), status, AT_SYMLINK_NOFOLLOW);
}

int __lxstat(int version, const char *path, struct stat *status);  // NOLINT(bugprone-reserved-identifier,cert-*)
int __lxstat(int version, const char *path, struct stat *status) { // NOLINT(bugprone-reserved-identifier,cert-*)
    (void)version;
    return lstat(path, status);
}

ssize_t readlink(const char *path, char *target, size_t size) {
    return readlinkat(AT_FDCWD, redirect(path), target, size);
}
