#include "network/piece_plan.h"

rs_status rs_pieces_plan(const rs_graph *graph, const rs_site *sites, size_t site_count,
                         const rs_piece_limits *limits, rs_pieces *pieces, rs_context *context) {
    (void)sites;
    (void)site_count;
    size_t capacity = 0;
    pieces->first = RS_NEW(&pieces->pool, uint32_t, graph->edge_count + 1);
    if (!pieces->first)
        return rs_fail_memory(context);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        double longest = limits->longest;
        if (limits->varying[e])
            longest = rs_min(longest, limits->longest_there);
        for (uint32_t from = edge->first, to = from; from < edge->last; from = to) {
            while (to < edge->last && graph->rows[to] == graph->rows[from])
                to++;
            double start = graph->along[from], length = graph->along[to] - start;
            size_t parts = length > 0 ? (size_t)rs_max(1, ceil(length / longest)) : 0;
            if (!RS_RESERVE(&pieces->pool, pieces->items, capacity, pieces->count + parts))
                return rs_fail_memory(context);
            for (size_t i = 0; i < parts; i++)
                pieces->items[pieces->count++] =
                    (rs_piece){e, graph->rows[from], start + length * (double)i / (double)parts,
                               i + 1 < parts ? start + length * (double)(i + 1) / (double)parts
                                             : graph->along[to]};
        }
        pieces->first[e + 1] = (uint32_t)pieces->count;
    }
    return RS_OK;
}
