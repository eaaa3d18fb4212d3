#include "risk/hotspots.h"

#include "base/sort.h"
#include "risk/assembly.h"
#include "risk/extents.h"
#include "risk/risk.h"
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

rs_status rs_hotspots_find(const rs_streets *streets, const float *busyness, size_t zone_count,
                           rs_hotspots *hotspots, rs_context *context) {
    const rs_cells *cells = streets->cells;
    RS_SCOPED(rs_runs_free) rs_runs runs = rs_runs_new(streets, zone_count);
    *hotspots = (rs_hotspots){0};
    hotspots->of_cell = RS_NEW(&hotspots->pool, uint32_t, cells->spans.count);
    if (runs.pool.failed || !hotspots->of_cell)
        return rs_fail_memory(context);
    memset(hotspots->of_cell, 0xff, cells->spans.count * sizeof *hotspots->of_cell);

    bool any = cells->accident_count > 0;
    for (size_t pass = 0; any && pass < RS_COUNT(least_ratios) && rs_progress(context, 1); pass++) {
        if (!find_background(&runs, zone_count))
            return rs_fail_memory(context);
        rs_scan_streets(&runs, busyness, least_ratios[pass], context->threads);
        rs_settle_extents(&runs);
        RS_TRY(drop_chance_clusters(&runs, &any, context));
    }
    RS_TRY(rs_check_cancelled(context));
    return any ? rs_assemble_hotspots(&runs, hotspots, context) : RS_OK;
}

/// Per hotspot, the sum of its risks; NULL when the pool fails.
static double *sum_risks(const rs_hotspots *hotspots, const rs_cells *cells, const double *risks,
                         rs_pool *pool) {
    double *sums = RS_NEW(pool, double, hotspots->count);
    for (size_t c = 0; sums && c < cells->spans.count; c++)
        if (hotspots->of_cell[c] != RS_NONE)
            sums[hotspots->of_cell[c]] += risks[c];
    return sums;
}

rs_status rs_hotspots_lift(const rs_hotspots *hotspots, const rs_cells *cells, double *risks,
                           rs_context *context) {
    RS_SCRATCH(scratch);
    const double *sums = sum_risks(hotspots, cells, risks, &scratch);
    if (!sums)
        return rs_fail_memory(context);
    for (size_t c = 0; c < cells->spans.count; c++) {
        uint32_t h = hotspots->of_cell[c];
        if (h != RS_NONE)
            risks[c] *= rs_max(1, rs_risk_floor(hotspots->items[h].tally.accidents) / sums[h]);
    }
    return RS_OK;
}

/// Sets each hotspot's weight, and returns the mean weight of all accidents.
static double add_weights(rs_hotspots *hotspots, const rs_cells *cells, const double *weights) {
    double mean = 0;
    for (size_t i = 0; i < cells->accident_count; i++) {
        uint32_t h = hotspots->of_cell[cells->cell_of_accident[i]];
        double weight = weights ? weights[i] : 1;
        mean += weight / (double)cells->accident_count;
        if (h != RS_NONE)
            hotspots->items[h].weight += weight;
    }
    return mean;
}

rs_status rs_hotspots_rank(rs_hotspots *hotspots, const rs_cells *cells, const double *risks,
                           const double *weights, rs_context *context) {
    RS_SCRATCH(scratch);
    const double *sums = sum_risks(hotspots, cells, risks, &scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, hotspots->count);
    uint32_t *ranks = RS_NEW(&scratch, uint32_t, hotspots->count);
    rs_hotspot *ranked = RS_NEW(&hotspots->pool, rs_hotspot, hotspots->count);
    if (scratch.failed || !ranked)
        return rs_fail_memory(context);
    double mean_weight = add_weights(hotspots, cells, weights);
    size_t kept = 0;
    for (uint32_t h = 0; h < hotspots->count; h++) {
        rs_hotspot *hotspot = &hotspots->items[h];
        double seen =
            weights && mean_weight > 0 ? hotspot->weight / mean_weight : hotspot->tally.accidents;
        double excess = hotspot->excess = rs_min(sums[h], seen) - hotspot->tally.expected;
        ranks[h] = RS_NONE;
        if (excess > 0)
            order[kept++] = (rs_keyed){rs_key_of_real(-excess), h};
    }
    if (!rs_sort_keyed(order, kept))
        return rs_fail_memory(context);
    for (uint32_t rank = 0; rank < kept; rank++) {
        ranks[order[rank].index] = rank;
        ranked[rank] = hotspots->items[order[rank].index];
    }
    rs_relabel(hotspots->of_cell, cells->spans.count, ranks);
    hotspots->items = ranked;
    hotspots->count = kept;
    return RS_OK;
}

void rs_hotspots_free(rs_hotspots *hotspots) {
    rs_pool_free(&hotspots->pool);
    *hotspots = (rs_hotspots){0};
}
