/* The benchmark prints figures and asserts none. It borrows the tests' harness for its folders and processes. */
#pragma once

#include "support/loopback.h"
#include "support/process.h"

enum server { FLOOR, LCDD, LCDD_FASTEST, VFDD_SERVER, VFDD_STATIC };

/* What `./dev dist amd64` makes. */
#define STATIC_PROGRAMS SOURCE_DIR "/build/dist/amd64"

/* A server with a 20x4 panel on a pty, and one LCDproc client whose screen `s` has the string `w`. */
struct contender {
    struct process *process;
    int wire, terminal, socket, port;
};

/* `arguments` are vfdd's. With `connects`, the client is there and the wire is at rest. */
struct contender *contender_start(enum server server, const char *arguments, bool connects);
void contender_end(struct contender *contender);

void await_lines(int fd, long count);

/* Reads the wire until it has been quiet for that long, and returns the number of bytes. */
int drain(int wire, int quiet_ms);

/* Waits for a byte of this value, or for any with -1. */
void await_byte(int wire, int value);

double median(double *values, int count);
double milliseconds_since(int64_t start);

/* Over all of a process's threads. */
long wake_ups(const struct process *process);
double cpu_milliseconds(const struct process *process);

void report(const char *name, double value, const char *unit);

void compare_with_lcdd(void **state);
void measure_instructions(void **state);
void measure_scrolling(void **state);
void measure_memory(void **state);
void measure_feeds(void **state);
void measure_alone(void **state);
void measure_keys(void **state);
void measure_growth(void **state);
