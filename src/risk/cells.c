// An edge is cut into a junction cell and an approach at each end that meets a junction, and a grid
// of equal slots between them. A slot with an accident is a cell. Empty slots are pooled, the more
// the farther they lie from an accident or an end, so an empty region costs little.
#include "risk/cells.h"

#include "base/invariant.h"

// Metres from the node: about the junction's box, and its crossings and stop lines.
static const double band_ends[] = {6, 12};
// Metres. A band takes in what is left of its edge rather than leave a sliver shorter than this.
static const double shortest_band = 2;
// Metres: about the error of a good position, so shorter slots would tell nothing more.
static const double slot_length = 12;

// The fewest slots that an empty cell pools, beside an accident and beside an end of its link.
enum {
    SLOTS_BY_ACCIDENT = 2,
    SLOTS_BY_END = 10
};

static bool is_junction(const rs_graph *graph, uint32_t node) {
    return rs_graph_degree(graph, node) > 2 && rs_graph_degree(graph, node) <= RS_MOST_ARMS;
}

/// Cuts one edge. With no `cells` it only counts.
typedef struct {
    rs_cells *cells;
    uint32_t edge, next;
    double reached;
    const rs_location *location, *locations_end;
} cutter;

static void cut_at(cutter *cut, double end, rs_cell_kind kind) {
    if (end <= cut->reached)
        return;
    if (cut->cells) {
        RS_ASSERT(cut->next < cut->cells->spans.first[cut->edge + 1]);
        const rs_graph *graph = cut->cells->graph;
        rs_piece cell = {cut->edge, 0, cut->reached, end};
        cell.row = graph->rows[rs_graph_segment(graph, rs_piece_middle(&cell))];
        cut->cells->spans.items[cut->next] = cell;
        cut->cells->kinds[cut->next] = (uint8_t)kind;
    }
    cut->next++;
    cut->reached = end;
}

static void cut_link(cutter *cut, double end) {
    double start = cut->reached;
    if (end <= start)
        return;
    double slots = ceil((end - start) / slot_length), width = (end - start) / slots;
    double behind = -(double)INFINITY; // The last slot with an accident.
    for (double at = 0; at < slots;) {
        while (cut->location < cut->locations_end && cut->location->offset < cut->reached)
            cut->location++;
        double ahead = INFINITY;
        if (cut->location < cut->locations_end && cut->location->offset <= end)
            ahead = rs_clamp(floor((cut->location->offset - start) / width), at, slots - 1);
        double size = 1;
        if (ahead == at) {
            behind = at;
        } else {
            double by_accident = rs_min(at - behind, floor((ahead - at) / 2));
            double by_end = rs_min(at, floor((slots - at) / 2));
            size = rs_min(rs_max(by_accident, SLOTS_BY_ACCIDENT), rs_max(by_end, SLOTS_BY_END));
        }
        at = rs_min(at + size, ahead > at ? ahead : slots);
        cut_at(cut, at < slots ? start + at * width : end, RS_CELL_LINK);
    }
}

/// How far a band reaches from a junction that has `room` metres of the edge.
static double band_end(size_t band, double room) {
    return band_ends[band] + shortest_band < room ? band_ends[band] : room;
}

static void cut_edge(const rs_graph *graph, cutter *cut) {
    const rs_edge *edge = &graph->edges[cut->edge];
    bool at_start = is_junction(graph, edge->from);
    bool at_end = is_junction(graph, edge->to);
    double room = at_start && at_end ? edge->length / 2 : edge->length;
    if (at_start) {
        cut_at(cut, band_end(0, room), RS_CELL_JUNCTION);
        cut_at(cut, band_end(1, room), RS_CELL_APPROACH);
    }
    cut_link(cut, edge->length - (at_end ? band_end(1, room) : 0));
    if (at_end) {
        cut_at(cut, edge->length - band_end(0, room), RS_CELL_APPROACH);
        cut_at(cut, edge->length, RS_CELL_JUNCTION);
    }
}

/// Cuts every edge, or without `filling` stores each edge's number of cells after its `first`.
static void cut_edges(rs_cells *cells, const rs_location *locations, const uint32_t *first_location,
                      bool filling, int threads) {
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t e = 0; e < cells->graph->edge_count; e++) {
        cutter cut = {.cells = filling ? cells : NULL,
                      .edge = e,
                      .next = filling ? cells->spans.first[e] : 0,
                      .location = locations + first_location[e],
                      .locations_end = locations + first_location[e + 1]};
        cut_edge(cells->graph, &cut);
        if (!filling)
            cells->spans.first[e + 1] = cut.next;
    }
}

