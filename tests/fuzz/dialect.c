/* The fields of a description with a dialect. Any that is taken must show random frames rightly, with no fault. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bindings/description.h"
#include "fuzz/fuzz.h"
#include "hw/controllers/emulator.h"
#include "hw/controllers/encoder.h"
#include "hw/wire.h"

static struct trial {
    struct panel panel;
    struct encoder encoder;
    struct emulator emulator;
    struct image image;
    struct batch batch;
    int64_t time;
    uint64_t seed;
} trial;

static bool load(const uint8_t *data, size_t size) {
    int fd = memfd_create("description", MFD_CLOEXEC);
    REQUIRE(fd >= 0);
    dprintf(fd, "return { controller = 'dialect', link = 'serial', cols = 20, rom = 'a02', %.*s }", (int)size,
            (const char *)data);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    struct error error;
    bool is_loaded = description_load(path, &trial.panel, &error);
    close(fd);
    /* The table's own checks must find a fault first, since only they can say where it is. */
    char emulators_refusal[64];
    int length = snprintf(emulators_refusal, sizeof emulators_refusal, "%s: the controller would not", path);
    REQUIRE(is_loaded || strncmp(error.text, emulators_refusal, length) != 0);
    return is_loaded;
}

static uint32_t next_random(uint32_t bound) {
    trial.seed = trial.seed * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)(trial.seed >> 33) % bound;
}

static void change_image(void) {
    const struct panel *panel = &trial.panel;
    for (int slot = 0; slot < panel->slots; slot++)
        trial.image.shapes[slot] = (uint64_t)next_random(1 << 30) << next_random(6);
    for (int address = 0; address < panel->addresses; address++) {
        uint8_t code = (uint8_t)next_random(256);
        if (!panel->rom.characters[code])
            code = (uint8_t)rom_code(&panel->rom, ' ');
        int slot = (int)next_random(2 * SLOTS_MAX);
        trial.image.cells[address] = (struct fitted){(int8_t)(slot < panel->slots ? slot : NO_SLOT), code};
    }
    trial.image.level = panel_level(panel, 1 + (int)next_random(100));
}

static void commit(enum commit how) {
    change_image();
    encoder_commit(&trial.encoder, &trial.image, how, &trial.batch);
    trial.time = wire_play(&trial.panel, &trial.batch, trial.time, &trial.emulator.probe);
    for (int address = 0; address < trial.panel.addresses; address++) {
        struct fitted cell = trial.image.cells[address];
        struct output output = trial.panel.chip->output(&trial.emulator, address);
        if (cell.slot == NO_SLOT)
            REQUIRE(output.source == OUTPUT_ROM && output.code == cell.code);
        else
            REQUIRE(output.source == OUTPUT_SHAPE && output.shape == trial.image.shapes[cell.slot]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    trial = (struct trial){.seed = size};
    if (!load(data, size) || strcmp(trial.panel.controller->name, "dialect") != 0)
        return 0;
    encoder_init(&trial.encoder, &trial.panel);
    emulator_init(&trial.emulator, &trial.panel);
    commit(COMMIT_START);
    commit(COMMIT_UPDATE);
    commit(COMMIT_REFRESH);
    REQUIRE(trial.emulator.faults == 0);
    for (size_t i = 0; i < size; i++) /* as noise */
        trial.panel.chip->take_byte(&trial.emulator, data[i] ^ (uint8_t)next_random(64));
    return 0;
}
