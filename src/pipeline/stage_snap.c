#include "base/name_list.h"
#include "base/sort.h"
#include "geo/snap.h"
#include "geo/zone_locator.h"
#include "pipeline/stages.h"

enum {
    FEWEST_TO_MISS_ROADS = 10 // Fewer accidents off the roads say nothing about a zone.
};

const char *rs_row_status_name(rs_row_status status) {
    static const char *const names[RS_ROW_STATUS_COUNT] = {
        "ok",        "no_coordinates", "bad_coordinates", "too_far",
        "duplicate", "excluded",       "outside_period",  "bad_date"};
    return names[status];
}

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
        return all->weights ? rs_key_of_real(all->weights[row]) : 0;
    case BY_DAY:
        return all->days ? (uint64_t)((int64_t)all->days[row] - INT32_MIN) : 0;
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
        for (size_t i = 0; i < *count; i++)
            order[i].key = sort_key(all, locations, by, order[i].index);
        if (!rs_sort_keyed(order, *count))
            return false;
    }
    return true;
}

static bool list_events(rs_job *job, const rs_accidents *all, const rs_location *locations,
                        rs_events *events) {
    RS_SCRATCH(scratch);
    rs_pool *pool = &job->pool;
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
    for (size_t i = 0; !pool->failed && i < count; i++) {
        uint32_t row = events->rows[i] = order[i].index;
        events->points[i] =
            locations ? rs_graph_point(&job->graph, locations[row]) : all->points[row];
        if (locations) {
            events->locations[i] = locations[row];
            events->zones[i] = job->graph.edges[locations[row].edge].zone;
        } else if (job->locator) {
            events->zones[i] = rs_zone_locator_find(job->locator, events->points[i]);
        }
        if (events->weights)
            events->weights[i] = all->weights[row];
        if (events->days)
            events->days[i] = all->days[row];
    }
    return !pool->failed;
}

static rs_status place(rs_job *job, rs_accidents *all, rs_events *events, double **distances) {
    RS_SCRATCH(scratch);
    rs_xy *points = RS_NEW(&scratch, rs_xy, all->count);
    rs_location *locations = RS_NEW(&scratch, rs_location, all->count);
    *distances = RS_NEW(&job->pool, double, all->count);
    if (scratch.failed || !*distances)
        return rs_fail_memory(job->context);
    for (size_t row = 0; row < all->count; row++) {
        points[row] = all->statuses[row] == RS_ROW_OK ? all->points[row] : (rs_xy){NAN, NAN};
        (*distances)[row] = NAN;
    }
    if (rs_job_has_roads(job)) {
        RS_TRY(rs_snap(&job->graph, points, all->count, job->options->snap_distance, locations,
                       *distances, job->context));
        for (size_t row = 0; row < all->count; row++)
            if (all->statuses[row] == RS_ROW_OK && locations[row].edge == RS_NONE)
                all->statuses[row] = RS_ROW_TOO_FAR;
    }
    bool listed = list_events(job, all, rs_job_has_roads(job) ? locations : NULL, events);
    return listed ? RS_OK : rs_fail_memory(job->context);
}

// Counts the rows by status. Returns a text such as "3 too_far, 1 bad_date", or NULL.
static const char *count_statuses(rs_job *job, size_t counts[RS_ROW_STATUS_COUNT]) {
    for (size_t row = 0; row < job->data.accidents.count; row++)
        counts[job->data.accidents.statuses[row]]++;
    rs_summary_set(job->summary, "accident_rows", rs_count(job->data.accidents.count));
    const char *list = "";
    for (rs_row_status status = RS_ROW_OK; list && status < RS_ROW_STATUS_COUNT; status++) {
        const char *name = rs_row_status_name(status);
        const char *key = rs_text_format(&job->pool, "status_%s", name);
        if (!key)
            return NULL;
        rs_summary_set(job->summary, key, rs_count(counts[status]));
        if (counts[status])
            list = rs_text_format(&job->pool, "%s%s%s %s", list, *list ? ", " : "",
                                  rs_grouped((double)counts[status]).text, name);
    }
    return list;
}

