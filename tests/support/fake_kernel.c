/* Preloaded into vfdd, this answers the calls of spidev, i2c-dev and GPIO as Linux's drivers do, and lets libserialport
 * open a pty. What would appear on the pins goes to the file "pins", a line for each event: a time in ns, then
 *
 *     cs LEVEL | byte HEX BIT_TIME | gpio OFFSET LEVEL | release OFFSET | stray | shifted
 *     | termios CFLAG IFLAG | modem | break | i2c ADDRESS HEX...
 *
 * A folder "gpio" stands for /sys/class/gpio, with one chip whose first line is 32.
 *
 * A plain file with "spidev", "i2c-" or "gpiochip" in its name is such a device, and deleting it unplugs it. On an I2C
 * bus, which runs at 100 kHz, a chip answers at address 27 while there is a file "chip-27". Files in the working folder
 * switch on faults:
 *
 *     cs-drops    CS rises after every transfer, as on Amlogic and DesignWare controllers
 *     fast-only   a message below 325 kHz gives EINVAL, as on Amlogic's GX controllers
 *     no-cpha     modes 1 and 3 give EINVAL, as on SPI1 of a Raspberry Pi
 *     late-clock  the first bits after the mode is set, or after 2 s of rest, gain a clock edge, as on Allwinner
 *     miscount    a message returns 0 and sends nothing
 *     stall       a message blocks for as long as the file is there
 *     interrupts  every other message or write to a terminal fails with EINTR or EAGAIN, and writes are short
 *     smbus-only  the I2C adapter cannot send plain messages, as on a PC
 *     i2c-bound   a kernel driver has every I2C address
 *     gpio-v1     the GPIO chips know only uAPI v1, as from Linux 4.8 to 5.9
 *     line-busy   every GPIO line is in use
 *     forbidden   opening a device gives EACCES, even for root
 *     real-port   a pty looks like a UART to libserialport
 *     mini-uart   with real-port: it drops parity and the second stop bit, as a Raspberry Pi's mini UART does
 *     slow-cpu    each thread seems to have used a hundred times the processor time
 *     slept       the machine has been suspended for an hour */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

enum { FDS = 1024, GPIO_LINES = 32, SYSFS_BASE = 32 };

static struct {
    uint8_t mode;
    uint32_t speed;
    bool selected, mode_is_new;
    bool is_line, is_sysfs, active_low;
    uint32_t offset;
    unsigned address;    /* on I2C; 0 for any other device */
    int64_t rests_since; /* 0 until the first bits */
} devices[FDS];

static tcflag_t port_parity;

static bool is_on(const char *fault) {
    return access(fault, F_OK) == 0;
}

static int64_t now(void) {
    struct timespec time;
    syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &time);
    return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

