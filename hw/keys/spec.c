#include "hw/keys/spec.h"

#include <fnmatch.h>
#include <string.h>

#include "core/choice.h"
#include "core/text.h"

#define OPTIONS "grab|typing|reverse"

enum { SPEC_MAX = 511 }; /* bytes */

/* A device's name may have commas, as "Logitech, Inc. Receiver" does. What follows one is taken for an option if it has
 * a '=', or is one word that is either known or in lower case. */
static bool is_meant_as_option(const char *text) {
    if (strchr(text, '='))
        return true;
    text += strspn(text, " \t");
    const char *rest = text + strspn(text, "abcdefghijklmnopqrstuvwxyz");
    bool is_lower_case_word = !rest[strspn(rest, " \t")];
    return is_lower_case_word || choice_read(text, OPTIONS, &(int){0}, &(struct error){0});
}

static bool read_option(struct keys_spec *spec, char *text, struct error *error) {
    bool *const fields[] = {&spec->grab, &spec->typing, &spec->reverse};
    const char *name = text_trim(strsep(&text, "="));
    int option = 0;
    if (!choice_read(name, OPTIONS, &option, error))
        return error_prefix(error, "unknown option: ");
    if (!choice_read_flag(text ? text : "on", fields[option], error))
        return error_prefix(error, "%s: ", name);
    return true;
}

static bool parse(struct keys_spec *spec, const char *text, struct error *error) {
    *spec = (struct keys_spec){0};
    char copy[SPEC_MAX + 1];
    if (strlen(text) > SPEC_MAX)
        return error_set(error, "it is longer than the limit of %d bytes", SPEC_MAX);
    strcpy(copy, text);
    for (char *comma; (comma = strrchr(copy, ',')) && is_meant_as_option(comma + 1);) {
        *comma = '\0';
        if (!read_option(spec, comma + 1, error))
            return false;
    }
    const char *device = text_trim(copy);
    if (!*device)
        return error_set(error, "give the path or the name of an input device; `vfdd keys` lists them");
    if (strlen(device) > KEYS_DEVICE_MAX)
        return error_set(error, "the path or name is longer than the limit of %d bytes", KEYS_DEVICE_MAX);
    strcpy(spec->device, device);
    spec->is_path = device[strspn(device, ".")] == '/'; /* A name may have a slash too, as "PS/2 Mouse" does. */
    return true;
}

bool keys_spec_parse(struct keys_spec *spec, const char *const *texts, int index, struct error *error) {
    if (parse(spec, texts[index], error))
        return true;
    error_prefix(error, "keys '%.80s': ", texts[index]);
    error_mark_usage(error);
    return error_blame_option(error, "keys", index);
}

bool keys_spec_matches(const struct keys_spec *spec, const char *name) {
    return strcmp(spec->device, name) == 0 || fnmatch(spec->device, name, 0) == 0;
}
