/* The limits of docs/limits.md that a running scene can pass, and that the daemon must outlive. */
#include "support/client.h"

#define GIB (1L << 30)

/* The Lua runs in a timer, knows the size as n, and prints 'accepted' when all of it was taken. */
struct limit {
    const char *lua;
    long sizes[3]; /* at the limit, just past it, and far past it or 0 */
    const char *message;
};

static struct process *start_scene(const char *lua, const char *arguments) {
    write_file("it.lua", format("local vfd, ui = require 'vfd', require 'vfd.ui'\n%s\n"
                                "return ui.text { text = ui.bind 'name' }",
                                lua));
    return start("\"$vfdd\" it.lua --socket vfdd.sock --set name=before --no-watch %s", arguments);
}

static void assert_alive_and_stop(struct process *vfdd) {
    int fd = dial();
    assert_done(fd, "set", "{'name':'alive'}");
    AWAIT(strstr(call(fd, "screen", "[]"), "alive"));
    close(fd);
    assert_int_equal(stop(vfdd, SIGTERM), 0);
}

static void try_size(const struct limit *limit, long size, bool fits) {
    struct process *vfdd =
        start_scene(format("local n = %ld vfd.after(0, function() %s end)", size, limit->lua), "--lua-time 10s");
    AWAIT(strchr(errors_of(vfdd), '\n') || has_ended(vfdd));
    const char *errors = errors_of(vfdd);
    if (fits ? strcmp(errors, "vfdd: accepted\n") != 0 : !strstr(errors, limit->message))
        FAIL("with n=%ld, %s\ngave: %.2000s", size, limit->lua, errors);
    assert_alive_and_stop(vfdd);
}

static void try_each(const struct limit *limits, int count) {
    cap_processes(3);
    for (const struct limit *limit = limits; limit < limits + count; limit++)
        for (int i = 0; i < LENGTH(limit->sizes) && limit->sizes[i]; i++)
            try_size(limit, limit->sizes[i], i == 0);
}

#define DONE " print 'accepted'"
#define TIMES(lua) "for i = 1, n do " lua " end" DONE
#define LONG_LIST "setmetatable({}, { __len = function() return n end })"
#define ELEMENTS {1 << 22, (1 << 22) + 1, GIB}, "limit of 4194304 elements"

TEST(lua_has_limits) {
    static const struct limit limits[] = {
        {"local t = {} " TIMES("t[i] = ('x'):rep(1 << 20)"), {13, 16, GIB}, "16 MiB of memory, the limit"},
        {"local s = ('x'):rep(n)" DONE, {7 << 20, (16 << 20) + 1, GIB}, "limit of memory"},
        {"table.move({}, 1, n, 2)" DONE, ELEMENTS},
        {"table.insert(" LONG_LIST ", 1)" DONE, ELEMENTS},
        {"table.remove(" LONG_LIST ")" DONE, ELEMENTS},
        {"table.concat(" LONG_LIST ", '', 1, 0)" DONE, ELEMENTS},
        {"table.sort(" LONG_LIST ")" DONE, {1, (1 << 22) + 1, GIB}, "limit of 4194304 elements"},
        {TIMES("vfd.after(1e6, print)"), {10000, 10001, GIB}, "limit of 10000 timers"},
        {TIMES("if i % 2 == 0 then vfd.on('e' .. i, print) else vfd.every(1e6, print) end"),
         {10000, 10001, GIB},
         "limit of 10000 timers"},
        {"vfd.notify { text = 'x', duration = 1 } " TIMES("vfd.after(1e6, print)"), {10000}, NULL},
        {"vfd.after(n * 1000, print)" DONE, {315360000, 315360001, INT32_MAX}, "to ten years"},
        {"assert(vfd.json(('['):rep(n) .. (']'):rep(n)))" DONE, {2048, 2049, 100000}, "limit of 2048 levels"},
        {"assert(vfd.json('[' .. ('{},'):rep(n) .. '1]'))" DONE, {10000, 2 << 20}, "limit of 1 MiB"},
        {"assert(vfd.decode(('\\xE9'):rep(n), 'latin1'))" DONE, {1 << 20, (1 << 20) + 1, 7 << 20}, "limit of 1 MiB"},
        {"assert(vfd.dvb('\\19' .. ('\\xFF'):rep(n)))" DONE, {1 << 20, (1 << 20) + 1}, "limit of 1 MiB"},
        {"assert(vfd.json('1' .. (' '):rep(n - 1)))" DONE, {1 << 20, (1 << 20) + 1}, "limit of 1 MiB"},
    };
    try_each(limits, LENGTH(limits));
}

