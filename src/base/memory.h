/// Pools own allocations, so that one call frees all that an object or a function took.
#ifndef RS_BASE_MEMORY_H
#define RS_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

enum {
    RS_LARGEST_REUSED = 32 << 20, ///< glibc takes any larger block fresh from the system.
    RS_READ_AHEAD = 8             ///< Steps of a loop by which to ask early for scattered memory.
};

/// A zeroed pool is empty. It may be moved by assignment, and belongs to one thread at a time.
/// `failed` stays set after any failed allocation, so one check covers a group of them.
typedef struct {
    struct rs_block *blocks;
    bool failed;
} rs_pool;

/// Returns `count` zeroed items (never NULL for a count of 0), or NULL with `failed` set.
void *rs_pool_alloc(rs_pool *pool, size_t count, size_t size);

/// Makes room for `needed` items, at least doubling. New items are not zeroed. On failure it
/// returns `items` unchanged with `failed` set.
void *rs_pool_grow(rs_pool *pool, void *items, size_t *capacity, size_t needed, size_t size);

/// Frees one allocation early. Accepts NULL.
void rs_pool_release(rs_pool *pool, void *items);

/// Frees everything and leaves the pool empty.
void rs_pool_free(rs_pool *pool);

/// Lets the calling thread's pools clear large arrays on this many threads. At first it is 1.
void rs_pools_clear_on(int threads);

/// A hint that spares most page faults in a large range. Pools give it for their own arrays.
void rs_prefer_huge_pages(void *start, size_t size);

#define RS_NEW(pool, type, count) ((type *)rs_pool_alloc((pool), (count), sizeof(type)))

/// True when `items` has room for `needed` items.
#define RS_RESERVE(pool, items, capacity, needed)                                                  \
    ((needed) <= (capacity) ||                                                                     \
     ((items) = rs_pool_grow((pool), (items), &(capacity), (needed), sizeof(*(items))),            \
      (needed) <= (capacity)))

/// Calls `release(&variable)` on every way out of the variable's block.
#define RS_SCOPED(release) __attribute__((cleanup(release), unused))

/// Declares a pool that lasts until the end of the block.
#define RS_SCRATCH(name) RS_SCOPED(rs_pool_free) rs_pool name = {0}

#define RS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
