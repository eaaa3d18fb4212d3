#include "stats/excess/stencils.h"

#include "base/sort.h"

// In cells: far more than rounding can move a point off its road.
static const double SLACK = 1e-5;

enum {
    BATCH = 256,
    SLOTS_PER_CELL = 6 ///< Every simulated accident looks its cell up, so few may collide.
};

typedef struct {
    rs_keyed *items;
    size_t count, capacity;
} cell_list;

// Sorts by row and then column, and is never 0.
RS_INLINE uint64_t cell_key(uint64_t column, uint64_t row) {
    return (row + 1) << 32 | column;
}

static bool add_cells(cell_list *cells, rs_box box, rs_pool *pool) {
    for (uint64_t row = (uint64_t)box.low.y; row <= (uint64_t)box.high.y; row++)
        for (uint64_t column = (uint64_t)box.low.x; column <= (uint64_t)box.high.x; column++) {
            uint64_t key = cell_key(column, row);
            if (cells->count > 0 && cells->items[cells->count - 1].key == key)
                continue;
            if (!RS_RESERVE(pool, cells->items, cells->capacity, cells->count + 1))
                return false;
            cells->items[cells->count++] = (rs_keyed){.key = key};
        }
    return true;
}

static bool find_touched_cells(const rs_graph *graph, const rs_cell_grid *grid, rs_pool *pool,
                               cell_list *cells) {
    for (uint32_t e = 0; e < graph->edge_count; e++)
        for (uint32_t p = graph->edges[e].first; p < graph->edges[e].last; p++) {
            rs_grid_walk walk = rs_cell_grid_walk(grid, graph->points[p], graph->points[p + 1]);
            while (rs_grid_walk_next(&walk)) {
                rs_xy ends[] = {rs_grid_walk_point(&walk, 0), rs_grid_walk_point(&walk, 1)};
                if (!add_cells(cells, rs_box_widen(rs_box_of(ends, 2), SLACK), pool))
                    return false;
            }
        }
    if (!rs_sort_keyed(cells->items, cells->count))
        return false;
    size_t distinct = 0;
    for (size_t i = 0; i < cells->count; i++)
        if (distinct == 0 || cells->items[distinct - 1].key != cells->items[i].key)
            cells->items[distinct++] = cells->items[i];
    cells->count = distinct;
    return true;
}

// Takes the squares' rows in the grid's order, so that rows which overlap share their cells.
static bool lay_out_squares(const cell_list *cells, rs_pool *pool, rs_stencils *stencils) {
    size_t count = cells->count * RS_STENCIL_SIDE;
    rs_keyed *rows = RS_NEW(pool, rs_keyed, count);
    if (!rows)
        return false;
    for (size_t i = 0; i < count; i++)
        rows[i] = (rs_keyed){cells->items[i / RS_STENCIL_SIDE].key + ((i % RS_STENCIL_SIDE) << 32),
                             (uint32_t)i};
    if (!rs_sort_keyed(rows, count))
        return false;
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t gap = i > 0 ? rows[i].key - rows[i - 1].key : 0;
        start += gap < RS_STENCIL_SIDE ? gap : RS_STENCIL_SIDE;
        start += (rows[i].key - start) % RS_STENCIL_SIDE;
        rs_square *square = &stencils->squares[rows[i].index / RS_STENCIL_SIDE];
        square->rows[rows[i].index % RS_STENCIL_SIDE] = (uint32_t)start;
    }
    stencils->cell_count = start + RS_STENCIL_SIDE + RS_STENCIL_SIDE;
    return true;
}

rs_status rs_stencils_build(const rs_graph *graph, double cell, rs_pool *pool,
                            rs_stencils *stencils, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_cell_grid grid = rs_cell_grid_over(rs_box_of(graph->points, graph->point_count), cell);
    cell_list cells = {0};
    // Beyond these limits the cells' numbers would overflow, long after memory has run out.
    if (rs_max(grid.size.x, grid.size.y) > INT32_MAX ||
        !find_touched_cells(graph, &grid, &scratch, &cells) ||
        cells.count > UINT32_MAX / (2 * RS_STENCIL_SIDE * RS_STENCIL_SIDE))
        return rs_fail_memory(context);
    size_t slot_count = SLOTS_PER_CELL * cells.count;
    *stencils = (rs_stencils){.grid = grid,
                              .squares = RS_NEW(pool, rs_square, cells.count),
                              .touched = rs_hash_table_new(slot_count, pool),
                              .square_of = RS_NEW(pool, uint32_t, slot_count)};
    if (pool->failed || !lay_out_squares(&cells, &scratch, stencils))
        return rs_fail_memory(context);
    for (uint32_t i = 0; i < cells.count; i++)
        stencils->square_of[rs_hash_add_key(&stencils->touched, cells.items[i].key)] = i;
    return RS_OK;
}

// Short loops vectorise, or keep many loads under way at once.
RS_VECTORISED static void find_batch(const rs_stencils *shared, const rs_xy *points, size_t count,
                                     rs_stencil *restrict found) {
    const rs_stencils stencils = *shared;
    uint64_t cells[BATCH];
    for (size_t i = 0; i < count; i++) {
        rs_xy place = rs_cell_grid_place(&stencils.grid, points[i]);
        int32_t column = (int32_t)place.x, row = (int32_t)place.y;
        cells[i] = cell_key((uint32_t)column, (uint32_t)row);
        found[i] = (rs_stencil){0, (uint16_t)(int32_t)((place.x - column) * RS_STENCIL_PHASES),
                                (uint16_t)(int32_t)((place.y - row) * RS_STENCIL_PHASES)};
    }
    for (size_t i = 0; i < count; i++)
        found[i].square = stencils.square_of[rs_hash_find_key(&stencils.touched, cells[i])];
}

void rs_stencils_find(const rs_stencils *stencils, const rs_xy *points, size_t count,
                      rs_stencil *found) {
    for (size_t done = 0; done < count; done += BATCH)
        find_batch(stencils, points + done, count - done < BATCH ? count - done : BATCH,
                   found + done);
}
