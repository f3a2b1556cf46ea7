#include "tools/vfdd/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/choice.h"
#include "core/reading.h"
#include "core/text.h"
#include "core/textfile.h"
#include "sys/files.h"
#include "tools/blanks.h"
#include "tools/doubts.h"

struct config_file {
    struct arguments *arguments;
    const struct log *log;
    const char *path;
    const char *folder; /* ends with '/', or is empty */
    int line_number;
};

/* A line that has set an option. Some faults, such as a missing folder, are found only when the option is used. */
struct config_line {
    const char *name;
    int number;
    int index; /* of its value in the option's list; 0 for an option that has one value */
    struct config_line *previous;
};

static bool remember_line(const struct config_file *file, const char *name, int index, struct error *error) {
    struct config_line *line = arena_allocate(&file->arguments->config_memory, sizeof *line);
    if (!line)
        return error_no_memory(error);
    *line = (struct config_line){name, file->line_number, index, file->arguments->config_lines};
    file->arguments->config_lines = line;
    return true;
}

void config_locate(const struct arguments *arguments, struct error *error) {
    if (!error->option)
        return;
    for (const struct config_line *line = arguments->config_lines; line; line = line->previous) {
        if (!strcmp(line->name, error->option) && line->index == error->option_index) {
            error_prefix(error, "%s:%d: ", arguments->config, line->number);
            return;
        }
    }
}

/* Makes a path start at the file's folder, unless it is absolute. Returns NULL when out of memory. */
static const char *from_folder(const struct config_file *file, const char *path) {
    if (*path == '/')
        return path;
    size_t size = strlen(file->folder) + strlen(path) + 1;
    char *joined = arena_allocate(&file->arguments->config_memory, size);
    if (joined)
        snprintf(joined, size, "%s%s", file->folder, path);
    return joined;
}

static bool apply_scene(const struct config_file *file, const char *scene, struct error *error) {
    bool is_on_command_line = file->arguments->command_line.operand_count > 0;
    if (is_on_command_line)
        return true;
    file->arguments->scene = is_path_and_not_name(scene) ? from_folder(file, scene) : scene;
    if (!file->arguments->scene)
        return error_no_memory(error);
    return remember_line(file, "scene", 0, error);
}

static bool sets_key(const char *name) {
    return reading_is_same_word(name, "set") || reading_is_same_word(name, "set-json");
}

/* A flag on the command line replaces every line of its name, with two exceptions. */
static bool is_overridden(const struct flag_parser *command_line, const char *flag) {
    if (sets_key(flag + strlen("--"))) /* It wins only for the same key, which the library sees to. */
        return false;
    if (!strcmp(flag, "--socket") || !strcmp(flag, "--no-socket")) /* Either replaces both. */
        return flags_was_given(command_line, "--socket") || flags_was_given(command_line, "--no-socket");
    return flags_was_given(command_line, flag);
}

static bool apply_flag(const struct config_file *file, const struct flag *flag, const char *value,
                       struct error *error) {
    const struct flag_parser *command_line = &file->arguments->command_line;
    const char *name = flag->name + strlen("--");
    bool is_switch = !flag->value_name;
    bool is_on = true;
    if (is_switch && !choice_read_flag(value, &is_on, error))
        return error_prefix(error, "%s: ", name);
    if (!is_on)
        return true;
    if (is_overridden(command_line, flag->name))
        return true;

    /* Version 0.1.0 took set = " KEY=VALUE", with a space inside the quotes, and such a file must still open. */
    if (!strcmp(name, "set"))
        value += strspn(value, " ");
    if (flag->is_path && flag->is_path(value))
        value = from_folder(file, value);
    if (!value)
        return error_no_memory(error);
    if (!flags_apply(command_line, flag, value, error))
        return error_prefix(error, "%s: ", name);
    return remember_line(file, name, arguments_last_index(file->arguments, flag), error);
}

static bool apply(const struct config_file *file, const char *name, const char *value, struct error *error) {
    struct nearest nearest = {.wrong = name};
    nearest_offer(&nearest, "scene");
    const struct flag *flag = flags_find_config_name(&file->arguments->command_line, CONFIG_FILE, &nearest);
    if (!flag && !reading_is_same_word(name, "scene"))
        return error_set(error, "unknown name '%.80s'%s", name, nearest_hint(&nearest).text);
    if (!*value)
        return error_set(error, "%s needs a value", name);
    return flag ? apply_flag(file, flag, value, error) : apply_scene(file, value, error);
}

