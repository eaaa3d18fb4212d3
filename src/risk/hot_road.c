// Accidents are Poisson along the streets, at their zone's background rate except on runs, each of
// which has a higher rate of its own. scan.c finds the runs and extents.c settles their ends. A
// cluster of touching runs stays only if its evidence (runs.h) beats what chance would give
// anywhere on the network: that grows as the log of the number of accidents.
#include "risk/hot_road.h"

#include "risk/extents.h"
#include "risk/scan.h"

// Evidence must exceed ln(accidents) by this. scripts/benchmarks/hotspots.py measures the outcome.
static const double gate_margin = 3.5;
// A zone's background starts from this many accidents at the rate of the whole network.
static const double zone_prior = 2;
// Hotspots raise a zone's mean rate, so a second pass takes the background outside those of the
// first. A run needs these multiples of the rate that each pass takes.
static const double least_ratios[] = {1.5, 2};

/// Sets each zone's accidents per metre, from the road outside the runs.
static bool find_background(const rs_runs *runs, size_t zone_count) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = runs->streets->cells;
    rs_tally *zones = RS_NEW(&scratch, rs_tally, zone_count), all = {0};
    if (!zones)
        return false;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        if (runs->of_place[cells->place[c]] != RS_NONE)
            continue;
        rs_tally *zone = &zones[rs_cell_zone(cells, c)];
        zone->accidents += cells->accidents[c];
        zone->length += rs_cell_length(cells, c);
    }
    for (size_t z = 0; z < zone_count; z++)
        all = rs_tally_add(all, zones[z]);
    double spacing = all.accidents > 0 ? all.length / all.accidents : cells->graph->length;
    for (size_t z = 0; z < zone_count; z++)
        runs->background[z] =
            (zones[z].accidents + zone_prior) / (zones[z].length + zone_prior * spacing);
    return true;
}

/// Frees the places of each cluster that chance could explain, and says whether `any` is left.
static rs_status drop_chance_clusters(rs_runs *runs, bool *any, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = runs->streets->cells;
    uint32_t *labels = RS_NEW(&scratch, uint32_t, runs->count);
    double *gains = RS_NEW(&scratch, double, runs->count);
    rs_runs_link(runs);
    if (scratch.failed || runs->pool.failed)
        return rs_fail_memory(context);
    for (size_t r = 0; r < runs->count; r++)
        gains[runs->items[r].cluster] +=
            rs_max(0, rs_tally_evidence(runs->items[r].tally) - RS_RUN_PENALTY);
    double gate = log((double)cells->accident_count) + gate_margin;
    *any = false;
    for (uint32_t r = 0; r < runs->count; r++) {
        const rs_run *run = &runs->items[r];
        // Taken as a whole, a cluster pays once more for having been free to choose its shape.
        double whole = rs_tally_evidence(run->cluster_tally) - RS_RUN_PENALTY;
        labels[r] = rs_max(gains[run->cluster] + RS_RUN_PENALTY, whole) > gate ? r : RS_NONE;
        *any |= labels[r] != RS_NONE;
    }
    rs_relabel(runs->of_place, cells->spans.count, labels);
    return RS_OK;
}

rs_status rs_hot_road_find(const rs_streets *streets, const float *busyness, size_t zone_count,
                           rs_hot_road *hot, rs_context *context) {
    const rs_cells *cells = streets->cells;
    RS_SCOPED(rs_runs_free) rs_runs runs = rs_runs_new(streets, zone_count);
    *hot = (rs_hot_road){0};
    hot->cells = RS_NEW(&hot->pool, bool, cells->spans.count);
    hot->background = RS_NEW(&hot->pool, double, zone_count);
    if (runs.pool.failed || hot->pool.failed)
        return rs_fail_memory(context);
    bool any = true;
    for (size_t pass = 0; any && pass < RS_COUNT(least_ratios) && rs_progress(context, 1); pass++) {
        if (!find_background(&runs, zone_count))
            return rs_fail_memory(context);
        rs_scan_streets(&runs, busyness, least_ratios[pass], context->threads);
        rs_settle_extents(&runs);
        RS_TRY(drop_chance_clusters(&runs, &any, context));
    }
    memcpy(hot->background, runs.background, zone_count * sizeof *hot->background);
    for (size_t c = 0; c < cells->spans.count; c++)
        hot->cells[c] = runs.of_place[cells->place[c]] != RS_NONE;
    return rs_check_cancelled(context);
}

void rs_hot_road_free(rs_hot_road *hot) {
    rs_pool_free(&hot->pool);
    *hot = (rs_hot_road){0};
}
