#include "compare/match.h"

#include "base/sort.h"

static const double same_road_metres = 10, step_metres = 2, least_share = 0.25;
enum {
    MOST_STEPS = 10000 ///< To a segment, so that a damaged coordinate cannot stall the run.
};

typedef struct {
    rs_shape shape;
    double length;
    uint32_t row;
} hotspot;

/// The earlier hotspots from west to east, for a sweep.
typedef struct {
    hotspot *items;
    double *wests, *reaches; ///< `reaches[i]` is the farthest east of items 0 to i.
} sweep;

/// Steps through the segments of a multi-line. Starts as {shape}.
typedef struct {
    const rs_shape *shape;
    size_t next, part, part_end;
    rs_xy from, to;
} segments;

static bool next_segment(segments *walk) {
    while (walk->next + 1 >= walk->part_end) {
        if (walk->part == walk->shape->part_count)
            return false;
        walk->next = walk->part_end;
        walk->part_end += walk->shape->part_sizes[walk->part++];
    }
    walk->from = walk->shape->points[walk->next++];
    walk->to = walk->shape->points[walk->next];
    return true;
}

static hotspot hotspot_of(const rs_rows *rows, size_t row) {
    hotspot spot = {.shape = rs_rows_shape(rows, row), .row = (uint32_t)row};
    spot.shape.box =
        rs_box_widen(rs_box_of(spot.shape.points, spot.shape.point_count), same_road_metres);
    for (segments walk = {.shape = &spot.shape}; next_segment(&walk);)
        spot.length += rs_xy_distance(walk.from, walk.to);
    return spot;
}

static bool boxes_meet(rs_box a, rs_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/// 1 on the shape, falling to 0 where a point no longer counts as on the same road.
static double closeness(rs_xy point, const rs_shape *shape) {
    if (!boxes_meet((rs_box){point, point}, shape->box))
        return 0;
    double nearest = same_road_metres * same_road_metres;
    for (segments walk = {.shape = shape}; next_segment(&walk);) {
        rs_xy foot = rs_xy_between(walk.from, walk.to, rs_xy_project(walk.from, walk.to, point));
        nearest = rs_min(nearest, rs_xy_distance2(point, foot));
    }
    return 1 - sqrt(nearest) / same_road_metres;
}

/// The length of `along` that lies on `other`, each step counted by its closeness.
static double shared_length(const rs_shape *along, const rs_shape *other) {
    double shared = 0;
    for (segments walk = {.shape = along}; next_segment(&walk);) {
        if (!boxes_meet(rs_box_add((rs_box){walk.from, walk.from}, walk.to), other->box))
            continue;
        double length = rs_xy_distance(walk.from, walk.to);
        int steps = (int)rs_min(ceil(length / step_metres), MOST_STEPS);
        for (int step = 0; step < steps; step++)
            shared += length / steps *
                      closeness(rs_xy_between(walk.from, walk.to, (step + 0.5) / steps), other);
    }
    return shared;
}

static bool sweep_of(const rs_rows *rows, rs_pool *pool, sweep *sorted) {
    rs_keyed *order = RS_NEW(pool, rs_keyed, rows->count);
    *sorted = (sweep){RS_NEW(pool, hotspot, rows->count), RS_NEW(pool, double, rows->count),
                      RS_NEW(pool, double, rows->count)};
    if (!order || !sorted->items || !sorted->wests || !sorted->reaches)
        return false;
    for (size_t i = 0; i < rows->count; i++)
        order[i] = (rs_keyed){rs_key_of_real(hotspot_of(rows, i).shape.box.low.x), (uint32_t)i};
    if (!rs_sort_keyed(order, rows->count))
        return false;
    double reach = -INFINITY;
    for (size_t i = 0; i < rows->count; i++) {
        sorted->items[i] = hotspot_of(rows, order[i].index);
        sorted->wests[i] = sorted->items[i].shape.box.low.x;
        sorted->reaches[i] = reach = rs_max(reach, sorted->items[i].shape.box.high.x);
    }
    return true;
}

static void match_one(const hotspot *spot, const sweep *sorted, size_t count, double enough,
                      rs_matches *matches) {
    const rs_box box = spot->shape.box;
    size_t end = count ? rs_find_last_at_most(sorted->wests, count, box.high.x) + 1 : 0;
    for (size_t i = end; i-- > 0 && sorted->reaches[i] >= box.low.x;) {
        const hotspot *old = &sorted->items[i];
        if (!boxes_meet(box, old->shape.box))
            continue;
        const hotspot *shorter = old->length < spot->length ? old : spot;
        double shared = shared_length(&shorter->shape, shorter == old ? &spot->shape : &old->shape);
        if (shared > rs_min(least_share * shorter->length, enough) &&
            RS_RESERVE(&matches->pool, matches->items, matches->capacity, matches->count + 1))
            matches->items[matches->count++] = (rs_match){
                spot->row, old->row, shared, shared / (spot->length + old->length - shared)};
    }
}

rs_status rs_match_hotspots(const rs_rows *now, const rs_rows *before, double enough,
                            rs_matches *matches, rs_context *context) {
    RS_SCRATCH(scratch);
    sweep sorted;
    if (!sweep_of(before, &scratch, &sorted))
        return rs_fail_memory(context);
    for (size_t i = 0; i < now->count && rs_progress_at(context, i, now->count); i++) {
        hotspot spot = hotspot_of(now, i);
        match_one(&spot, &sorted, before->count, enough, matches);
    }
    return matches->pool.failed ? rs_fail_memory(context) : rs_check_cancelled(context);
}

void rs_matches_free(rs_matches *matches) {
    rs_pool_free(&matches->pool);
}
