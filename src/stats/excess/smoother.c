// A Gaussian is two narrower ones in a row: one from the points to a grid, and one from the grid to
// the locations. The cost is then the same for every point and location, whatever the bandwidth. A
// row of the stencil is one vector, and its weights come from a table.
#include "stats/excess/smoother.h"

// In bandwidths. With 8 cells a side, the kernel errs by about 1e-3 of its peak.
static const double CELL = 0.75;
// In the length of the roads. At this many, the grid takes several GiB.
static const double MAX_BANDWIDTHS = 4e6;

enum {
    SIDE = RS_STENCIL_SIDE,
    LINE = 16 ///< Floats in a cache line.
};

typedef float lanes __attribute__((vector_size(SIDE * sizeof(float)), aligned(4), may_alias));

RS_INLINE float *weights_at(const rs_smoother *smoother, size_t phase) {
    return smoother->weights + (2 * phase + 1) * SIDE;
}

static void tabulate_weights(const rs_smoother *smoother) {
    for (size_t phase = 0; phase < RS_STENCIL_PHASES; phase++)
        for (size_t k = 0; k < SIDE; k++) {
            double position = SIDE / 2.0 - 1 + ((double)phase + 0.5) / RS_STENCIL_PHASES;
            weights_at(smoother, phase)[k] = (float)exp(-pow(((double)k - position) * CELL, 2));
        }
}

// A row is added as the two aligned vectors that it lies in. Vectors that partly overlap would
// make each point wait until its neighbour's sums had reached the cache.
RS_INLINE void spread_one(const rs_smoother *smoother, rs_stencil at, float amount, float *field) {
    const uint32_t *rows = smoother->stencils.squares[at.square].rows;
    size_t skew = rows[0] % SIDE;
    const float *down = weights_at(smoother, at.phase_y);
    const lanes *across = (const lanes *)(weights_at(smoother, at.phase_x) - skew);
    lanes left = across[0] * amount, right = across[1] * amount;
#pragma GCC unroll 8
    for (size_t row = 0; row < SIDE; row++) {
        lanes *sums = (lanes *)(field + (rows[row] - skew));
        float weight = down[row];
        sums[0] += left * weight;
        sums[1] += right * weight;
    }
}

// Gathers all but the last step, the sum across the columns.
RS_INLINE void gather_columns(const rs_smoother *smoother, rs_stencil at, const float *field,
                              lanes *columns) {
    const uint32_t *rows = smoother->stencils.squares[at.square].rows;
    const float *down = weights_at(smoother, at.phase_y);
    lanes sum = *(const lanes *)(field + rows[0]) * down[0];
#pragma GCC unroll 8
    for (size_t row = 1; row < SIDE; row++)
        sum += *(const lanes *)(field + rows[row]) * down[row];
    *columns = sum * *(const lanes *)weights_at(smoother, at.phase_x);
}

// Adds in the order of gather_all, so that a location's value does not depend on which one took it.
RS_INLINE float gather_one(const rs_smoother *smoother, rs_stencil at, const float *field) {
    lanes c;
    gather_columns(smoother, at, field, &c);
    return ((c[0] + c[1]) + (c[2] + c[3])) + ((c[4] + c[5]) + (c[6] + c[7]));
}

RS_INLINE float road_mass(const rs_smoother *smoother, rs_stencil at) {
    return gather_one(smoother, at, smoother->road);
}

// Two-point Gauss quadrature on each part of a segment that lies in one cell.
static void spread_segment(rs_smoother *smoother, rs_xy from, rs_xy to) {
    rs_grid_walk walk = rs_cell_grid_walk(&smoother->stencils.grid, from, to);
    while (rs_grid_walk_next(&walk)) {
        double half = (walk.end - walk.start) / 2;
        for (int side = -1; side <= 1; side += 2) {
            rs_xy node = rs_xy_between(from, to, walk.start + half * (1 + side / sqrt(3)));
            rs_stencil at;
            rs_stencils_find(&smoother->stencils, &node, 1, &at);
            spread_one(smoother, at, (float)(half * rs_xy_distance(from, to)), smoother->road);
        }
    }
}

static float *aligned_floats(size_t count, rs_pool *pool) {
    float *floats = RS_NEW(pool, float, count + LINE);
    return floats ? floats + LINE - (uintptr_t)floats / sizeof *floats % LINE : NULL;
}

float *rs_smoother_field(const rs_smoother *smoother, rs_pool *pool) {
    return aligned_floats(smoother->field_size, pool);
}

