/// Keeps the largest values of many streams, in constant time per value.
#ifndef RS_STATS_EXCESS_LARGEST_H
#define RS_STATS_EXCESS_LARGEST_H

#include "base/memory.h"
#include "base/numeric.h"

/// Memory for each value kept.
#define RS_LARGEST_BYTES (2 * sizeof(float))

typedef struct {
    size_t kept, room;
    float *values; ///< Per stream, `room` apart: every value so far that exceeds its floor.
    uint32_t *counts;
    float *floors; ///< At least `kept` of a stream's values are at or above its floor.
} rs_largest;

/// Check `pool->failed` afterwards.
rs_largest rs_largest_new(size_t streams, size_t kept, rs_pool *pool);

/// Threads may work on different streams at once.
void rs_largest_add(rs_largest *largest, size_t stream, const float *values, size_t count);

/// The stream's value of `rank`, from 1 for its largest to at most `kept`.
float rs_largest_ranked(rs_largest *largest, size_t stream, size_t rank);

#endif
