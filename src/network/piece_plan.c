#include "network/piece_plan.h"

// Metres. A road that starts this close to the end of a span gets no sliver of its own there.
static const double shortest_piece = 1e-3;

static bool add_evenly(rs_pieces *pieces, size_t *capacity, rs_piece whole, double longest) {
    double length = rs_piece_length(&whole);
    size_t parts = (size_t)rs_max(1, ceil(length / longest));
    if (!RS_RESERVE(&pieces->pool, pieces->items, *capacity, pieces->count + parts))
        return false;
    rs_piece part = whole;
    for (size_t i = 1; i <= parts; i++) {
        part.end = i < parts ? whole.start + length * (double)i / (double)parts : whole.end;
        pieces->items[pieces->count++] = part;
        part.start = part.end;
    }
    return true;
}

/// The first part of `span` that lies on one road.
static rs_piece first_road(const rs_graph *graph, rs_piece span) {
    double inside = rs_min(span.start + shortest_piece, (span.start + span.end) / 2);
    uint32_t point = rs_graph_segment(graph, (rs_location){span.edge, inside});
    span.row = graph->rows[point];
    while (++point < graph->edges[span.edge].last &&
           graph->along[point] < span.end - shortest_piece)
        if (graph->rows[point] != span.row && graph->along[point] > span.start)
            span.end = graph->along[point];
    return span;
}

rs_status rs_pieces_plan(const rs_graph *graph, const rs_piece *spans, size_t span_count,
                         const rs_piece_limits *limits, rs_pieces *pieces, rs_context *context) {
    size_t capacity = 0;
    pieces->first = RS_NEW(&pieces->pool, uint32_t, graph->edge_count + 1);
    if (!pieces->first)
        return rs_fail_memory(context);
    for (size_t s = 0; s < span_count; s++) {
        rs_piece rest = spans[s];
        double longest = limits->longest;
        if (limits->varying[rest.edge])
            longest = rs_min(longest, limits->longest_there);
        while (rest.start < rest.end) {
            rs_piece road = first_road(graph, rest);
            if (!add_evenly(pieces, &capacity, road, longest))
                return rs_fail_memory(context);
            rest.start = road.end;
        }
        pieces->first[rest.edge + 1] = (uint32_t)pieces->count;
    }
    return RS_OK;
}
