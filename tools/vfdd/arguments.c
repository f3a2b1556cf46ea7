#include "tools/vfdd/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/choice.h"
#include "core/isotime.h"
#include "core/reading.h"
#include "core/state_limits.h"
#include "sys/convert.h"
#include "sys/network.h"
#include "tools/svg/svg.h"

static const char usage[] =
    "Usage: vfdd [SCENE] [--panel SPEC]... [--feed NAME]... [--set KEY=VALUE]... [OPTION]...\n"
    "       vfdd render SCENE [--panel MODEL]... [--at TIME] [--for DURATION] [--format text|json|svg]\n"
    "       vfdd check SCENE [--panel MODEL]...\n"
    "       vfdd selftest --panel SPEC\n"
    "       vfdd panels\n"
    "       vfdd keys [DEVICE]...\n"
    "\n"
    "Shows a Lua scene on character VFD panels. SCENE is a file or a stock scene: stb (the\n"
    "default), clock, sysmon or mpd.\n"
    "\n"
    "  render     prints what the glass would show, on a virtual clock\n"
    "  check      loads and draws a scene on every panel, and reports its errors\n"
    "  selftest   steps a new panel through test patterns\n"
    "  panels     lists the built-in panels\n"
    "  keys       lists the input devices, and prints the event of each key\n"
    "\n";

static const struct flag_command subcommands[] = {
    {RENDER, "render"}, {CHECK, "check"}, {SELFTEST, "selftest"}, {PANELS, "panels"}, {KEYS, "keys"}};

/* Returns the array with room for `needed` items, or NULL. It doubles, since a config file can have very many lines. */
static void *with_room(void *items, size_t item_size, int needed, int *capacity) {
    if (needed <= *capacity)
        return items;
    void *grown = realloc(items, 2 * (size_t)needed * item_size);
    if (grown)
        *capacity = 2 * needed;
    return grown;
}

static bool read_list_item(void *field, const char *value, struct error *error) {
    struct list *list = field;
    const char **items = with_room(list->items, sizeof *items, list->count + 2, &list->capacity);
    if (!items)
        return error_no_memory(error);
    list->items = items;
    list->items[list->count++] = value;
    list->items[list->count] = NULL;
    return true;
}

static bool check_setting(const struct setting *setting, struct error *error) {
    json_t *value = setting_value(setting, error);
    bool is_good = value && state_check(setting->key, value, error);
    json_decref(value);
    return is_good;
}

static bool add_cue(struct arguments *arguments, struct setting setting, bool is_event, struct error *error) {
    arguments->after.is_used = true;
    struct cue cue = {.time = MAX(arguments->after.time, 0), .is_event = is_event, .setting = setting};
    return check_setting(&setting, error) && cues_add(&arguments->cues, cue, error);
}

static bool add_setting(struct arguments *arguments, const char *text, enum setting_syntax syntax,
                        struct error *error) {
    struct settings *settings = &arguments->settings;
    struct setting setting;
    if (!setting_parse(text, syntax, &setting, &settings->keys, error))
        return false;
    if (arguments->after.time >= 0)
        return add_cue(arguments, setting, false, error);
    if (!check_setting(&setting, error))
        return false;
    struct setting *items = with_room(settings->items, sizeof *items, settings->count + 1, &settings->capacity);
    if (!items)
        return error_no_memory(error);
    settings->items = items;
    settings->items[settings->count++] = setting;
    return true;
}

/* The field of this reader and the next three is the whole of the arguments. */
static bool read_setting(void *field, const char *value, struct error *error) {
    return add_setting(field, value, SETTING_GUESS, error);
}

static bool read_json_setting(void *field, const char *value, struct error *error) {
    return add_setting(field, value, SETTING_JSON, error);
}

static bool read_event(void *field, const char *value, struct error *error) {
    struct arguments *arguments = field;
    struct setting event = {.key = value, .value = "null", .syntax = SETTING_JSON};
    bool has_value = strchr(value, '=') != NULL;
    if (has_value && !setting_parse(value, SETTING_GUESS, &event, &arguments->cues.memory, error))
        return false;
    return add_cue(arguments, event, true, error);
}

