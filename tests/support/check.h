/* cmocka, and what every test wants beside it. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "core/duration.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* Each test runs in an empty folder of its own, and the processes that it started end with it. */
#define CASE(name) cmocka_unit_test_setup_teardown(name, check_set_up, check_tear_down)
#define RUN_TESTS(...)                                                                                                 \
    int main(void) {                                                                                                   \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                                               \
        return cmocka_run_group_tests(tests, NULL, NULL);                                                              \
    }
int check_set_up(void **state);
int check_tear_down(void **state);

/* Ends the test. Unlike fail_msg(), it is known not to return. */
#define FAIL(...) (print_error(__VA_ARGS__), print_error("\n"), fail(), abort())

#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* Waits for a condition. The time limit is only there to end a test that has failed. */
#define AWAIT(condition)                                                                                               \
    do {                                                                                                               \
        for (int64_t give_up = check_now() + 30 * SECOND; !(condition);)                                               \
            check_pause(give_up, #condition, __FILE__, __LINE__);                                                      \
    } while (0)
int64_t check_now(void);
void check_pause(int64_t give_up, const char *condition, const char *file, int line);

/* Memory that is freed when the test ends. */
void *keep(void *memory);
char *format(const char *format, ...) PRINTF(1);

void write_file(const char *path, const char *text); /* makes its folders too */
void write_bytes(const char *path, const void *bytes, size_t size);
char *read_file(const char *path); /* "" if there is none */

int count_of(const char *text, const char *part);

/* Seeded, so that a failure comes back. */
uint32_t random_below(uint32_t bound);
