// Draws from the cells that cover a disc until a draw falls inside it. That is exact, and takes
// about two tries however many segments the disc holds.
#include "stats/excess/discs.h"

#include "base/invariant.h"
#include "base/sort.h"

// A little over a half, so that no rounding lets a disc touch more than ROWS rows.
static const double RADII_PER_CELL = 0.501;
// Cells are wider where there would be more cells or spans than these.
static const double MAX_CELLS = 8e6, MAX_CUTS = 1e6;
// In wider cells, too few draws would hit the disc.
static const double MAX_RADII_PER_CELL = 100;

enum {
    ROWS = 5,
    WINDOW = 512, ///< Draws that are tried in turn.
    // Only a disc with a vanishing share of its cells' road gets this far. It yields its centre.
    MAX_TRIES = 1 << 16
};

static rs_cell_grid choose_grid(const rs_graph *graph, double radius) {
    rs_box box = rs_box_of(graph->points, graph->point_count);
    double width = box.high.x - box.low.x, height = box.high.y - box.low.y;
    double least =
        rs_max(sqrt(width * height / MAX_CELLS), rs_max(graph->length, width + height) / MAX_CUTS);
    return rs_cell_grid_over(box, rs_max(radius * RADII_PER_CELL, least));
}

typedef struct {
    rs_span *spans;
    uint32_t *cells;
    size_t count, span_capacity, cell_capacity;
} cut_roads;

static bool cut_segment(const rs_graph *graph, uint32_t edge, uint32_t segment,
                        const rs_cell_grid *grid, rs_pool *pool, cut_roads *cut) {
    rs_grid_walk walk = rs_cell_grid_walk(grid, graph->points[segment], graph->points[segment + 1]);
    while (rs_grid_walk_next(&walk)) {
        if (!RS_RESERVE(pool, cut->spans, cut->span_capacity, cut->count + 1) ||
            !RS_RESERVE(pool, cut->cells, cut->cell_capacity, cut->count + 1))
            return false;
        rs_xy middle = rs_grid_walk_point(&walk, 0.5);
        cut->cells[cut->count] = (uint32_t)middle.y * (uint32_t)grid->size.x + (uint32_t)middle.x;
        cut->spans[cut->count++] = rs_span_of(graph, edge, segment, walk.start, walk.end);
    }
    return true;
}

rs_status rs_discs_build(const rs_graph *graph, double radius, rs_discs *discs,
                         rs_context *context) {
    RS_SCRATCH(scratch);
    *discs = (rs_discs){.radius = radius, .grid = choose_grid(graph, radius)};
    double least = 1 / (discs->grid.cells_per_metre * MAX_RADII_PER_CELL);
    if (radius < least)
        return rs_fail(context, RS_ERROR_DATA,
                       "a cluster radius of %g m is too small for a network of this size.\n"
                       "  Give a --cluster-radius above %.2g m.",
                       radius, least * 1.05);
    cut_roads cut = {0};
    for (uint32_t e = 0; e < graph->edge_count; e++)
        for (uint32_t segment = graph->edges[e].first; segment < graph->edges[e].last; segment++)
            if (!cut_segment(graph, e, segment, &discs->grid, &scratch, &cut))
                return rs_fail_memory(context);

    rs_groups cells;
    size_t cell_count = (size_t)(discs->grid.size.x * discs->grid.size.y);
    rs_span *spans = RS_NEW(&discs->pool, rs_span, cut.count);
    if (!spans || !rs_group(cut.cells, cut.count, cell_count, &discs->pool, &cells))
        return rs_fail_memory(context);
    for (size_t i = 0; i < cut.count; i++)
        spans[i] = cut.spans[cells.members[i]];
    discs->first_span = cells.first;
    discs->roads = rs_sampler_new(spans, cut.count, &discs->pool);
    return discs->pool.failed ? rs_fail_memory(context) : RS_OK;
}

void rs_discs_free(rs_discs *discs) {
    rs_pool_free(&discs->pool);
    *discs = (rs_discs){0};
}

/// The rows of cells that cover each disc of a batch.
typedef struct {
    double x[RS_DISC_BATCH], y[RS_DISC_BATCH];
    double before[ROWS + 1][RS_DISC_BATCH]; ///< The length of road in the rows before.
    double shift[ROWS][RS_DISC_BATCH];      ///< From such a length to a place in `roads`.
} covers;

RS_INLINE int32_t cell_at(double place, double size) {
    return (int32_t)rs_clamp(place, 0, size - 1);
}

