/* What keys are called: by the kernel, and as events. */
#pragma once

/* This follows a key's name in the event of a long press. */
#define KEY_LONG_SUFFIX ".long"

struct key_name {
    char text[40];
};

/* Like "KEY_OK" or "BTN_0". A code that has no name gives one like "KEY_CODE_767". */
struct key_name key_kernel_name(unsigned code);

/* Like "Enter" for "KEY_OK". A key with no name of ours keeps the kernel's. The result may point into the argument. */
const char *key_event_name(const char *kernel_name);
