/* benchmark [PART]...: runs those parts, or else all of them. */
#include "bench/benchmark.h"

#define PART(name, function)                                                                                           \
    { name, function, check_set_up, check_tear_down, NULL }

static const struct CMUnitTest parts[] = {
    PART("lcdd", compare_with_lcdd),      PART("instructions", measure_instructions),
    PART("scrolling", measure_scrolling), PART("memory", measure_memory),
    PART("feeds", measure_feeds),         PART("alone", measure_alone),
    PART("keys", measure_keys),           PART("growth", measure_growth)};

void report(const char *name, double value, const char *unit) {
    printf("%-52s %10.3f %s\n", name, value, unit);
}

static bool is_a_part(const char *name) {
    for (int i = 0; i < LENGTH(parts); i++)
        if (!strcmp(name, parts[i].name))
            return true;
    fprintf(stderr, "benchmark: '%s' is no part; the parts are", name);
    for (int i = 0; i < LENGTH(parts); i++)
        fprintf(stderr, " %s", parts[i].name);
    fputc('\n', stderr);
    return false;
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (count < 2)
        return cmocka_run_group_tests(parts, NULL, NULL);
    for (int i = 1; i < count; i++)
        if (!is_a_part(words[i]))
            return 2;
    int failures = 0;
    for (int i = 1; i < count; i++) {
        cmocka_set_test_filter(words[i]);
        failures += cmocka_run_group_tests(parts, NULL, NULL);
    }
    return failures;
}
