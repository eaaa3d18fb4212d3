// Without roads, a zone is its polygon or the box of its accidents, unrolled through a fine grid.
#include "base/sort.h"
#include "geo/zone_locator.h"
#include "pipeline/stages.h"
#include "stats/classify.h"
#include "stats/uniformity.h"

static const rs_box UNIT_SQUARE = {{0, 0}, {1, 1}};

static rs_xy within(rs_box box, rs_xy point) {
    double width = box.high.x - box.low.x, height = box.high.y - box.low.y;
    return (rs_xy){width > 0 ? (point.x - box.low.x) / width : 0,
                   height > 0 ? (point.y - box.low.y) / height : 0};
}

// Sets `before[c]` to the number of cells ahead of cell c on the curve that lie in the zone.
static void count_cells(rs_job *job, uint32_t zone, rs_box box, unsigned levels, double *before) {
    size_t side = (size_t)1 << levels;
    for (size_t cell = 0; cell < side * side; cell++) {
        size_t row = cell / side;
        rs_xy share = {((double)(cell % side) + 0.5) / (double)side,
                       ((double)row + 0.5) / (double)side};
        rs_xy point = {box.low.x + share.x * (box.high.x - box.low.x),
                       box.low.y + share.y * (box.high.y - box.low.y)};
        before[1 + (rs_hilbert_key(UNIT_SQUARE, share) >> (32 - 2 * levels))] =
            !job->locator || rs_zone_locator_find(job->locator, point) == zone;
    }
    for (size_t cell = 0; cell < side * side; cell++)
        before[cell + 1] += before[cell];
}

static rs_status unroll_area(rs_job *job, uint32_t zone, const uint32_t *members, size_t count,
                             double *positions) {
    RS_SCRATCH(scratch);
    const rs_xy *points = job->used.points;
    rs_box box = job->zones.items[zone].wkb ? job->zones.items[zone].box : rs_box_empty();
    for (size_t i = 0; i < count; i++)
        box = rs_box_add(box, points[members[i]]);
    unsigned levels = 4;
    while (levels < 10 && (size_t)1 << 2 * levels < 8 * count)
        levels++;
    size_t cells = (size_t)1 << 2 * levels;
    double *before = RS_NEW(&scratch, double, cells + 1);
    if (!before)
        return rs_fail_memory(job->context);
    count_cells(job, zone, box, levels, before);
    for (size_t i = 0; i < count; i++) {
        double along = ldexp(rs_hilbert_key(UNIT_SQUARE, within(box, points[members[i]])),
                             (int)(2 * levels) - 32);
        size_t cell = (size_t)along;
        double inside = (along - (double)cell) * (before[cell + 1] - before[cell]);
        positions[members[i]] = (before[cell] + inside) / rs_max(before[cells], 1);
    }
    return rs_check_cancelled(job->context);
}

rs_status rs_job_unroll(rs_job *job, double *positions) {
    const rs_events *used = &job->used;
    if (rs_job_has_roads(job))
        return rs_unroll_network(&job->graph, job->zones.count, used->sites, used->count, positions,
                                 job->context);
    RS_SCRATCH(scratch);
    rs_groups by_zone;
    if (!rs_group(used->zones, used->count, job->zones.count, &scratch, &by_zone))
        return rs_fail_memory(job->context);
    for (uint32_t zone = 0; zone < job->zones.count; zone++) {
        size_t count = by_zone.first[zone + 1] - by_zone.first[zone];
        if (count >= RS_FEWEST_TO_CLASSIFY)
            RS_TRY(unroll_area(job, zone, by_zone.members + by_zone.first[zone], count, positions));
    }
    return job->locator ? rs_geos_status(&job->locator->geos, job->context) : RS_OK;
}
