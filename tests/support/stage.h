/* The engine in this process, on a virtual clock, for what a command line cannot arrange. */
#pragma once

#include "server/engine/engine.h"
#include "support/check.h"

#define NOON_2026 (1781524800 * SECOND) /* 15 June, 12:00 UTC */

struct stage {
    struct loop *loop;
    struct engine *engine;
    const char *panels[2];
    char *log;
};

/* Settings are KEY=VALUE, and end with NULL. */
struct stage *stage_open(const char *scene, const char *panel, ...);
struct stage *stage_open_with_store(const char *scene, const char *panel, const char *store);
void stage_close(struct stage *stage);

void stage_set(struct stage *stage, const char *setting);
void stage_run(struct stage *stage, int64_t duration);

/* The first row of the glass. */
char *stage_row(struct stage *stage);
