#include "stats/neighbourhood.h"

rs_neighbourhood rs_neighbourhood_new(const rs_neighbour_rule *rule, rs_pool *pool) {
    // The padding keeps two threads' scratch off one cache line.
    size_t size = rule->last_k + 1 + 8;
    return (rs_neighbourhood){
        .rule = rule, .radii = RS_NEW(pool, double, size), .sizes = RS_NEW(pool, double, size)};
}

void rs_neighbourhood_start(rs_neighbourhood *around) {
    uint32_t last_k = around->rule->last_k;
    around->found = around->on_spot = 0;
    for (uint32_t k = 0; k <= last_k; k++) {
        around->radii[k] = k < last_k ? (double)INFINITY : around->rule->position_error;
        around->sizes[k] = 0;
    }
}

void rs_neighbourhood_store(const rs_neighbourhood *around, size_t first, size_t count,
                            rs_volumes *volumes) {
    first -= volumes->first;
    const rs_neighbour_rule *rule = around->rule;
    size_t reachable = around->found < rule->last_k ? around->found : rule->last_k;
    for (size_t i = first; i < first + count; i++)
        volumes->reachable[i] = (double)reachable;
    for (size_t k = rule->first_k; k <= rule->last_k; k++) {
        size_t farthest = k < reachable ? k : reachable;
        double distance = farthest ? around->radii[farthest - 1] : (double)NAN;
        double volume = around->sizes[k - 1];
        if (around->radii[k - 1] < rule->same_spot)
            volume = (double)k / (double)(around->on_spot + 1) * around->sizes[rule->last_k];
        size_t column = (k - rule->first_k) * volumes->count;
        for (size_t i = first; i < first + count; i++) {
            volumes->distances[column + i] = distance;
            volumes->volumes[column + i] = volume;
        }
    }
}
