// Questions to a built graph; graph_build.c makes it.
#include "network/graph.h"

#include "base/sort.h"

void rs_graph_free(rs_graph *graph) {
    rs_pool_free(&graph->pool);
    *graph = (rs_graph){0};
}

uint32_t rs_graph_segment(const rs_graph *graph, rs_location location) {
    const rs_edge *edge = &graph->edges[location.edge];
    return edge->first + (uint32_t)rs_find_last_at_most(graph->along + edge->first,
                                                        edge->last - edge->first, location.offset);
}

static rs_xy point_on_segment(const rs_graph *graph, uint32_t segment, double offset) {
    double start = graph->along[segment], length = graph->along[segment + 1] - start;
    return rs_xy_between(graph->points[segment], graph->points[segment + 1],
                         length > 0 ? (offset - start) / length : 1);
}

rs_xy rs_graph_point(const rs_graph *graph, rs_location location) {
    return point_on_segment(graph, rs_graph_segment(graph, location), location.offset);
}

size_t rs_graph_trace(const rs_graph *graph, uint32_t edge, double start, double end, rs_xy *line) {
    uint32_t segment = rs_graph_segment(graph, (rs_location){edge, start});
    size_t count = 0;
    line[count++] = point_on_segment(graph, segment, start);
    while (segment + 1 < graph->edges[edge].last && graph->along[segment + 1] < end)
        line[count++] = graph->points[++segment];
    line[count++] = point_on_segment(graph, segment, end);
    return count;
}

size_t rs_graph_longest_trace(const rs_graph *graph) {
    size_t most = 2;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        size_t count = graph->edges[e].last - graph->edges[e].first + 1;
        most = count > most ? count : most;
    }
    return most;
}

rs_status rs_graph_components(const rs_graph *graph, rs_components *components,
                              rs_context *context) {
    RS_SCRATCH(scratch);
    bool *seen = RS_NEW(&scratch, bool, graph->node_count);
    uint32_t *waiting = RS_NEW(&scratch, uint32_t, graph->node_count);
    if (scratch.failed)
        return rs_fail_memory(context);
    *components = (rs_components){0};
    for (uint32_t start = 0; start < graph->node_count; start++) {
        if (seen[start])
            continue;
        double length = 0;
        size_t count = 0;
        waiting[count++] = start;
        seen[start] = true;
        while (count) {
            uint32_t node = waiting[--count];
            for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
                const rs_arc *arc = &graph->arcs[a];
                length += arc->length / 2;
                if (!seen[arc->node])
                    waiting[count++] = arc->node;
                seen[arc->node] = true;
            }
        }
        components->count++;
        components->largest_length = rs_max(components->largest_length, length);
    }
    return RS_OK;
}
