/* Files that the build compiles into the library. */
#pragma once

#include <stddef.h>

/* Assets come in arrays that end with a NULL name. The name is the path in the source tree; data ends with a NUL. */
struct asset {
    const char *name;
    const char *data;
    size_t size;
};
