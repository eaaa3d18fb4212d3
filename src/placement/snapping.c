#include "placement/snapping.h"

#include <gsl/gsl_statistics_double.h>

// A path or service way takes an accident that lies on it, and clear of every street.
static const double on_minor_way = 10;     // Metres.
static const double clear_of_streets = 20; // Metres: beyond a wide street's pavement.
static const double clear_medians = 6;     // Or four deviations of a normal error, if that is more.

static const double about_as_near = 3; // Metres: a lane's width.

bool rs_list_by_point(const rs_accidents *accidents, rs_pool *pool, rs_keyed **rows,
                      size_t *count) {
    *rows = RS_NEW(pool, rs_keyed, accidents->count);
    *count = 0;
    for (uint32_t row = 0; *rows && row < accidents->count; row++)
        if (accidents->statuses[row] == RS_ROW_OK)
            (*rows)[(*count)++] = (rs_keyed){rs_xy_hash(accidents->points[row]), row};
    return *rows && rs_sort_keyed(*rows, *count);
}

typedef struct {
    const rs_atlas *atlas;
    rs_xy point;
    rs_foot nearest;
    bool found;
} rivalry;

static bool edges_meet(const rs_graph *graph, uint32_t one, uint32_t other) {
    const rs_edge *a = &graph->edges[one], *b = &graph->edges[other];
    return a->from == b->from || a->from == b->to || a->to == b->from || a->to == b->to;
}

/// Another arm of the same junction is no rival, nor the same street's other carriageway.
static void look_for_rival(void *data, uint32_t edge, uint32_t segment) {
    rivalry *self = data;
    const rs_graph *graph = self->atlas->graph;
    const char *const *names = self->atlas->roads->names;
    if (self->found || edges_meet(graph, edge, self->nearest.edge) ||
        rs_atlas_is_minor(self->atlas, segment))
        return;
    const char *name = names ? names[graph->rows[segment]] : NULL;
    self->found = (!name || name != names[graph->rows[self->nearest.segment]]) &&
                  rs_foot_on(graph, edge, segment, self->point).distance <=
                      self->nearest.distance + about_as_near;
}

static bool has_rival(const rs_atlas *atlas, rs_xy point, rs_foot nearest) {
    rivalry self = {atlas, point, nearest, false};
    rs_box box = rs_box_widen((rs_box){point, point}, nearest.distance + about_as_near);
    rs_segment_index_query(&atlas->index, box, look_for_rival, &self);
    return self.found;
}

static rs_foot find_named(const rs_snapping *self, size_t row, rs_foot nearest) {
    const rs_atlas *atlas = self->atlas;
    rs_stated_streets stated = rs_streets_of_row(&self->streets, row);
    if (stated.count > 0 && nearest.edge != RS_NONE &&
        rs_atlas_grade(atlas, &stated, nearest.segment) == rs_best_grade())
        return nearest;
    rs_foot named = rs_nearest_named(atlas, &stated, self->accidents->points[row],
                                     rs_min(self->work->options->snap_distance, RS_NAME_REACH));
    bool doubtful = named.edge != RS_NONE && rs_atlas_is_minor(atlas, named.segment) &&
                    named.distance > nearest.distance;
    return doubtful ? RS_NO_FOOT : named;
}

/// An accident on some Street or Avenue that lies on a path was more likely put there by mistake.
static bool names_a_street(const rs_snapping *self, size_t row) {
    rs_stated_streets stated = rs_streets_of_row(&self->streets, row);
    return stated.count > 0 && stated.names[0]->types != 0;
}

static rs_foot find_minor_way(const rs_snapping *self, size_t row) {
    const rs_atlas *atlas = self->atlas;
    rs_xy point = self->accidents->points[row];
    double clear = rs_max(clear_of_streets, clear_medians * self->median_distance);
    if (!atlas->has_minor_ways || rs_is_coarse(self->accidents, row) || names_a_street(self, row) ||
        rs_nearest_street(atlas, point, clear).edge != RS_NONE)
        return RS_NO_FOOT;
    return rs_nearest_minor_way(atlas, point,
                                rs_min(on_minor_way, self->work->options->snap_distance));
}

/// Returns whether a name moved the accident.
static bool choose_road(rs_snapping *self, size_t row) {
    rs_foot nearest = self->feet[row], named = find_named(self, row, nearest);
    if (named.edge != RS_NONE) {
        self->feet[row] = named;
        self->bases[row] = RS_BY_NAME;
        return named.distance > nearest.distance + about_as_near;
    }
    rs_foot minor = find_minor_way(self, row);
    if (minor.edge != RS_NONE)
        self->feet[row] = minor;
    else if (nearest.edge != RS_NONE &&
             has_rival(self->atlas, self->accidents->points[row], nearest))
        self->bases[row] = RS_AMBIGUOUS;
    return false;
}

static bool measure_distances(rs_snapping *self) {
    RS_SCRATCH(scratch);
    double *distances = RS_NEW(&scratch, double, self->accidents->count);
    size_t count = 0;
    for (size_t row = 0; distances && row < self->accidents->count; row++)
        if (self->feet[row].edge != RS_NONE)
            distances[count++] = self->feet[row].distance;
    self->median_distance = count ? gsl_stats_select(distances, 1, count, count / 2) : 0;
    return distances != NULL;
}

/// The rows with neighbours together, which keeps their roads in the cache. NULL without memory.
static rs_keyed *order_on_map(const rs_snapping *self, rs_pool *pool) {
    const rs_accidents *accidents = self->accidents;
    const rs_graph *graph = self->atlas->graph;
    const unsigned unneeded_bits = 10; // What is left sorts in two passes.
    rs_box box = rs_box_of(graph->points, graph->point_count);
    rs_keyed *order = RS_NEW(pool, rs_keyed, accidents->count);
    for (uint32_t row = 0; order && row < accidents->count; row++) {
        order[row].index = row;
        if (accidents->statuses[row] == RS_ROW_OK)
            order[row].key = rs_hilbert_key(box, accidents->points[row]) >> unneeded_bits;
    }
    return order && rs_sort_keyed(order, accidents->count) ? order : NULL;
}

rs_status rs_snap_accidents(rs_snapping *self) {
    RS_SCRATCH(scratch);
    const rs_accidents *accidents = self->accidents;
    const rs_options *options = self->work->options;
    rs_context *context = self->work->context;
    size_t count = accidents->count, moved = 0;
    RS_TRY(rs_street_fields_find(self->atlas, accidents, self->later, options, &self->streets,
                                 context));
    self->feet = RS_NEW(&self->pool, rs_foot, count);
    self->bases = RS_NEW(&self->pool, uint8_t, count);
    const rs_keyed *order = order_on_map(self, &scratch);
    if (self->pool.failed || !order)
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 256)
    for (size_t i = 0; i < count; i++) {
        size_t row = order[i].index;
        self->feet[row] =
            rs_progress_at(context, i, 2 * count) && accidents->statuses[row] == RS_ROW_OK
                ? rs_nearest_street(self->atlas, accidents->points[row], options->snap_distance)
                : RS_NO_FOOT;
    }
    if (!measure_distances(self))
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 256) reduction(+ : moved)
    for (size_t i = 0; i < count; i++)
        if (rs_progress_at(context, count + i, 2 * count) &&
            accidents->statuses[order[i].index] == RS_ROW_OK)
            moved += choose_road(self, order[i].index);
    self->moved = moved;
    return rs_segment_index_status(&self->atlas->index, context);
}

void rs_snapping_free(rs_snapping *self) {
    rs_street_fields_free(&self->streets);
    rs_pool_free(&self->pool);
}
