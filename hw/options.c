#include "hw/options.h"

#include <stdio.h>
#include <string.h>

#include "core/choice.h"
#include "core/duration.h"
#include "core/nearest.h"
#include "core/reading.h"
#include "hw/registry.h"

#define TIMING_MAX (2 * SECOND)
#define REFRESH_DEFAULT (30 * SECOND)
#define REFRESH_MIN (10 * MILLISECOND)

static bool copy(char *to, size_t size, const char *text, struct error *error) {
    if (strlen(text) >= size)
        return error_set(error, "longer than the limit of %zu bytes", size - 1);
    strcpy(to, text);
    return true;
}

/* Sets the flag if the value is the second of two choices, and clears it for the first. */
static bool set_flag(bool *flag, const char *value, const char *two_choices, struct error *error) {
    int place = 0;
    if (!choice_read(value, two_choices, &place, error))
        return false;
    *flag = place == 1;
    return true;
}

static bool set_order(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->right_to_left, value, "ltr=left-to-right|rtl=right-to-left", error);
}

static bool set_split(struct panel *panel, const char *value, struct error *error) {
    bool is_split = false;
    if (!panel->controller->can_split)
        return error_set(error, "the %s controller has no split rows", panel->controller->name);
    if (!choice_read_flag(value, &is_split, error))
        return false;
    panel->split = is_split ? SPLIT_ON : SPLIT_OFF;
    return true;
}

static bool set_look(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->is_lcd, value, "vfd=oled|lcd", error);
}

static bool set_reset_active(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->reset.active_low, value, "high|low", error);
}

static bool set_enable_active(struct panel *panel, const char *value, struct error *error) {
    return set_flag(&panel->enable.active_low, value, "high|low", error);
}

static bool set_line(struct gpio_spec *gpio, const char *value, struct error *error) {
    bool is_bare_number = value[strspn(value, "0123456789")] == '\0';
    if (is_bare_number)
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
    if (!*value)
        return error_set(error, "give a file to write");
    return copy(panel->trace, sizeof panel->trace, value, error);
}

static bool set_refresh(struct panel *panel, const char *value, struct error *error) {
    bool is_on = true;
    if (*value && reading_flag(value, &is_on) && !is_on) {
        panel->refresh = 0;
        return true;
    }
    if (!duration_parse(value, &panel->refresh, error))
        return false;
    if (panel->refresh < REFRESH_MIN)
        return error_set(error, "give at least %s, or off", duration_format(REFRESH_MIN).text);
    return true;
}

static void warn_of_no_effect(struct panel *panel, const char *name) {
    snprintf(panel->warning, sizeof panel->warning, "%s= has no effect on %s", name, panel->link->title);
}

static bool set_keys(struct panel *panel, const char *value, struct error *error) {
    if (!panel->link->has_input)
        warn_of_no_effect(panel, "keys");
    return keypad_read(&panel->keypad, value, error);
}

static const struct {
    const char *name;
    bool (*set)(struct panel *panel, const char *value, struct error *error);
} common_options[] = {
    {"order", set_order},   {"split", set_split},
    {"look", set_look},     {"refresh", set_refresh},
    {"trace", set_trace},   {"keys", set_keys},
    {"reset", set_reset},   {"reset_active", set_reset_active},
    {"enable", set_enable}, {"enable_active", set_enable_active},
};

static bool set_timing(struct panel *panel, enum timing timing, const char *value, struct error *error) {
    int64_t time = 0;
    if (!duration_parse(value, &time, error))
        return false;
    bool is_of_chip_select = timing == TIMING_CS_SETUP || timing == TIMING_CS_HOLD || timing == TIMING_CS_HIGH;
    bool is_between_bytes = is_of_chip_select || timing == TIMING_BYTE_GAP;
    int64_t least = panel->least_timing[timing];
    int64_t most = is_between_bytes ? panel->link->longest_gap : TIMING_MAX;
    if (time < least || time > most)
        return error_set(error, "it is %s than allowed: give from %s, which the panel needs, to %s",
                         time < least ? "shorter" : "longer", duration_format(least).text, duration_format(most).text);
    panel->timing[timing] = time;
    if (is_of_chip_select && !panel->link->has_chip_select)
        warn_of_no_effect(panel, timing_names[timing]);
    return true;
}

