#include "hw/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "core/duration.h"
#include "core/nearest.h"

#define TIMING_MAX (2 * SECOND)
#define SPI_TIMING_MAX (10 * MILLISECOND)
#define REFRESH_MIN (10 * MILLISECOND)

enum { SPEED_MIN = 1000 };

bool spec_parse(struct spec *spec, const char *text, struct error *error) {
    *spec = (struct spec){.option_count = 0};
    if (strlen(text) >= sizeof spec->text)
        return error_set(error, "a panel is longer than the limit of %d bytes", SPEC_SIZE_MAX - 1);
    char *rest = strcpy(spec->text, text), *device = strsep(&rest, ",");
    spec->model = strsep(&device, ":");
    spec->device = device ? device : "";
    if (device && !*device)
        return error_set(error, "panel %s: no device after the colon; leave it out for a virtual panel", spec->model);
    while (rest) {
        char *value = strsep(&rest, ","), *name = strsep(&value, "=");
        if (!value)
            return error_set(error, "panel %s: '%s' is not option=value", spec->model, name);
        if (!strcmp(name, "rom")) {
            spec->rom = value;
        } else if (spec->option_count == SPEC_OPTIONS_MAX) {
            return error_set(error, "panel %s: more than the limit of %d options", spec->model, SPEC_OPTIONS_MAX);
        } else {
            spec->options[spec->option_count].name = name;
            spec->options[spec->option_count++].value = value;
        }
    }
    return true;
}

static bool copy(char *to, size_t size, const char *text, struct error *error) {
    if (strlen(text) >= size)
        return error_set(error, "longer than the limit of %zu bytes", size - 1);
    strcpy(to, text);
    return true;
}

/* `choices` is words joined by '|'. Returns the index of the value among them, or -1. */
static int choose(const char *value, const char *choices, struct error *error) {
    const char *word = choices;
    for (int index = 0; *word; index++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(value) && !strncasecmp(word, value, length))
            return index;
        word += length + (word[length] == '|');
    }
    error_set(error, "'%s' is not one of %s", value, choices);
    return -1;
}

static bool set_flag(bool *flag, const char *value, const char *no_or_yes, struct error *error) {
    int choice = choose(value, no_or_yes, error);
    *flag = choice == 1;
    return choice >= 0;
}

static bool set_order(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->right_to_left, value, "ltr|rtl", error);
}

static bool set_slow_clock(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->slow_clock, value, "off|on", error);
}

static bool set_reset_active(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->reset.active_low, value, "high|low", error);
}

static bool set_enable_active(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->enable.active_low, value, "high|low", error);
}

static bool set_line(struct gpio_spec *gpio, const char *value, struct error *error) {
    if (value[strspn(value, "0123456789")] == '\0')
        return error_set(error, "give the chip too, like gpiochip0:%s, or the line's name", *value ? value : "17");
    return copy(gpio->line, sizeof gpio->line, value, error);
}

static bool set_reset(struct panel *panel, const char *value, struct error *error) {
    return set_line(&panel->reset, value, error);
}

static bool set_enable(struct panel *panel, const char *value, struct error *error) {
    return set_line(&panel->enable, value, error);
}

static bool set_trace(struct panel *panel, const char *value, struct error *error) {
    return *value ? copy(panel->trace, sizeof panel->trace, value, error) : error_set(error, "give a file to write");
}

static bool set_refresh(struct panel *panel, const char *value, struct error *error) {
    panel->refresh = 0;
    if (!strcasecmp(value, "off"))
        return true;
    return duration_parse(value, &panel->refresh, error) &&
           (panel->refresh >= REFRESH_MIN ||
            error_set(error, "give at least %s, or off", duration_format(REFRESH_MIN).text));
}

static bool set_baud(struct panel *panel, const char *value, struct error *error) {
    if (choose(value, "300|600|1200|2400|4800|9600|19200|38400|57600|115200", error) < 0)
        return false;
    panel->baud = (int)strtol(value, NULL, 10);
    return true;
}

static bool set_parity(struct panel *panel, const char *value, struct error *error) {
    int choice = choose(value, "none|even|odd", error);
    panel->parity = (enum parity)MAX(choice, 0);
    return choice >= 0;
}

