// Whether the accidents moved as a whole, as a wrong datum or a new geocoder moves them. Two things
// must both hold, as each has an innocent cause alone:
//
//   few of the earlier accidents still have one in their place   (the roads were redrawn)
//   the centre moved by more than new and dropped rows explain   (a district was added)
#include "base/sort.h"
#include "compare/guards/nights.h"
#include "compare/rows.h"

/// A shift along one axis of a grid leaves half the accidents to snap back to where they were.
static const double least_stayed = 0.7;
/// Less than this is within the error of a position.
static const double least_shift_m = 15;
/// The reach of "in its place" is this share of the mean distance between accidents along the
/// roads, so that under 40% find another by chance.
static const double reach_share = 0.25, least_reach_m = 0.5, most_reach_m = 10;
static const double trimmed_share = 0.05, standard_errors = 3;

enum {
    MOST_PROBES = 1000 ///< Enough to know a share to within 3%.
};

/// Points in order along one axis.
typedef struct {
    double *along, *across;
    size_t count;
} sorted;

static bool sort_points(const rs_xy *points, size_t count, bool by_x, rs_pool *pool, sorted *all) {
    rs_keyed *order = RS_NEW(pool, rs_keyed, count);
    *all = (sorted){RS_NEW(pool, double, count), RS_NEW(pool, double, count), count};
    if (pool->failed)
        return false;
    for (uint32_t i = 0; i < count; i++)
        order[i] = (rs_keyed){rs_key_of_real(by_x ? points[i].x : points[i].y), i};
    if (!rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        rs_xy point = points[order[i].index];
        all->along[i] = by_x ? point.x : point.y;
        all->across[i] = by_x ? point.y : point.x;
    }
    return true;
}

static bool has_point_near(const sorted *all, rs_xy point, double reach) {
    for (size_t i = rs_find_last_at_most(all->along, all->count, point.x - reach);
         i < all->count && all->along[i] <= point.x + reach; i++)
        if (rs_xy_distance(point, (rs_xy){all->along[i], all->across[i]}) <= reach)
            return true;
    return false;
}

/// The trimmed mean of each coordinate. `variance` gets the sum of their variances.
static bool find_centre(const rs_xy *points, size_t count, rs_xy *centre, double *variance) {
    size_t cut = (size_t)(trimmed_share * (double)count);
    double kept = (double)(count - 2 * cut);
    *variance = 0;
    for (int axis = 0; axis < 2; axis++) {
        RS_SCRATCH(scratch);
        sorted all;
        if (!sort_points(points, count, axis == 0, &scratch, &all))
            return false;
        double mean = 0;
        for (size_t i = cut; i < count - cut; i++)
            mean += all.along[i] / kept;
        for (size_t i = cut; i < count - cut; i++)
            *variance += (all.along[i] - mean) * (all.along[i] - mean) / kept;
        *(axis == 0 ? &centre->x : &centre->y) = mean;
    }
    return true;
}

static rs_status read_places(const rs_nights *nights, const rs_reprojection *reprojection,
                             const char *statuses, int64_t every, rs_rows *rows) {
    rs_context *context = nights->work->context;
    RS_STATEMENT(query);
    RS_TRY(rs_sql_prepare(nights->old.database, &query, context,
                          "SELECT geom FROM accidents WHERE status IN (%s) AND rowid %% %lld = 0",
                          statuses, (long long)every));
    return rs_rows_read(rows, query, reprojection, SIZE_MAX, context);
}

static rs_status find_stayed(rs_nights *nights, const rs_reprojection *reprojection,
                             double *stayed) {
    const rs_events *used = nights->used;
    RS_SCOPED(rs_rows_free) rs_rows old = {0};
    double count = rs_fact_number(&nights->then, "status_ok");
    int64_t every = count > MOST_PROBES ? (int64_t)rs_min(count / MOST_PROBES, INT32_MAX) : 1;
    RS_TRY(read_places(nights, reprojection, "'ok'", every, &old));
    sorted all;
    if (!sort_points(used->points, used->count, true, &nights->pool, &all))
        return rs_fail_memory(nights->work->context);
    double spacing = rs_fact_number(&nights->now, "network_length") / (double)used->count;
    double reach = rs_clamp(reach_share * spacing, least_reach_m, most_reach_m);
    size_t found = 0;
    for (size_t i = 0; i < old.point_count; i++)
        found += has_point_near(&all, old.points[i], reach);
    *stayed = old.point_count ? (double)found / (double)old.point_count : 1;
    return RS_OK;
}

/// Also those too far from a road, and before snapping, which would hide part of a shift.
static size_t gather_places(const rs_accidents *all, rs_xy *points) {
    size_t count = 0;
    for (size_t row = 0; row < all->count; row++)
        if (all->statuses[row] == RS_ROW_OK || all->statuses[row] == RS_ROW_TOO_FAR)
            points[count++] = all->points[row];
    return count;
}

rs_status rs_find_shift(rs_nights *nights, rs_shift *shift) {
    *shift = (rs_shift){0};
    RS_SCOPED(rs_reprojection_free) rs_reprojection reprojection = {0};
    if (nights->used->count == 0 || !rs_catalog_find(&nights->old.catalog, "accidents") ||
        !rs_reprojection_start(&reprojection, &nights->old.catalog.crs, &nights->data->crs))
        return RS_OK;
    rs_shift found;
    double remaining = rs_share_from(nights, rs_fact_day(&nights->now, "first_date"));
    RS_TRY(find_stayed(nights, &reprojection, &found.stayed));
    if (found.stayed >= least_stayed * remaining)
        return RS_OK;

    RS_SCOPED(rs_rows_free) rs_rows old = {0};
    RS_TRY(read_places(nights, &reprojection, "'ok', 'too_far'", 1, &old));
    rs_xy *points = RS_NEW(&nights->pool, rs_xy, nights->data->accidents.count);
    size_t count = points ? gather_places(&nights->data->accidents, points) : 0;
    double variance = 0;
    if (!points || !find_centre(old.points, old.point_count, &found.from, &variance) ||
        !find_centre(points, count, &found.to, &variance))
        return rs_fail_memory(nights->work->context);
    double before = (double)old.point_count, dropped = before * (1 - remaining);
    double replaced = dropped + fabs((double)count - before + dropped);
    double error = sqrt(variance * replaced) / (double)count;
    if (rs_xy_distance(found.from, found.to) > rs_max(least_shift_m, standard_errors * error))
        *shift = found;
    return RS_OK;
}
