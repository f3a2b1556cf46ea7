/* Fails each allocation of ours, of Lua's and of jansson's in turn. The linker sends ours here (see CMakeLists.txt). */
#include <errno.h>
#include <jansson.h>
#include <vfd.h>

#include "support/process.h"

static long calls, fail_from, fail_to, live;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
char *__wrap_strdup(const char *text);
void __wrap_free(void *block);

void *__wrap_realloc(void *block, size_t size) {
    if (++calls >= fail_from && calls < fail_to) {
        errno = ENOMEM;
        return NULL;
    }
    live += !block;
    return __real_realloc(block, size);
}

void *__wrap_malloc(size_t size) {
    return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = __wrap_malloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

char *__wrap_strdup(const char *text) {
    char *copy = __wrap_malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : NULL;
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static int complaints;

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    (void)user, (void)message;
    complaints += level != VFD_LOG_INFO;
}

/* Create, load, draw, set and reload. Returns whether all of it worked. */
static bool live_a_life(void) {
    const char *panels[] = {"HCA-06S101T", NULL};
    struct vfd_config config = {
        .size = sizeof config, .flags = VFD_HOST_LOOP, .scene = "scene.lua", .panels = panels, .log = on_log};
    struct vfd *vfd = NULL;
    bool right = vfd_create(&config, &vfd) == VFD_OK && vfd_start(vfd) == VFD_OK &&
                 vfd_set_text(vfd, "key", "ö") == VFD_OK && vfd_dispatch(vfd) == VFD_OK && vfd_reload(vfd) == VFD_OK &&
                 vfd_dispatch(vfd) == VFD_OK;
    complaints += !right;
    struct vfd_screen *screen = right ? vfd_screen(vfd, 0) : NULL;
    complaints += !screen;
    right = screen && !strcmp(screen->text[0], "2ö    ");
    vfd_free(screen);
    vfd_destroy(vfd);
    return right;
}

TEST(every_allocation_can_fail_with_an_error_and_no_crash_or_leak) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    write_file("scene.lua",
               "local vfd = require 'vfd' vfd.set('loads', (vfd.get 'loads' or 0) + 1) vfd.every(1e6, print)\n"
               "return require('vfd.ui').own { text = function(state) return state.loads .. (state.key or '') end }");
    write_file("widgets/own.lua", "return { props = { text = '' }, memory = { kept = { 1 } },\n"
                                  "draw = function(self, canvas) canvas:text(1, 1, self.text) end }");
    calls = 0;
    assert_true(live_a_life());
    const char *setting = getenv("ALLOCATION_STRIDE"); /* under sanitizers, only every so many are tried */
    long total = calls, failed = 0, stride = setting ? strtol(setting, NULL, 10) : 1;
    for (fail_from = 1; fail_from <= total; fail_from += stride) {
        /* Lua collects and tries again, so it takes two failures for one of its allocations to fail. */
        fail_to = fail_from + 2;
        calls = live = complaints = 0;
        bool right = live_a_life();
        fail_to = 0;
        if (live || (!right && !complaints))
            FAIL("allocation %ld: %ld blocks leaked, %d complaints", fail_from, live, complaints);
        failed += !right;
    }
    print_message("%ld allocations, of which %ld were needed\n", total, failed * stride);
    assert_true(failed * stride > total / 2);
}

RUN_TESTS(CASE(every_allocation_can_fail_with_an_error_and_no_crash_or_leak))
