/// What a search learns about one location, and the rules that turn it into volumes.
#ifndef RS_STATS_NEIGHBOURHOOD_H
#define RS_STATS_NEIGHBOURHOOD_H

#include "stats/volumes.h"

typedef struct {
    const rs_neighbour_rule *rule;
    size_t found;   ///< Neighbours so far, which may run past `last_k`.
    size_t on_spot; ///< How many of them are on the same spot.
    /// The distance to each of the first `last_k` neighbours, infinite until found, and then the
    /// position error.
    double *radii;
    double *sizes; ///< The road or area within each radius.
} rs_neighbourhood;

/// Check `pool->failed` afterwards.
rs_neighbourhood rs_neighbourhood_new(const rs_neighbour_rule *rule, rs_pool *pool);

void rs_neighbourhood_start(rs_neighbourhood *around);

/// Adds `count` neighbours, none nearer than those before.
static inline void rs_neighbourhood_add(rs_neighbourhood *around, double distance, size_t count) {
    for (size_t k = around->found; k < around->found + count && k < around->rule->last_k; k++)
        around->radii[k] = distance;
    around->found += count;
    around->on_spot += distance < around->rule->same_spot ? count : 0;
}

/// Whether a neighbour at `distance` could still change anything.
static inline bool rs_neighbourhood_wants(const rs_neighbourhood *around, double distance) {
    return distance < (double)INFINITY &&
           (around->found < around->rule->last_k || distance < around->rule->same_spot);
}

/// Writes the values of the `count` accidents of the pattern from `first` on.
void rs_neighbourhood_store(const rs_neighbourhood *around, size_t first, size_t count,
                            rs_volumes *volumes);

#endif