__attribute__((format(printf, 2, 3))) static void record(int64_t time, const char *format, ...) {
    char event[64];
    va_list args;
    va_start(args, format);
    vsnprintf(event, sizeof event, format, args);
    va_end(args);
    int fd = REAL(open)("pins", O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
    dprintf(fd, "%lld %s\n", (long long)time, event);
    syscall(SYS_close, fd);
}

static int refuse(int code) {
    errno = code;
    return -1;
}

static bool is_named(int fd, const char *part) {
    char link[32], path[512] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return REAL(readlink)(link, path, sizeof path - 1) > 0 && strstr(path, part);
}

static bool is_interrupted(void) {
    static int calls;
    return is_on("interrupts") && calls++ % 2 == 0;
}

static int64_t clock_out(int fd, const struct spi_ioc_transfer *transfer, int64_t time) {
    int64_t bit_time =
        (INT64_C(999999999) + (transfer->speed_hz ?: devices[fd].speed)) / (transfer->speed_hz ?: devices[fd].speed);
    const uint8_t *bytes = (const uint8_t *)(uintptr_t)transfer->tx_buf; // NOLINT(performance-no-int-to-ptr)
    for (uint32_t i = 0; i < transfer->len; i++, time += 8 * bit_time) { /* word_delay_usecs is ignored */
        /* The controller sends the highest bit first, and the panel takes the first for the lowest. */
        unsigned taken = 0;
        for (int bit = 0; bit < 8; bit++)
            taken |= (bytes[i] >> (7 - bit) & 1U) << bit;
        /* In modes 1 and 2 the panel would take each bit at the wrong edge. */
        if (devices[fd].mode_is_new || (devices[fd].mode != SPI_MODE_3 && devices[fd].mode != SPI_MODE_0))
            record(time, "stray");
        if (is_on("late-clock") && (!devices[fd].rests_since || time - devices[fd].rests_since >= 2000000000)) {
            record(time, "shifted");
            taken = (taken << 1 | 1) & 0xFF;
        }
        devices[fd].rests_since = time;
        record(time, "byte %02X %lld", taken, (long long)bit_time);
    }
    return time;
}

static void select_chip(int fd, bool selected, int64_t time) {
    if (devices[fd].selected != selected)
        record(time, "cs %d", !selected);
    devices[fd].selected = selected;
}

static int spi_message(int fd, const struct spi_ioc_transfer *transfers, size_t count) {
    size_t charged = 0;
    int total = 0;
    for (size_t i = 0; i < count; i++) {
        charged += (transfers[i].len + 127) / 128 * 128;
        total += (int)transfers[i].len;
        if ((transfers[i].speed_hz ?: devices[fd].speed) < 325000 && is_on("fast-only"))
            return refuse(EINVAL);
    }
    if (charged > 4096)
        return refuse(EMSGSIZE);
    while (is_on("stall"))
        usleep(1000);
    if (is_on("miscount"))
        return 0;
    if (is_interrupted())
        return refuse(EINTR);

    bool drops = is_on("cs-drops");
    int64_t time = now();
    for (size_t i = 0; i < count; i++) {
        select_chip(fd, true, time);
        time = clock_out(fd, &transfers[i], time);
        if (drops)
            select_chip(fd, false, time);
        time += transfers[i].delay_usecs * INT64_C(1000);
        if (transfers[i].cs_change != (i + 1 == count)) {
            select_chip(fd, false, time);
            time += i + 1 < count ? 10000 : 0;
        }
    }
    devices[fd].mode_is_new = false;
    while (now() < time)
        usleep(10);
    return total;
}

static int spi_ioctl(int fd, unsigned long request, void *argument) {
    struct stat status;
    if (fstat(fd, &status) == 0 && status.st_nlink == 0)
        return refuse(ESHUTDOWN);
    switch (request) {
    case SPI_IOC_WR_MODE:
        if (*(uint8_t *)argument & (SPI_LSB_FIRST | (is_on("no-cpha") ? SPI_CPHA : 0)))
            return refuse(EINVAL);
        devices[fd].mode = *(uint8_t *)argument;
        devices[fd].mode_is_new = true;
        devices[fd].rests_since = 0;
        return 0;
    case SPI_IOC_WR_LSB_FIRST: return *(uint8_t *)argument ? refuse(EINVAL) : 0;
    case SPI_IOC_WR_BITS_PER_WORD: return *(uint8_t *)argument == 8 ? 0 : refuse(EINVAL);
    case SPI_IOC_WR_MAX_SPEED_HZ: devices[fd].speed = *(uint32_t *)argument; return 0;
    default:
        return _IOC_NR(request) ? refuse(ENOTTY)
                                : spi_message(fd, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
    }
}

static int i2c_transaction(int fd, const uint8_t *bytes, size_t size) {
    char chip[16];
    snprintf(chip, sizeof chip, "chip-%02X", devices[fd].address);
    if (!is_on(chip))
        return refuse(ENXIO);
    char hex[3 * 16 + 1] = "";
    for (size_t i = 0; i < size && i < 16; i++)
        snprintf(hex + 3 * i, sizeof hex - 3 * i, " %02X", bytes[i]);
    int64_t start = now();
    record(start, "i2c %02X%s", devices[fd].address, hex);
    while (now() < start + (int64_t)(size + 1) * 90000)
        usleep(90);
    return 0;
}

static int smbus_transaction(int fd, const struct i2c_smbus_ioctl_data *request) {
    if (request->read_write != I2C_SMBUS_WRITE)
        return refuse(EOPNOTSUPP);
    if (request->size == I2C_SMBUS_BYTE)
        return i2c_transaction(fd, &request->command, 1);
    if (request->size == I2C_SMBUS_BYTE_DATA)
        return i2c_transaction(fd, (const uint8_t[]){request->command, request->data->byte}, 2);
    return refuse(EOPNOTSUPP);
}

static int i2c_ioctl(int fd, unsigned long request, void *argument) {
    switch (request) {
    case I2C_SLAVE:
        if (is_on("i2c-bound"))
            return refuse(EBUSY);
        devices[fd].address = (unsigned)(uintptr_t)argument;
        return 0;
    case I2C_FUNCS:
        *(unsigned long *)argument = I2C_FUNC_SMBUS_EMUL | (is_on("smbus-only") ? 0 : I2C_FUNC_I2C);
        return 0;
    case I2C_SMBUS: return smbus_transaction(fd, argument);
    default: return refuse(ENOTTY);
    }
}

static int request_line(struct gpio_v2_line_request *request) {
    if (request->num_lines != 1 || request->offsets[0] >= GPIO_LINES ||
        !(request->config.flags & GPIO_V2_LINE_FLAG_OUTPUT))
        return refuse(EINVAL);
    if (is_on("line-busy"))
        return refuse(EBUSY);
    int fd = request->fd = REAL(open)("/dev/null", O_RDONLY | O_CLOEXEC);
    const struct gpio_v2_line_config_attribute *first = request->config.attrs;
    bool active = request->config.num_attrs && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
                  first->mask & first->attr.values & 1;
    devices[fd].is_line = true;
    devices[fd].offset = request->offsets[0];
    devices[fd].active_low = request->config.flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    record(now(), "gpio %u %d", devices[fd].offset, active != devices[fd].active_low);
    return 0;
}

/* Version 1 is served by way of version 2. */
static int request_line_v1(struct gpiohandle_request *old) {
    struct gpio_v2_line_request request = {.offsets = {old->lineoffsets[0]}, .num_lines = old->lines};
    request.config.flags = (old->flags & GPIOHANDLE_REQUEST_OUTPUT ? GPIO_V2_LINE_FLAG_OUTPUT : 0) |
                           (old->flags & GPIOHANDLE_REQUEST_ACTIVE_LOW ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0);
    request.config.num_attrs = 1;
    request.config.attrs[0] = (struct gpio_v2_line_config_attribute){
        {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = old->default_values[0]}, 1};
    int result = request_line(&request);
    old->fd = request.fd;
    return result;
}

static int gpio_v1_ioctl(int fd, unsigned long request, void *argument) {
    struct gpioline_info *line = argument;
    const struct gpiohandle_data *data = argument;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL: ((struct gpiochip_info *)argument)->lines = GPIO_LINES; return 0;
    case GPIO_GET_LINEINFO_IOCTL: snprintf(line->name, sizeof line->name, "GPIO%u", line->line_offset); return 0;
    case GPIO_GET_LINEHANDLE_IOCTL: return request_line_v1(argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        record(now(), "gpio %u %d", devices[fd].offset, (data->values[0] != 0) != devices[fd].active_low);
        return 0;
    default: return refuse(EINVAL);
    }
}

static int gpio_ioctl(int fd, unsigned long request, void *argument) {
    struct gpio_v2_line_info *line = argument;
    const struct gpio_v2_line_values *values = argument;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL: ((struct gpiochip_info *)argument)->lines = GPIO_LINES; return 0;
    case GPIO_V2_GET_LINEINFO_IOCTL: snprintf(line->name, sizeof line->name, "GPIO%u", line->offset); return 0;
    case GPIO_V2_GET_LINE_IOCTL: return request_line(argument);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        if (values->mask & 1)
            record(now(), "gpio %u %d", devices[fd].offset, (values->bits & 1) != devices[fd].active_low);
        return 0;
    default: return refuse(ENOTTY);
    }
}

int ioctl(int fd, unsigned long request, ...) {
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    if (_IOC_TYPE(request) == SPI_IOC_MAGIC && is_named(fd, "spidev"))
        return spi_ioctl(fd, request, argument);
    if (_IOC_TYPE(request) == _IOC_TYPE(I2C_SLAVE) && is_named(fd, "i2c-"))
        return i2c_ioctl(fd, request, argument);
    if (_IOC_TYPE(request) == 0xB4 && (devices[fd].is_line || is_named(fd, "gpiochip")))
        return (is_on("gpio-v1") ? gpio_v1_ioctl : gpio_ioctl)(fd, request, argument);
    if (request == TIOCSBRK || request == TCSBRKP || (request == TCSBRK && !argument))
        record(now(), "break");
    if ((request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC) && is_on("real-port")) {
        if (request == TIOCMGET)
            *(int *)argument = 0;
        record(now(), "modem");
        return 0;
    }
    return REAL(ioctl)(fd, request, argument);
}

int tcsendbreak(int fd, int duration) {
    record(now(), "break");
    return REAL(tcsendbreak)(fd, duration);
}

/* A pty would drop the parity, so the request itself is the record, and a real port's flags are kept here. The C
 * library gives EINVAL when a port has dropped a flag and nothing else has changed. */
int tcsetattr(int fd, int when, const struct termios *settings) {
    record(now(), "termios %u %u", (unsigned)settings->c_cflag, (unsigned)settings->c_iflag);
    if (!is_on("real-port"))
        return REAL(tcsetattr)(fd, when, settings);
    struct termios kept = *settings;
    if (is_on("mini-uart")) {
        kept.c_cflag &= ~(tcflag_t)CSTOPB;
        return REAL(tcsetattr)(fd, when, &kept);
    }
    REAL(tcsetattr)(fd, when, &kept);
    port_parity = settings->c_cflag & PARENB;
    return 0;
}

int tcgetattr(int fd, struct termios *settings) {
    int result = REAL(tcgetattr)(fd, settings);
    if (result == 0)
        settings->c_cflag |= port_parity;
    return result;
}

static int export_line(long number) {
    if (is_on("line-busy"))
        return refuse(EBUSY);
    static const char *const files[] = {"value", "direction", "active_low"};
    char path[64];
    snprintf(path, sizeof path, "gpio/gpio%ld", number);
    if (mkdir(path, 0755) < 0)
        return refuse(EBUSY);
    for (int i = 0; i < 3; i++) {
        snprintf(path, sizeof path, "gpio/gpio%ld/%s", number, files[i]);
        syscall(SYS_close, REAL(open)(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644));
    }
    return 0;
}

/* A line of sysfs becomes an output only by its direction. */
static ssize_t write_sysfs(int fd, const char *bytes, size_t size) {
    static bool is_output[GPIO_LINES];
    char text[16];
    snprintf(text, sizeof text, "%.*s", (int)size, bytes);
    if (is_named(fd, "/export"))
        return export_line(strtol(text, NULL, 10)) < 0 ? -1 : (ssize_t)size;
    uint32_t offset = devices[fd].offset;
    if (is_named(fd, "/direction"))
        is_output[offset] = strcmp(text, "in") != 0;
    if (is_named(fd, "/value") && !is_output[offset])
        return refuse(EPERM);
    if (!is_named(fd, "/active_low"))
        record(now(), "gpio %u %d", offset, !strcmp(text, "high") || !strcmp(text, "1"));
    return (ssize_t)size;
}

ssize_t write(int fd, const void *bytes, size_t size) {
    if (fd >= 0 && fd < FDS && devices[fd].is_sysfs)
        return write_sysfs(fd, bytes, size);
    if (fd >= 0 && fd < FDS && devices[fd].address) {
        if (is_on("smbus-only"))
            return refuse(EOPNOTSUPP);
        return i2c_transaction(fd, bytes, size) < 0 ? -1 : (ssize_t)size;
    }
    if (fd > STDERR_FILENO && is_on("interrupts") && isatty(fd)) {
        if (is_interrupted())
            return refuse(size % 2 ? EAGAIN : EINTR);
        size = size > 3 ? 3 : size;
    }
    return syscall(SYS_write, fd, bytes, size);
}

static const char *in_working_folder(const char *path) {
    if (!strncmp(path, "/dev/gpiochip", 13))
        return path + 5;
    return strncmp(path, "/sys/class/gpio/", 16) ? path : path + 11;
}

int access(const char *path, int mode) {
    return faccessat(AT_FDCWD, in_working_folder(path), mode, 0);
}

int open(const char *path, int flags, ...) {
    va_list args;
    va_start(args, flags);
    mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;
    va_end(args);
    if ((flags & O_ACCMODE) == O_RDWR && flags & O_NOCTTY && is_on("forbidden"))
        return refuse(EACCES);
    int fd = REAL(open)(in_working_folder(path), flags, mode);
    if (fd >= 0 && fd < FDS && !strncmp(path, "/sys/class/gpio/", 16)) {
        devices[fd].is_sysfs = true;
        devices[fd].is_line = strstr(path, "/value");
        devices[fd].offset = (uint32_t)(strtoul(path + 20, NULL, 10) - SYSFS_BASE) % GPIO_LINES;
    }
    return fd;
}

int close(int fd) {
    if (fd >= 0 && fd < FDS) {
        devices[fd].is_sysfs = false;
        devices[fd].address = 0;
    }
    if (fd >= 0 && fd < FDS && devices[fd].is_line) {
        record(now(), "release %u", devices[fd].offset);
        devices[fd].is_line = false;
    }
    return (int)syscall(SYS_close, fd);
}

int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found) {
    return REAL(glob)(in_working_folder(pattern), flags, on_error, found);
}

