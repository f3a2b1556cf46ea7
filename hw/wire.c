#include "hw/wire.h"

int64_t wire_pause(const struct panel *panel, const struct command *command) {
    int64_t between_commands = panel->link->has_chip_select ? panel->timing[TIMING_CS_HIGH] : 0;
    return MAX((int64_t)command->pause, between_commands);
}

int64_t wire_play(const struct panel *panel, const struct batch *batch, int64_t time, struct probe *probe) {
    for (const struct command *command = batch->commands; command < batch->commands + batch->count; command++) {
        if (probe->command)
            probe->command(probe, batch->bytes + command->offset, command->size, time);
        time = panel->link->play(panel, batch->bytes + command->offset, command->size, time, probe);
        time += wire_pause(panel, command);
    }
    return time;
}

static void ignore_pin(struct probe *probe, enum pin pin, bool high, int64_t time) {
    (void)probe, (void)pin, (void)high, (void)time;
}

static void ignore_byte(struct probe *probe, uint8_t byte, int64_t start, int64_t bit_time) {
    (void)probe, (void)byte, (void)start, (void)bit_time;
}

int64_t wire_time(const struct panel *panel, const struct batch *batch) {
    return wire_play(panel, batch, 0, &(struct probe){.pin = ignore_pin, .byte = ignore_byte});
}
