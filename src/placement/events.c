#include "placement/placement.h"

#include "base/sort.h"

typedef enum {
    BY_WEIGHT,
    BY_DAY,
    BY_OFFSET,
    BY_EDGE
} criterion;

static uint64_t sort_key(const rs_accidents *all, const rs_location *locations, criterion by,
                         size_t row) {
    switch (by) {
    case BY_WEIGHT:
        return rs_key_of_real(all->weights[row]);
    case BY_DAY:
        return (uint64_t)((int64_t)all->days[row] - INT32_MIN);
    case BY_OFFSET:
        return rs_key_of_real(locations ? locations[row].offset : all->points[row].y);
    default:
        return locations ? locations[row].edge : rs_key_of_real(all->points[row].x);
    }
}

// Lists the usable rows in an order that does not depend on the input's.
static bool order_rows(const rs_accidents *all, const rs_location *locations, rs_keyed *order,
                       size_t *count) {
    for (uint32_t row = 0; row < all->count; row++)
        if (all->statuses[row] == RS_ROW_OK)
            order[(*count)++].index = row;
    for (criterion by = BY_WEIGHT; by <= BY_EDGE; by++) {
        if ((by == BY_WEIGHT && !all->weights) || (by == BY_DAY && !all->days))
            continue;
        for (size_t i = 0; i < *count; i++)
            order[i].key = sort_key(all, locations, by, order[i].index);
        if (!rs_sort_keyed(order, *count))
            return false;
    }
    return true;
}

bool rs_list_events(const rs_placement *placement, const rs_accidents *all,
                    const rs_location *locations, rs_events *events) {
    RS_SCRATCH(scratch);
    rs_pool *pool = placement->pool;
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, all->count);
    size_t count = 0;
    if (!order || !order_rows(all, locations, order, &count))
        return false;
    *events = (rs_events){.count = count,
                          .rows = RS_NEW(pool, uint32_t, count),
                          .locations = locations ? RS_NEW(pool, rs_location, count) : NULL,
                          .points = RS_NEW(pool, rs_xy, count),
                          .zones = RS_NEW(pool, uint32_t, count),
                          .weights = all->weights ? RS_NEW(pool, double, count) : NULL,
                          .days = all->days ? RS_NEW(pool, int32_t, count) : NULL};
    if (pool->failed)
        return false;
    // The scattered reads have a loop of their own, in which the processor overlaps them.
    for (size_t i = 0; i < count; i++) {
        uint32_t row = events->rows[i] = order[i].index;
        if (locations)
            events->locations[i] = locations[row];
        else
            events->points[i] = all->points[row];
        if (all->weights)
            events->weights[i] = all->weights[row];
        if (all->days)
            events->days[i] = all->days[row];
    }
    for (size_t i = 0; i < count; i++) {
        if (locations) {
            events->points[i] = rs_graph_point(placement->graph, events->locations[i]);
            events->zones[i] = placement->graph->edges[events->locations[i].edge].zone;
        } else if (placement->locator) {
            events->zones[i] = rs_zone_locator_find(placement->locator, events->points[i]);
        }
    }
    return true;
}
