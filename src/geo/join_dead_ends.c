#include <stdlib.h>

#include "base/sets.h"
#include "geo/repair.h"
#include "geo/segment_index.h"
#include "network/splice.h"

// A dead end this close to a segment lies on it, and needs no link.
#define TOUCH 1e-4

// A way to close one gap.
typedef struct {
    double length;
    uint32_t node;       // The dead end.
    uint32_t other_node; // The dead end that it would meet, or RS_NONE for a through road.
    uint32_t segment;
    rs_xy target;
} gap;

typedef struct {
    const rs_graph *graph;
    const uint32_t *levels;
    double tolerance;
    uint32_t node;
    rs_pool pool;
    gap *gaps;
    size_t count, capacity;
} finder;

static void finder_free(finder *f) {
    rs_pool_free(&f->pool);
}

static uint32_t tip_of(const rs_graph *graph, uint32_t dead_end) {
    const rs_arc *arc = &graph->arcs[graph->first_arc[dead_end]];
    return arc->backwards ? graph->edges[arc->edge].last : graph->edges[arc->edge].first;
}

// How far along its edge the segment starts from `node`; infinite when the edge does not end there.
static double distance_from(const rs_graph *graph, uint32_t node, uint32_t e, uint32_t segment) {
    const rs_edge *edge = &graph->edges[e];
    return rs_min(edge->from == node ? graph->along[segment] : (double)INFINITY,
                  edge->to == node ? edge->length - graph->along[segment + 1] : (double)INFINITY);
}

// The road just behind a dead end is near it, but is no other road.
static bool is_just_behind(const finder *f, uint32_t edge, uint32_t segment) {
    const rs_arc *own = &f->graph->arcs[f->graph->first_arc[f->node]];
    return rs_min(distance_from(f->graph, f->node, edge, segment),
                  own->length + distance_from(f->graph, own->node, edge, segment)) <=
           2 * f->tolerance;
}

// Prefers the segment's own dead end, then its vertices, so that joins make few new junctions.
static bool aim(const finder *f, uint32_t edge, rs_xy tip, gap *g) {
    const rs_graph *graph = f->graph;
    const uint32_t ends[] = {graph->edges[edge].from, graph->edges[edge].to};
    g->length = INFINITY;
    for (size_t i = 0; i < 2; i++) {
        if (rs_graph_degree(graph, ends[i]) != 1 || ends[i] == f->node ||
            distance_from(graph, ends[i], edge, g->segment) > 2 * f->tolerance)
            continue;
        rs_xy other = graph->points[tip_of(graph, ends[i])];
        if (rs_xy_distance(tip, other) < g->length)
            *g = (gap){rs_xy_distance(tip, other), f->node, ends[i], g->segment, other};
    }
    if (g->length <= f->tolerance)
        return true;

    rs_xy a = graph->points[g->segment], b = graph->points[g->segment + 1];
    rs_xy vertex = rs_xy_distance2(tip, a) <= rs_xy_distance2(tip, b) ? a : b;
    rs_xy foot = rs_xy_between(a, b, rs_xy_project(a, b, tip));
    double length = rs_xy_distance(tip, foot);
    bool on_level = !f->levels || f->levels[graph->rows[tip_of(graph, f->node)]] ==
                                      f->levels[graph->rows[g->segment]];
    bool at_vertex = rs_xy_distance(tip, vertex) <= rs_min(f->tolerance, 2 * length + TOUCH);
    rs_xy target = at_vertex ? vertex : length <= TOUCH ? tip : foot;
    *g = (gap){length, f->node, RS_NONE, g->segment, target};
    return length <= f->tolerance && on_level;
}

static bool stay_apart(const finder *f, uint32_t segment) {
    const uint32_t *rows = f->graph->rows;
    return f->levels &&
           (f->levels[rows[tip_of(f->graph, f->node)]] ^ f->levels[rows[segment]]) & RS_LEVEL_APART;
}

static void consider(void *data, uint32_t edge, uint32_t segment) {
    finder *f = data;
    gap g = {.segment = segment};
    if (!is_just_behind(f, edge, segment) && !stay_apart(f, segment) &&
        aim(f, edge, f->graph->points[tip_of(f->graph, f->node)], &g) &&
        RS_RESERVE(&f->pool, f->gaps, f->capacity, f->count + 1))
        f->gaps[f->count++] = g;
}

static int compare_gaps(const void *left, const void *right) {
    const gap *a = left, *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    if (a->node != b->node)
        return a->node < b->node ? -1 : 1;
    return (a->segment > b->segment) - (a->segment < b->segment);
}

// Dead ends that meet form a group, and each group joins a through road at most once.
static size_t close_gaps(const finder *f, uint32_t *groups, bool *anchored, rs_splice *splice) {
    const rs_graph *graph = f->graph;
    size_t joins = 0;
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++) {
        uint32_t group = rs_set_find(groups, g->node);
        if (g->other_node == RS_NONE) {
            if (anchored[group])
                continue;
            anchored[group] = true;
            rs_splice_add_vertex(splice, g->segment, g->target);
        } else {
            uint32_t other = rs_set_find(groups, g->other_node);
            if (other == group)
                continue;
            bool either = anchored[group] || anchored[other];
            anchored[rs_set_join(groups, group, other)] = either;
        }
        uint32_t tip = tip_of(graph, g->node);
        rs_splice_add_link(splice, graph->points[tip], g->target, graph->rows[tip]);
        joins++;
    }
    return joins;
}

rs_status rs_join_dead_ends(rs_graph *graph, double tolerance, const uint32_t *levels,
                            size_t *joins, rs_context *context) {
    RS_SCOPED(rs_segment_index_free) rs_segment_index index = {0};
    RS_SCOPED(finder_free) finder f = {.graph = graph, .levels = levels, .tolerance = tolerance};
    RS_SCOPED(rs_splice_free) rs_splice splice = {0};
    RS_TRY(rs_segment_index_build(graph, &index, context));
    for (; f.node < graph->node_count && rs_progress_at(context, f.node, graph->node_count);
         f.node++) {
        if (rs_graph_degree(graph, f.node) != 1)
            continue;
        rs_xy tip = graph->points[tip_of(graph, f.node)];
        rs_segment_index_query(&index, rs_box_widen((rs_box){tip, tip}, tolerance), consider, &f);
    }
    RS_TRY(rs_segment_index_status(&index, context));
    uint32_t *groups = rs_sets_new(graph->node_count, &f.pool);
    bool *anchored = RS_NEW(&f.pool, bool, graph->node_count);
    if (f.pool.failed)
        return rs_fail_memory(context);
    if (f.count > 1)
        qsort(f.gaps, f.count, sizeof *f.gaps, compare_gaps);
    *joins = f.count ? close_gaps(&f, groups, anchored, &splice) : 0;
    return rs_splice_apply(&splice, graph, context);
}
