/* Fails each allocation of ours, of Lua's and of jansson's in turn. The linker sends ours here (see CMakeLists.txt). */
#include <errno.h>
#include <jansson.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/un.h>
#include <unistd.h>
#include <vfd.h>

#include "support/input.h"
#include "support/lcdproc.h"

static atomic_long calls, fail_from, fail_to, live; /* a source allocates on a thread of its own */
static bool spares_lua;                             /* which allocates with realloc() alone */

static bool must_fail(void) {
    long call = ++calls;
    if (call < fail_from || call >= fail_to)
        return false;
    errno = ENOMEM;
    return true;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__real_tsearch(const void *key, void **tree, int (*compare)(const void *, const void *));
void *__wrap_tsearch(const void *key, void **tree, int (*compare)(const void *, const void *));
void *__wrap_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
char *__wrap_strdup(const char *text);
void __wrap_free(void *block);

void *__wrap_realloc(void *block, size_t size) {
    if (!spares_lua && must_fail())
        return NULL;
    live += !block;
    return __real_realloc(block, size);
}

void *__wrap_malloc(size_t size) {
    return spares_lua && must_fail() ? NULL : __wrap_realloc(NULL, size);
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

void *__wrap_tsearch(const void *key, void **tree, int (*compare)(const void *, const void *)) {
    return must_fail() ? NULL : __real_tsearch(key, tree, compare);
}

void *__wrap_mmap(void);
void *__wrap_mmap64(void);

/* A Lua state gets no pool, so each of its allocations comes here. */
void *__wrap_mmap(void) {
    return MAP_FAILED;
}

void *__wrap_mmap64(void) {
    return MAP_FAILED;
}

int __real_ioctl(int fd, unsigned long request, void *argument);
int __wrap_ioctl(int fd, unsigned long request, void *argument);

/* This makes a FIFO pass for an input device. */
int __wrap_ioctl(int fd, unsigned long request, void *argument) {
    return _IOC_TYPE(request) == 'E' ? 0 : __real_ioctl(fd, request, argument);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static int complaints;
static char printed[256]; /* each line between brackets: a late one of the round before must not hide this round's */

static void on_log(void *user, enum vfd_log_level level, const char *message) {
    (void)user;
    if (level == VFD_LOG_INFO)
        snprintf(printed + strlen(printed), sizeof printed - strlen(printed), "[%s]", message);
    complaints += level != VFD_LOG_INFO;
}

/* Under sanitizers, only every so many are tried. */
static long allocation_stride(void) {
    const char *setting = getenv("ALLOCATION_STRIDE");
    return setting ? strtol(setting, NULL, 10) : 1;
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
    long total = calls, failed = 0, stride = allocation_stride();
    for (fail_from = 1; fail_from <= total; fail_from += stride) {
        /* Lua collects and tries again, so it takes two failures for one of its allocations to fail. */
        fail_to = fail_from + 2;
        calls = live = complaints = 0;
        bool right = live_a_life();
        fail_to = 0;
        if (live || (!right && !complaints))
            FAIL("allocation %ld: %ld blocks leaked, %d complaints", (long)fail_from, (long)live, complaints);
        failed += !right;
    }
    print_message("%ld allocations, of which %ld were needed\n", total, failed * stride);
    assert_true(failed * stride > total / 2);
}

#define OLD_STORE "{\"vfdd-store\": 1, \"keys\": {\"a\": {\"value\": 1}, \"z\": {\"value\": [0.5]}}}"
#define NEW_STORE                                                                                                      \
    "{\n  \"vfdd-store\": 1,\n  \"keys\": {\n    \"a\": {\"value\": 1},\n    \"z\": {\"value\": [0.5]},\n"             \
    "    \"b\": {\"value\": \"new\", \"default\": 2}\n  }\n}\n"

/* Read the store, keep two keys, change one, reload, and save at the end. Returns whether all of it worked. */
static bool keep_keys(void) {
    struct vfd_config config = {
        .size = sizeof config, .flags = VFD_HOST_LOOP, .scene = "scene.lua", .store = "store", .log = on_log};
    struct vfd *vfd = NULL;
    bool right = vfd_create(&config, &vfd) == VFD_OK &&
                 vfd_set_defaults(vfd, &(struct vfd_entry){"b", VFD_NUMBER, NULL, 2}, 1) == VFD_OK &&
                 vfd_start(vfd) == VFD_OK && vfd_set_text(vfd, "b", "new") == VFD_OK && vfd_reload(vfd) == VFD_OK &&
                 vfd_dispatch(vfd) == VFD_OK;
    char *restored = right ? vfd_get(vfd, "a") : NULL;
    complaints += !restored;
    right = restored && !strcmp(restored, "1");
    vfd_free(restored);
    vfd_destroy(vfd);
    return right;
}

TEST(the_store_is_the_old_or_the_new_and_a_loss_is_logged) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    write_file("scene.lua", "local vfd = require 'vfd' vfd.set('a', 0) vfd.keep 'a' vfd.keep 'b' vfd.set('b', 0)\n"
                            "return require('vfd.ui').spacer {}");
    long unsaved = 0, stride = allocation_stride();
    bool reached = true;
    spares_lua = true;
    for (fail_from = 1; reached; fail_from += stride) {
        write_file("store", OLD_STORE);
        calls = live = complaints = 0;
        fail_to = fail_from + 1;
        bool right = keep_keys();
        fail_to = 0;
        reached = calls >= fail_from;
        long leaked = live;
        const char *text = read_file("store");
        bool is_saved = !strcmp(text, NEW_STORE);
        if (leaked || (!is_saved && strcmp(text, OLD_STORE) != 0) || (!(right && is_saved) && !complaints))
            FAIL("allocation %ld: %ld blocks leaked, %d complaints, and the store is %s", (long)fail_from, leaked,
                 complaints, text);
        assert_true(reached || (right && is_saved));
        unsaved += !is_saved;
    }
    spares_lua = false;
    print_message("%ld allocations, of which %ld were needed for the save\n", (long)fail_from, unsaved * stride);
    assert_true(unsaved > 0);
    assert_true(fail_from < 4000); /* Or else Lua's are no longer spared, and this program takes many minutes. */
}

/* Something that is done with a running server. It returns whether it was refused, and ends the test if it gets neither
 * that, nor what it wanted, nor a complaint in the log. */
typedef bool errand(struct vfd *vfd);

static errand switch_scenes;
static char lcdproc_address[32];

static void turn(struct vfd *vfd, int fd, int64_t give_up, const char *wanted, const char *heard) {
    if (check_now() > give_up)
        FAIL("allocations %ld to %ld: gave up waiting for %s, after: %s", (long)fail_from, (long)fail_to, wanted,
             heard);
    poll((struct pollfd[]){{vfd_fd(vfd), POLLIN, 0}, {fd, POLLIN, 0}}, 2, 100);
    assert_int_equal(vfd_dispatch(vfd), VFD_OK);
}

/* Fails `burst` allocations of the errand, from the `first` on; then the server must take it again with no refusal.
 * Returns whether the errand had that many. */
static bool try_errand(errand *run_errand, long first, int burst, long *noticed) {
    struct vfd_config config = {.size = sizeof config,
                                .flags = VFD_HOST_LOOP,
                                .scene = "scene.lua",
                                .panels = (const char *[]){"HCA-06S101T", NULL},
                                .scene_dirs = (const char *[]){".", NULL},
                                .socket = "vfdd.sock",
                                .lcdproc = lcdproc_address,
                                .lua_time_ms = 10000,
                                .log = on_log};
    struct vfd *vfd = NULL;
    live = complaints = 0;
    assert_int_equal(vfd_create(&config, &vfd), VFD_OK);
    assert_int_equal(vfd_start(vfd), VFD_OK);
    calls = 0;
    fail_from = first;
    fail_to = first + burst;
    bool refused = run_errand(vfd) || complaints, reached = calls >= first;
    fail_to = 0;
    if ((refused && !reached) || run_errand(vfd))
        FAIL("allocation %ld, burst %d: refused with no lack of memory", first, burst);
    vfd_destroy(vfd);
    for (int64_t give_up = check_now() + 10 * SECOND; live; usleep(100)) /* a source's thread may have yet to end */
        if (check_now() > give_up)
            FAIL("allocation %ld, burst %d: %ld blocks leaked", first, burst, (long)live);
    *noticed += refused;
    return reached;
}

/* One failure leaves memory for the error. Two are what it takes in Lua. */
static void fail_each_allocation(errand *run_errand, const char *lua) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    write_file("scene.lua", format("local vfd, ui = require 'vfd', require 'vfd.ui' %s\n"
                                   "return ui.text { text = ui.bind 'name' }",
                                   lua));
    snprintf(lcdproc_address, sizeof lcdproc_address, "127.0.0.1:%d", free_port());
    fail_to = 0;
    spares_lua = run_errand == switch_scenes; /* the first test has Lua's thousands for a load */
    long first = 1, noticed = 0, stride = allocation_stride();
    while (try_errand(run_errand, first, 1, &noticed) && try_errand(run_errand, first, 2, &noticed))
        first += stride;
    print_message("%ld allocations\n", first);
    assert_true(noticed * stride > first / 2);
}

/* A client sends a line, or the host presses a key; then the client must hear the answer. */
struct step {
    const char *line, *answer, *key;
};

/* `probe` follows each step, and `echo` is its answer. */
struct dialect {
    const char *probe, *echo, *refusal;
};

static bool take_step(struct vfd *vfd, int fd, const struct dialect *dialect, const struct step *step, bool refused) {
    char text[8192] = "";
    if (step->key)
        vfd_emit(vfd, step->key, NULL);
    send(fd, text, snprintf(text, sizeof text, "%s\n%s\n", step->line, dialect->probe), MSG_NOSIGNAL);
    *text = '\0';
    for (int64_t give_up = check_now() + 10 * SECOND; !strstr(text, dialect->refusal);) {
        if (strstr(text, dialect->echo) && (refused || complaints || strstr(text, step->answer)))
            return refused;
        turn(vfd, fd, give_up, step->answer, text);
        size_t size = strlen(text);
        ssize_t count = recv(fd, text + size, sizeof text - 1 - size, MSG_DONTWAIT);
        if (!count || (count < 0 && errno != EAGAIN))
            break;
        text[size + MAX(count, 0)] = '\0';
    }
    return true;
}

/* It goes on after a refusal, to use what was left half made. */
static bool talk(struct vfd *vfd, int fd, const struct dialect *dialect, const struct step *steps) {
    assert_true(fd >= 0);
    bool refused = false;
    for (; steps->line; steps++)
        refused = take_step(vfd, fd, dialect, steps, refused);
    shutdown(fd, SHUT_WR);
    char rest[4096];
    ssize_t count = 0;
    for (int64_t give_up = check_now() + 10 * SECOND;
         (count = recv(fd, rest, sizeof rest, MSG_DONTWAIT)) > 0 || (count < 0 && errno == EAGAIN);)
        turn(vfd, fd, give_up, "the server to close", "");
    close(fd);
    return refused;
}

/* Not dial_port(), whose own allocations would be failed and counted too. */
static int dial_address(const void *address, socklen_t size) {
    int fd = socket(((const struct sockaddr *)address)->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(connect(fd, address, size), 0);
    return fd;
}

#define CALL(id, method, params) "{\"jsonrpc\":\"2.0\",\"id\":" #id ",\"method\":\"" method "\",\"params\":" params "}"
#define RESULT(id, result) "{\"jsonrpc\":\"2.0\",\"id\":" #id ",\"result\":" result

static bool talk_json(struct vfd *vfd, const struct step *steps) {
    static const struct dialect dialect = {CALL(0, "get", "[\"-\"]"), RESULT(0, "null}\n"), "\"error\":{"};
    struct sockaddr_un address = {AF_UNIX, "vfdd.sock"};
    return talk(vfd, dial_address(&address, sizeof address), &dialect, steps);
}

/* No text here is longer than 13 bytes. Past that, jansson 2.14's parser grows a buffer, and goes on if it cannot. */
static bool use_the_socket(struct vfd *vfd) {
    static const struct step steps[] = {
        {CALL(1, "dismiss", "[]"), RESULT(1, "true}"), NULL}, /* a refused batch may have left one */
        {CALL(1, "set", "{\"name\":\"ONE\",\"list\":[1,{\"a\":0.5}],\"t\":null}"), RESULT(1, "true}"), NULL},
        {CALL(1, "get", "[]"), RESULT(1, "{\"name\":\"ONE\",\"list\":[1,{\"a\":0.5}]}}"), NULL},
        {CALL(1, "screen", "[]"), "\"rows\":[\"ONE   \"]", NULL},
        {CALL(1, "status", "[]"),
         "\"scene\":\"scene.lua\",\"error\":null,\"panels\":[{\"model\":\"HCA-06S101T\",\"device\":"
         "null",
         NULL},
        {CALL(1, "subscribe", "[[\"state\",\"events\"]]"), RESULT(1, "true}"), NULL},
        {CALL(1, "tie", "{\"t\":1}"), "\"method\":\"state\",\"params\":{\"t\":1}}", NULL},
        {CALL(1, "emit", "[\"e\",2]"), "{\"event\":\"e\",\"value\":2}", NULL},
        {"[" CALL(1, "notify", "[\"HI\"]") "," CALL(2, "dismiss", "[]") "]",
         "[" RESULT(1, "true},") RESULT(2, "true}]"), NULL},
        {0},
    };
    return talk_json(vfd, steps);
}

TEST(a_client_of_the_socket_gets_its_answer_or_an_error) {
    fail_each_allocation(use_the_socket, "");
}

static bool switch_scenes(struct vfd *vfd) {
    static const struct step steps[] = {
        {CALL(1, "scene", "[\"scene\"]"), RESULT(1, "true}"), NULL},
        {CALL(1, "subscribe", "[[\"screen\",\"errors\"]]"), RESULT(1, "true}"), NULL},
        {CALL(1, "scene", "[\"other\"]"), "\"rows\":[\"OTHER \"]", NULL},
        {0},
    };
    return talk_json(vfd, steps);
}

TEST(a_client_that_changes_the_scene_gets_its_answer_or_an_error) {
    write_file("other.lua", "return require('vfd.ui').text { text = 'OTHER' }");
    fail_each_allocation(switch_scenes, "");
}

static bool use_lcdproc(struct vfd *vfd) {
    static const struct dialect dialect = {"noop", "noop complete\n", "huh? out of memory"};
    static const struct step steps[] = {
        {"hello\nclient_set -name test", "cellhgt 7\nsuccess\n", NULL},
        {"screen_add s\nwidget_add s f frame\nwidget_add s w string -in f\nwidget_add s b pbar", "listen s\n", NULL},
        {"widget_set s f 1 1 6 1 6 1 v 1\nwidget_set s w 1 1 text\nwidget_set s b 1 1 6 500 < >",
         "success\nsuccess\nsuccess\n", NULL},
        {"client_add_key -exclusively A\nkey_add s B\noutput 5", "success\nsuccess\nsuccess\n", NULL},
        {"", "key A\n", "A"},
        {"", "key B s\n", "B"},
        {"menu_add_item {} m menu Menu\nmenu_add_item m r ring Ring -strings a\\tb -next a", "success\nsuccess\n",
         NULL},
        {"menu_add_item m a alpha Name -value AB -allowed_extra _\nmenu_goto m r", "menuevent enter m\n", NULL},
        {"", "menuevent update r 1\n", "Right"},
        {"menu_goto a\nmenu_set_item m a -value CD -text Other", "menuevent enter a\n", NULL},
        {"menu_del_item m r\nwidget_del s f", "success\nsuccess\n", NULL},
        {0},
    };
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK),
                                  .sin_port = htons((uint16_t)strtol(strchr(lcdproc_address, ':') + 1, NULL, 10))};
    return talk(vfd, dial_address(&address, sizeof address), &dialect, steps);
}

