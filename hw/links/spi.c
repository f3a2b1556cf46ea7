/* The link over Linux's spidev. Its ioctl blocks whatever O_NONBLOCK says, so a thread of its own does the sending. */
#include "hw/links/link.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/spi/spidev.h>
#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/choice.h"
#include "core/reading.h"
#include "hw/controllers/controller.h"
#include "hw/devices/device.h"
#include "hw/sender.h"

/* A message may hold 4096 bytes, and on arm64 spidev counts each transfer as at least 128 of them. */
enum { TRANSFERS_MAX = 32 };

enum { SPEED_MIN = 1000 };

enum option { OPTION_SPEED, OPTION_SLOW_CLOCK, OPTION_MODE };
enum wire { WIRE_CLK, WIRE_MOSI };

/* How a command goes out. The delays are in whole microseconds, as spidev takes them. */
struct spi_plan {
    uint32_t speed;
    bool one_transfer; /* otherwise there is one for each byte */
    uint16_t lead;     /* after CS falls */
    uint16_t gap;      /* after each byte but the last */
    uint16_t tail;     /* after the last */
};

/* In both modes that we offer, the panel takes a bit on the rising edge. They differ in the level between bytes. */
static bool clock_idles_high(const struct panel *panel) {
    return panel->link_options[OPTION_MODE] == 3;
}

static uint16_t microseconds(int64_t time) {
    return (uint16_t)DIVIDE_UP(time, MICROSECOND);
}

static struct spi_plan plan_for(const struct panel *panel) {
    const int64_t *timing = panel->timing;
    int speed = panel->link_options[OPTION_SPEED];
    if (!speed) /* At the panel's limit itself, a clock pulse has no margin for a level shifter's slow edge. */
        speed = panel->max_speed / 2;
    /* The last byte needs its processing time too, before the hold time starts. */
    int64_t tail = timing[TIMING_BYTE_GAP] + timing[TIMING_CS_HOLD];
    struct spi_plan plan = {.speed = (uint32_t)speed, .tail = microseconds(tail)};
    if (panel->link_options[OPTION_SLOW_CLOCK]) {
        /* Such boards hold CS only while they clock, so half a period must cover every wait. */
        int64_t half_period = MAX(MAX(tail, timing[TIMING_CS_SETUP]), 1);
        plan.speed = (uint32_t)MIN(speed, SECOND / (2 * half_period));
        plan.one_transfer = true;
        return plan;
    }
    plan.gap = microseconds(timing[TIMING_BYTE_GAP]);
    if (timing[TIMING_CS_SETUP] > SECOND / plan.speed / 2)
        plan.lead = microseconds(timing[TIMING_CS_SETUP]);
    return plan;
}

static const struct device_kind spi_device = {
    "an SPI device", "enable SPI in the board's device tree (dtparam=spi=on on a Raspberry Pi) and check the path"};

struct spidev {
    struct sender sender;
    struct spi_plan plan;
    int fd;
    bool primed;
};

/* The byte with its first bit highest. Most SPI controllers refuse SPI_LSB_FIRST. */
static uint8_t in_wire_order(const struct panel *panel, uint8_t byte) {
    if (panel->controller->takes_highest_bit_first)
        return byte;
    uint8_t reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        reversed |= (uint8_t)((byte >> bit & 1) << (7 - bit));
    return reversed;
}

static struct spi_ioc_transfer transfer_of(const struct spidev *spi, const uint8_t *bytes, int size, uint16_t delay) {
    return (struct spi_ioc_transfer){.tx_buf = (uintptr_t)bytes,
                                     .len = (uint32_t)size,
                                     .speed_hz = spi->plan.speed,
                                     .delay_usecs = delay,
                                     .bits_per_word = 8};
}

/* Returns 0 or an errno value. */
static int send_message(const struct spidev *spi, struct spi_ioc_transfer *transfers, int count) {
    int expected = 0, sent = 0;
    for (int i = 0; i < count; i++)
        expected += (int)transfers[i].len;
    /* This is SPI_IOC_MESSAGE(count), which for a count that is not constant would make an array of variable length. */
    unsigned long request = _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, count * sizeof *transfers);
    do
        sent = ioctl(spi->fd, request, transfers);
    while (sent < 0 && errno == EINTR);
    if (sent < 0)
        return errno;
    return sent == expected ? 0 : EIO;
}

