/// Shortest paths that visit nodes nearest first and go only as far as the caller asks.
#ifndef RS_NETWORK_SEARCH_H
#define RS_NETWORK_SEARCH_H

#include "network/graph.h"
#include "network/heap.h"

typedef struct {
    double distance;
    uint32_t reached, settled; ///< The search in which this last happened.
} rs_visit;

/// One thread's scratch. A new search costs nothing, since visits carry their search's number.
typedef struct {
    const rs_graph *graph;
    rs_visit *visits;
    rs_heap queue;
    uint32_t number, zone;
} rs_search;

/// Check `pool->failed` afterwards.
rs_search rs_search_new(const rs_graph *graph, rs_pool *pool);

/// Starts from `location`, on the edges of `zone` alone or, with RS_NONE, on all.
void rs_search_start(rs_search *search, rs_location location, uint32_t zone);

/// The distance of the nearest node not yet settled; infinite when there is none.
static inline double rs_search_peek(const rs_search *search) {
    return rs_heap_peek(&search->queue);
}

/// Settles that node and returns it. Call it only while rs_search_peek is finite.
uint32_t rs_search_settle(rs_search *search);

/// The distance of a settled node; infinite for any other.
static inline double rs_search_distance(const rs_search *search, uint32_t node) {
    const rs_visit *visit = &search->visits[node];
    return visit->settled == search->number ? visit->distance : (double)INFINITY;
}

/// Whether the search may take an arc from a node that it has reached.
static inline bool rs_search_follows(const rs_search *search, const rs_arc *arc) {
    return !arc->on_border || search->zone == RS_NONE ||
           search->graph->edges[arc->edge].zone == search->zone;
}

#endif
