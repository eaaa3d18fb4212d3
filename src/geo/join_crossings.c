#include "geo/crossing.h"
#include "geo/repair.h"
#include "geo/segment_index.h"
#include "network/splice.h"

// A vertex this close to a segment lies on it.
#define TOUCH 1e-4

typedef struct {
    const rs_graph *graph;
    const uint32_t *levels;
    uint32_t segment;
    rs_splice splice;
} finder;

static void finder_free(finder *f) {
    rs_splice_free(&f->splice);
}

// Gives `onto` each end of `from` that lies on it. Returns whether any end does.
static bool share_ends(finder *f, uint32_t from, uint32_t onto) {
    const rs_xy *points = f->graph->points;
    bool any = false;
    for (uint32_t end = from; end <= from + 1; end++) {
        if (!rs_touches(points[onto], points[onto + 1], points[end], TOUCH))
            continue;
        any = true;
        if (!rs_xy_equal(points[end], points[onto]) && !rs_xy_equal(points[end], points[onto + 1]))
            rs_splice_add_vertex(&f->splice, onto, points[end]);
    }
    return any;
}

static void cross(void *data, uint32_t edge, uint32_t other) {
    (void)edge;
    finder *f = data;
    const rs_graph *graph = f->graph;
    uint32_t own = f->segment;
    if (other <= own || (f->levels && f->levels[graph->rows[own]] != f->levels[graph->rows[other]]))
        return;
    bool touched = share_ends(f, own, other);
    if (share_ends(f, other, own) || touched)
        return;
    const rs_xy *points = graph->points;
    double share = rs_crossing(points[own], points[own + 1], points[other], points[other + 1]);
    if (isnan(share))
        return;
    rs_xy point = rs_xy_between(points[own], points[own + 1], share);
    rs_splice_add_vertex(&f->splice, own, point);
    rs_splice_add_vertex(&f->splice, other, point);
}

static size_t junction_count(const rs_graph *graph) {
    size_t count = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        count += rs_graph_degree(graph, node) > 2;
    return count;
}

rs_status rs_join_crossings(rs_graph *graph, const uint32_t *levels, size_t *joins,
                            rs_context *context) {
    RS_SCOPED(rs_segment_index_free) rs_segment_index index = {0};
    RS_SCOPED(finder_free) finder f = {.graph = graph, .levels = levels};
    RS_TRY(rs_segment_index_build(graph, &index, context));
    for (uint32_t e = 0; e < graph->edge_count && rs_progress_at(context, e, graph->edge_count);
         e++)
        for (f.segment = graph->edges[e].first; f.segment < graph->edges[e].last; f.segment++)
            rs_segment_index_query(
                &index, rs_box_widen(rs_box_of(graph->points + f.segment, 2), TOUCH), cross, &f);
    RS_TRY(rs_segment_index_status(&index, context));
    size_t before = junction_count(graph);
    RS_TRY(rs_splice_apply(&f.splice, graph, context));
    size_t after = junction_count(graph);
    *joins = after > before ? after - before : 0;
    return RS_OK;
}
