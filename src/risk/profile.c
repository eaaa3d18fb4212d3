#include "risk/profile.h"

// Cells share a piece while their rates differ by less than this share of the lowest, or else of
// the network's mean rate.
static const double tolerance = 0.5;

typedef struct {
    size_t count;
    rs_piece *items;
    double *risks;
    uint32_t *cells;
} span_list;

static bool are_listed_alike(const rs_cell_values *values, uint32_t one, uint32_t other) {
    return values->hotspots[one] == values->hotspots[other] &&
           (!values->corridors || values->corridors[one] == values->corridors[other]);
}

static void join_cells(const rs_cells *cells, const rs_cell_values *values, span_list *spans) {
    double mean = (double)cells->accident_count / cells->graph->length, low = 0, high = 0;
    bool open = false;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        const rs_piece *cell = &cells->spans.items[c];
        double rate = values->risks[c] / rs_piece_length(cell);
        bool empty = cells->accidents[cells->place[c]] == 0;
        low = rs_min(low, rate);
        high = rs_max(high, rate);
        if (!open || !empty || cell->start == 0 || !are_listed_alike(values, c - 1, c) ||
            high - low > tolerance * rs_max(low, mean)) {
            spans->items[spans->count] = *cell;
            spans->cells[spans->count++] = c;
            low = high = rate;
        }
        spans->items[spans->count - 1].end = cell->end;
        spans->risks[spans->count - 1] += values->risks[c];
        open = empty;
    }
}

rs_status rs_risk_profile_cut(const rs_cells *cells, const rs_cell_values *values,
                              const rs_piece_limits *limits, rs_pieces *pieces,
                              rs_risk_profile *profile, rs_pool *pool, rs_context *context) {
    RS_SCRATCH(scratch);
    span_list spans = {0};
    spans.items = RS_NEW(&scratch, rs_piece, cells->spans.count);
    spans.risks = RS_NEW(&scratch, double, cells->spans.count);
    spans.cells = RS_NEW(&scratch, uint32_t, cells->spans.count);
    if (scratch.failed)
        return rs_fail_memory(context);
    join_cells(cells, values, &spans);
    RS_TRY(rs_pieces_plan(cells->graph, spans.items, spans.count, limits, pieces, context));

    profile->risks = RS_NEW(pool, double, pieces->count);
    profile->cells = RS_NEW(pool, uint32_t, pieces->count);
    if (pool->failed)
        return rs_fail_memory(context);
    for (size_t p = 0, s = 0; p < pieces->count; p++) {
        profile->risks[p] = 1000 * spans.risks[s] / rs_piece_length(&spans.items[s]);
        profile->cells[p] = spans.cells[s];
        s += pieces->items[p].end == spans.items[s].end;
    }
    return RS_OK;
}
