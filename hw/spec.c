#include "hw/spec.h"

#include <string.h>

#include "core/text.h"
#include "hw/options.h"

/* Spells a name as the table of options does. tolower() will not do, since it follows the host's locale. */
static char *normalize_name(char *name) {
    for (char *c = name; *c; c++) {
        if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c - 'A' + 'a');
        else if (*c == '-')
            *c = '_';
    }
    return name;
}

static const char **find_loaders_option(struct spec *spec, const char *name) {
    if (!strcmp(name, "rom"))
        return &spec->rom;
    if (!strcmp(name, "size"))
        return &spec->size;
    if (!strcmp(name, "slots"))
        return &spec->slots;
    if (!strcmp(name, "variant"))
        return &spec->variant;
    return strcmp(name, "link") == 0 ? &spec->link : NULL;
}

static bool add_option(struct spec *spec, char *text, struct error *error) {
    if (!*text) /* There was a comma too many. */
        return true;
    char *equals = strchr(text, '=');
    if (!equals)
        return error_set(error, "panel %s: '%s' is not option=value", spec->model, text);
    *equals = '\0';
    const char *name = normalize_name(text_trim(text));
    const char *value = text_trim(equals + 1);
    const char **loaders_option = find_loaders_option(spec, name);
    if (loaders_option) {
        *loaders_option = value;
        return true;
    }
    if (spec->option_count == SPEC_OPTIONS_MAX)
        return error_set(error, "panel %s: more than the limit of %d options", spec->model, SPEC_OPTIONS_MAX);
    spec->options[spec->option_count].name = name;
    spec->options[spec->option_count].value = value;
    spec->option_count++;
    return true;
}

bool spec_parse(struct spec *spec, const char *text, struct error *error) {
    *spec = (struct spec){.option_count = 0};
    if (strlen(text) >= sizeof spec->text)
        return error_set(error, "a panel is longer than the limit of %d bytes", SPEC_SIZE_MAX - 1);
    char *options = strcpy(spec->text, text);
    char *device = strsep(&options, ",");
    spec->model = text_trim(strsep(&device, ":"));
    spec->device = device ? text_trim(device) : "";
    if (device && !*spec->device)
        return error_set(error, "panel %s: no device after the colon; leave it out for a virtual panel", spec->model);
    while (options)
        if (!add_option(spec, text_trim(strsep(&options, ",")), error))
            return false;
    return true;
}

bool spec_apply(const struct spec *spec, struct panel *panel, struct error *error) {
    if (strlen(spec->device) >= sizeof panel->device)
        return error_set(error, "panel %s: the device's path is longer than the limit of %zu bytes", panel->model,
                         sizeof panel->device - 1);
    strcpy(panel->device, spec->device);
    for (int i = 0; i < spec->option_count; i++) {
        const char *name = spec->options[i].name;
        if (!option_check_name(name, error))
            return error_prefix(error, "panel %s: ", panel->model);
        if (!option_set(panel, name, spec->options[i].value, error))
            return error_prefix(error, "panel %s: %s: ", panel->model, name);
    }
    if (!options_check(panel, error))
        return error_prefix(error, "panel %s: ", panel->model);
    /* This is how a SPEC takes back a trace that its description or an earlier option has named. */
    if (!strcmp(panel->trace, "/dev/null"))
        *panel->trace = '\0';
    return true;
}
