/* vfdd's command line. */
#pragma once

#include "bindings/budget.h"
#include "core/log.h"

enum { EXIT_USAGE = 2 };

enum subcommand { RUN, RENDER, CHECK, SELFTEST, PANELS, HELP, VERSION };
enum format { FORMAT_TEXT, FORMAT_JSON };

/* Ends with NULL, unless it is empty and `items` is NULL. */
struct list {
    const char **items;
    int count;
};

struct arguments {
    enum subcommand subcommand;
    const char *scene, *stock_dir;
    struct list panels, settings, widget_dirs, scene_dirs;
    int64_t duration, at, every; /* each -1 if not given */
    enum format format;
    bool no_watch;
    struct limits limits;
};

bool arguments_parse(struct arguments *arguments, int count, char **words, struct error *error);
void arguments_finish(struct arguments *arguments);

/* Splits a checked KEY=VALUE, and returns the value. */
const char *setting_split(const char *setting, char *key, size_t size);

extern const char usage[];

/* The subcommands. Each returns the exit status. */
int run_main(const struct arguments *arguments);
int render_main(const struct arguments *arguments);
int selftest_main(const struct arguments *arguments);

/* Writes "vfdd: message" to standard error, less the prefix where the message starts with a file and line. */
void print_message(void *data, enum log_level level, const char *message);

/* Prints the error, and returns the exit status. */
int print_failure(const struct error *error, bool wrong_usage);