/* A value may end with a no-break space on purpose, so only plain blanks are cut off there. */
static char *trim(char *text) {
    return text_trim_end(blanks_skip(text));
}

static char *unquote(char *text) {
    size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static enum doubt doubt_of_line(const char *name, const char *value) {
    if (!sets_key(name))
        return doubt_of_value(value);
    return doubt_of_setting(value, reading_is_same_word(name, "set") ? SETTING_GUESS : SETTING_JSON);
}

static void warn_if_doubtful(const struct config_file *file, const char *name, const char *value, bool was_quoted) {
    static const char *const remedies[DOUBTS] = {
        [DOUBT_KEY] = "only double quotes around all of KEY=VALUE are taken off",
        [DOUBT_QUOTES] = "leave them out, or put double quotes around all that follows the first =",
        [DOUBT_COMMENT] = "give a comment a line of its own, or put double quotes around the whole value",
        [DOUBT_SEMICOLON] = "a comment starts with # and has a line of its own",
    };
    enum doubt doubt = doubt_of_line(name, value);
    bool is_meant = was_quoted && doubt != DOUBT_KEY;
    if (doubt != DOUBT_NONE && !is_meant)
        log_write(file->log, LOG_LEVEL_WARNING, "%s:%d: %s = %.80s: %s; %s", file->path, file->line_number, name, value,
                  doubt_text(doubt), remedies[doubt]);
}

/* Nothing tells one code page from another, so the guess is not made in silence. */
static void warn_of_code_page(const struct config_file *file, const char *bytes, size_t size) {
    bool is_utf16 = memchr(bytes, '\0', size) != NULL;
    const char *stray = is_utf16 ? NULL : doubt_find_stray_byte(bytes, size);
    if (!stray)
        return;
    int line_number = 1;
    for (const char *c = bytes; c < stray; c++)
        if (*c == '\n' || (*c == '\r' && c[1] != '\n'))
            line_number++;
    log_write(file->log, LOG_LEVEL_WARNING, "%s:%d: %s; save the file as UTF-8", file->path, line_number,
              doubt_text(DOUBT_ENCODING));
}

static bool read_line(const struct config_file *file, char *line, struct error *error) {
    line = trim(line);
    if (!*line || *line == '#')
        return true;
    char *equals = strchr(line, '=');
    if (!equals)
        return error_set(error, "'%.80s' is not name = value", line);
    *equals = '\0';
    const char *name = blanks_trim(line);
    char *written = trim(equals + 1);
    const char *value = unquote(written);
    warn_if_doubtful(file, name, value, value != written);
    return apply(file, name, value, error);
}

/* Returns the file's text in UTF-8, or NULL. It is kept with the arguments, which will point into it. */
static char *decode(struct arguments *arguments, const char *bytes, size_t size, size_t *length) {
    char *decoded = textfile_decode(bytes, size, length);
    char *text = decoded ? arena_copy(&arguments->config_memory, decoded, *length) : NULL;
    free(decoded);
    return text;
}

bool config_parse(struct arguments *arguments, const char *path, const char *bytes, size_t size, const struct log *log,
                  struct error *error) {
    const char *slash = strrchr(path, '/');
    size_t folder_length = slash ? (size_t)(slash - path) + 1 : 0;
    struct config_file file = {arguments, log, path, arena_copy(&arguments->config_memory, path, folder_length), 0};
    size_t length = 0;
    char *text = decode(arguments, bytes, size, &length);
    if (!file.folder || !text)
        return error_no_memory(error);
    if (strlen(text) != length)
        return error_set(error, "%s:1: it holds a NUL byte, so it is no text file", path);
    warn_of_code_page(&file, bytes, size);
    for (file.line_number = 1; text; file.line_number++) {
        char *line = strsep(&text, "\n");
        if (!read_line(&file, line, error))
            return error_prefix(error, "%s:%d: ", path, file.line_number);
    }
    return true;
}

bool config_read(struct arguments *arguments, const char *path, const struct log *log, struct error *error) {
    size_t size = 0;
    char *bytes = file_read(path, FILE_WAIT, &size, error);
    if (!bytes)
        return error_prefix(error, "cannot read %s: ", path);
    bool is_read = config_parse(arguments, path, bytes, size, log, error);
    free(bytes);
    return is_read;
}