static void find_places(rs_cells *cells, const rs_location *locations, int threads) {
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t c = 0; c < (uint32_t)cells->spans.count; c++) {
        rs_arms arms = rs_cell_arms(cells, c);
        cells->place[c] = arms.count ? rs_arc_cell(cells, &arms.arcs[0]) : c;
        cells->place_lengths[c] = arms.count ? 0 : rs_cell_length(cells, c);
        for (uint32_t a = 0; a < arms.count && cells->place[c] == c; a++)
            cells->place_lengths[c] += rs_cell_length(cells, rs_arc_cell(cells, &arms.arcs[a]));
    }
    for (size_t i = 0; i < cells->accident_count; i++) {
        uint32_t cell = cells->cell_of_accident[i] = rs_pieces_find(&cells->spans, locations[i]);
        cells->cell_accidents[cell]++;
        cells->accidents[cells->place[cell]]++;
    }
}

rs_status rs_cells_cut(const rs_graph *graph, const rs_location *locations, size_t location_count,
                       rs_cells *cells, rs_context *context) {
    RS_SCRATCH(scratch);
    *cells = (rs_cells){.graph = graph, .accident_count = location_count};
    uint32_t *first_location = RS_NEW(&scratch, uint32_t, graph->edge_count + 1);
    uint32_t *first = cells->spans.first = RS_NEW(&cells->pool, uint32_t, graph->edge_count + 1);
    if (!first_location || !first)
        return rs_fail_memory(context);
    for (size_t i = 0; i < location_count; i++)
        first_location[locations[i].edge + 1]++;
    for (uint32_t e = 0; e < graph->edge_count; e++)
        first_location[e + 1] += first_location[e];

    cut_edges(cells, locations, first_location, false, context->threads);
    size_t count = 0;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        count += first[e + 1];
        first[e + 1] = (uint32_t)count;
    }
    if (count >= RS_NONE)
        return rs_fail(context, RS_ERROR_DATA,
                       "the roads are too many to rank in one run. Run them region by region.");
    cells->spans.count = count;
    cells->spans.items = RS_NEW(&cells->pool, rs_piece, count);
    cells->kinds = RS_NEW(&cells->pool, uint8_t, count);
    cells->place = RS_NEW(&cells->pool, uint32_t, count);
    cells->place_lengths = RS_NEW(&cells->pool, double, count);
    cells->accidents = RS_NEW(&cells->pool, uint32_t, count);
    cells->cell_accidents = RS_NEW(&cells->pool, uint32_t, count);
    cells->cell_of_accident = RS_NEW(&cells->pool, uint32_t, location_count);
    if (cells->pool.failed)
        return rs_fail_memory(context);
    cut_edges(cells, locations, first_location, true, context->threads);
    find_places(cells, locations, context->threads);
    return RS_OK;
}

void rs_cells_free(rs_cells *cells) {
    rs_pool_free(&cells->pool);
    *cells = (rs_cells){0};
}

uint32_t rs_cell_junction(const rs_cells *cells, uint32_t cell) {
    if (cells->kinds[cell] != RS_CELL_APPROACH)
        return cells->kinds[cell] == RS_CELL_JUNCTION ? cells->place[cell] : RS_NONE;
    bool behind = cells->spans.items[cell].start > 0 && cells->kinds[cell - 1] == RS_CELL_JUNCTION;
    return cells->place[behind ? cell - 1 : cell + 1];
}

uint32_t rs_cell_node(const rs_cells *cells, uint32_t cell) {
    const rs_piece *span = &cells->spans.items[cell];
    const rs_edge *edge = &cells->graph->edges[span->edge];
    return span->start == 0 && is_junction(cells->graph, edge->from) ? edge->from : edge->to;
}

rs_arms rs_cell_arms(const rs_cells *cells, uint32_t cell) {
    if (cells->kinds[cell] != RS_CELL_JUNCTION)
        return (rs_arms){NULL, 0};
    const rs_graph *graph = cells->graph;
    uint32_t node = rs_cell_node(cells, cell);
    return (rs_arms){graph->arcs + graph->first_arc[node], rs_graph_degree(graph, node)};
}

rs_xy rs_place_point(const rs_cells *cells, uint32_t place) {
    return cells->kinds[place] == RS_CELL_JUNCTION
               ? rs_node_point(cells->graph, rs_cell_node(cells, place))
               : rs_cell_point(cells, place);
}
