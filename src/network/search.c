#include "network/search.h"

rs_search rs_search_new(const rs_graph *graph, rs_pool *pool) {
    // Each arc queues its far node at most once, and the start adds two.
    return (rs_search){
        .graph = graph,
        .visits = RS_NEW(pool, rs_visit, graph->node_count),
        .queue = {RS_NEW(pool, rs_heap_entry, 2 * (size_t)graph->edge_count + 2), 0}};
}

static inline void reach(rs_search *search, uint32_t node, double distance) {
    rs_visit *visit = &search->visits[node];
    if (visit->reached == search->number && visit->distance <= distance)
        return;
    visit->reached = search->number;
    visit->distance = distance;
    rs_heap_push(&search->queue, distance, node);
}

void rs_search_start(rs_search *search, rs_location location, uint32_t zone) {
    if (++search->number == 0) {
        memset(search->visits, 0, search->graph->node_count * sizeof *search->visits);
        search->number = 1;
    }
    search->zone = zone;
    search->queue.count = 0;
    const rs_edge *edge = &search->graph->edges[location.edge];
    reach(search, edge->from, location.offset);
    reach(search, edge->to, edge->length - location.offset);
}

uint32_t rs_search_settle(rs_search *search) {
    const rs_graph *graph = search->graph;
    rs_heap *queue = &search->queue;
    rs_heap_entry nearest = rs_heap_pop(queue);
    search->visits[nearest.item].settled = search->number;
    for (uint32_t a = graph->first_arc[nearest.item]; a < graph->first_arc[nearest.item + 1]; a++) {
        const rs_arc *arc = &graph->arcs[a];
        if (rs_search_follows(search, arc))
            reach(search, arc->node, nearest.key + arc->length);
    }
    // A node that was reached twice left its longer distance in the queue.
    while (queue->count && search->visits[queue->entries[0].item].settled == search->number)
        rs_heap_pop(queue);
    return nearest.item;
}
