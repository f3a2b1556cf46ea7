/* `vfdd keys`: lists the input devices, and prints the event of each key. */
#pragma once

#include "tools/vfdd/arguments.h"

int keys_main(const struct arguments *arguments);