#define BIGGEST "local v = ('v'):rep(65520) "

TEST(what_a_scene_publishes_has_limits) {
    static const struct limit limits[] = {
        {"vfd.set(('k'):rep(n), 1)" DONE, {128, 129, 1 << 22}, "from 1 to 128 bytes"},
        {"vfd.emit(('e'):rep(n))" DONE, {128, 129, 1 << 22}, "from 1 to 128 bytes"},
        {"vfd.set('k', ('v'):rep(n))" DONE, {65520, 65521, 1 << 22}, "limit of 65536 bytes"},
        {"local t = {} for i = 1, n do t[i] = i end vfd.set('k', t)" DONE,
         {4095, 4096, 200000},
         "limit of 65536 bytes"},
        {"local t = 1 for _ = 1, n do t = { t } end vfd.set('k', t)" DONE, {16, 17, 100000}, "16 levels"},
        {"local t = 1 for _ = 1, n do t = { t, t } end vfd.set('k', t)" DONE, {11, 12, 1000}, "limit of 65536 bytes"},
        {TIMES("vfd.set(i > 1 and 'k' .. i or 'name', 1)"), {10000, 10001, GIB}, "limit is 10000 keys"},
        {BIGGEST TIMES("vfd.set(i > 1 and 'k' .. i or 'name', v)"), {256, 257, GIB}, "and 16 MiB"},
        {"local v = {} for i = 1, 4095 do v[i] = {} end " TIMES("vfd.set(i > 1 and 'k' .. i or 'name', v)"),
         {16, 17, GIB},
         "and 16 MiB"},
        {TIMES("vfd.emit 'e'"), {4096, 4097, GIB}, "limit of 4096 events"},
        {BIGGEST TIMES("vfd.emit('e', v)"), {64, 65, GIB}, "4 MiB"},
        {"vfd.notify { text = 'x', duration = 1, priority = n }" DONE, {1000, 1001, GIB}, "to 1000"},
        {"vfd.notify { text = 'x', duration = n * 1000 } vfd.dismiss()" DONE,
         {315360000, 315360001, INT32_MAX},
         "to 3650d"},
        {"for i = 1, n do vfd.notify(i) end for _ = 1, 64 do vfd.dismiss() end vfd.emit 'end' "
         "vfd.on('end', function()" DONE " end)",
         {64, 65, 4000},
         "limit of 64 notifications"},
    };
    try_each(limits, LENGTH(limits));
}

#define HEAR "function(text, problem) print(text and #text == n and 'accepted' or problem or 'cut at ' .. #text) end"

TEST(sources_have_limits) {
    static const struct limit limits[] = {
        {"local left = n for _ = 1, n do vfd.read('it.lua', function(_, problem) left = left - 1 "
         "if problem or left == 0 then print(problem or 'accepted') end end) end",
         {128},
         NULL},
        {"for _ = 1, n do vfd.run { 'sleep', '1000' } end vfd.after(0, function()" DONE " end)",
         {128, 129, 1000},
         "limit of 128 sources"},
        {"vfd.run({ 'truncate', '-s', n, 'file' }, function() vfd.read('file', " HEAR ") end)",
         {1 << 20, (1 << 20) + 1, GIB},
         "limit of 1 MiB"},
        {"vfd.run({ 'truncate', '-s', n, 'file' }, function() vfd.watch_file('file', " HEAR ") end)",
         {1 << 20, (1 << 20) + 1, GIB},
         "limit of 1 MiB"},
        {"vfd.read(n == 1 and '/dev/null' or '/dev/zero', function(_, problem) print(problem or 'accepted') end)",
         {1, 2},
         "limit of 1 MiB"},
        {"vfd.run({ 'head', '-c', n, '/dev/zero' }, " HEAR ")", {1 << 20, (1 << 20) + 1, GIB}, "limit of 1 MiB"},
        {"vfd.run({ 'head', '-c', n, '/dev/zero' }, { line = " HEAR " })", {65536, 65537, 32 << 20}, "cut at 65536"},
        {"local c = { 'true' } for i = 2, n do c[i] = i end vfd.run(c, function()" DONE " end)",
         {256, 257, 100000},
         "1 to 256 arguments"},
        {"vfd.run({ 'sh', '-c', 'head -c $0 /dev/zero >&2; exit 1', n }, function(_, problem) (" HEAR
         ")(problem:match '%z+') end)",
         {1024, 1025, 32 << 20},
         "cut at 1024"},
    };
    try_each(limits, LENGTH(limits));
}

