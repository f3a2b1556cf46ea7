#include "tools/svg/outline.h"

/* A description gives only the size of a cell. Within it, the proportions are those of the 16-SD-13GINK's "Pattern
 * detail": in 3.3 by 5.0 mm, dots of 0.5 at a pitch of 0.7 by 0.75, and an underline of 0.4, 0.4 below. */
struct matrix {
    int pitch_x, pitch_y, width, height;
};

static struct matrix matrix_of(const struct recorded_glass *glass) {
    if (glass->is_lcd) { /* Its dots almost touch. */
        int gap = glass->width / 40;
        int x = (glass->width + gap) / DOT_COLS, y = (glass->height + gap) / DOT_ROWS;
        return (struct matrix){x, y, x - gap, y - gap};
    }
    int x = glass->width * 70 / 330, y = glass->height * 75 / 500;
    return (struct matrix){x, y, glass->width - (DOT_COLS - 1) * x, glass->height - (DOT_ROWS - 1) * y};
}

int outline_underline(const struct recorded_glass *glass) {
    return glass->underline ? glass->height * 40 / 500 : 0;
}

void outline_paint(FILE *out, const struct recorded_glass *glass) {
    struct matrix dot = matrix_of(glass);
    if (glass->kind == GLASS_SEGMENTS)
        fputs(" fill=\"currentColor\"", out);
    else
        fprintf(out, " fill=\"none\" stroke=\"currentColor\" stroke-width=\"%d\" stroke-dasharray=\"%d %d\"",
                dot.height, dot.width, dot.pitch_x - dot.width);
}

/* A run of dots is one dashed line, which is far shorter to write than their squares. */
static void put_dots(FILE *out, const struct recorded_glass *glass, uint64_t shape) {
    struct matrix dot = matrix_of(glass);
    for (int row = 0; row < DOT_ROWS; row++) {
        for (int col = 0; col < DOT_COLS; col++) {
            int first = col;
            while (col < DOT_COLS && shape & DOT(col, row))
                col++;
            if (col > first)
                fprintf(out, "M%d %dh%d", first * dot.pitch_x, row * dot.pitch_y + dot.height / 2,
                        (col - first - 1) * dot.pitch_x + dot.width);
        }
    }
}

enum { GRID_WIDTH = 100, GRID_HEIGHT = 180, CORNERS_MAX = 6 };

/* Polygons on that grid, in the order of enum segment. No corner is at 0,0, so that marks the end of a polygon. */
static const uint8_t polygons[SEGMENT_COUNT][CORNERS_MAX][2] = {
    {{4, 0}, {96, 0}, {84, 12}, {16, 12}},
    {{100, 3}, {100, 83}, {94, 88}, {88, 82}, {88, 15}},
    {{100, 177}, {100, 97}, {94, 92}, {88, 98}, {88, 165}},
    {{4, 180}, {96, 180}, {84, 168}, {16, 168}},
    {{0, 177}, {0, 97}, {6, 92}, {12, 98}, {12, 165}},
    {{0, 3}, {0, 83}, {6, 88}, {12, 82}, {12, 15}},
    {{10, 90}, {16, 84}, {42, 84}, {48, 90}, {42, 96}, {16, 96}},
    {{90, 90}, {84, 84}, {58, 84}, {52, 90}, {58, 96}, {84, 96}},
    {{16, 16}, {22, 16}, {41, 62}, {41, 80}, {35, 80}, {16, 34}},
    {{44, 16}, {56, 16}, {56, 80}, {50, 86}, {44, 80}},
    {{84, 16}, {78, 16}, {59, 62}, {59, 80}, {65, 80}, {84, 34}},
    {{16, 164}, {22, 164}, {41, 118}, {41, 100}, {35, 100}, {16, 146}},
    {{44, 164}, {56, 164}, {56, 100}, {50, 94}, {44, 100}},
    {{84, 164}, {78, 164}, {59, 118}, {59, 100}, {65, 100}, {84, 146}},
};

static void put_segments(FILE *out, const struct recorded_glass *glass, uint64_t shape) {
    for (int segment = 0; segment < SEGMENT_COUNT; segment++) {
        if (!(shape >> segment & 1))
            continue;
        const uint8_t(*corners)[2] = polygons[segment];
        for (int i = 0; i < CORNERS_MAX && (corners[i][0] || corners[i][1]); i++)
            fprintf(out, "%c%d %d", i ? ' ' : 'M', corners[i][0] * glass->width / GRID_WIDTH,
                    corners[i][1] * glass->height / GRID_HEIGHT);
        fputc('z', out);
    }
}

void outline_shape(FILE *out, const struct recorded_glass *glass, uint64_t shape) {
    if (glass->kind == GLASS_SEGMENTS)
        put_segments(out, glass, shape);
    else
        put_dots(out, glass, shape);
}
