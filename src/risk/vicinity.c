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

rs_vicinity rs_vicinity_new(double spacing, size_t point_count, rs_pool *pool) {
    size_t slots = 2 * CORNERS * point_count + 1;
    return (rs_vicinity){spacing, rs_hash_table_new(slots, pool), RS_NEW(pool, float, slots)};
}

void rs_vicinity_add(rs_vicinity *vicinity, rs_xy point, double value) {
    square around = square_around(vicinity, point);
    for (int k = 0; k < CORNERS; k++) {
        size_t slot = rs_hash_add_key(&vicinity->nodes, around.keys[k]);
        vicinity->sums[slot] += (float)(value * around.shares[k]);
    }
}

double rs_vicinity_sum(const rs_vicinity *vicinity, rs_xy point, double own) {
    square around = square_around(vicinity, point);
    double sum = 0;
    for (int k = 0; k < CORNERS; k++) {
        double there = (double)vicinity->sums[rs_hash_find_key(&vicinity->nodes, around.keys[k])];
        sum += around.shares[k] * (there - own * around.shares[k]);
    }
    return rs_max(sum, 0);
}