// Row `k` of each disc has the cells from `first` up to `end`; none where the disc ends before it.
RS_VECTORISED static void find_row(const rs_discs *discs, const covers *rows, size_t count,
                                   int32_t k, int32_t *restrict first, int32_t *restrict end) {
    const rs_cell_grid grid = discs->grid;
    double reach = discs->radius * grid.cells_per_metre;
#pragma omp simd
    for (size_t c = 0; c < count; c++) {
        double x = (rows->x[c] - grid.origin.x) * grid.cells_per_metre;
        double y = (rows->y[c] - grid.origin.y) * grid.cells_per_metre;
        int32_t row = cell_at(y - reach, grid.size.y) + k;
        int32_t touched = -(int32_t)(row <= cell_at(y + reach, grid.size.y));
        double gap = y - rs_clamp(y, row, row + 1);
        double half_chord = sqrt(rs_max(reach * reach - gap * gap, 0));
        int32_t start = row * (int32_t)grid.size.x;
        first[c] = touched & (start + cell_at(x - half_chord, grid.size.x));
        end[c] = touched & (start + cell_at(x + half_chord, grid.size.x) + 1);
    }
}

static void cover_discs(const rs_discs *discs, const rs_draw *centres, size_t count, covers *rows) {
    for (size_t c = 0; c < count; c++) {
        rs_xy middle = rs_draw_point(centres[c]);
        rows->x[c] = middle.x;
        rows->y[c] = middle.y;
        rows->before[0][c] = 0;
    }
    const double *before = discs->roads.before;
    for (int32_t k = 0; k < ROWS; k++) {
        int32_t first[RS_DISC_BATCH], end[RS_DISC_BATCH];
        find_row(discs, rows, count, k, first, end);
        for (size_t c = 0; c < count; c++) {
            double start = before[discs->first_span[first[c]]];
            rows->shift[k][c] = start - rows->before[k][c];
            rows->before[k + 1][c] =
                rows->before[k][c] + (before[discs->first_span[end[c]]] - start);
        }
    }
}

/// The draws that have not yet hit their disc.
typedef struct {
    size_t count;
    uint16_t draws[WINDOW];
    uint8_t discs[WINDOW];
} waiting;

// A place in `roads` for each waiting draw, uniform on the cells that cover its disc.
RS_VECTORISED static void choose_places(const covers *rows, const waiting *list,
                                        rs_quick_random *random, double *restrict places) {
    rs_quick_random own = *random;
    size_t count = list->count;
    for (size_t i = 0; i < count; i++)
        places[i] = rs_quick_uniform(&own);
    *random = own;
    for (size_t i = 0; i < count; i++) {
        size_t c = list->discs[i], row = 0;
        double length = places[i] * rows->before[ROWS][c];
#pragma GCC unroll 4
        for (size_t k = 1; k < ROWS; k++)
            row += rows->before[k][c] <= length;
        places[i] = rows->shift[row][c] + length;
    }
}

// Each draw gets one try. In short loops that never branch on a miss, the tries overlap.
static void try_each(const rs_discs *discs, const covers *rows, rs_quick_random *random,
                     waiting *list, rs_draw *draws) {
    double radius2 = discs->radius * discs->radius, places[WINDOW];
    rs_draw tries[WINDOW];
    bool misses[WINDOW];
    size_t count = list->count, missed = 0;
    choose_places(rows, list, random, places);
    rs_sampler_find_all(&discs->roads, places, count, tries);
    for (size_t i = 0; i < count; i++) {
        rs_xy middle = {rows->x[list->discs[i]], rows->y[list->discs[i]]};
        misses[i] = rs_xy_distance2(rs_draw_point(tries[i]), middle) > radius2;
    }
    for (size_t i = 0; i < count; i++) {
        draws[list->draws[i]] = tries[i];
        list->draws[missed] = list->draws[i];
        list->discs[missed] = list->discs[i];
        missed += misses[i];
    }
    list->count = missed;
}

void rs_discs_draw(const rs_discs *discs, const rs_draw *centres, const uint32_t *owners,
                   size_t count, rs_quick_random *random, rs_draw *draws) {
    RS_ASSERT(count > 0 && owners[count - 1] - owners[0] < RS_DISC_BATCH);
    covers rows;
    cover_discs(discs, centres, owners[count - 1] - owners[0] + 1, &rows);
    for (size_t first = 0; first < count; first += WINDOW) {
        waiting list;
        list.count = count - first < WINDOW ? count - first : WINDOW;
        for (size_t i = 0; i < list.count; i++) {
            list.draws[i] = (uint16_t)i;
            list.discs[i] = (uint8_t)(owners[first + i] - owners[0]);
        }
        for (size_t tries = 0; list.count > 0 && tries < MAX_TRIES; tries++)
            try_each(discs, &rows, random, &list, draws + first);
        for (size_t i = 0; i < list.count; i++)
            draws[first + list.draws[i]] = centres[list.discs[i]];
    }
}