/* Whoever writes `--set a=1 --after 2s` means it for the flag before it, and would silently get something else. */
static bool check_after_is_used(const struct arguments *arguments, struct error *error) {
    if (arguments->after.time >= 0 && !arguments->after.is_used)
        return error_set(error, "no --set, --set-json or --emit follows --after %s",
                         duration_format(arguments->after.time).text);
    return true;
}

static bool read_after(void *field, const char *value, struct error *error) {
    struct arguments *arguments = field;
    if (!check_after_is_used(arguments, error))
        return false;
    arguments->after.is_used = false;
    return duration_parse(value, &arguments->after.time, error);
}

static bool read_duration(void *field, const char *value, struct error *error) {
    return duration_parse(value, field, error);
}

static bool read_period(void *field, const char *value, struct error *error) {
    int64_t *period = field;
    if (!duration_parse(value, period, error))
        return false;
    if (*period < MILLISECOND)
        return error_set(error, "give at least 1ms");
    return true;
}

static bool read_time(void *field, const char *value, struct error *error) {
    return isotime_parse(value, mktime, field, error);
}

static bool read_mebibytes(void *field, const char *value, struct error *error) {
    const int most = (int)(LIMITS_MEMORY_MAX >> 20);
    static const double unit_sizes[] = {1.0 / 1024, 1, 1024};
    double mebibytes = 0;
    int unit = -1;
    bool is_read = reading_quantity(value, "KiB=KB=K|MiB=MB=M|GiB=GB=G", &mebibytes, &unit);
    if (is_read && unit >= 0)
        mebibytes *= unit_sizes[unit];
    if (!is_read || mebibytes < 1 || mebibytes > most || mebibytes != (int)mebibytes)
        return error_set(error, "give a number of whole MiB from 1 to %d, like 32 or 32M", most);
    *(size_t *)field = (size_t)mebibytes << 20;
    return true;
}

static bool read_tcp_address(void *field, const char *value, struct error *error) {
    struct tcp_address address;
    return tcp_address_parse(value, &address, error) && flag_read_text(field, value, error);
}

static bool read_charset(void *field, const char *value, struct error *error) {
    struct upper_half half;
    return convert_read_upper_half(value, &half, error) && flag_read_text(field, value, error);
}

static bool read_format(void *field, const char *value, struct error *error) {
    int format = 0;
    if (!choice_read(value, "text|json|svg", &format, error)) /* in the order of enum format */
        return false;
    *(enum format *)field = (enum format)format;
    return true;
}

static bool is_always_path(const char *text) {
    (void)text;
    return true;
}

bool is_path_and_not_name(const char *text) {
    return strpbrk(text, "./") != NULL;
}

/* Only the model counts. It ends where the device or the options start. */
static bool is_spec_with_path(const char *spec) {
    return strcspn(spec, "./") < strcspn(spec, ":,");
}

#define FIELD(name) offsetof(struct arguments, name)
#define ALL_FIELDS 0

enum {
    WITH_SCENE = RUN | RENDER | CHECK,
    OF_SCENE = WITH_SCENE | CONFIG_FILE, /* the flags that bear on a scene wherever it runs */
    OF_SERVER = RUN | CONFIG_FILE,
};

