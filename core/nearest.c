#include "core/nearest.h"

#include <string.h>

#include "core/util.h"

enum { COMPARED = 48 };

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

/* Insertions, deletions, changes and swaps of neighbours, with letter case ignored. */
static int edit_distance(const char *a, const char *b) {
    int a_length = (int)strnlen(a, COMPARED), b_length = (int)strnlen(b, COMPARED);
    int d[COMPARED + 1][COMPARED + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (!i || !j) {
                d[i][j] = i + j;
                continue;
            }
            int change = d[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1]));
            d[i][j] = MIN(change, MIN(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[a_length][b_length];
}

void nearest_offer(struct nearest *nearest, const char *name) {
    int distance = edit_distance(nearest->wrong, name);
    /* A name cut short or run on ("scroll", "scrollers") is nearer than its missing letters make it. */
    size_t common = MIN(strlen(name), strlen(nearest->wrong));
    if (common >= 4 && !strncmp(name, nearest->wrong, common))
        distance = MIN(distance, 2);
    if (!nearest->best || distance < nearest->distance ||
        (distance == nearest->distance && strcmp(name, nearest->best) < 0)) {
        nearest->best = name;
        nearest->distance = distance;
    }
}
