/// Sorting and grouping in linear time, and keys that keep near things together.
#ifndef RS_BASE_SORT_H
#define RS_BASE_SORT_H

#include "base/memory.h"
#include "base/numeric.h"

typedef struct {
    uint64_t key;
    uint32_t index;
} rs_keyed;

/// Stable radix sort by ascending key. Returns false when out of memory.
bool rs_sort_keyed(rs_keyed *items, size_t count);

/// A key that sorts as the number does.
static inline uint64_t rs_key_of_real(double value) {
    value += 0.0; // -0 becomes 0
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | (1ULL << 63);
}

/// Equal for equal points, and otherwise as good as random in its high bits.
static inline uint64_t rs_xy_hash(rs_xy point) {
    uint64_t hash = rs_key_of_real(point.x) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32 ^ rs_key_of_real(point.y)) * 0xBF58476D1CE4E5B9U;
    return (hash ^ hash >> 31) * 0x94D049BB133111EBU;
}

/// That of the nearest decimetre, since the last digits of a projected point differ by machine.
static inline uint64_t rs_projected_hash(rs_xy point) {
    return rs_xy_hash((rs_xy){rint(10 * point.x), rint(10 * point.y)});
}

/// The position of `point` along a Hilbert curve of 65,536 cells a side that covers `box`.
uint32_t rs_hilbert_key(rs_box box, rs_xy point);

/// Group g is `members[first[g]]` up to `members[first[g + 1]]`, in ascending order.
typedef struct {
    uint32_t *first, *members;
} rs_groups;

/// Groups the indexes of `labels` by label, leaving out RS_NONE. False when the pool fails.
bool rs_group(const uint32_t *labels, size_t count, size_t group_count, rs_pool *pool,
              rs_groups *groups);

/// The last index whose value is at most `value`, or 0, in `count` > 0 ascending values.
static inline size_t rs_find_last_at_most(const double *values, size_t count, double value) {
    size_t low = 0;
    while (count > 1) {
        size_t half = count / 2;
        low += values[low + half] <= value ? half : 0;
        count -= half;
    }
    return low;
}

#endif
