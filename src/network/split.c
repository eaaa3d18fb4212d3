#include "network/split.h"

// The entry at which the part that starts at `entry` ends; NULL at the end of its edge.
static const rs_zone_entry *exit_of(const rs_zone_entry *entry, const rs_zone_entry *end) {
    return entry + 1 < end && entry[1].edge == entry->edge ? entry + 1 : NULL;
}

static void list_parts(const rs_graph *whole, const rs_zone_entry *entries, size_t count,
                       rs_graph *parts) {
    for (const rs_zone_entry *entry = entries; entry < entries + count; entry++) {
        const rs_edge *edge = &whole->edges[entry->edge];
        const rs_zone_entry *exit = exit_of(entry, entries + count);
        uint32_t last = edge->last;
        if (exit)
            last = exit->segment + !rs_xy_equal(exit->point, whole->points[exit->segment]);
        bool starts_edge = entry == entries || entry[-1].edge != entry->edge;
        rs_edge *part = &parts->edges[parts->edge_count++];
        part->from = starts_edge ? edge->from : parts->node_count - 1;
        part->to = exit ? parts->node_count++ : edge->to;
        part->first = parts->point_count;
        part->last = part->first + last - entry->segment;
        part->zone = entry->zone;
        parts->point_count = part->last + 1;
    }
}

static void copy_part(const rs_graph *whole, const rs_zone_entry *entry, const rs_zone_entry *exit,
                      rs_edge *part, rs_graph *parts) {
    rs_xy *points = parts->points;
    points[part->first] = entry->point;
    for (uint32_t at = part->first, from = entry->segment; at < part->last; at++, from++) {
        points[at + 1] = exit && at + 1 == part->last ? exit->point : whole->points[from + 1];
        parts->rows[at] = parts->rows[at + 1] = whole->rows[from];
        part->length += rs_xy_distance(points[at], points[at + 1]);
        parts->along[at + 1] = part->length;
    }
}

rs_status rs_graph_split(rs_graph *graph, const rs_zone_entry *entries, size_t count,
                         rs_context *context) {
    RS_SCOPED(rs_graph_free) rs_graph whole = *graph;
    *graph = (rs_graph){.node_count = whole.node_count};
    graph->edges = RS_NEW(&graph->pool, rs_edge, count);
    if (graph->edges)
        list_parts(&whole, entries, count, graph);
    if (!graph->edges || !rs_graph_make_room(graph))
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (size_t i = 0; i < count; i++)
        copy_part(&whole, &entries[i], exit_of(&entries[i], entries + count), &graph->edges[i],
                  graph);
    rs_graph_link(graph, context->threads);
    return RS_OK;
}
