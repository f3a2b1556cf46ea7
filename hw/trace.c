#include "hw/trace.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "core/duration.h"

/* A decoder needs to see the wires idle before their first edge, and after their last. */
#define LEAD_IN MILLISECOND

static void stamp(struct trace *trace, int64_t time) {
    if (time > trace->time)
        fprintf(trace->file, "#%" PRId64 "\n", time + LEAD_IN);
    trace->time = MAX(time, trace->time);
}

/* The signals are numbered: first the pins of a probe, then the wires of the link. */
static void change(struct trace *trace, int signal, bool high, int64_t time) {
    if (!trace->file || trace->levels[signal] == '0' + high)
        return;
    stamp(trace, time);
    trace->levels[signal] = (char)('0' + high);
    fprintf(trace->file, "%d%c\n", high, 'a' + signal);
}

static void on_pin(struct probe *probe, enum pin pin, bool high, int64_t time) {
    change(CONTAINER_OF(probe, struct trace, probe), (int)pin, high, time);
}

static void on_wire(struct wire_recorder *recorder, int wire, bool high, int64_t time) {
    change(CONTAINER_OF(recorder, struct trace, recorder), PINS + wire, high, time);
}

static void on_byte(struct probe *probe, uint8_t byte, int64_t start, int64_t bit_time) {
    struct trace *trace = CONTAINER_OF(probe, struct trace, probe);
    if (trace->panel->link->record_byte)
        trace->panel->link->record_byte(trace->panel, byte, start, bit_time, &trace->recorder);
}

static void on_command(struct probe *probe, const uint8_t *bytes, int size, int64_t time) {
    struct trace *trace = CONTAINER_OF(probe, struct trace, probe);
    if (trace->panel->link->record_command)
        trace->panel->link->record_command(trace->panel, bytes, size, time, &trace->recorder);
}

static void write_header(struct trace *trace) {
    const struct panel *panel = trace->panel;
    struct {
        const char *name; /* NULL if this panel does not have it */
        bool idle;
    } signals[PINS + LINK_WIRES_MAX] = {
        [PIN_CS] = {panel->link->has_chip_select ? "cs" : NULL, true},
        [PIN_RESET] = {*panel->reset.line ? "reset" : NULL, panel->reset.active_low},
        [PIN_ENABLE] = {*panel->enable.line ? "enable" : NULL, panel->enable.active_low},
    };
    for (int wire = 0; wire < LINK_WIRES_MAX; wire++) {
        signals[PINS + wire].name = panel->link->wires[wire];
        signals[PINS + wire].idle = !panel->link->idles_low || !panel->link->idles_low(panel, wire);
    }
    fputs("$timescale 1ns $end\n$scope module panel $end\n", trace->file);
    for (int i = 0; i < LENGTH(signals); i++)
        if (signals[i].name)
            fprintf(trace->file, "$var wire 1 %c %s $end\n", 'a' + i, signals[i].name);
    fputs("$upscope $end\n$enddefinitions $end\n", trace->file);
    for (int i = 0; i < LENGTH(signals); i++)
        if (signals[i].name)
            change(trace, i, signals[i].idle, -LEAD_IN);
}

bool trace_open(struct trace *trace, const struct panel *panel, struct error *error) {
    *trace = (struct trace){
        .probe = {on_pin, on_byte, on_command}, .recorder = {on_wire}, .panel = panel, .time = INT64_MIN};
    struct stat status;
    if (stat(panel->trace, &status) == 0 && !S_ISREG(status.st_mode)) /* a pipe could block the loop */
        return error_set_code(error, EIO, "cannot write the trace %s: it is not a plain file", panel->trace);
    trace->file = fopen(panel->trace, "we");
    if (!trace->file)
        return error_set_code(error, errno, "cannot write the trace %s: %s", panel->trace, strerror(errno));
    write_header(trace);
    return true;
}

bool trace_flush(struct trace *trace, int64_t time, struct error *error) {
    if (!trace->file)
        return true;
    stamp(trace, time);
    if (fflush(trace->file) || ferror(trace->file))
        error_set_code(error, errno, "the trace %s ends here: %s", trace->panel->trace, strerror(errno));
    else if (ftello(trace->file) >> 20 >= TRACE_MEGABYTES_MAX)
        error_set(error, "the trace %s ends here, at its limit of %d MiB", trace->panel->trace, TRACE_MEGABYTES_MAX);
    else
        return true;
    trace_close(trace);
    return false;
}

void trace_close(struct trace *trace) {
    if (!trace->file)
        return;
    stamp(trace, trace->time + LEAD_IN);
    fclose(trace->file);
    trace->file = NULL;
}