static bool set_stop_bits(struct panel *panel, const char *value, struct error *error) {
    panel->stop_bits = choose(value, "1|2", error) + 1;
    return panel->stop_bits > 0;
}

static bool set_speed(struct panel *panel, const char *value, struct error *error) {
    char *unit = NULL;
    long long hertz = strtoll(value, &unit, 10);
    int choice = *unit ? choose(unit, "Hz|k|kHz|M|MHz", error) : 0;
    hertz = CLAMP(hertz, 0, INT32_MAX) * (choice > 2 ? 1000000 : choice > 0 ? 1000 : 1);
    if (choice < 0 || hertz < SPEED_MIN || hertz > panel->max_speed)
        return error_set(error, "give a whole number of hertz from %d to the panel's limit of %d, like 200k", SPEED_MIN,
                         panel->max_speed);
    panel->speed = (int)hertz;
    return true;
}

static bool set_timing(struct panel *panel, enum timing timing, const char *value, struct error *error) {
    int64_t most = timing <= TIMING_CS_HIGH && panel->link == LINK_SPI ? SPI_TIMING_MAX : TIMING_MAX, time = 0;
    if (!duration_parse(value, &time, error))
        return false;
    if (time < panel->limits[timing] || time > most)
        return error_set(error, "give from %s, which the panel needs, to %s",
                         duration_format(panel->limits[timing]).text, duration_format(most).text);
    panel->timing[timing] = time;
    return true;
}

enum { ANY_LINK = -1 };

static const struct {
    const char *name;
    int link;
    bool (*set)(struct panel *panel, const char *value, struct error *error);
} options[] = {
    {"order", ANY_LINK, set_order},
    {"refresh", ANY_LINK, set_refresh},
    {"trace", ANY_LINK, set_trace},
    {"reset", ANY_LINK, set_reset},
    {"reset_active", ANY_LINK, set_reset_active},
    {"enable", ANY_LINK, set_enable},
    {"enable_active", ANY_LINK, set_enable_active},
    {"speed", LINK_SPI, set_speed},
    {"slow_clock", LINK_SPI, set_slow_clock},
    {"baud", LINK_SERIAL, set_baud},
    {"parity", LINK_SERIAL, set_parity},
    {"stop_bits", LINK_SERIAL, set_stop_bits},
};

static bool suits(const struct panel *panel, int link, struct error *error) {
    return link == ANY_LINK || link == (int)panel->link ||
           error_set(error, "only for %s", link == LINK_SPI ? "panels on SPI" : "serial panels");
}

bool panel_set_option(struct panel *panel, const char *name, const char *value, struct error *error) {
    struct nearest nearest = {.wrong = name};
    nearest_offer(&nearest, "rom");
    for (int i = 0; i < LENGTH(options); i++) {
        if (!strcmp(name, options[i].name))
            return (suits(panel, options[i].link, error) && options[i].set(panel, value, error)) ||
                   error_prefix(error, "%s: ", name);
        nearest_offer(&nearest, options[i].name);
    }
    for (int timing = 0; timing < TIMINGS; timing++) {
        int link = timing >= TIMING_CS_SETUP && timing <= TIMING_CS_HIGH ? LINK_SPI : ANY_LINK;
        if (!strcmp(name, timing_names[timing]))
            return (suits(panel, link, error) && set_timing(panel, timing, value, error)) ||
                   error_prefix(error, "%s: ", name);
        nearest_offer(&nearest, timing_names[timing]);
    }
    return error_set(error, "unknown option '%s'; did you mean '%s'?", name, nearest.best);
}

bool spec_apply(const struct spec *spec, struct panel *panel, struct error *error) {
    if (!copy(panel->device, sizeof panel->device, spec->device, error))
        return error_prefix(error, "panel %s: the device's path is ", panel->model);
    for (int i = 0; i < spec->option_count; i++)
        if (!panel_set_option(panel, spec->options[i].name, spec->options[i].value, error))
            return error_prefix(error, "panel %s: ", panel->model);
    return true;
}
