#include "core/font.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct font font = {0};
    struct error error;
    REQUIRE(font_read(&font, "f", (const char *)data, size, &error) || !strncmp(error.text, "f:", 2));
    const struct font_face *face = &font.faces[GLASS_DOTS];
    for (int i = 0; i < face->count; i++)
        REQUIRE(face->entries[i].shape <= ALL_DOTS &&
                (!i || face->entries[i - 1].character < face->entries[i].character));
    font_finish(&font);
    return 0;
}