TEST(a_client_of_lcdproc_gets_its_answer_or_an_error) {
    fail_each_allocation(use_lcdproc, "");
}

static bool use_a_source(struct vfd *vfd) {
    static int round;
    char number[16], right[32], refused[32];
    snprintf(number, sizeof number, "%d", ++round);
    snprintf(right, sizeof right, "[%d right]", round);
    snprintf(refused, sizeof refused, "[%d refused]", round);
    int before = complaints;
    *printed = '\0';
    vfd_emit(vfd, "go", number);
    for (int64_t give_up = check_now() + 10 * SECOND; !strstr(printed, right); turn(vfd, -1, give_up, right, printed))
        if (complaints > before || strstr(printed, refused))
            return true;
    return false;
}

/* At the event `go` the Lua starts a source, which must hand `tell` the text 'one', or a problem. The scene starts one
 * itself, so that the module is loaded by then. */
static void fail_in_source(const char *lua) {
    write_file("file", "one");
    fail_each_allocation(use_a_source,
                         format("vfd.read('file', print).cancel() vfd.on('go', function(round)\n"
                                "local function tell(text, problem)\n"
                                "  print(round, text == 'one' and 'right' or not text and problem and 'refused') end\n"
                                "%s end)",
                                lua));
}

TEST(a_file_is_read_or_there_is_an_error) {
    fail_in_source("vfd.read('file', tell)");
}

