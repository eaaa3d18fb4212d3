// Without roads, a zone is its polygon or the box of its accidents, unrolled through a fine grid.
#include "geo/unroll.h"

#include "base/sort.h"
#include "stats/classify.h"

static const rs_box UNIT_SQUARE = {{0, 0}, {1, 1}};

static rs_xy within(rs_box box, rs_xy point) {
    double width = box.high.x - box.low.x, height = box.high.y - box.low.y;
    return (rs_xy){width > 0 ? (point.x - box.low.x) / width : 0,
                   height > 0 ? (point.y - box.low.y) / height : 0};
}

// Sets `before[c]` to the number of cells ahead of cell c on the curve that lie in the zone.
static void count_cells(const rs_plane *plane, uint32_t zone, rs_box box, unsigned levels,
                        double *before) {
    size_t side = (size_t)1 << levels;
    for (size_t cell = 0; cell < side * side; cell++) {
        size_t row = cell / side;
        rs_xy share = {((double)(cell % side) + 0.5) / (double)side,
                       ((double)row + 0.5) / (double)side};
        rs_xy point = {box.low.x + share.x * (box.high.x - box.low.x),
                       box.low.y + share.y * (box.high.y - box.low.y)};
        before[1 + (rs_hilbert_key(UNIT_SQUARE, share) >> (32 - 2 * levels))] =
            !plane->locator || rs_zone_locator_find(plane->locator, point) == zone;
    }
    for (size_t cell = 0; cell < side * side; cell++)
        before[cell + 1] += before[cell];
}

static rs_status unroll_area(const rs_plane *plane, uint32_t zone, const uint32_t *members,
                             size_t count, double *positions, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_xy *points = plane->used->points;
    rs_box box = plane->zones->items[zone].wkb ? plane->zones->items[zone].box : rs_box_empty();
    for (size_t i = 0; i < count; i++)
        box = rs_box_add(box, points[members[i]]);
    unsigned levels = 4;
    while (levels < 10 && (size_t)1 << 2 * levels < 8 * count)
        levels++;
    size_t cells = (size_t)1 << 2 * levels;
    double *before = RS_NEW(&scratch, double, cells + 1);
    if (!before)
        return rs_fail_memory(context);
    count_cells(plane, zone, box, levels, before);
    for (size_t i = 0; i < count; i++) {
        double along = ldexp(rs_hilbert_key(UNIT_SQUARE, within(box, points[members[i]])),
                             (int)(2 * levels) - 32);
        size_t cell = (size_t)along;
        double inside = (along - (double)cell) * (before[cell + 1] - before[cell]);
        positions[members[i]] = (before[cell] + inside) / rs_max(before[cells], 1);
    }
    return rs_check_cancelled(context);
}

rs_status rs_unroll_plane(const rs_plane *plane, double *positions, rs_context *context) {
    const rs_events *used = plane->used;
    RS_SCRATCH(scratch);
    rs_groups by_zone;
    if (!rs_group(used->zones, used->count, plane->zones->count, &scratch, &by_zone))
        return rs_fail_memory(context);
    for (uint32_t zone = 0; zone < plane->zones->count; zone++) {
        size_t count = by_zone.first[zone + 1] - by_zone.first[zone];
        if (count >= RS_FEWEST_TO_CLASSIFY)
            RS_TRY(unroll_area(plane, zone, by_zone.members + by_zone.first[zone], count, positions,
                               context));
    }
    return plane->locator ? rs_geos_status(&plane->locator->geos, context) : RS_OK;
}