static const struct link_option *find_link_option(const struct link_type *link, const char *name) {
    for (const struct link_option *option = link->options; option->name; option++)
        if (!strcmp(option->name, name))
            return option;
    return NULL;
}

static bool read_link_option(const struct link_option *option, const struct panel *panel, const char *text, int *value,
                             struct error *error) {
    if (option->choices)
        return choice_read(text, option->choices, value, error);
    return option->read(panel, text, value, error);
}

static bool refuse_option_of_other_links(const char *name, struct error *error) {
    char titles[128] = "";
    for (const struct link_type *const *link = registry_links; *link; link++) {
        size_t length = strlen(titles);
        if (find_link_option(*link, name))
            snprintf(titles + length, sizeof titles - length, "%s%s", length ? " and " : "", (*link)->title);
    }
    return error_set(error, "only for %s", titles);
}

static bool set_option_of_other_link(struct panel *panel, const char *name, const char *value, struct error *error) {
    for (const struct link_type *const *link = registry_links; *link; link++) {
        const struct link_option *option = find_link_option(*link, name);
        if (!option)
            continue;
        if (!option->is_taken_by_any_link)
            return refuse_option_of_other_links(name, error);
        warn_of_no_effect(panel, name);
        int unused = 0;
        return read_link_option(option, panel, value, &unused, error);
    }
    return error_set(error, "there is no such option");
}

bool option_set(struct panel *panel, const char *name, const char *value, struct error *error) {
    for (int i = 0; i < LENGTH(common_options); i++)
        if (!strcmp(name, common_options[i].name))
            return common_options[i].set(panel, value, error);
    for (int timing = 0; timing < TIMINGS; timing++)
        if (!strcmp(name, timing_names[timing]))
            return set_timing(panel, timing, value, error);
    const struct link_option *option = find_link_option(panel->link, name);
    if (!option)
        return set_option_of_other_link(panel, name, value, error);
    return read_link_option(option, panel, value, &panel->link_options[option - panel->link->options], error);
}

bool options_check(const struct panel *panel, struct error *error) {
    if (panel->split == SPLIT_ON && (panel->rows != 1 || panel->cols % 2))
        return error_set(error, "split: only a single row with an even number of cells can be split, not %dx%d",
                         panel->cols, panel->rows);
    return !panel->link->check || panel->link->check(panel, error);
}

void options_init(struct panel *panel) {
    panel->refresh = REFRESH_DEFAULT;
    panel->reset.active_low = true;
    for (int i = 0; panel->link->options[i].name; i++)
        panel->link_options[i] = panel->link->options[i].initial;
}

void options_list(void (*callback)(void *data, const char *name), void *data) {
    for (int i = 0; i < LENGTH(common_options); i++)
        callback(data, common_options[i].name);
    for (const struct link_type *const *link = registry_links; *link; link++)
        for (const struct link_option *option = (*link)->options; option->name; option++)
            callback(data, option->name);
}

static void offer(void *nearest, const char *name) {
    nearest_offer(nearest, name);
}

bool option_check_name(const char *name, struct error *error) {
    struct nearest nearest = {.wrong = name};
    nearest_offer(&nearest, "rom");
    nearest_offer(&nearest, "slots");
    nearest_offer(&nearest, "variant");
    nearest_offer(&nearest, "size");
    nearest_offer(&nearest, "link");
    options_list(offer, &nearest);
    for (int timing = 0; timing < TIMINGS; timing++)
        nearest_offer(&nearest, timing_names[timing]);
    if (strcmp(nearest.best, name) != 0)
        return error_set(error, "unknown option '%s'%s", name, nearest_hint(&nearest).text);
    return true;
}