TEST(a_command_is_run_or_there_is_an_error) {
    fail_in_source("vfd.run({ 'cat', 'file' }, tell)");
}

TEST(a_connection_is_heard_or_there_is_an_error) {
    fail_in_source("local c c = vfd.connect('./vfdd.sock', {\n"
                   "  open = function() c:send '{\"jsonrpc\":\"2.0\",\"id\":\"one\",\"method\":\"get\"}' end,\n"
                   "  line = function(line) c.cancel() local reply, problem = vfd.json(line)\n"
                   "    tell(reply and reply.result and reply.id, problem or reply.error) end,\n"
                   "  close = function(cause) c.cancel() tell(nil, cause) end })");
}

/* Opens a device, and turns its knob. Returns whether the scene heard that. */
static bool turn_a_knob(const struct input *knob) {
    struct vfd_config config = {.size = sizeof config,
                                .flags = VFD_HOST_LOOP,
                                .scene = "scene.lua",
                                .keys = (const char *[]){"./input/event0", NULL},
                                .log = on_log};
    struct vfd *vfd = NULL;
    *printed = '\0';
    int created = vfd_create(&config, &vfd);
    complaints += created == VFD_ERROR_MEMORY; /* At first there is no log to tell it to. */
    bool is_running = created == VFD_OK && vfd_start(vfd) == VFD_OK;
    if (is_running)
        input_send(knob, EV_REL, REL_X, 1);
    for (int64_t give_up = check_now() + 10 * SECOND; is_running && !complaints && !strstr(printed, "turned");)
        turn(vfd, -1, give_up, "the turn", printed);
    vfd_destroy(vfd);
    return strstr(printed, "turned");
}

