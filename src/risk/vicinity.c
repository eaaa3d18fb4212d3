#include "risk/vicinity.h"

enum {
    CORNERS = 4
};

/// The grid's nodes around a point, with their bilinear shares. No key is 0.
typedef struct {
    uint64_t keys[CORNERS];
    double shares[CORNERS];
} square;

static inline square square_around(const rs_vicinity *vicinity, rs_xy point) {
    const double middle = 0x1p31;
    double x = rs_clamp(point.x / vicinity->spacing + middle, 1, 2 * middle - 2);
    double y = rs_clamp(point.y / vicinity->spacing + middle, 1, 2 * middle - 2);
    uint32_t column = (uint32_t)x, row = (uint32_t)y;
    double east = x - column, north = y - row;
    uint64_t key = (uint64_t)column << 32 | row, next = key + (1ULL << 32);
    return (square){
        {key, key + 1, next, next + 1},
        {(1 - east) * (1 - north), (1 - east) * north, east * (1 - north), east * north}};
}

/// The slot that holds `key`, or the empty one where it belongs.
static inline size_t slot_of(const rs_vicinity *vicinity, uint64_t key) {
    size_t slot = (size_t)(key * 0x9e3779b97f4a7c15ULL >> (64 - vicinity->bits));
    while (vicinity->keys[slot] != key && vicinity->keys[slot] != 0)
        slot = (slot + 1) & (((size_t)1 << vicinity->bits) - 1);
    return slot;
}

rs_vicinity rs_vicinity_new(double spacing, size_t point_count, rs_pool *pool) {
    rs_vicinity vicinity = {.spacing = spacing, .bits = 1};
    while ((size_t)1 << vicinity.bits < point_count * CORNERS * 2)
        vicinity.bits++;
    vicinity.keys = RS_NEW(pool, uint64_t, (size_t)1 << vicinity.bits);
    vicinity.sums = RS_NEW(pool, float, (size_t)1 << vicinity.bits);
    return vicinity;
}

void rs_vicinity_add(rs_vicinity *vicinity, rs_xy point, double value) {
    square around = square_around(vicinity, point);
    for (int k = 0; k < CORNERS; k++) {
        size_t slot = slot_of(vicinity, around.keys[k]);
        vicinity->keys[slot] = around.keys[k];
        vicinity->sums[slot] += (float)(value * around.shares[k]);
    }
}

double rs_vicinity_sum(const rs_vicinity *vicinity, rs_xy point, double own) {
    square around = square_around(vicinity, point);
    double sum = 0;
    for (int k = 0; k < CORNERS; k++) {
        double there = (double)vicinity->sums[slot_of(vicinity, around.keys[k])];
        sum += around.shares[k] * (there - own * around.shares[k]);
    }
    return rs_max(sum, 0);
}
