// Nodes are joined only along edges, so a bridge never joins the road below it. Each reason to join
// has a greatest width for the result, so junctions cannot chain through a dense grid.
#include "risk/sites/junctions.h"

#include "base/invariant.h"
#include "base/sets.h"
#include "risk/sites/carriageways.h"
#include "risk/sites/islands.h"

/// Nodes this close are one crossing as drawn: about the width of a street.
static const double one_crossing = 15;
/// Two T junctions up to this far apart, on opposite sides, are a staggered pair.
static const double longest_stagger = 40;

// The greatest width of a junction, in metres, by the reason for its last join.
static const double widest_plain = 45;    ///< A stagger, with room for an offset arm.
static const double widest_divided = 100; ///< The diagonal where two boulevards cross.
static const double widest_with_slips = 130;
static const double widest_roundabout = 160;

enum {
    DIRECTIONS = 4 ///< Widths are measured along the axes and the diagonals.
};

typedef struct {
    float low[DIRECTIONS], high[DIRECTIONS];
} outline;

typedef struct {
    const rs_layout *layout;
    const rs_graph *graph;
    uint32_t *sets;
    const uint32_t *of_node; ///< Here only RS_NONE or not.
    outline *outlines;       ///< Per set.
} joining;

static outline outline_of(rs_xy point, rs_xy origin) {
    double x = point.x - origin.x, y = point.y - origin.y;
    const float along[] = {(float)x, (float)y, (float)((x + y) * M_SQRT1_2),
                           (float)((x - y) * M_SQRT1_2)};
    outline result;
    memcpy(result.low, along, sizeof along);
    memcpy(result.high, along, sizeof along);
    return result;
}

/// Joins all of `nodes`, or none when the result would be wider than `widest`.
static void join_within(joining *self, const uint32_t *nodes, size_t count, double widest) {
    outline all = self->outlines[rs_set_find(self->sets, nodes[0])];
    for (size_t i = 0; i < count; i++) {
        const outline *part = &self->outlines[rs_set_find(self->sets, nodes[i])];
        if (self->of_node[nodes[i]] == RS_NONE)
            return;
        for (size_t d = 0; d < DIRECTIONS; d++) {
            all.low[d] = fminf(all.low[d], part->low[d]);
            all.high[d] = fmaxf(all.high[d], part->high[d]);
            if ((double)(all.high[d] - all.low[d]) > widest)
                return;
        }
    }
    for (size_t i = 1; i < count; i++)
        self->outlines[rs_set_join(self->sets, nodes[0], nodes[i])] = all;
}

static void join_ring(void *data, const rs_island *island) {
    join_within(data, island->nodes, island->count,
                island->round ? widest_roundabout : widest_with_slips);
}

/// A node where one street passes over another, in data that are cut at every crossing.
static bool is_overpass(const rs_layout *layout, uint32_t node) {
    const rs_graph *graph = layout->streets->cells->graph;
    if (!layout->roads->levels || rs_graph_degree(graph, node) != 4)
        return false;
    const rs_arc *arcs = graph->arcs + graph->first_arc[node];
    const uint32_t *street_of = layout->streets->of_edge;
    size_t level_pairs = 0;
    for (size_t a = 1; a < 4; a++)
        for (size_t b = 0; b < a; b++) {
            bool level = rs_roads_are_level(layout->roads, rs_arc_road(graph, &arcs[a]),
                                            rs_arc_road(graph, &arcs[b]));
            if (level != (street_of[arcs[a].edge] == street_of[arcs[b].edge]))
                return false;
            level_pairs += level;
        }
    return level_pairs == 2;
}

/// What leaves one end of a short edge.
typedef struct {
    rs_xy headings[RS_MOST_ARMS]; ///< Of the side arms.
    uint32_t rows[RS_MOST_ARMS];
    size_t count;
    double onward; ///< Metres to the next node straight on; infinite when the street ends.
} edge_end;

static void survey_end(const joining *self, uint32_t edge, uint32_t node, edge_end *end) {
    const rs_graph *graph = self->graph;
    const uint32_t *street_of = self->layout->streets->of_edge;
    end->count = 0;
    end->onward = INFINITY;
    for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
        const rs_arc *arc = &graph->arcs[a];
        if (arc->edge == edge || end->count == RS_MOST_ARMS)
            continue;
        if (street_of[arc->edge] == street_of[edge]) {
            end->onward = rs_min(end->onward, arc->length);
            continue;
        }
        end->headings[end->count] = rs_arc_heading(graph, arc);
        end->rows[end->count++] = rs_arc_road(graph, arc);
    }
}

static double cosine_of(rs_xy a, rs_xy b) {
    return a.x * b.x + a.y * b.y;
}

/// How wide a junction may grow by taking in `edge`; 0 when its ends are separate junctions.
static double room_for(const joining *self, uint32_t edge) {
    const rs_edge *e = &self->graph->edges[edge];
    const rs_roads *roads = self->layout->roads;
    if (e->from == e->to || self->of_node[e->from] == RS_NONE || self->of_node[e->to] == RS_NONE)
        return 0;
    if (rs_road_is(roads, self->graph->rows[e->first], RS_ROAD_ROUNDABOUT))
        return widest_roundabout;
    if (e->length > RS_WIDEST_MEDIAN)
        return 0;
    edge_end near, far;
    survey_end(self, edge, e->from, &near);
    survey_end(self, edge, e->to, &far);
    bool alone = rs_min(near.onward, far.onward) >= 2 * e->length;
    for (size_t a = 0; a < near.count; a++)
        for (size_t b = 0; b < far.count; b++)
            if (cosine_of(near.headings[a], far.headings[b]) >= RS_PARALLEL &&
                rs_are_twins(roads, near.rows[a], far.rows[b], e->length, alone))
                return widest_divided;
    bool staggered = near.count == 1 && far.count == 1 && e->length <= longest_stagger &&
                     cosine_of(near.headings[0], far.headings[0]) < 0;
    return staggered || e->length <= one_crossing ? widest_plain : 0;
}