TEST(a_key_is_heard_or_its_loss_is_logged) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    write_file("scene.lua",
               "require('vfd').on('Turn', function() print 'turned' end) return require('vfd.ui').spacer {}");
    fail_to = 0;
    struct input *knob = input_create(0, "Knob", INPUT_KNOB);
    long lost = 0, stride = allocation_stride();
    bool reached = true;
    spares_lua = true;
    for (fail_from = 1; reached; fail_from += stride) {
        input_plug(knob);
        calls = live = complaints = 0;
        fail_to = fail_from + 1;
        bool is_heard = turn_a_knob(knob);
        fail_to = 0;
        reached = calls >= fail_from;
        if (live || (!is_heard && !(complaints && reached)))
            FAIL("allocation %ld: %ld blocks leaked, %d complaints", (long)fail_from, (long)live, complaints);
        lost += !is_heard;
        input_unplug(knob);
    }
    spares_lua = false;
    assert_true(lost > 0);
}

/* Starts a feed, which decodes a name that is then romanised. Returns whether that reached the glass. */
static bool run_a_feed(void) {
    struct vfd_config config = {.size = sizeof config,
                                .flags = VFD_HOST_LOOP,
                                .scene = "scene.lua",
                                .panels = (const char *[]){"HCA-06S101T", NULL},
                                .feeds = (const char *[]){"./tuner.lua", NULL},
                                .log = on_log};
    struct vfd *vfd = NULL;
    int created = vfd_create(&config, &vfd);
    complaints += created == VFD_ERROR_MEMORY;
    bool is_running = created == VFD_OK && vfd_start(vfd) == VFD_OK && vfd_emit(vfd, "zap", NULL) == VFD_OK &&
                      vfd_dispatch(vfd) == VFD_OK;
    struct vfd_screen *screen = is_running ? vfd_screen(vfd, 0) : NULL;
    complaints += is_running && !screen;
    bool is_shown = screen && !strcmp(screen->text[0], "1Zhong");
    vfd_free(screen);
    vfd_destroy(vfd);
    return is_shown;
}