/* clang-format off */
static const struct flag flags[] = {
    {"--panel", "SPEC", read_list_item, FIELD(panels), OF_SCENE | SELFTEST, is_spec_with_path,
     "MODEL[:DEVICE][,option=value]...; with no DEVICE it is virtual\n"
     "for example 20S401DA1:/dev/ttyUSB0,baud=9600,parity=none"},
    {"--feed", "NAME|FILE", read_list_item, FIELD(feeds), OF_SCENE, is_path_and_not_name,
     "gets facts from a box or a player: kodi, enigma2, mpd, mpris,\n"
     "cava, or a Lua file; lirc gets the keys of a remote"},
    {"--keys", "DEVICE", read_list_item, FIELD(keys), OF_SERVER | KEYS, NULL,
     "reads buttons, a knob or a remote, by the path or name of their\n"
     "input device; then any of ,grab ,typing and ,reverse"},
    {"--set", "KEY=VALUE", read_setting, ALL_FIELDS, OF_SCENE, NULL,
     "sets a state key before the scene starts"},
    {"--set-json", "KEY=JSON", read_json_setting, ALL_FIELDS, OF_SCENE, NULL,
     "the same for a list or a table; null unsets the key"},
    {"--store", "FILE", flag_read_text, FIELD(store), OF_SCENE, is_always_path,
     "the file in which a scene's kept keys outlive a restart"},
    {"--for", "DURATION", read_duration, FIELD(duration), OF_SCENE | SELFTEST | KEYS, NULL,
     "stops after that long, like 500ms, 10s or 24h"},
    {"--widgets", "DIR", read_list_item, FIELD(widget_dirs), OF_SCENE, is_always_path,
     "a folder of widgets, searched after widgets/ beside the scene"},
    {"--scenes", "DIR", read_list_item, FIELD(scene_dirs), OF_SCENE, is_always_path,
     "a folder of scenes that can be chosen by name"},
    {"--socket", "PATH", flag_read_text, FIELD(socket), OF_SERVER, is_always_path,
     "the control socket, in place of the default one"},
    {"--no-socket", NULL, flag_read_switch, FIELD(no_socket), OF_SERVER, NULL,
     "has no control socket"},
    {"--lcdproc", "[HOST:]PORT", read_tcp_address, FIELD(lcdproc), OF_SERVER, NULL,
     "serves LCDproc's clients, which expect port 13666"},
    {"--lcdproc-charset", "NAME", read_charset, FIELD(lcdproc_charset), OF_SERVER, NULL,
     "reads their text as cp1251, koi8-r or such, where it is not UTF-8"},
    {"--kodi-icons", NULL, flag_read_switch, FIELD(kodi_icons), OF_SERVER, NULL,
     "with --lcdproc, turns Kodi's status icons into icon.* keys"},
    {"--config", "FILE", flag_read_text, FIELD(config), WITH_SCENE | KEYS, NULL,
     "reads options from a file; flags win"},
    {"--no-watch", NULL, flag_read_switch, FIELD(no_watch), OF_SERVER, NULL,
     "does not reload the scene or a feed when its files are saved"},
    {"--lua-time", "DURATION", read_period, FIELD(limits.time), OF_SCENE, NULL,
     "the limit for one run of Lua (200ms on a PC)"},
    {"--lua-memory", "MIB", read_mebibytes, FIELD(limits.memory), OF_SCENE, NULL,
     "the limit for Lua's memory (16)"},
    {"--at", "TIME", read_time, FIELD(at), RENDER | CHECK, NULL,
     "render, check: starts at this ISO 8601 time instead of now"},
    {"--emit", "EVENT[=VALUE]", read_event, ALL_FIELDS, RENDER | CHECK, NULL,
     "render, check: sends the scene an event"},
    {"--after", "DURATION", read_after, ALL_FIELDS, RENDER | CHECK, NULL,
     "render, check: the time, from the start, of the --set,\n"
     "--set-json and --emit flags that follow it"},
    {"--every", "DURATION", read_period, FIELD(every), RENDER, NULL,
     "render: prints the glass at this interval, not at each change"},
    {"--format", "FORMAT", read_format, FIELD(format), RENDER, NULL,
     "render: text, json, or svg for a picture of the last frame"},
    {"--animate", NULL, flag_read_switch, FIELD(animate), RENDER, NULL,
     "render: the svg plays all of --for, and repeats"},
    {"--udev-rules", "USER", flag_read_text, FIELD(udev_user), KEYS, NULL,
     "keys: prints the rules that let that user read these devices"},
    {0},
};
/* clang-format on */
_Static_assert(LENGTH(flags) - 1 <= FLAGS_MAX, "the parser has a bit for each flag");

