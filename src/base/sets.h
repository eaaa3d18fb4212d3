/// Disjoint sets of indexes. A set is named by its lowest member.
#ifndef RS_BASE_SETS_H
#define RS_BASE_SETS_H

#include <stdint.h>

#include "base/memory.h"

/// Each index alone; NULL when the pool fails.
static inline uint32_t *rs_sets_new(size_t count, rs_pool *pool) {
    uint32_t *sets = RS_NEW(pool, uint32_t, count);
    for (size_t i = 0; sets && i < count; i++)
        sets[i] = (uint32_t)i;
    return sets;
}

static inline uint32_t rs_set_find(uint32_t *sets, uint32_t index) {
    while (sets[index] != index) {
        sets[index] = sets[sets[index]];
        index = sets[index];
    }
    return index;
}

/// Returns the joined set.
static inline uint32_t rs_set_join(uint32_t *sets, uint32_t a, uint32_t b) {
    a = rs_set_find(sets, a);
    b = rs_set_find(sets, b);
    uint32_t lowest = a < b ? a : b;
    sets[a] = sets[b] = lowest;
    return lowest;
}

#endif
