/* Memory for one Lua state. Most of Lua's blocks are small, and Lua knows the size of each. So they are packed here
 * with no header, which takes less room and time than malloc() does. Large blocks come from malloc(), and so do all
 * when the pool is full. */
#pragma once

#include <stddef.h>

enum { POOL_SIZE = 1 << 20, POOL_BLOCK_MAX = 256, POOL_ALIGNMENT = 8 };

/* Its fields are private. A zeroed pool has no room, and works all the same. */
struct pool {
    char *start, *unused;
    size_t size;
    void *free_blocks[POOL_BLOCK_MAX / POOL_ALIGNMENT]; /* for each size, a list that runs through the blocks */
};

void pool_init(struct pool *pool);
void pool_finish(struct pool *pool);

/* As realloc() and free(). `old_size` is what was asked for, or 0 with no block. `size` is not 0. */
void *pool_resize(struct pool *pool, void *block, size_t old_size, size_t size);
void pool_free(struct pool *pool, void *block, size_t old_size);
