#include "core/slots.h"

void slots_assign(struct slots *slots, const uint64_t *shapes, int count, int *assigned) {
    slots->frame++;
    for (int i = 0; i < count; i++) {
        assigned[i] = -1;
        for (int slot = 0; slot < slots->count; slot++) {
            if (slots->last_used[slot] && slots->shapes[slot] == shapes[i]) {
                slots->last_used[slot] = slots->frame;
                assigned[i] = slot;
            }
        }
    }
    for (int i = 0; i < count; i++) {
        if (assigned[i] >= 0)
            continue;
        int oldest = 0;
        for (int slot = 1; slot < slots->count; slot++)
            if (slots->last_used[slot] < slots->last_used[oldest])
                oldest = slot;
        slots->shapes[oldest] = shapes[i];
        slots->last_used[oldest] = slots->frame;
        assigned[i] = oldest;
    }
}