void arguments_print_help(void) {
    fputs(usage, stdout);
    flags_print_help(flags);
}

/* A first word that names no subcommand is one of the server's own arguments. */
static struct flag_command find_subcommand(const char *word) {
    for (int i = 0; word && i < LENGTH(subcommands); i++)
        if (!strcmp(word, subcommands[i].name))
            return subcommands[i];
    return (struct flag_command){RUN, "the server"};
}

static bool read_devices(struct arguments *arguments, struct error *error) {
    const struct flag_parser *line = &arguments->command_line;
    for (int i = 0; i < line->operand_count; i++)
        if (!read_list_item(&arguments->keys, line->operands[i], error))
            return false;
    return true;
}

static bool read_operands(struct arguments *arguments, struct error *error) {
    const struct flag_parser *line = &arguments->command_line;
    if (arguments->subcommand == KEYS)
        return read_devices(arguments, error);
    int most = arguments->subcommand & WITH_SCENE ? 1 : 0;
    if (line->operand_count > most)
        return error_set(error, "unexpected argument '%s'", line->operands[most]);
    if (line->operand_count > 0)
        arguments->scene = line->operands[0];
    return true;
}

static bool check_combination(const struct arguments *arguments, struct error *error) {
    bool needs_scene = arguments->subcommand == RENDER || arguments->subcommand == CHECK;
    if (needs_scene && !arguments->scene && !arguments->config && arguments->feeds.count == 0)
        return error_set(error, "%s needs a scene", arguments->command_line.command.name);
    if (arguments->subcommand == SELFTEST && arguments->panels.count != 1)
        return error_set(error, "selftest needs one --panel");
    bool can_animate = arguments->format == FORMAT_SVG && arguments->duration >= MILLISECOND &&
                       arguments->duration <= SVG_ANIMATION_MS_MAX * MILLISECOND;
    if (arguments->animate && !can_animate)
        return error_set(error, "--animate needs --format svg, and --for from 1ms to 10m");
    return true;
}

/* The service names its store in the environment, so that a line of the config file can win. */
static const char *default_store(void) {
    const char *path = getenv("VFDD_STORE");
    return path && *path ? path : NULL;
}

bool arguments_parse(struct arguments *arguments, char **words, struct error *error) {
    struct flag_command subcommand = find_subcommand(words[0]);
    if (subcommand.bit != RUN)
        words++;
    *arguments = (struct arguments){.subcommand = (enum subcommand)subcommand.bit,
                                    .stock_dir = getenv("VFDD_STOCK_DIR"),
                                    .after.time = -1,
                                    .store = default_store(),
                                    .duration = -1,
                                    .at = -1,
                                    .every = -1,
                                    .command_line = {.flags = flags, .options = arguments, .command = subcommand}};
    if (!flags_parse(&arguments->command_line, words, error))
        return false;
    if (arguments->command_line.wants_help || arguments->command_line.wants_version)
        return true;
    if (!check_after_is_used(arguments, error))
        return false;
    arguments->after.time = -1; /* The config file's settings are there from the start. */
    arguments->settings.command_line_count = arguments->settings.count;
    return read_operands(arguments, error) && check_combination(arguments, error);
}

int arguments_last_index(const struct arguments *arguments, const struct flag *flag) {
    if (flag->read != read_list_item)
        return 0;
    const void *field = (const char *)arguments + flag->offset;
    return ((const struct list *)field)->count - 1;
}

void arguments_finish(struct arguments *arguments) {
    for (const struct flag *flag = flags; flag->name; flag++) {
        if (flag->read == read_list_item) {
            void *field = (char *)arguments + flag->offset;
            free(((struct list *)field)->items);
        }
    }
    free(arguments->settings.items);
    arena_finish(&arguments->settings.keys);
    cues_finish(&arguments->cues);
    arena_finish(&arguments->config_memory);
}