TEST(a_feed_is_heard_or_its_loss_is_logged) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    write_file("tuner.lua",
               "local vfd = require 'vfd' vfd.set('number', 1) vfd.set('name', 'old')\n"
               "vfd.on('zap', function() vfd.withdraw 'name' vfd.set('name', assert(vfd.dvb '\\17N-')) end)");
    write_file("scene.lua",
               "return require('vfd.ui').text { text = function(s) return (s.number or '') .. (s.name or '') end }");
    long lost = 0, stride = allocation_stride();
    bool reached = true;
    spares_lua = true;
    for (fail_from = 1; reached; fail_from += stride) {
        calls = live = complaints = 0;
        fail_to = fail_from + 1;
        bool is_shown = run_a_feed();
        fail_to = 0;
        reached = calls >= fail_from;
        if (live || (!is_shown && !(complaints && reached)))
            FAIL("allocation %ld: %ld blocks leaked, %d complaints", (long)fail_from, (long)live, complaints);
        lost += !is_shown;
    }
    spares_lua = false;
    assert_true(lost > 0);
}

RUN_TESTS(CASE(every_allocation_can_fail_with_an_error_and_no_crash_or_leak),
          CASE(the_store_is_the_old_or_the_new_and_a_loss_is_logged),
          CASE(a_client_of_the_socket_gets_its_answer_or_an_error),
          CASE(a_client_that_changes_the_scene_gets_its_answer_or_an_error),
          CASE(a_client_of_lcdproc_gets_its_answer_or_an_error), CASE(a_file_is_read_or_there_is_an_error),
          CASE(a_command_is_run_or_there_is_an_error), CASE(a_connection_is_heard_or_there_is_an_error),
          CASE(a_key_is_heard_or_its_loss_is_logged), CASE(a_feed_is_heard_or_its_loss_is_logged))
