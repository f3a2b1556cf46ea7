#include "core/strokes.h"

bool stroke_apply(struct compositor *compositor, const struct stroke *stroke) {
    switch ((enum stroke_kind)stroke->kind) {
    case STROKE_OPEN: return compositor_open(compositor, stroke->area);
    case STROKE_IS_OPAQUE: return compositor_is_opaque(compositor) == stroke->flag;
    case STROKE_MERGE:
        if (compositor->depth > 1)
            compositor_merge(compositor, stroke->flag);
        break;
    case STROKE_GLYPH: compositor_glyph(compositor, stroke->col, stroke->row, stroke->glyph); break;
    case STROKE_FILL: compositor_fill(compositor, stroke->glyph); break;
    case STROKE_ANNUNCIATORS:
        compositor_annunciators(compositor, stroke->col, stroke->row, (uint8_t)stroke->number, stroke->flag);
        break;
    case STROKE_SYMBOL: compositor_symbol(compositor, stroke->number, stroke->flag); break;
    case STROKE_MARK_SPELT: compositor->layers[compositor->depth - 1].is_spelt = true; break;
    case STROKE_BRIGHTNESS: compositor_brightness(compositor, stroke->number); break;
    }
    return true;
}
