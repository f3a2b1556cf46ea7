/* A --keys argument on the first line, and then the events of a device, three bytes each. Whatever comes, each name is
 * one that the state takes, typing stays private, and nothing is left held once the device says that all keys are up.
 */
#include "core/state_limits.h"
#include "fuzz/fuzz.h"
#include "hw/keys/decoder.h"
#include "hw/keys/names.h"
#include "hw/keys/spec.h"

struct run {
    bool hides_typing;
    long reports;
};

static void on_pressed(void *data, const char *name, int repeats) {
    struct run *run = data;
    run->reports++;
    REQUIRE(repeats >= 0 && state_check(name, NULL, &(struct error){0}));
    bool is_letter = *name >= 'A' && *name <= 'Z' && (!name[1] || name[1] == '.');
    REQUIRE(!(run->hides_typing && is_letter));
}

static void on_turned(void *data, int steps) {
    (void)data;
    REQUIRE(steps != 0 && abs(steps) <= KEY_TURN_MAX);
}

static void pass_time(struct loop *loop, int64_t time) {
    for (int64_t limit = loop_now(loop) + time; loop_now(loop) < limit;)
        loop_advance(loop, limit);
}

/* The first byte has the type, the code's upper bits and a pause. The last has the value, which may be a huge one. */
static void play(struct key_decoder *decoder, struct loop *loop, const uint8_t *bytes) {
    struct evdev_event event = {.type = bytes[0] & 3, .code = (uint16_t)((bytes[0] >> 2 & 7) << 8 | bytes[1])};
    event.value = bytes[2] < 128 ? bytes[2] & 3 : (int32_t)((uint32_t)bytes[2] << 25);
    if (!key_decoder_take(decoder, &event, 1)) {
        struct evdev_state state = {.position = event.value};
        evdev_mark(&state.down, bytes[1], true);
        key_decoder_catch_up(decoder, &state);
    }
    pass_time(loop, (bytes[0] >> 5) * 150 * MILLISECOND);
}

static struct keys_spec read_spec(const uint8_t *data, size_t size) {
    char *copy = strndup((const char *)data, size);
    const char *text = copy;
    struct keys_spec spec;
    struct error error = {0};
    if (keys_spec_parse(&spec, &text, 0, &error))
        REQUIRE(*spec.device && keys_spec_matches(&spec, spec.device));
    else
        REQUIRE(*error.text);
    REQUIRE(!*text || *key_event_name(text));
    free(copy);
    return spec;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = data + size, *at = memchr(data, '\n', size);
    struct keys_spec spec = read_spec(data, at ? (size_t)(at - data) : size);
    if (!at || end - at < 2)
        return 0;
    uint8_t kind = at[1];
    struct evdev_traits traits = {.is_keyboard = kind & 1,
                                  .repeats = kind & 2,
                                  .is_pointer = kind & 4,
                                  .is_absolute = kind & 8,
                                  .positions = kind >> 4};
    struct run run = {.hides_typing = traits.is_keyboard && !spec.typing};
    struct loop *loop = loop_create_virtual(0, &(struct error){0});
    struct key_decoder decoder;
    struct key_decoder_config config = {loop, {on_pressed, on_turned, &run}, traits, spec.typing, spec.reverse};
    key_decoder_start(&decoder, &config, &(struct evdev_state){0});
    for (at += 2; end - at >= 3; at += 3)
        play(&decoder, loop, at);
    key_decoder_catch_up(&decoder, &(struct evdev_state){0});
    long reports = run.reports;
    pass_time(loop, 10 * SECOND);
    REQUIRE(run.reports == reports);
    key_decoder_stop(&decoder);
    loop_destroy(loop);
    return 0;
}
