#include "base/memory.h"

#include <omp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

enum {
    HUGE_PAGE = 2 << 20,
    CLEARING_STEP = 128 << 10
};

static _Thread_local int clearing_threads = 1;

// Two pointers keep the items behind the header aligned as malloc aligns them.
struct rs_block {
    struct rs_block *previous, *next;
};

void rs_prefer_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    // Whole pages around the range, so that a mapping stays in one piece and can still be moved.
    size_t before = (uintptr_t)start % (size_t)getpagesize();
    if (size >= HUGE_PAGE)
        (void)madvise((char *)start - before, size + before, MADV_HUGEPAGE);
#else
    (void)start;
    (void)size;
#endif
}

static bool block_size(size_t count, size_t size, size_t *bytes) {
    return !__builtin_mul_overflow(count, size, bytes) &&
           !__builtin_add_overflow(*bytes, sizeof(struct rs_block), bytes) && *bytes < PTRDIFF_MAX;
}

static void *link_block(rs_pool *pool, struct rs_block *block) {
    block->previous = NULL;
    block->next = pool->blocks;
    if (block->next)
        block->next->previous = block;
    pool->blocks = block;
    return block + 1;
}

static struct rs_block *unlink_block(rs_pool *pool, void *items) {
    if (!items)
        return NULL;
    struct rs_block *block = (struct rs_block *)items - 1;
    if (block->previous)
        block->previous->next = block->next;
    else
        pool->blocks = block->next;
    if (block->next)
        block->next->previous = block->previous;
    return block;
}

void rs_pools_clear_on(int threads) {
    clearing_threads = threads;
}

// calloc would clear reused memory on one thread. What is larger comes clear from the system.
static void *allocate_zeroed(size_t bytes) {
    size_t steps = bytes / CLEARING_STEP;
    if (clearing_threads < 2 || steps < 2 || bytes >= RS_LARGEST_REUSED || omp_in_parallel())
        return calloc(1, bytes);
    char *memory = malloc(bytes);
    if (!memory)
        return NULL;
    rs_prefer_huge_pages(memory, bytes);
#pragma omp parallel for num_threads(clearing_threads) schedule(static)
    for (size_t step = 0; step < steps; step++)
        memset(memory + step * CLEARING_STEP, 0, CLEARING_STEP);
    memset(memory + steps * CLEARING_STEP, 0, bytes % CLEARING_STEP);
    return memory;
}

void *rs_pool_alloc(rs_pool *pool, size_t count, size_t size) {
    size_t bytes = 0;
    struct rs_block *block = block_size(count, size, &bytes) ? allocate_zeroed(bytes) : NULL;
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    rs_prefer_huge_pages(block, bytes);
    return link_block(pool, block);
}

void *rs_pool_grow(rs_pool *pool, void *items, size_t *capacity, size_t needed, size_t size) {
    size_t wanted = *capacity < 8 ? 16 : 2 * *capacity;
    if (wanted < needed)
        wanted = needed;
    size_t bytes = 0;
    struct rs_block *old = unlink_block(pool, items);
    struct rs_block *grown = block_size(wanted, size, &bytes) ? realloc(old, bytes) : NULL;
    if (!grown) {
        pool->failed = true;
        return old ? link_block(pool, old) : NULL;
    }
    rs_prefer_huge_pages(grown, bytes);
    *capacity = wanted;
    return link_block(pool, grown);
}

void rs_pool_release(rs_pool *pool, void *items) {
    free(unlink_block(pool, items));
}

void rs_pool_free(rs_pool *pool) {
    for (struct rs_block *block = pool->blocks; block;) {
        struct rs_block *next = block->next;
        free(block);
        block = next;
    }
    *pool = (rs_pool){0};
}
