/* Programs under test. Their output goes to files in the test's folder. */
#pragma once

#include <sys/types.h>

#include "support/check.h"

/* Where `./dev test-all` unpacks Debian's LCDd, its clients, lircd, MPD and VDR. */
#define PEERS SOURCE_DIR "/build/peers"

struct process {
    pid_t pid;  /* 0 once it has ended */
    int status; /* as a shell gives it */
    char out[32], err[32];
};

/* Runs a command line of sh's, as that same process. In it, $vfdd is the server, $bin its folder, $top the source tree,
 * and $fake a prefix that runs a program on the fake kernel. */
struct process *start(const char *command, ...) PRINTF(1);

/* The same, and waits for its end. */
struct process *run(const char *command, ...) PRINTF(1);

/* Runs a whole shell script that must succeed, and returns its output. */
char *shell(const char *script, ...) PRINTF(1);

/* Caps each process that is started from now on at 128 MiB of data and at these seconds of processor time, which a busy
 * machine does not use up. CAP_SECONDS in the environment does the same. Under ASan both caps are wider. */
void cap_processes(int seconds);

bool has_ended(struct process *process);
int finish(struct process *process);           /* waits, and returns the status */
int stop(struct process *process, int signal); /* signals first */

char *output_of(const struct process *process);
char *errors_of(const struct process *process);

#define await_output(process, part) AWAIT(strstr(output_of(process), part))
#define await_error(process, part) AWAIT(strstr(errors_of(process), part))

/* From /proc: its open descriptors, and a number of its status file, such as "VmRSS". */
int descriptor_count(const struct process *process);
long status_figure(const struct process *process, const char *name);

bool process_end_all(void); /* false if a sanitizer had something to say in one */
void process_print_all(void);