TEST(an_endless_loop_is_stopped) {
    cap_processes(1);
    struct process *vfdd = start_scene("vfd.every(1, function() while true do end end)", "");
    await_error(vfdd, "200ms, the limit");
    assert_alive_and_stop(vfdd);
}

TEST(a_connection_that_takes_nothing_is_made_again) {
    cap_processes(2);
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct sockaddr_un address = {AF_UNIX, "peer.sock"};
    assert_int_equal(bind(listener, (struct sockaddr *)&address, sizeof address) | listen(listener, 8), 0);
    struct process *vfdd = start_scene(
        "vfd.connect('./peer.sock', { open = function(c) while c:send(('x'):rep(4000)) do end print 'full' end })", "");
    AWAIT(count_of(errors_of(vfdd), "full") >= 2);
    assert_alive_and_stop(vfdd);
    close(listener);
}

TEST(the_log_has_limits) {
    cap_processes(2);
    struct process *vfdd = start_scene(format("print(('#'):rep(1 << 22))\n%svfd.after(1, function() print 'end' end)",
                                              repeated("vfd.after(0, function() error 'wrong' end)\n", 300)),
                                       "");
    await_error(vfdd, "end\n");
    assert_int_equal(count_of(errors_of(vfdd), "#"), 4095);
    assert_int_equal(count_of(errors_of(vfdd), "wrong"), 200);
    assert_alive_and_stop(vfdd);
}

TEST(a_reload_leaves_out_the_deepest_of_a_widgets_memory) {
    cap_processes(2);
    write_file("widgets/deep.lua", "return { draw = function(self)\n"
                                   "  local levels, at = 1, self.memory\n"
                                   "  while at.inner do levels, at = levels + 1, at.inner end\n"
                                   "  print('<' .. levels .. '>')\n"
                                   "  for _ = levels, 50000 do at.inner = {} at = at.inner end\n"
                                   "end }");
    write_file("it.lua", "return require('vfd.ui').deep {}");
    struct process *vfdd = start("\"$vfdd\" it.lua --socket vfdd.sock --lua-time 10s");
    await_error(vfdd, "<1>");
    kill(vfdd->pid, SIGHUP);
    await_error(vfdd, "<30>");
}

TEST(a_reload_past_a_limit_leaves_the_old_scene) {
    static const struct {
        const char *script, *message;
    } reloads[] = {
        {"truncate -s 1G it.lua", "limit of 1 MiB"},
        {"yes '(' | head -n 100000 | sed '1i return' >it.lua", "limit of 200 levels"},
        {"ln -s /dev/zero it.lua", "not a plain file"},
        {"echo 'while true do end' >it.lua", "200ms, the limit"},
        {"echo 'local s = \"x\" while true do s = s .. s end' >it.lua", "16 MiB of memory, the limit"},
    };
    cap_processes(2);
    struct process *vfdd = start_scene("", "");
    await_output(vfdd, "before");
    int fd = dial();
    for (int i = 0; i < LENGTH(reloads); i++) {
        shell("rm it.lua; %s", reloads[i].script);
        assert_contains(call(fd, "reload", "[]"), reloads[i].message);
        assert_contains(call(fd, "screen", "[]"), "before");
    }
    assert_alive_and_stop(vfdd);
}

RUN_TESTS(CASE(lua_has_limits), CASE(what_a_scene_publishes_has_limits), CASE(sources_have_limits),
          CASE(an_endless_loop_is_stopped), CASE(a_connection_that_takes_nothing_is_made_again),
          CASE(the_log_has_limits), CASE(a_reload_leaves_out_the_deepest_of_a_widgets_memory),
          CASE(a_reload_past_a_limit_leaves_the_old_scene))
