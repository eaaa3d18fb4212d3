#include "risk/risk_map.h"

#include "risk/risk.h"
#include "risk/shares.h"

/// Under a focus, sites are drawn by the accidents of the focus to expect, plus this much for each
/// that was seen, so that a site takes in its own.
static const double pull_of_focus = 0.5;

/// Fills `risks` and `hot`, from the counts alone.
static rs_status estimate_cells(const rs_risk_inputs *inputs, rs_risk_map *map,
                                rs_context *context) {
    RS_SCOPED(rs_traits_free) rs_traits traits = {0};
    RS_TRY(rs_class_roads(inputs->roads, &map->cells, &inputs->fields, &map->classings, &map->pool,
                          context));
    RS_TRY(rs_traits_gather(&map->streets, &map->classings, &traits, context));
    rs_risk_model model;
    RS_TRY(rs_risk_fit(&traits, &model, context));
    // Finding hot road is mostly one thread's work, so the others predict meanwhile.
    rs_status found = RS_OK;
#pragma omp parallel num_threads(context->threads)
#pragma omp master
    {
#pragma omp task
        rs_risk_predict(&model, map->risks, context);
        found = rs_hot_road_find(&map->streets, traits.along[0], inputs->zone_count, &map->hot,
                                 context);
    }
    RS_TRY(found);
    rs_scale_to(map->risks, map->cells.spans.count, (double)map->cells.accident_count);
    return rs_check_cancelled(context);
}

/// Draws the sites again for the focus, and sets `values` to what they were drawn by.
static rs_status redraw_sites(const rs_risk_inputs *inputs, rs_risk_map *map, double *values,
                              rs_context *context) {
    const rs_cells *cells = &map->cells;
    const rs_share_study study = {&map->sites, &map->classings, inputs->families};
    RS_TRY(rs_shares_estimate(&study, inputs->focus, values, NULL, context));
    for (size_t c = 0; c < cells->spans.count; c++)
        values[c] *= map->risks[c];
    for (size_t i = 0; i < cells->accident_count; i++)
        values[cells->cell_of_accident[i]] += inputs->focus[i] * pull_of_focus;
    rs_sites_free(&map->sites);
    return rs_sites_find(&map->layout, values, &map->sites, context);
}

/// What a focus and weights make of the accidents.
typedef struct {
    rs_pool pool;
    const rs_risk_inputs *inputs;
    rs_share_study study;
    bool *listed;     ///< Per site.
    double *evidence; ///< Per site, for the focus's share.
    double *shares;   ///< Per cell, of the focus; NULL without one.
    double *weights;  ///< Per cell, the mean to expect; NULL without weights.
} emphasis;

static void emphasis_free(emphasis *self) {
    rs_pool_free(&self->pool);
}

static rs_status study_focus(emphasis *self, const rs_risk_map *map, rs_context *context) {
    self->shares = RS_NEW(&self->pool, double, map->cells.spans.count);
    self->evidence = RS_NEW(&self->pool, double, map->sites.count);
    if (self->pool.failed)
        return rs_fail_memory(context);
    RS_TRY(rs_sites_test(&map->sites, &map->hot, self->inputs->focus, self->listed, context));
    return rs_shares_estimate(&self->study, self->inputs->focus, self->shares, self->evidence,
                              context);
}

/// The mean weight is the sum, over the levels, of the step up to each times the share of the
/// accidents that reach it. A site can be listed on the accidents of any level and above.
static rs_status study_weights(emphasis *self, const rs_risk_map *map, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_events *accidents = self->inputs->accidents;
    size_t cell_count = map->cells.spans.count;
    double *weights = RS_NEW(&scratch, double, accidents->count),
           *shares = RS_NEW(&scratch, double, cell_count);
    bool *reaches = RS_NEW(&scratch, bool, accidents->count);
    self->weights = RS_NEW(&self->pool, double, cell_count);
    if (scratch.failed || !self->weights)
        return rs_fail_memory(context);
    for (size_t i = 0; i < accidents->count; i++)
        weights[i] = !self->inputs->focus || self->inputs->focus[i] ? accidents->weights[i] : 0;
    rs_levels levels = rs_levels_of(weights, accidents->count);
    if (levels.count == 0)
        self->weights = NULL;
    for (size_t level = 0; level < levels.count; level++) {
        for (size_t i = 0; i < accidents->count; i++)
            reaches[i] = weights[i] >= levels.lowest[level];
        RS_TRY(rs_sites_test(&map->sites, &map->hot, reaches, self->listed, context));
        RS_TRY(rs_shares_estimate(&self->study, reaches, shares, NULL, context));
        double step = levels.mean[level] - (level ? levels.mean[level - 1] : 0);
        for (size_t c = 0; c < cell_count; c++)
            self->weights[c] += step * shares[c];
    }
    return RS_OK;
}

