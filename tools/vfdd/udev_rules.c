#include "tools/vfdd/udev_rules.h"

#include <stdio.h>
#include <string.h>

#include "hw/keys/evdev.h"
#include "hw/keys/spec.h"

enum { PADDING_MAX = 3 }; /* spaces before a device's name */

/* Within a rule's quotes, these would end the text or mean something else. A wildcard stands in for each. */
static void print_pattern(const char *text, bool has_plain_brackets) {
    for (; *text; text++) {
        bool is_special = strchr("\"\\|", *text) || (unsigned char)*text < ' ';
        if (*text == '[' && has_plain_brackets)
            fputs("[[]", stdout);
        else
            putchar(is_special ? '?' : *text);
    }
}

static void print_path(const char *path) {
    print_pattern(path, true);
}

/* We match a name without its padding, and both as a pattern and as it stands. udev ignores only the spaces at the end,
 * and takes any bracket for a pattern's, so it gets each case as an alternative. */
static void print_name(const char *name) {
    for (int padding = 0; padding <= PADDING_MAX; padding++) {
        printf("%s%*s", padding ? "|" : "", padding, "");
        print_pattern(name, false);
        if (strchr(name, '[')) {
            printf("|%*s", padding, "");
            print_pattern(name, true);
        }
    }
}

/* The group keeps its access, since the box's UI may be in it. The owner may read, but not write events of its own. */
static void print_rule(const char *property, void (*print)(const char *), const char *value, const char *user) {
    printf("SUBSYSTEM==\"input\", KERNEL==\"event*\", %s==\"", property);
    print(value);
    printf("\", OWNER=\"%s\", MODE=\"0460\"\n", user);
}

static void print_rules_for(const struct keys_spec *spec, const char *user) {
    const char *device = spec->device;
    if (!spec->is_path) {
        print_rule("ATTRS{name}", print_name, device, user);
    } else if (!strncmp(device, EVDEV_FOLDER "/event", strlen(EVDEV_FOLDER "/event"))) {
        print_rule("KERNEL", print_path, device + strlen(EVDEV_FOLDER "/"), user);
    } else if (!strncmp(device, "/dev/", strlen("/dev/"))) {
        print_rule("SYMLINK", print_path, device + strlen("/dev/"), user);
    } else {
        puts("# A path outside /dev can have no rule.");
    }
}

bool udev_rules_print(const char *const *specs, const char *user, struct error *error) {
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";
    if (!*user || user[strspn(user, allowed)]) {
        error_set(error, "'%.80s' is no user's name", user);
        return error_mark_usage(error);
    }
    for (int i = 0; specs && specs[i]; i++) {
        struct keys_spec spec;
        if (!keys_spec_parse(&spec, specs, i, error))
            return false;
        print_rules_for(&spec, user);
    }
    return true;
}
