#include "geo/segment_index.h"

#include <omp.h>

enum {
    RUN_SEGMENTS = 8,
    BUNDLE_RUNS = 16
};

typedef struct rs_segment_run {
    rs_box box;
    uint32_t edge, first, last;
} run;

typedef struct {
    const rs_segment_index *index;
    rs_box box;
    rs_segment_visitor *visit;
    void *data;
} query;

static const run *bundle_end(const rs_segment_index *index, const run *first) {
    size_t left = index->run_count - (size_t)(first - index->runs);
    return first + (left < BUNDLE_RUNS ? left : BUNDLE_RUNS);
}

static void visit_bundle(void *item, void *data) {
    const query *q = data;
    const rs_xy *points = q->index->graph->points;
    for (const run *r = item, *end = bundle_end(q->index, r); r < end; r++) {
        if (!rs_box_meets(r->box, q->box))
            continue;
        for (uint32_t segment = r->first; segment < r->last; segment++)
            if (rs_box_meets(rs_box_of(points + segment, 2), q->box))
                q->visit(q->data, r->edge, segment);
    }
}

static void list_runs(rs_segment_index *index) {
    const rs_graph *graph = index->graph;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        for (uint32_t first = edge->first; first < edge->last; first += RUN_SEGMENTS) {
            uint32_t last = edge->last - first > RUN_SEGMENTS ? first + RUN_SEGMENTS : edge->last;
            index->runs[index->run_count++] =
                (run){rs_box_of(graph->points + first, last - first + 1), e, first, last};
        }
    }
}

static void fill_tree(rs_segment_index *index) {
    for (size_t first = 0; first < index->run_count; first += BUNDLE_RUNS) {
        rs_box box = rs_box_empty();
        for (const run *r = index->runs + first, *end = bundle_end(index, r); r < end; r++)
            box = rs_box_add(rs_box_add(box, r->box.low), r->box.high);
        rs_geos_insert(index->geos, index->tree, box, index->runs + first);
    }
}

static void ignore_bundle(void *item, void *data) {
    (void)item;
    (void)data;
}

rs_status rs_segment_index_build(const rs_graph *graph, rs_segment_index *index,
                                 rs_context *context) {
    *index = (rs_segment_index){.graph = graph};
    index->runs = RS_NEW(&index->pool, run, graph->edge_count + graph->point_count / RUN_SEGMENTS);
    index->geos = RS_NEW(&index->pool, rs_geos, (size_t)context->threads);
    if (index->pool.failed)
        return rs_fail_memory(context);
    while (index->threads < context->threads)
        rs_geos_start(&index->geos[index->threads++]);
    RS_TRY(rs_segment_index_status(index, context));
    index->tree = GEOSSTRtree_create_r(index->geos->handle, 10);
    if (!index->tree)
        return rs_fail_memory(context);
    list_runs(index);
    fill_tree(index);
    // The tree builds itself on its first query, which must not happen on two threads at once.
    rs_geos_query(index->geos, index->tree, (rs_box){{0, 0}, {0, 0}}, ignore_bundle, NULL);
    return rs_segment_index_status(index, context);
}

void rs_segment_index_free(rs_segment_index *index) {
    if (index->tree)
        GEOSSTRtree_destroy_r(index->geos->handle, index->tree);
    for (int thread = 0; thread < index->threads; thread++)
        rs_geos_stop(&index->geos[thread]);
    rs_pool_free(&index->pool);
    *index = (rs_segment_index){0};
}

void rs_segment_index_query(const rs_segment_index *index, rs_box box, rs_segment_visitor *visit,
                            void *data) {
    query q = {index, box, visit, data};
    rs_geos_query(&index->geos[omp_get_thread_num() % index->threads], index->tree, box,
                  visit_bundle, &q);
}

rs_status rs_segment_index_status(const rs_segment_index *index, rs_context *context) {
    for (int thread = 0; thread < index->threads; thread++)
        RS_TRY(rs_geos_status(&index->geos[thread], context));
    return rs_check_cancelled(context);
}