/// Joins the ends of edges, the shortest first. False when out of memory.
static bool join_edges(joining *self, int threads) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = self->graph;
    float *rooms = RS_NEW(&scratch, float, graph->edge_count);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, graph->edge_count);
    if (scratch.failed)
        return false;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t e = 0; e < graph->edge_count; e++)
        rooms[e] = (float)room_for(self, e);
    size_t count = 0;
    for (uint32_t e = 0; e < graph->edge_count; e++)
        if (rooms[e] > 0)
            order[count++] = (rs_keyed){(uint64_t)(100 * graph->edges[e].length), e};
    if (!rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        const rs_edge *edge = &graph->edges[order[i].index];
        join_within(self, (const uint32_t[]){edge->from, edge->to}, 2,
                    (double)rooms[order[i].index]);
    }
    return true;
}

/// Numbers the sets, and finds their centres and radii. False when out of memory.
static bool measure(const joining *self, rs_junctions *junctions) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = self->graph;
    uint32_t *of_node = junctions->of_node;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        uint32_t set = rs_set_find(self->sets, node);
        RS_ASSERT(set <= node);
        if (of_node[node] != RS_NONE)
            of_node[node] = set == node ? junctions->count++ : of_node[set];
    }
    double *sizes = RS_NEW(&scratch, double, junctions->count);
    rs_xy *centres = junctions->centres = RS_NEW(&junctions->pool, rs_xy, junctions->count);
    double *radii = junctions->radii = RS_NEW(&junctions->pool, double, junctions->count);
    junctions->arms = RS_NEW(&junctions->pool, uint32_t, junctions->count);
    if (!sizes || !centres || !radii || !junctions->arms)
        return false;
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (of_node[node] != RS_NONE)
            centres[of_node[node]] = rs_xy_between(
                centres[of_node[node]], rs_node_point(graph, node), 1 / ++sizes[of_node[node]]);
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (of_node[node] != RS_NONE && sizes[of_node[node]] > 1)
            radii[of_node[node]] =
                rs_max(radii[of_node[node]],
                       rs_xy_distance(centres[of_node[node]], rs_node_point(graph, node)));
    for (const rs_edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        uint32_t from = of_node[edge->from], to = of_node[edge->to];
        if (from != to && from != RS_NONE)
            junctions->arms[from]++;
        if (from != to && to != RS_NONE)
            junctions->arms[to]++;
    }
    return true;
}

static void label_edge(const rs_cells *cells, uint32_t e, rs_junctions *junctions) {
    const rs_edge *edge = &cells->graph->edges[e];
    uint32_t first = cells->spans.first[e], last = cells->spans.first[e + 1] - 1;
    uint32_t start = junctions->of_node[edge->from], end = junctions->of_node[edge->to];
    // Half a roundabout is the longest way between two nodes of one junction.
    bool inner = start == end && start != RS_NONE &&
                 edge->length <= M_PI * junctions->radii[start] + longest_stagger;
    for (uint32_t c = first; c <= last; c++) {
        const rs_piece *span = &cells->spans.items[c];
        bool at_start =
            end == RS_NONE || (start != RS_NONE && span->start + span->end < edge->length);
        bool band = cells->kinds[c] != RS_CELL_LINK &&
                    (at_start ? c - first : last - c) <= (cells->kinds[c] == RS_CELL_APPROACH);
        junctions->of_cell[c] = !inner && !band ? RS_NONE : at_start ? start : end;
    }
}

rs_status rs_junctions_find(const rs_layout *layout, rs_junctions *junctions, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = layout->streets->cells;
    const rs_graph *graph = cells->graph;
    *junctions = (rs_junctions){0};
    junctions->of_node = RS_NEW(&junctions->pool, uint32_t, graph->node_count);
    junctions->of_cell = RS_NEW(&junctions->pool, uint32_t, cells->spans.count);
    joining self = {layout, graph, rs_sets_new(graph->node_count, &scratch), junctions->of_node,
                    RS_NEW(&scratch, outline, graph->node_count)};
    if (scratch.failed || junctions->pool.failed)
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (uint32_t node = 0; node < graph->node_count; node++) {
        bool meets = rs_graph_degree(graph, node) > 2 && !is_overpass(layout, node);
        junctions->of_node[node] = meets ? 0 : RS_NONE;
        self.outlines[node] = outline_of(rs_node_point(graph, node), graph->points[0]);
    }
    if (!join_edges(&self, context->threads) ||
        !rs_visit_islands(layout, join_ring, &self, context->threads) || !measure(&self, junctions))
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (uint32_t e = 0; e < graph->edge_count; e++)
        label_edge(cells, e, junctions);
    if (!rs_group(junctions->of_cell, cells->spans.count, junctions->count, &junctions->pool,
                  &junctions->cells))
        return rs_fail_memory(context);
    return rs_check_cancelled(context);
}

void rs_junctions_free(rs_junctions *junctions) {
    rs_pool_free(&junctions->pool);
    *junctions = (rs_junctions){0};
}
