/* The udev rules that let a user read the input devices that --keys names, and no others. */
#pragma once

#include "core/error.h"

/* The list ends with NULL. It may be NULL, and then nothing is printed. */
bool udev_rules_print(const char *const *specs, const char *user, struct error *error);
