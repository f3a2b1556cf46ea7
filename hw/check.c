#include "hw/check.h"

#include <stdlib.h>

#include "hw/controllers/emulator.h"
#include "hw/controllers/encoder.h"
#include "hw/wire.h"

struct trial {
    struct encoder encoder;
    struct emulator emulator;
    struct batch batch;
    struct image image;
    int64_t time;
};

static bool try_commit(struct trial *trial, enum commit how, struct error *error) {
    encoder_commit(&trial->encoder, &trial->image, how, &trial->batch);
    trial->time = wire_play(trial->encoder.panel, &trial->batch, trial->time, &trial->emulator.probe);
    if (trial->batch.refused >= 0)
        return error_set(error, "command %02X is forbidden, but the panel would need it", trial->batch.refused);
    if (trial->emulator.faults)
        return error_set(error, "the controller would not take its start-up: %s", trial->emulator.first_fault);
    return true;
}

static bool check_startup_size(const struct panel *panel, struct error *error) {
    int size = 0;
    for (int i = 0; i < panel->startup_count; i++)
        size += panel->startup[i].size;
    int most = panel->controller->startup_bytes_max;
    if (most && size > most)
        return error_set(error, "startup: the limit for this controller is %d bytes in all", most);
    return true;
}

bool panel_check(const struct panel *panel, struct error *error) {
    if (!check_startup_size(panel, error))
        return false;
    struct trial *trial = calloc(1, sizeof *trial);
    if (!trial)
        return error_no_memory(error);
    encoder_init(&trial->encoder, panel);
    emulator_init(&trial->emulator, panel);
    struct image *image = &trial->image;
    *image = (struct image){.light = LIGHT_NORMAL, .level = panel->highest_level};
    for (int address = 0; address < panel->addresses; address++)
        image->cells[address] = (struct fitted){NO_SLOT, (uint8_t)rom_code(&panel->rom, ' ')};

    /* Some controllers have a command of its own for each address, slot, brightness level and set of ports, so all are
     * tried. */
    bool good = try_commit(trial, COMMIT_START, error);
    for (int i = 0; good && i < MAX(panel->addresses, SLOTS_MAX); i++) {
        image->cells[i % panel->addresses].code = (uint8_t)rom_code(&panel->rom, PLACEHOLDER);
        image->cells[0].slot = (int8_t)(i < panel->slots ? i : NO_SLOT);
        image->lit_ports = (uint8_t)(i & panel->ports);
        image->level = MIN(panel->lowest_level + i, panel->highest_level);
        good = try_commit(trial, COMMIT_UPDATE, error);
    }
    image->light = LIGHT_DARK;
    good = good && try_commit(trial, COMMIT_UPDATE, error);
    free(trial);
    return good;
}
