/* vfdd's command line. To add a flag, give it a field here and a row in the table of arguments.c. The row also puts
 * it in --help and, with the bit CONFIG_FILE, in the config file. */
#pragma once

#include "bindings/limits.h"
#include "tools/flags.h"
#include "tools/setting.h"
#include "tools/vfdd/cues.h"

/* Each is a bit, for a flag's `commands`. */
enum subcommand { RUN = 1 << 0, RENDER = 1 << 1, CHECK = 1 << 2, SELFTEST = 1 << 3, PANELS = 1 << 4, KEYS = 1 << 5 };

/* The bit of the flags that a config file may hold. */
enum { CONFIG_FILE = 1 << 6 };

enum format { FORMAT_TEXT, FORMAT_JSON, FORMAT_SVG };

/* Ends with NULL, unless it is empty and `items` is NULL. */
struct list {
    const char **items;
    int count, capacity;
};

/* All are within the state's limits. Those of the command line come first, and then those of the config file,
 * which are defaults: a flag or a stored value for the same key wins. */
struct settings {
    struct setting *items;
    int count, capacity;
    int command_line_count;
    struct arena keys;
};

struct arguments {
    enum subcommand subcommand;
    const char *scene, *stock_dir, *socket, *lcdproc, *lcdproc_charset, *config, *store, *udev_user;
    struct list panels, feeds, keys, widget_dirs, scene_dirs;
    struct settings settings;
    struct cues cues;
    struct {
        int64_t time; /* -1 before the first, and once the command line has been read */
        bool is_used;
    } after;                     /* the latest --after */
    int64_t duration, at, every; /* each -1 if not given */
    enum format format;
    bool animate;
    bool no_watch, no_socket, kodi_icons;
    struct limits limits;

    struct flag_parser command_line;  /* tells what was given there, which the config file yields to */
    struct arena config_memory;       /* the texts that came from the config file */
    struct config_line *config_lines; /* those of its lines that count, the last first */
};

/* `words` follow the program's name, end with NULL, and must outlive the arguments. Finish the arguments even if this
 * fails. If the command line wants the help or the version, nothing else has been read. */
bool arguments_parse(struct arguments *arguments, char **words, struct error *error);
void arguments_finish(struct arguments *arguments);

void arguments_print_help(void);

/* Where a flag's latest value is in its list, or 0 for a flag that makes no list. */
int arguments_last_index(const struct arguments *arguments, const struct flag *flag);

/* Whether the text is the path of a file, rather than the name of something built in. */
bool is_path_and_not_name(const char *text);