/* Each byte gets a transfer of its own for the gap after it, because most drivers ignore word_delay_usecs. */
static int send_command(const struct spidev *spi, const uint8_t *command, int size) {
    uint8_t bytes[COMMAND_SIZE_MAX];
    for (int i = 0; i < size; i++)
        bytes[i] = in_wire_order(spi->sender.panel, command[i]);

    struct spi_ioc_transfer transfers[TRANSFERS_MAX];
    int count = 0, step = spi->plan.one_transfer ? size : 1;
    if (spi->plan.lead)
        transfers[count++] = transfer_of(spi, NULL, 0, spi->plan.lead);
    for (int i = 0; i < size; i += step) {
        if (count == TRANSFERS_MAX) {
            transfers[count - 1].cs_change = 1; /* on a message's last transfer, this keeps CS low */
            int failure = send_message(spi, transfers, count);
            if (failure)
                return failure;
            count = 0;
        }
        transfers[count++] = transfer_of(spi, bytes + i, step, i + step < size ? spi->plan.gap : spi->plan.tail);
    }
    return send_message(spi, transfers, count);
}

/* On spi-gpio, the first message after a change to mode 3 gains a stray clock edge, so an empty message goes first. A
 * driver that refuses empty messages has no such edge. If the message failed for a passing reason, the edge is still to
 * come, and this must be done again. */
static int prime(struct spidev *spi) {
    struct spi_ioc_transfer empty = transfer_of(spi, NULL, 0, 0);
    int failure = send_message(spi, &empty, 1);
    spi->primed = failure != EIO && failure != EAGAIN && failure != ENOMEM;
    return spi->primed ? 0 : failure;
}

static int send_primed(struct sender *sender, const uint8_t *command, int size) {
    struct spidev *spi = CONTAINER_OF(sender, struct spidev, sender);
    if (!spi->primed) {
        int failure = prime(spi);
        if (failure)
            return failure;
        sender_rest(sender->panel->timing[TIMING_CS_HIGH]);
    }
    return send_command(spi, command, size);
}

static bool mode_refused(const struct panel *panel, struct error *error) {
    const char *cure = clock_idles_high(panel) ? "mode=0" : "mode=3";
    return error_set_code(error, ENOTSUP, "cannot use %s: it refuses SPI mode %d; try %s, another bus, or spi-gpio",
                          panel->device, panel->link_options[OPTION_MODE], cure);
}

/* The kernel checks a controller's slowest clock only with each message. */
static bool speed_refused(const struct spidev *spi, struct error *error) {
    const char *cure = spi->plan.one_transfer ? "cs-gpios in place of slow_clock" : "another speed=";
    return error_set_code(error, ENOTSUP, "cannot use %s: it refuses a clock of %u Hz; try %s, or spi-gpio",
                          spi->sender.panel->device, (unsigned)spi->plan.speed, cure);
}

static void explain(struct sender *sender, int failure, struct error *error) {
    if (failure == EINVAL)
        speed_refused(CONTAINER_OF(sender, struct spidev, sender), error);
    else
        device_lost(error, sender->panel->device, failure);
}

static void close_device(struct sender *sender) {
    const struct spidev *spi = CONTAINER_OF(sender, struct spidev, sender);
    if (spi->fd >= 0)
        close(spi->fd);
}

static bool open_device(struct sender *sender, struct error *error) {
    struct spidev *spi = CONTAINER_OF(sender, struct spidev, sender);
    spi->plan = plan_for(sender->panel);
    const char *path = sender->panel->device;
    spi->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (spi->fd < 0)
        return device_error(error, &spi_device, path, errno);
    if (!device_lock(spi->fd, &spi_device, path, error))
        return false;
    uint8_t mode = clock_idles_high(sender->panel) ? SPI_MODE_3 : SPI_MODE_0;
    if (ioctl(spi->fd, SPI_IOC_WR_MODE, &mode) < 0)
        return errno == EINVAL ? mode_refused(sender->panel, error) : device_error(error, &spi_device, path, errno);
    uint8_t bits = 8;
    if (ioctl(spi->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) < 0)
        return device_error(error, &spi_device, path, errno);
    if (ioctl(spi->fd, SPI_IOC_WR_MAX_SPEED_HZ, &spi->plan.speed) < 0)
        return errno == EINVAL ? speed_refused(spi, error) : device_error(error, &spi_device, path, errno);
    return true;
}

