#include "core/spelling/demand.h"

static int set_find(const struct shape_set *set, uint64_t shape) {
    for (int i = 0; i < set->count; i++)
        if (set->shapes[i] == shape)
            return i;
    return -1;
}

static void set_add(struct shape_set *set, uint64_t shape) {
    if (set_find(set, shape) < 0 && set->count < LENGTH(set->shapes))
        set->shapes[set->count++] = shape;
}

void demand_add_glyph(struct demand *demand, const struct supply *supply, const struct glyph *glyph,
                      int least_priority) {
    uint64_t shape = 0;
    bool is_other = glyph->character && glyph->priority != PRIORITY_SPELT;
    if (is_other && fit_wanted_shape(&supply->charset, glyph, &shape) >= least_priority)
        set_add(&demand->still, shape);
}

static bool takes_slot(struct supplied supplied) {
    return supplied.origin == ORIGIN_FONT || supplied.origin == ORIGIN_OWN_FONT;
}

void demand_add_still_text(struct demand *demand, struct supply *supply, struct text_reader text) {
    while (text.next < text.end) {
        struct supplied supplied = supply_find(supply, text_next(&text));
        if (takes_slot(supplied))
            set_add(&demand->still, supplied.shape);
    }
}

/* The shapes in a window that slides along a text, and where each was last seen. */
struct window {
    struct shape_set set;
    size_t last_seen[SLOTS_MAX + 1];
};

static void drop_before(struct window *window, size_t first) {
    for (int i = window->set.count - 1; i >= 0; i--) {
        if (window->last_seen[i] < first) {
            int last = --window->set.count;
            window->set.shapes[i] = window->set.shapes[last];
            window->last_seen[i] = window->last_seen[last];
        }
    }
}

void demand_add_moving_text(struct demand *demand, struct supply *supply, struct text_reader text, size_t width) {
    struct window window = {.set.count = 0};
    int most = 0;
    for (size_t at = 0; text.next < text.end && width > 0 && most <= SLOTS_MAX; at++) {
        struct supplied supplied = supply_find(supply, text_next(&text));
        if (supplied.character == '\n')
            window.set.count = 0;
        if (!takes_slot(supplied) || set_find(&demand->still, supplied.shape) >= 0)
            continue;
        drop_before(&window, at >= width ? at - width + 1 : 0);
        set_add(&window.set, supplied.shape);
        window.last_seen[set_find(&window.set, supplied.shape)] = at;
        most = MAX(most, window.set.count);
        set_add(&demand->moving, supplied.shape);
    }
    demand->moving_at_once += most;
}

int demand_total(const struct demand *demand) {
    /* Texts in one alphabet share their letters, so together they need no more than all the letters that they have. */
    return demand->still.count + MIN(demand->moving_at_once, demand->moving.count);
}
