/* Finds the right name that a misspelt one is nearest to. */
#pragma once

/* Set `wrong`, zero the rest, and offer every right name. `best` is then the nearest; of equals, the first in order. */
struct nearest {
    const char *wrong;
    const char *best;
    int distance;
};

void nearest_offer(struct nearest *nearest, const char *name);
