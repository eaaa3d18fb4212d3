// Draws from the cells that cover a disc until a draw falls inside it. That is exact, and takes
// about two tries however many segments the disc holds.
#include "stats/excess/discs.h"

#include "base/sort.h"

// Cells are half a radius wide, unless that makes more cells or spans than these.
static const double MAX_CELLS = 8e6, MAX_CUTS = 1e6;
// In wider cells, too few draws would hit the disc.
static const double MAX_RADII_PER_CELL = 100;

enum {
    ROWS = 6, ///< The most that a disc four cells across can touch, with rounding.
    // Only a disc with a vanishing share of its cells' road gets this far. It yields its centre.
    MAX_TRIES = 1 << 16
};

static rs_cell_grid choose_grid(const rs_graph *graph, double radius) {
    rs_box box = rs_box_of(graph->points, graph->point_count);
    double width = box.high.x - box.low.x, height = box.high.y - box.low.y;
    double least =
        rs_max(sqrt(width * height / MAX_CELLS), rs_max(graph->length, width + height) / MAX_CUTS);
    return rs_cell_grid_over(box, rs_max(radius / 2, least));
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

static int64_t cell_at(double place, double size) {
    return (int64_t)rs_clamp(place, 0, size - 1);
}

/// The rows of cells that cover one disc.
typedef struct {
    double length;       ///< Of the road in all of them.
    double before[ROWS]; ///< Of the road in the rows before; infinite for an unused row.
    double start[ROWS];  ///< Where a row starts in `roads`.
} cover;

static cover cover_disc(const rs_discs *discs, rs_xy centre) {
    const rs_cell_grid *grid = &discs->grid;
    rs_xy place = rs_cell_grid_place(grid, centre);
    double reach = discs->radius * grid->cells_per_metre;
    int64_t row = cell_at(place.y - reach, grid->size.y);
    int64_t last_row = cell_at(place.y + reach, grid->size.y);
    cover rows = {0};
    for (size_t k = 0; k < ROWS; k++, row++) {
        rows.before[k] = row <= last_row ? rows.length : (double)INFINITY;
        if (row > last_row)
            continue;
        double gap = place.y - rs_clamp(place.y, (double)row, (double)row + 1);
        double half_chord = sqrt(rs_max(reach * reach - gap * gap, 0));
        const uint32_t *first = discs->first_span + row * (int64_t)grid->size.x;
        rows.start[k] = discs->roads.before[first[cell_at(place.x - half_chord, grid->size.x)]];
        double end = discs->roads.before[first[cell_at(place.x + half_chord, grid->size.x) + 1]];
        rows.length += end - rows.start[k];
    }
    return rows;
}

// A draw that misses is simply overwritten. Without a branch to mispredict, the tries overlap.
void rs_discs_draw(const rs_discs *discs, rs_draw centre, size_t count, rs_random *random,
                   rs_draw *draws) {
    rs_xy middle = rs_draw_point(centre);
    cover rows = cover_disc(discs, middle);
    size_t done = 0;
    for (size_t tries = MAX_TRIES * count; done < count && tries > 0; tries--) {
        double length = rs_random_uniform(random) * rows.length;
        size_t row = 0;
        for (size_t k = 1; k < ROWS; k++)
            row += rows.before[k] <= length;
        rs_draw draw =
            rs_sampler_find(&discs->roads, rows.start[row] + (length - rows.before[row]));
        draws[done] = draw;
        done += rs_xy_distance2(rs_draw_point(draw), middle) <= discs->radius * discs->radius;
    }
    while (done < count)
        draws[done++] = centre;
}
