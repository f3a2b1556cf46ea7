#include "bindings/pool.h"
#include "support/check.h"

struct block {
    uint8_t *bytes;
    size_t size;
    uint8_t mark;
};

static void assert_intact(const struct block *block, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (block->bytes[i] != block->mark)
            FAIL("byte %zu of a block of %zu has changed", i, block->size);
}

/* The blocks add up to more than the pool holds, and their sizes lie on both sides of its largest. */
static void churn(struct pool *pool) {
    enum { COUNT = 4 * POOL_SIZE / POOL_BLOCK_MAX };
    struct block *blocks = keep(calloc(COUNT, sizeof *blocks));
    for (int turn = 0; turn < 8 * COUNT; turn++) {
        struct block *block = &blocks[random_below(COUNT)];
        assert_intact(block, block->size);
        if (!random_below(8)) {
            pool_free(pool, block->bytes, block->size);
            *block = (struct block){0};
            continue;
        }
        size_t size = 1 + random_below(POOL_BLOCK_MAX + 32);
        block->bytes = pool_resize(pool, block->bytes, block->size, size);
        assert_non_null(block->bytes);
        assert_int_equal((uintptr_t)block->bytes % POOL_ALIGNMENT, 0);
        assert_intact(block, MIN(size, block->size));
        block->size = size;
        block->mark = (uint8_t)turn;
        memset(block->bytes, block->mark, size);
    }
    for (int i = 0; i < COUNT; i++) {
        assert_intact(&blocks[i], blocks[i].size);
        pool_free(pool, blocks[i].bytes, blocks[i].size);
    }
    pool_finish(pool);
}

TEST(blocks_keep_their_bytes_when_the_pool_fills_up) {
    struct pool pool;
    pool_init(&pool);
    churn(&pool);
}

TEST(a_pool_that_got_no_memory_works_all_the_same) {
    churn(&(struct pool){0});
}

RUN_TESTS(CASE(blocks_keep_their_bytes_when_the_pool_fills_up), CASE(a_pool_that_got_no_memory_works_all_the_same))
