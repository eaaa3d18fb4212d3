#include "network/graph.h"
#include "network/vertices.h"

typedef struct {
    const rs_lines *lines;
    rs_vertices vertices;
    uint32_t *node_of; // Per vertex, or RS_NONE.
    bool *walked;      // Per link.
    rs_graph *graph;
} builder;

static bool is_node(const builder *b, uint32_t vertex) {
    const rs_link *links = b->vertices.links + b->vertices.first_link[vertex];
    uint32_t degree = rs_vertices_degree(&b->vertices, vertex);
    if (degree != 2)
        return degree > 0;
    return b->lines->items[links[0].line].zone != b->lines->items[links[1].line].zone;
}

static uint32_t link_between(const rs_vertices *vertices, uint32_t from, uint32_t to) {
    uint32_t link = vertices->first_link[from];
    while (vertices->links[link].vertex != to)
        link++;
    return link;
}

static void add_point(rs_graph *graph, rs_xy point, double along, uint32_t row) {
    graph->points[graph->point_count] = point;
    graph->along[graph->point_count] = along;
    graph->rows[graph->point_count++] = row;
}

// Follows `link` from a node through plain bends to the next node.
static void walk_edge(builder *b, uint32_t vertex, uint32_t link) {
    const rs_vertices *vertices = &b->vertices;
    rs_graph *graph = b->graph;
    rs_edge edge = {.from = b->node_of[vertex], .first = graph->point_count};
    const rs_line *line;
    do {
        uint32_t next = vertices->links[link].vertex;
        uint32_t back = link_between(vertices, next, vertex);
        line = &b->lines->items[vertices->links[link].line];
        b->walked[link] = b->walked[back] = true;
        add_point(graph, vertices->points[vertex], edge.length, line->row);
        edge.length += rs_xy_distance(vertices->points[vertex], vertices->points[next]);
        vertex = next;
        link = back == vertices->first_link[next] ? back + 1 : back - 1;
    } while (b->node_of[vertex] == RS_NONE);
    edge.to = b->node_of[vertex];
    edge.last = graph->point_count;
    edge.zone = line->zone;
    add_point(graph, vertices->points[vertex], edge.length, line->row);
    graph->edges[graph->edge_count++] = edge;
    graph->length += edge.length;
}

static void walk_edges_from(builder *b, uint32_t vertex) {
    for (uint32_t link = b->vertices.first_link[vertex]; link < b->vertices.first_link[vertex + 1];
         link++)
        if (!b->walked[link])
            walk_edge(b, vertex, link);
}

static void walk_all(builder *b) {
    const rs_vertices *vertices = &b->vertices;
    for (uint32_t v = 0; v < vertices->count; v++)
        b->node_of[v] = is_node(b, v) ? b->graph->node_count++ : RS_NONE;
    for (uint32_t v = 0; v < vertices->count; v++)
        if (b->node_of[v] != RS_NONE)
            walk_edges_from(b, v);
    // What is left are rings that touch nothing.
    for (uint32_t v = 0; v < vertices->count; v++) {
        if (rs_vertices_degree(vertices, v) > 0 && !b->walked[vertices->first_link[v]]) {
            b->node_of[v] = b->graph->node_count++;
            walk_edges_from(b, v);
        }
    }
}

static bool list_arcs(rs_graph *graph) {
    uint32_t *first = graph->first_arc = RS_NEW(&graph->pool, uint32_t, graph->node_count + 2);
    graph->arcs = RS_NEW(&graph->pool, rs_arc, 2 * (size_t)graph->edge_count);
    if (graph->pool.failed)
        return false;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        first[graph->edges[e].from + 2]++;
        first[graph->edges[e].to + 2]++;
    }
    for (uint32_t node = 0; node < graph->node_count; node++)
        first[node + 2] += first[node + 1];
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        graph->arcs[first[edge->from + 1]++] = (rs_arc){edge->to, e & INT32_MAX, 0, edge->length};
        graph->arcs[first[edge->to + 1]++] = (rs_arc){edge->from, e & INT32_MAX, 1, edge->length};
    }
    return true;
}

rs_status rs_graph_build(const rs_lines *lines, rs_graph *graph, rs_context *context) {
    RS_SCRATCH(scratch);
    *graph = (rs_graph){0};
    builder b = {.lines = lines, .graph = graph};
    if (!rs_vertices_find(lines, context->threads, &scratch, &b.vertices))
        return rs_fail_memory(context);
    // At worst every segment is an edge; what stays untouched costs nothing.
    size_t ends = b.vertices.link_count;
    b.node_of = RS_NEW(&scratch, uint32_t, b.vertices.count);
    b.walked = RS_NEW(&scratch, bool, ends);
    graph->edges = RS_NEW(&graph->pool, rs_edge, ends / 2);
    graph->points = RS_NEW(&graph->pool, rs_xy, ends);
    graph->along = RS_NEW(&graph->pool, double, ends);
    graph->rows = RS_NEW(&graph->pool, uint32_t, ends);
    if (scratch.failed || graph->pool.failed)
        return rs_fail_memory(context);
    walk_all(&b);
    return list_arcs(graph) ? rs_check_cancelled(context) : rs_fail_memory(context);
}

rs_status rs_graph_rebuild(rs_lines *lines, rs_graph *graph, rs_context *context) {
    rs_graph_free(graph);
    rs_status status =
        lines->pool.failed ? rs_fail_memory(context) : rs_graph_build(lines, graph, context);
    rs_lines_free(lines);
    return status;
}
