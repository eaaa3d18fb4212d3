// At each node the straightest pairs of arms are mated, and a street follows the mates. Smoothing
// runs along it once in each direction, so its cost does not depend on the scale.
#include "risk/streets.h"

// An arm's heading is taken this far out, past the flare of the junction.
static const double heading_reach = 20;
// The cosine of the sharpest turn that still counts as straight on: 35 degrees.
static const double straight_on = 0.819;

rs_xy rs_arc_heading(const rs_graph *graph, const rs_arc *arc) {
    const rs_edge *edge = &graph->edges[arc->edge];
    double reach = rs_min(heading_reach, edge->length);
    rs_xy from = graph->points[arc->backwards ? edge->last : edge->first];
    rs_xy to = rs_graph_point(
        graph, (rs_location){arc->edge, arc->backwards ? edge->length - reach : reach});
    double distance = rs_max(rs_xy_distance(from, to), 1e-9);
    return (rs_xy){(to.x - from.x) / distance, (to.y - from.y) / distance};
}

/// Pairs the arms of `node`, the straightest first.
static void pair_arms(const rs_graph *graph, uint32_t node, uint32_t *mates) {
    const rs_arc *arcs = graph->arcs + graph->first_arc[node];
    uint32_t degree = rs_graph_degree(graph, node);
    if (degree < 2 || degree > RS_MOST_ARMS)
        return;
    rs_xy headings[RS_MOST_ARMS];
    for (uint32_t a = 0; a < degree; a++)
        headings[a] = rs_arc_heading(graph, &arcs[a]);
    for (;;) {
        double best = degree == 2 ? -(double)INFINITY : straight_on;
        uint32_t one = RS_NONE, other = RS_NONE;
        for (uint32_t a = 1; a < degree; a++)
            for (uint32_t b = 0; b < a; b++) {
                double cosine = -(headings[a].x * headings[b].x + headings[a].y * headings[b].y);
                if (cosine > best && mates[rs_arc_end(&arcs[a])] == RS_NONE &&
                    mates[rs_arc_end(&arcs[b])] == RS_NONE) {
                    best = cosine;
                    one = rs_arc_end(&arcs[a]);
                    other = rs_arc_end(&arcs[b]);
                }
            }
        if (one == RS_NONE)
            return;
        mates[one] = other;
        mates[other] = one;
    }
}

/// Adds the street that enters an edge by `end`, unless that edge already has one.
static void follow(rs_streets *streets, const uint32_t *mates, uint32_t end) {
    if (streets->of_edge[end / 2] != RS_NONE)
        return;
    const uint32_t *first_cell = streets->cells->spans.first;
    uint32_t street = streets->count++, step = streets->first[street];
    for (; end != RS_NONE && streets->of_edge[end / 2] == RS_NONE; end = mates[end ^ 1]) {
        uint32_t edge = end / 2, first = first_cell[edge], count = first_cell[edge + 1] - first;
        streets->of_edge[edge] = street;
        streets->step_of_edge[edge] = step;
        streets->lengths[street] += streets->cells->graph->edges[edge].length;
        for (uint32_t i = 0; i < count; i++, step++) {
            streets->order[step] = first + (end % 2 ? count - 1 - i : i);
            streets->place_at[step] = streets->cells->place[streets->order[step]];
        }
    }
    streets->first[street + 1] = step;
}

rs_status rs_streets_trace(const rs_cells *cells, rs_streets *streets, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = cells->graph;
    uint32_t ends = 2 * graph->edge_count;
    *streets = (rs_streets){.cells = cells};
    uint32_t *mates = RS_NEW(&scratch, uint32_t, ends);
    streets->first = RS_NEW(&streets->pool, uint32_t, graph->edge_count + 1);
    streets->order = RS_NEW(&streets->pool, uint32_t, cells->spans.count);
    streets->place_at = RS_NEW(&streets->pool, uint32_t, cells->spans.count);
    streets->of_edge = RS_NEW(&streets->pool, uint32_t, graph->edge_count);
    streets->step_of_edge = RS_NEW(&streets->pool, uint32_t, graph->edge_count);
    streets->lengths = RS_NEW(&streets->pool, double, graph->edge_count);
    if (!mates || streets->pool.failed)
        return rs_fail_memory(context);
    memset(mates, 0xff, ends * sizeof *mates);
    memset(streets->of_edge, 0xff, graph->edge_count * sizeof *streets->of_edge);

#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (uint32_t node = 0; node < graph->node_count; node++)
        pair_arms(graph, node, mates);
    for (uint32_t end = 0; end < ends; end++)
        if (mates[end] == RS_NONE)
            follow(streets, mates, end);
    for (uint32_t end = 0; end < ends; end += 2) // What is left are rings.
        follow(streets, mates, end);
    return RS_OK;
}

void rs_streets_free(rs_streets *streets) {
    rs_pool_free(&streets->pool);
    *streets = (rs_streets){0};
}

uint32_t rs_streets_step(const rs_streets *streets, uint32_t cell) {
    uint32_t step = streets->step_of_edge[streets->cells->spans.items[cell].edge];
    uint32_t entry = streets->order[step];
    return step + (cell > entry ? cell - entry : entry - cell);
}

/// Adds what lies behind each of `count` cells, taken `stride` apart from `cell` on.
static void sweep(const rs_cells *cells, const uint32_t *cell, uint32_t count, ptrdiff_t stride,
                  const float *values, double scale, float *sums, float *lengths) {
    double sum = 0, unseen = 1;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t here = cell[i * stride], place = cells->place[here];
        double fade = (double)expf((float)(rs_cell_length(cells, here) * (-0.5 / scale)));
        // The floor keeps long empty streets out of slow subnormal arithmetic.
        sum = rs_max(sum * fade, 1e-20);
        unseen = rs_max(unseen * fade, 1e-20);
        sums[here] += (float)sum;
        if (lengths)
            lengths[here] += (float)(scale * (1 - unseen));
        if (i + 1 < count && cells->place[cell[(i + 1) * stride]] != place)
            sum += (double)values[place];
        sum *= fade;
        unseen *= fade;
    }
}

void rs_streets_smooth(const rs_streets *streets, const float *values, double scale, float *sums,
                       float *lengths, int threads) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (uint32_t s = 0; s < streets->count; s++) {
        const uint32_t *order = streets->order + streets->first[s];
        uint32_t count = streets->first[s + 1] - streets->first[s];
        sweep(streets->cells, order, count, 1, values, scale, sums, lengths);
        sweep(streets->cells, order + count - 1, count, -1, values, scale, sums, lengths);
    }
}