static struct link *open_link(const struct panel *panel, struct loop *loop, struct link_listener listener,
                              struct error *error) {
    static const struct sender_device device = {open_device, send_primed, explain, close_device};
    return sender_open(&device, sizeof(struct spidev), panel, loop, listener, error);
}

static int64_t play(const struct panel *panel, const uint8_t *bytes, int size, int64_t time, struct probe *probe) {
    struct spi_plan plan = plan_for(panel);
    int64_t bit_time = 2 * DIVIDE_UP(SECOND / 2, plan.speed);
    probe->pin(probe, PIN_CS, false, time);
    time += plan.lead * MICROSECOND;
    for (int i = 0; i < size; i++) {
        probe->byte(probe, bytes[i], time, bit_time);
        time += 8 * bit_time + (i + 1 < size ? plan.gap : plan.tail) * MICROSECOND;
    }
    probe->pin(probe, PIN_CS, true, time);
    return time;
}

/* The panel takes each bit on the clock's rising edge, half a period into it. */
static bool receive(const struct panel *panel, int64_t start, int64_t bit_time, struct byte_times *times,
                    struct error *error) {
    times->first_bit = start + bit_time / 2;
    times->last_bit = times->first_bit + 7 * bit_time;
    if (bit_time * panel->max_speed < SECOND)
        return error_set(error, "the clock is %" PRId64 " Hz, and may be %d", SECOND / bit_time, panel->max_speed);
    return true;
}

static void record_byte(const struct panel *panel, uint8_t byte, int64_t start, int64_t bit_time,
                        struct wire_recorder *recorder) {
    for (int bit = 0; bit < 8; bit++) {
        int64_t time = start + bit * bit_time;
        recorder->change(recorder, WIRE_CLK, false, time);
        recorder->change(recorder, WIRE_MOSI, in_wire_order(panel, byte) >> (7 - bit) & 1, time);
        recorder->change(recorder, WIRE_CLK, true, time + bit_time / 2);
    }
    recorder->change(recorder, WIRE_CLK, clock_idles_high(panel), start + 8 * bit_time);
}

static bool idles_low(const struct panel *panel, int wire) {
    return wire == WIRE_CLK && !clock_idles_high(panel);
}

static bool read_mode(const struct panel *panel, const char *text, int *mode, struct error *error) {
    (void)panel;
    int place = 0;
    if (!choice_read(text, "0|3", &place, error))
        return false;
    *mode = place ? 3 : 0;
    return true;
}

static bool read_speed(const struct panel *panel, const char *text, int *speed, struct error *error) {
    static const double factors[] = {1, 1e3, 1e6};
    double number = 0;
    int unit = -1;
    bool is_read = reading_quantity(text, "Hz|k=kHz|M=MHz", &number, &unit);
    double hertz = round(number * factors[MAX(unit, 0)]);
    if (!is_read || hertz < SPEED_MIN || hertz > panel->max_speed)
        return error_set(error, "give a number of hertz from %d to the panel's limit of %d, like 200k", SPEED_MIN,
                         panel->max_speed);
    *speed = (int)hertz;
    return true;
}

static bool read_slow_clock(const struct panel *panel, const char *text, int *is_slow, struct error *error) {
    (void)panel;
    bool flag = false;
    if (!choice_read_flag(text, &flag, error))
        return false;
    *is_slow = flag;
    return true;
}

const struct link_type spi_link = {
    .name = "spi",
    .title = "panels on SPI",
    .device_name = "spidev",
    .advice = "dark: check the supply, the logic levels, reset= and enable= (and reset_active=, enable_active=).\n"
              "    Garbage: try speed=100k, then slow_clock=on.",
    .has_clock = true,
    .has_chip_select = true,
    .longest_gap = 10 * MILLISECOND,
    .options =
        {
            [OPTION_SPEED] = {"speed", .read = read_speed},
            [OPTION_SLOW_CLOCK] = {"slow_clock", .read = read_slow_clock},
            [OPTION_MODE] = {"mode", .initial = 3, .read = read_mode},
        },
    .open = open_link,
    .play = play,
    .receive = receive,
    .wires = {[WIRE_CLK] = "clk", [WIRE_MOSI] = "mosi"},
    .idles_low = idles_low,
    .record_byte = record_byte,
};
