#include "base/sort.h"
#include "network/graph.h"
#include "network/strands.h"

enum {
    MOST_EDGES = (1 << 30) - 1 // Well above the limit on input vertices.
};

typedef struct {
    const rs_lines *lines;
    rs_strands strands;
    rs_keyed *order;   // The joints along a Hilbert curve.
    uint32_t *node_of; // Per joint, or RS_NONE.
    bool *walked;      // Per strand.
    uint32_t *starts;  // Per edge: the strand end at which it starts.
    rs_graph *graph;
} builder;

static const uint32_t *ends_of(const builder *b, uint32_t joint) {
    return b->strands.ends + b->strands.first_end[joint];
}

static rs_xy position_of(const builder *b, uint32_t joint) {
    uint32_t end = *ends_of(b, joint);
    return b->lines->points[b->strands.items[end / 2].points[end % 2]];
}

// Orders the joints of one Hilbert cell by their coordinates.
static bool order_cell(const builder *b, rs_keyed *cell, size_t count) {
    for (int by_x = 0; by_x < 2; by_x++) {
        for (size_t i = 0; i < count; i++) {
            rs_xy position = position_of(b, cell[i].index);
            cell[i].key = rs_key_of_real(by_x ? position.x : position.y);
        }
        if (!rs_sort_keyed(cell, count))
            return false;
    }
    return true;
}

// Returns how many joints it lists, or RS_NONE when out of memory.
static uint32_t order_joints(builder *b, int threads) {
    uint32_t count = 0;
    rs_box box = rs_box_empty();
    for (uint32_t joint = 0; joint < b->strands.joint_count; joint++) {
        if (rs_strands_degree(&b->strands, joint) > 0) {
            b->order[count++].index = joint;
            box = rs_box_add(box, position_of(b, joint));
        }
    }
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t i = 0; i < count; i++)
        b->order[i].key = rs_hilbert_key(box, position_of(b, b->order[i].index));
    if (!rs_sort_keyed(b->order, count))
        return RS_NONE;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && b->order[end].key == b->order[first].key)
            end++;
        if (end - first > 1 && !order_cell(b, b->order + first, end - first))
            return RS_NONE;
    }
    return count;
}

static uint32_t far_joint(const builder *b, uint32_t end) {
    return b->strands.items[end / 2].joints[1 - end % 2];
}

// The end at which an edge goes on after the strand that it entered at `end`; RS_NONE at a node.
static uint32_t end_after(const builder *b, uint32_t end) {
    uint32_t joint = far_joint(b, end);
    if (b->node_of[joint] != RS_NONE)
        return RS_NONE;
    const uint32_t *ends = ends_of(b, joint);
    return ends[ends[0] == (end ^ 1)];
}

// Lists the edges that leave a node, with room for their points.
static void walk_from(builder *b, uint32_t joint) {
    rs_graph *graph = b->graph;
    for (uint32_t i = 0; i < rs_strands_degree(&b->strands, joint); i++) {
        uint32_t start = ends_of(b, joint)[i];
        if (b->walked[start / 2])
            continue;
        rs_edge edge = {.from = b->node_of[joint], .first = graph->point_count};
        for (uint32_t end = start; end != RS_NONE; end = end_after(b, end)) {
            const rs_strand *strand = &b->strands.items[end / 2];
            b->walked[end / 2] = true;
            graph->point_count += strand->points[1] - strand->points[0];
            edge.to = b->node_of[far_joint(b, end)];
        }
        edge.last = graph->point_count++;
        b->starts[graph->edge_count] = start;
        graph->edges[graph->edge_count++] = edge;
    }
}

static void walk_all(builder *b, uint32_t joint_count) {
    for (uint32_t i = 0; i < joint_count; i++) {
        uint32_t joint = b->order[i].index;
        b->node_of[joint] =
            rs_strands_degree(&b->strands, joint) != 2 ? b->graph->node_count++ : RS_NONE;
    }
    for (uint32_t i = 0; i < joint_count; i++)
        if (b->node_of[b->order[i].index] != RS_NONE)
            walk_from(b, b->order[i].index);
    // What is left are rings that touch nothing.
    for (uint32_t i = 0; i < joint_count; i++) {
        uint32_t joint = b->order[i].index;
        if (b->node_of[joint] == RS_NONE && !b->walked[*ends_of(b, joint) / 2]) {
            b->node_of[joint] = b->graph->node_count++;
            walk_from(b, joint);
        }
    }
}