/// The risks times `factors`, adding up to the accidents of the focus; NULL when the pool fails.
static double *emphasise(rs_risk_map *map, const double *factors) {
    size_t count = map->cells.spans.count;
    double *values = RS_NEW(&map->pool, double, count);
    for (size_t c = 0; values && c < count; c++)
        values[c] = map->risks[c] * factors[c];
    if (values)
        rs_scale_to(values, count, map->focus_share * (double)map->cells.accident_count);
    return values;
}

static void add_up_hotspots(const emphasis *self, rs_risk_map *map) {
    const rs_cells *cells = &map->cells;
    const rs_risk_inputs *inputs = self->inputs;
    rs_hotspot *items = map->hotspots.items;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        uint32_t h = map->hotspots.of_cell[c];
        if (h == RS_NONE)
            continue;
        double expected = map->focus_share * rs_background_of(&map->hot, cells, c);
        items[h].expected += expected;
        items[h].predicted += map->predicted[c];
        items[h].excess += map->worths[c] - expected;
    }
    for (size_t i = 0; i < cells->accident_count; i++) {
        uint32_t h = map->hotspots.of_cell[cells->cell_of_accident[i]];
        if (h == RS_NONE)
            continue;
        items[h].focus_accidents += !inputs->focus || inputs->focus[i];
        items[h].weight += inputs->accidents->weights ? inputs->accidents->weights[i] : 1;
    }
    for (size_t h = 0; self->evidence && h < map->hotspots.count; h++)
        items[h].uncertainty += 1 / self->evidence[items[h].site];
}

static rs_status list_hotspots(const rs_risk_inputs *inputs, const double *values, rs_risk_map *map,
                               rs_context *context) {
    RS_SCOPED(emphasis_free)
    emphasis self = {.inputs = inputs, .study = {&map->sites, &map->classings, inputs->families}};
    self.listed = RS_NEW(&self.pool, bool, map->sites.count);
    if (!self.listed)
        return rs_fail_memory(context);
    RS_TRY(rs_sites_test(&map->sites, &map->hot, NULL, self.listed, context));
    if (inputs->focus)
        RS_TRY(study_focus(&self, map, context));
    if (inputs->accidents->weights)
        RS_TRY(study_weights(&self, map, context));
    RS_TRY(rs_hotspots_draw(&map->sites, self.listed, &map->hot, values, &map->hotspots, context));
    RS_TRY(rs_forecast_sites(&map->hotspots, &map->cells, inputs->accidents->days, map->risks,
                             &map->recency, context));
    map->predicted = self.shares ? emphasise(map, self.shares) : map->risks;
    map->worths = self.weights ? emphasise(map, self.weights) : map->predicted;
    if (!map->predicted || !map->worths)
        return rs_fail_memory(context);
    add_up_hotspots(&self, map);
    RS_TRY(rs_hotspots_rank(&map->hotspots, map->cells.spans.count, context));
    return rs_forecast_bounds(&map->hotspots, context);
}

rs_status rs_risk_map_make(const rs_risk_inputs *inputs, rs_risk_map *map, rs_context *context) {
    const rs_events *accidents = inputs->accidents;
    *map = (rs_risk_map){.layout = {&map->streets, inputs->roads}};
    for (size_t i = 0; i < accidents->count; i++)
        map->focus_share += !inputs->focus || inputs->focus[i];
    map->focus_share /= (double)accidents->count;
    RS_TRY(
        rs_cells_cut(inputs->graph, accidents->locations, accidents->count, &map->cells, context));
    RS_TRY(rs_streets_trace(&map->cells, &map->streets, context));
    map->risks = RS_NEW(&map->pool, double, map->cells.spans.count);
    if (!map->risks)
        return rs_fail_memory(context);
    RS_TRY(estimate_cells(inputs, map, context));
    RS_TRY(rs_sites_find(&map->layout, map->risks, &map->sites, context));
    if (!inputs->focus)
        return list_hotspots(inputs, map->risks, map, context);
    RS_SCRATCH(scratch);
    double *values = RS_NEW(&scratch, double, map->cells.spans.count);
    if (!values)
        return rs_fail_memory(context);
    RS_TRY(redraw_sites(inputs, map, values, context));
    return list_hotspots(inputs, values, map, context);
}

void rs_risk_map_free(rs_risk_map *map) {
    rs_hotspots_free(&map->hotspots);
    rs_sites_free(&map->sites);
    rs_hot_road_free(&map->hot);
    rs_streets_free(&map->streets);
    rs_cells_free(&map->cells);
    rs_pool_free(&map->pool);
}
