#include "network/splice.h"

#include "base/sort.h"

void rs_splice_add_vertex(rs_splice *splice, uint32_t segment, rs_xy point) {
    if (RS_RESERVE(&splice->links.pool, splice->vertices, splice->capacity, splice->count + 1))
        splice->vertices[splice->count++] = (rs_new_vertex){segment, point};
}

void rs_splice_add_link(rs_splice *splice, rs_xy from, rs_xy to, uint32_t row) {
    rs_lines_add_segment(&splice->links, from, to, row);
}

// Orders the new vertices by segment, and along each.
static bool sort_vertices(const rs_splice *splice, const rs_graph *graph, rs_keyed *order) {
    for (uint32_t i = 0; i < splice->count; i++) {
        const rs_new_vertex *vertex = &splice->vertices[i];
        double along = rs_xy_distance2(graph->points[vertex->segment], vertex->point);
        order[i] = (rs_keyed){rs_key_of_real(along), i};
    }
    if (!rs_sort_keyed(order, splice->count))
        return false;
    for (size_t i = 0; i < splice->count; i++)
        order[i].key = splice->vertices[order[i].index].segment;
    return rs_sort_keyed(order, splice->count);
}

// Adds the segments between two points of one edge, each with its road.
static void copy_segments(const rs_graph *graph, uint32_t first, uint32_t last, rs_lines *lines) {
    for (uint32_t to = first; first < last; first = to) {
        while (to < last && graph->rows[to] == graph->rows[first])
            to++;
        rs_lines_add(lines, graph->points + first, to - first + 1, graph->rows[first]);
    }
}

rs_status rs_splice_apply(rs_splice *splice, rs_graph *graph, rs_context *context) {
    rs_lines *lines = &splice->links;
    rs_keyed *order = RS_NEW(&lines->pool, rs_keyed, splice->count);
    if (lines->pool.failed || !sort_vertices(splice, graph, order))
        return rs_fail_memory(context);
    if (splice->count == 0 && lines->count == 0)
        return RS_OK;
    size_t next = 0;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        uint32_t p = edge->first;
        for (; next < splice->count && order[next].key < edge->last; p++) {
            copy_segments(graph, p, (uint32_t)order[next].key, lines);
            p = (uint32_t)order[next].key;
            rs_xy from = graph->points[p];
            for (; next < splice->count && order[next].key == p; next++) {
                rs_xy to = splice->vertices[order[next].index].point;
                rs_lines_add_segment(lines, from, to, graph->rows[p]);
                from = to;
            }
            rs_lines_add_segment(lines, from, graph->points[p + 1], graph->rows[p]);
        }
        copy_segments(graph, p, edge->last, lines);
    }
    return rs_graph_rebuild(lines, graph, context);
}

void rs_splice_free(rs_splice *splice) {
    rs_lines_free(&splice->links);
    *splice = (rs_splice){0};
}
