#include "bindings/pool.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* AddressSanitizer watches only the blocks of malloc(). */
#if defined __SANITIZE_ADDRESS__
#define IS_SANITIZED true
#elif defined __has_feature
#define IS_SANITIZED __has_feature(address_sanitizer)
#else
#define IS_SANITIZED false
#endif

/* A page takes memory only once it is used, provided that the kernel does not make it part of a huge one. */
void pool_init(struct pool *pool) {
    *pool = (struct pool){0};
    if (IS_SANITIZED)
        return;
    char *start = mmap(NULL, POOL_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return;
    madvise(start, POOL_SIZE, MADV_NOHUGEPAGE);
    *pool = (struct pool){.start = start, .unused = start, .size = POOL_SIZE};
}

void pool_finish(struct pool *pool) {
    if (pool->start)
        munmap(pool->start, pool->size);
    *pool = (struct pool){0};
}

static bool holds(const struct pool *pool, const void *block) {
    return (uintptr_t)block - (uintptr_t)pool->start < pool->size;
}

static size_t list_for(size_t size) {
    return (size - 1) / POOL_ALIGNMENT;
}

/* NULL if the block is too large, or there is no room. */
static void *take(struct pool *pool, size_t size) {
    if (size > POOL_BLOCK_MAX)
        return NULL;
    size_t list = list_for(size);
    void *block = pool->free_blocks[list];
    if (block) {
        memcpy(&pool->free_blocks[list], block, sizeof block);
        return block;
    }
    size_t rounded = (list + 1) * POOL_ALIGNMENT;
    if ((size_t)(pool->unused - pool->start) + rounded > pool->size)
        return NULL;
    block = pool->unused;
    pool->unused += rounded;
    return block;
}

void pool_free(struct pool *pool, void *block, size_t old_size) {
    if (holds(pool, block)) {
        void **first = &pool->free_blocks[list_for(old_size)];
        memcpy(block, first, sizeof *first);
        *first = block;
    } else if (block) {
        free(block);
    }
}

void *pool_resize(struct pool *pool, void *block, size_t old_size, size_t size) {
    if (!pool->start || (block && !holds(pool, block)))
        return realloc(block, size);
    void *moved = take(pool, size);
    if (!moved)
        moved = malloc(size);
    if (moved && block) {
        memcpy(moved, block, old_size < size ? old_size : size);
        pool_free(pool, block, old_size);
    }
    return moved;
}