static void copy_points(const builder *b, uint32_t e) {
    rs_graph *graph = b->graph;
    rs_edge *edge = &graph->edges[e];
    uint32_t at = edge->first;
    for (uint32_t end = b->starts[e]; end != RS_NONE; end = end_after(b, end)) {
        const rs_strand *strand = &b->strands.items[end / 2];
        const rs_xy *point = b->lines->points + strand->points[end % 2];
        ptrdiff_t step = end % 2 ? -1 : 1;
        graph->points[at] = *point;
        for (uint32_t left = strand->points[1] - strand->points[0]; left > 0; left--) {
            point += step;
            edge->length += rs_xy_distance(graph->points[at], *point);
            graph->rows[at++] = strand->row;
            graph->points[at] = *point;
            graph->along[at] = edge->length;
        }
        graph->rows[at] = strand->row;
    }
}

bool rs_graph_make_room(rs_graph *graph) {
    graph->points = RS_NEW(&graph->pool, rs_xy, graph->point_count);
    graph->along = RS_NEW(&graph->pool, double, graph->point_count);
    graph->rows = RS_NEW(&graph->pool, uint32_t, graph->point_count);
    graph->first_arc = RS_NEW(&graph->pool, uint32_t, graph->node_count + 2);
    graph->arcs = RS_NEW(&graph->pool, rs_arc, 2 * (size_t)graph->edge_count);
    return !graph->pool.failed;
}

static void mark_border(rs_graph *graph, uint32_t node) {
    rs_arc *arcs = graph->arcs + graph->first_arc[node];
    uint32_t degree = rs_graph_degree(graph, node);
    bool mixed = false;
    for (uint32_t i = 1; i < degree; i++)
        mixed = mixed || graph->edges[arcs[i].edge].zone != graph->edges[arcs[0].edge].zone;
    for (uint32_t i = 0; mixed && i < degree; i++)
        arcs[i].on_border = 1;
}

void rs_graph_link(rs_graph *graph, int threads) {
    uint32_t *first = graph->first_arc; // Counts two places up, as in rs_group.
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        first[graph->edges[e].from + 2]++;
        first[graph->edges[e].to + 2]++;
        graph->length += graph->edges[e].length;
    }
    for (uint32_t node = 0; node < graph->node_count; node++)
        first[node + 2] += first[node + 1];
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        graph->arcs[first[edge->from + 1]++] =
            (rs_arc){edge->to, e & MOST_EDGES, 0, 0, edge->length};
        graph->arcs[first[edge->to + 1]++] =
            (rs_arc){edge->from, e & MOST_EDGES, 1, 0, edge->length};
    }
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t node = 0; node < graph->node_count; node++)
        mark_border(graph, node);
}

rs_status rs_graph_build(const rs_lines *lines, rs_graph *graph, rs_context *context) {
    RS_SCRATCH(scratch);
    *graph = (rs_graph){0};
    builder b = {.lines = lines, .graph = graph};
    if (!rs_strands_find(lines, context->threads, &scratch, &b.strands))
        return rs_fail_memory(context);
    b.order = RS_NEW(&scratch, rs_keyed, b.strands.joint_count);
    b.node_of = RS_NEW(&scratch, uint32_t, b.strands.joint_count);
    b.walked = RS_NEW(&scratch, bool, b.strands.count);
    b.starts = RS_NEW(&scratch, uint32_t, b.strands.count);
    graph->edges = RS_NEW(&graph->pool, rs_edge, b.strands.count);
    uint32_t joint_count =
        scratch.failed || graph->pool.failed ? RS_NONE : order_joints(&b, context->threads);
    if (joint_count == RS_NONE)
        return rs_fail_memory(context);
    walk_all(&b, joint_count);
    if (!rs_graph_make_room(graph))
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 1024)
    for (uint32_t e = 0; e < graph->edge_count; e++)
        copy_points(&b, e);
    rs_graph_link(graph, context->threads);
    return rs_check_cancelled(context);
}

rs_status rs_graph_rebuild(rs_lines *lines, rs_graph *graph, rs_context *context) {
    rs_graph_free(graph);
    rs_status status =
        lines->pool.failed ? rs_fail_memory(context) : rs_graph_build(lines, graph, context);
    rs_lines_free(lines);
    return status;
}
