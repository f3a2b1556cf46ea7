/* vfdd beside LCDd, with the same client, and `cat` as the floor. */
#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bench/benchmark.h"

enum { LATENCY_SAMPLES = 201, STILL_SECONDS = 32, SERVERS = VFDD_SERVER + 1 };

static void set_time(const struct contender *contender, int second) {
    char line[64];
    int size = snprintf(line, sizeof line, "widget_set s w 1 1 12:00:%02d\n", second % 60);
    send(contender->socket, line, size, 0);
}

/* The rest varies over the whole of LCDd's beat, so that the samples do not lock on to it. */
static double latency(const struct contender *contender, enum server server, int sample, double *bytes) {
    usleep(100000 + random_below(125000));
    drain(contender->wire, 0);
    int64_t start = check_now();
    set_time(contender, sample + 1);
    await_byte(contender->wire, -1);
    double time = milliseconds_since(start);
    *bytes = 1 + drain(contender->wire, 5);
    if (server != FLOOR)
        await_lines(contender->socket, 1);
    return time;
}

static double waiting_rate(const struct contender *contender) {
    int64_t start = check_now();
    int count = 0;
    for (; milliseconds_since(start) < 2000; count++) {
        set_time(contender, count);
        await_lines(contender->socket, 1);
        if (count % 64 == 0)
            drain(contender->wire, 0);
    }
    return count / milliseconds_since(start) * 1000;
}

/* In bursts of whole lines with their replies read meanwhile, since LCDd loses a line that its poll cuts in two. */
static double streaming_rate(const struct contender *contender) {
    static char burst[4096], replies[1 << 16];
    int lines = 0, size = 0;
    for (; size + 32 < (int)sizeof burst; lines++)
        size += sprintf(burst + size, "widget_set s w 1 1 12:00:%02d\n", lines % 60);
    long sent = 0, answered = 0;
    int64_t start = check_now();
    for (int at = 0; milliseconds_since(start) < 3000;) {
        struct pollfd fds[] = {{contender->socket, POLLIN | (sent - answered < 100000 ? POLLOUT : 0), 0},
                               {contender->wire, POLLIN, 0}};
        poll(fds, 2, 100);
        ssize_t count =
            fds[0].revents & POLLOUT ? send(contender->socket, burst + at, size - at, MSG_DONTWAIT | MSG_NOSIGNAL) : 0;
        at += (int)MAX(count, 0);
        sent += at == size ? lines : 0;
        at %= size;
        count = fds[0].revents & POLLIN ? read(contender->socket, replies, sizeof replies) : 0;
        for (ssize_t i = 0; i < count; i++)
            answered += replies[i] == '\n';
        if (fds[1].revents)
            drain(contender->wire, 0);
    }
    return (double)answered / milliseconds_since(start) * 1000;
}

enum { LATENCY, WAKE_UPS, MEMORY, BYTES, WAITING, STREAMED, MEMORY_AFTER, FIGURES };

/* Turn by turn, so that all meet the same machine. The fastest LCDd never sleeps for long, so it runs apart. */
static void measure(const enum server *servers, int count, double figures[FIGURES][SERVERS]) {
    struct contender *contenders[SERVERS];
    double times[SERVERS][LATENCY_SAMPLES], bytes[SERVERS][LATENCY_SAMPLES];
    int samples = count > 1 ? LATENCY_SAMPLES : 41;
    long before[SERVERS];
    for (int i = 0; i < count; i++)
        contenders[i] = contender_start(servers[i], "", true);
    for (int sample = 0; sample < samples; sample++)
        for (int i = 0; i < count; i++)
            times[i][sample] = latency(contenders[i], servers[i], sample, &bytes[i][sample]);
    for (int i = 0; i < count; i++)
        before[i] = wake_ups(contenders[i]->process);
    int seconds = count > 1 ? STILL_SECONDS : 3; /* long enough to hold one of vfdd's refreshes */
    sleep(seconds);
    for (int i = 0; i < count; i++)
        figures[WAKE_UPS][servers[i]] = (double)(wake_ups(contenders[i]->process) - before[i]) / seconds;
    for (int i = 0; i < count; i++) {
        enum server server = servers[i];
        figures[LATENCY][server] = median(times[i], samples);
        figures[MEMORY][server] = (double)status_figure(contenders[i]->process, "VmRSS");
        figures[BYTES][server] = server == FLOOR ? NAN : median(bytes[i], samples);
        figures[WAITING][server] = server == FLOOR ? NAN : waiting_rate(contenders[i]);
        figures[STREAMED][server] = server == FLOOR ? NAN : streaming_rate(contenders[i]);
        figures[MEMORY_AFTER][server] = (double)status_figure(contenders[i]->process, "VmRSS");
        contender_end(contenders[i]);
    }
}

void compare_with_lcdd(void **state) {
    (void)state;
    static const struct {
        const char *name;
        int decimals;
    } rows[FIGURES] = {{"widget_set to the wire, median, ms", 3},
                       {"Wake-ups a second, still", 2},
                       {"Resident memory, kB", 0},
                       {"Wire bytes for a second, median", 0},
                       {"Commands a second, waiting", 0},
                       {"Commands a second, streamed", 0},
                       {"Resident memory after those, kB", 0}};
    double figures[FIGURES][SERVERS] = {{0}};
    measure((const enum server[]){FLOOR, LCDD, VFDD_SERVER}, 3, figures);
    measure((const enum server[]){LCDD_FASTEST}, 1, figures);
    printf("%-36s %10s %10s %13s %10s %12s\n", "", "cat", "LCDd", "LCDd, fastest", "vfdd", "vfdd / LCDd");
    for (int i = 0; i < FIGURES; i++) {
        printf("%-36s", rows[i].name);
        for (int server = 0; server < SERVERS; server++)
            printf(" %*s", server == LCDD_FASTEST ? 13 : 10,
                   isnan(figures[i][server]) ? "" : format("%.*f", rows[i].decimals, figures[i][server]));
        printf(" %12.4g\n", figures[i][VFDD_SERVER] / figures[i][LCDD]);
    }
}
