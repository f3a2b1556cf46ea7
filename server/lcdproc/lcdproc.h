/* Serves LCDproc's clients over TCP, and shows their screens on an engine's panels. docs/lcdproc.md is its manual. */
#pragma once

#include "server/engine/engine.h"

struct lcdproc_options {
    const char *address; /* [HOST:]PORT */
    const char *charset; /* of the lines that are not UTF-8, or NULL */
    bool kodi_icons;
};

/* Destroy the server before the engine. */
struct lcdproc *lcdproc_create(struct engine *engine, struct lcdproc_options options, struct error *error);
void lcdproc_destroy(struct lcdproc *lcdproc);