rs_status rs_smoother_build(const rs_graph *graph, double bandwidth, bool diggle,
                            const rs_xy *locations, size_t count, rs_smoother *smoother,
                            rs_context *context) {
    *smoother = (rs_smoother){.diggle = diggle};
    rs_pool *pool = &smoother->pool;
    if (graph->length > MAX_BANDWIDTHS * bandwidth)
        return rs_fail(context, RS_ERROR_DATA,
                       "a bandwidth of %g m is too small to test a network of this length.\n"
                       "  Give a --bandwidth above %.2g m.",
                       bandwidth, graph->length / MAX_BANDWIDTHS * 1.05);
    RS_TRY(rs_stencils_build(graph, CELL * bandwidth, pool, &smoother->stencils, context));
    smoother->field_size = smoother->stencils.cell_count;
    smoother->weights = aligned_floats((2 * RS_STENCIL_PHASES + 1) * SIDE, pool);
    smoother->road = rs_smoother_field(smoother, pool);
    smoother->locations = RS_NEW(pool, rs_stencil, count);
    smoother->scales = RS_NEW(pool, float, count);
    if (pool->failed)
        return rs_fail_memory(context);
    tabulate_weights(smoother);
    for (uint32_t e = 0; e < graph->edge_count; e++)
        for (uint32_t p = graph->edges[e].first; p < graph->edges[e].last; p++)
            spread_segment(smoother, graph->points[p], graph->points[p + 1]);
    rs_stencils_find(&smoother->stencils, locations, count, smoother->locations);
    for (size_t i = 0; i < count; i++)
        smoother->scales[i] = diggle ? 1 : 1 / road_mass(smoother, smoother->locations[i]);
    return RS_OK;
}

void rs_smoother_free(rs_smoother *smoother) {
    rs_pool_free(&smoother->pool);
    *smoother = (rs_smoother){0};
}

RS_VECTORISED static void spread_all(const rs_smoother *shared, const rs_stencil *points,
                                     size_t count, float *field) {
    const rs_smoother smoother = *shared; // A copy that the field's stores cannot alias.
    for (size_t i = 0; i < count; i++)
        spread_one(&smoother, points[i], smoother.diggle ? 1 / road_mass(&smoother, points[i]) : 1,
                   field);
}

void rs_smoother_spread(const rs_smoother *smoother, const rs_stencil *points, size_t count,
                        float *field) {
    memset(field, 0, smoother->field_size * sizeof *field);
    spread_all(smoother, points, count, field);
}

// Adds neighbouring lanes, within each half as the processor does it fastest.
#define ADD_PAIRS(a, b)                                                                            \
    ((lanes){(a)[0], (a)[2], (b)[0], (b)[2], (a)[4], (a)[6], (b)[4], (b)[6]} +                     \
     (lanes){(a)[1], (a)[3], (b)[1], (b)[3], (a)[5], (a)[7], (b)[5], (b)[7]})

// Takes SIDE locations at a time, so that one vector holds all their sums across the columns.
RS_VECTORISED static void gather_all(const rs_smoother *shared, const float *field, size_t first,
                                     size_t count, float *values) {
    _Static_assert(SIDE == 8, "the sums below are written out for 8");
    const rs_smoother smoother = *shared;
    const rs_stencil *locations = smoother.locations + first;
    const float *scales = smoother.scales + first;
    size_t i = 0;
    for (; i + SIDE <= count; i += SIDE) {
        lanes c[SIDE];
#pragma GCC unroll 8
        for (size_t lane = 0; lane < SIDE; lane++)
            gather_columns(&smoother, locations[i + lane], field, &c[lane]);
        lanes c01 = ADD_PAIRS(c[0], c[1]), c23 = ADD_PAIRS(c[2], c[3]);
        lanes c45 = ADD_PAIRS(c[4], c[5]), c67 = ADD_PAIRS(c[6], c[7]);
        lanes low = ADD_PAIRS(c01, c23), high = ADD_PAIRS(c45, c67);
        lanes sums = (lanes){low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]} +
                     (lanes){low[4], low[5], low[6], low[7], high[4], high[5], high[6], high[7]};
        *(lanes *)(values + i) = sums * *(const lanes *)(scales + i);
    }
    for (; i < count; i++)
        values[i] = gather_one(&smoother, locations[i], field) * scales[i];
}

void rs_smoother_gather(const rs_smoother *smoother, const float *field, size_t first, size_t count,
                        float *values) {
    gather_all(smoother, field, first, count, values);
}