static rs_status check_usable(rs_job *job) {
    const rs_options *options = job->options;
    const char *file =
        options->accidents.paths.count ? options->accidents.paths.items[0] : "points";
    size_t counts[RS_ROW_STATUS_COUNT] = {0};
    const char *list = count_statuses(job, counts);
    if (!list)
        return rs_fail_memory(job->context);
    rs_buffer_print(&job->summary->text, "Accidents: %s row%s: %s.\n",
                    rs_grouped((double)job->data.accidents.count).text,
                    rs_plural(job->data.accidents.count), list);
    if (counts[RS_ROW_OK] == 0 && counts[RS_ROW_TOO_FAR] > 0)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "%s: none of %s accidents lies within %s m of a road.\n"
                       "  Check that both cover the same place, give the CRS with --accidents-crs, "
                       "or raise --snap-distance.",
                       file, rs_grouped((double)counts[RS_ROW_TOO_FAR]).text,
                       rs_shortest(options->snap_distance).text);
    if (counts[RS_ROW_OK] == 0)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "%s: no accident is left to use (%s).\n"
                       "  Check the file, and any period or filter.",
                       file, *list ? list : "no rows");
    // Rows that the user chose to leave out count on neither side.
    double rejected = (double)(counts[RS_ROW_NO_COORDINATES] + counts[RS_ROW_BAD_COORDINATES] +
                               counts[RS_ROW_TOO_FAR] + counts[RS_ROW_BAD_DATE]);
    double percent = 100 * rejected / (rejected + (double)counts[RS_ROW_OK]);
    if (percent > options->max_rejected)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "%s: %.1f%% of the accidents are unusable, and --max-rejected allows %s%% "
                       "(%s).\n  Check the feed. Any earlier output is untouched.",
                       file, percent, rs_shortest(options->max_rejected).text, list);
    return RS_OK;
}

static rs_status warn_of_missing_roads(rs_job *job) {
    RS_SCRATCH(scratch);
    size_t *far = RS_NEW(&scratch, size_t, job->data.zones.count);
    size_t *near = RS_NEW(&scratch, size_t, job->data.zones.count);
    if (scratch.failed)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < job->used.count; i++)
        near[job->used.zones[i]]++;
    for (size_t row = 0; row < job->data.accidents.count; row++)
        if (job->data.accidents.statuses[row] == RS_ROW_TOO_FAR)
            far[job->locator ? rs_zone_locator_find(job->locator, job->data.accidents.points[row])
                             : 0]++;
    if (job->locator)
        RS_TRY(rs_geos_status(&job->locator->geos, job->context));

    RS_SCOPED(rs_name_list_free) rs_name_list zones = {0};
    size_t total = 0;
    for (size_t zone = 0; zone < job->data.zones.count; zone++) {
        if (far[zone] >= FEWEST_TO_MISS_ROADS && far[zone] > near[zone]) {
            rs_name_list_add(&zones, job->data.zones.items[zone].name);
            total += far[zone];
        }
    }
    return rs_name_list_warn(
        &zones, job->context, "most accidents lie far from any road in",
        rs_text_format(&scratch,
                       "Roads are probably missing there: %s accidents are "
                       "more than %s m from one. Add them with another --roads.",
                       rs_grouped((double)total).text,
                       rs_shortest(job->options->snap_distance).text));
}

static void record_period(rs_job *job) {
    int32_t first = INT32_MAX, last = RS_NO_DAY;
    for (size_t i = 0; job->used.days && i < job->used.count; i++) {
        int32_t day = job->used.days[i];
        first = day != RS_NO_DAY && day < first ? day : first;
        last = day > last ? day : last;
    }
    if (last == RS_NO_DAY)
        return;
    last = rs_last_day_of(last, job->data.accidents.date_precision);
    rs_summary_set(job->summary, "first_date", rs_text(rs_day_text(first).text));
    rs_summary_set(job->summary, "last_date", rs_text(rs_day_text(last).text));
}

rs_status rs_stage_snap(rs_job *job) {
    RS_TRY(place(job, &job->data.accidents, &job->used, &job->snap_distances));
    double *later_distances = NULL;
    if (job->data.later.count)
        RS_TRY(place(job, &job->data.later, &job->later_used, &later_distances));
    job->used_of_row = RS_NEW(&job->pool, uint32_t, job->data.accidents.count);
    if (!job->used_of_row)
        return rs_fail_memory(job->context);
    for (size_t row = 0; row < job->data.accidents.count; row++)
        job->used_of_row[row] = RS_NONE;
    for (uint32_t i = 0; i < job->used.count; i++)
        job->used_of_row[job->used.rows[i]] = i;
    job->snap_bases = RS_NEW(&job->pool, uint8_t, job->data.accidents.count);
    if (!job->snap_bases)
        return rs_fail_memory(job->context);
    RS_TRY(check_usable(job));
    record_period(job);
    return warn_of_missing_roads(job);
}
