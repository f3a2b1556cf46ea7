#include <fcntl.h>
#include <glob.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "bench/benchmark.h"

void await_lines(int fd, long count) {
    for (char bytes[65536]; count > 0;) {
        ssize_t size = read(fd, bytes, sizeof bytes);
        if (size <= 0)
            FAIL("the server closed the connection, or did not answer");
        for (ssize_t i = 0; i < size; i++)
            count -= bytes[i] == '\n';
    }
}

int drain(int wire, int quiet_ms) {
    int total = 0;
    int64_t give_up = check_now() + 2 * SECOND; /* a server may never be quiet */
    for (char bytes[4096]; check_now() < give_up && poll(&(struct pollfd){wire, POLLIN, 0}, 1, quiet_ms) > 0;)
        total += (int)read(wire, bytes, sizeof bytes);
    return total;
}

void await_byte(int wire, int value) {
    uint8_t byte = 0;
    do {
        if (poll(&(struct pollfd){wire, POLLIN, 0}, 1, 10000) != 1 || read(wire, &byte, 1) != 1) {
            process_print_all();
            FAIL("nothing came on the wire");
        }
    } while (value >= 0 && byte != value);
}

/* Only what it takes to run here, and to have a still screen, differs from LCDd's defaults. Its fastest is taken as a
 * frame each millisecond: at one each microsecond it spins, and the run never ends. */
static struct process *start_lcdd(int port, const char *device, bool fastest) {
    shell("ln -sfn '" PEERS "'/usr/lib/*/lcdproc drivers");
    const char *path = format("LCDd-%d.conf", port);
    write_file(path, format("[server]\nDriverPath=drivers/\nDriver=serialVFD\nBind=127.0.0.1\nPort=%d\nUser=%s"
                            "Heartbeat=off\nServerScreen=off\n%s[serialVFD]\nType=2\nSize=20x4\nDevice=%s\n",
                            port, shell("id -un"), fastest ? "FrameInterval=1000\n" : "", device));
    return start("'" PEERS "/usr/sbin/LCDd' -f -s 0 -c %s", path);
}

static void greet(struct contender *contender) {
    contender->socket = dial_port(contender->port);
    dprintf(contender->socket, "hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 12:00:00\n");
    await_lines(contender->socket, 5); /* with `listen` */
    drain(contender->wire, 500);
}

struct contender *contender_start(enum server server, const char *arguments, bool connects) {
    struct contender *contender = keep(calloc(1, sizeof *contender));
    char device[64];
    struct termios raw = {0};
    cfmakeraw(&raw);
    cfsetspeed(&raw, B9600);
    int listener = bind_loopback(&contender->port);
    if (openpty(&contender->wire, &contender->terminal, device, &raw, NULL) < 0)
        FAIL("cannot make a pty");
    fcntl(contender->wire, F_SETFD, FD_CLOEXEC);
    fcntl(contender->terminal, F_SETFD, FD_CLOEXEC);
    contender->socket = -1;

    if (server == FLOOR) {
        listen(listener, 1);
        contender->socket = dial_port(contender->port);
        int served = accept(listener, NULL, NULL);
        contender->process = start("bash -c 'exec cat <&%d' >%s", served, device);
        close(served);
    }
    close(listener);
    if (server == VFDD_SERVER || server == VFDD_STATIC)
        contender->process = start("'%s' --panel 20S401DA1:%s --lcdproc 127.0.0.1:%d --socket %d.sock %s",
                                   server == VFDD_STATIC ? STATIC_PROGRAMS "/vfdd" : VFDD, device, contender->port,
                                   contender->port, arguments);
    else if (server != FLOOR)
        contender->process = start_lcdd(contender->port, device, server == LCDD_FASTEST);
    if (connects && server != FLOOR)
        greet(contender);
    setsockopt(contender->socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return contender;
}

void contender_end(struct contender *contender) {
    stop(contender->process, SIGKILL);
    close(contender->socket);
    close(contender->wire);
    close(contender->terminal);
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, int count) {
    qsort(values, count, sizeof *values, compare);
    return values[count / 2];
}

double milliseconds_since(int64_t start) {
    return (double)(check_now() - start) / MILLISECOND;
}

long wake_ups(const struct process *process) {
    glob_t threads;
    long total = 0;
    glob(format("/proc/%d/task/*/status", (int)process->pid), 0, NULL, &threads);
    for (size_t i = 0; i < threads.gl_pathc; i++) {
        const char *label = "\nvoluntary_ctxt_switches:", *line = strstr(read_file(threads.gl_pathv[i]), label);
        total += line ? strtol(line + strlen(label), NULL, 10) : 0;
    }
    globfree(&threads);
    return total;
}

double cpu_milliseconds(const struct process *process) {
    clockid_t clock = 0;
    struct timespec time = {0};
    clock_getcpuclockid(process->pid, &clock);
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}