static bool is_port_entry(const char *path) {
    return !strncmp(path, "/sys/class/tty/pts/", 19) && is_on("real-port");
}

int lstat(const char *path, struct stat *status) {
    return fstatat(AT_FDCWD, is_port_entry(path) ? "/proc/self" : path, status, AT_SYMLINK_NOFOLLOW);
}

int __lxstat(int version, const char *path, struct stat *status);  // NOLINT(bugprone-reserved-identifier,cert-*)
int __lxstat(int version, const char *path, struct stat *status) { // NOLINT(bugprone-reserved-identifier,cert-*)
    (void)version;
    return lstat(path, status);
}

ssize_t readlink(const char *path, char *target, size_t size) {
    return readlinkat(AT_FDCWD, is_port_entry(path) ? "/proc/self" : path, target, size);
}

int clock_gettime(clockid_t clock, struct timespec *time) {
    int result = (int)syscall(SYS_clock_gettime, clock, time);
    if (clock == CLOCK_BOOTTIME && is_on("slept"))
        time->tv_sec += 3600;
    if (clock == CLOCK_THREAD_CPUTIME_ID && is_on("slow-cpu")) {
        int64_t nanoseconds = time->tv_nsec * INT64_C(100);
        *time = (struct timespec){time->tv_sec * 100 + nanoseconds / 1000000000, nanoseconds % 1000000000};
    }
    return result;
}
