// A Gaussian is the convolution of two Gaussians of half its variance, and the trapezoid rule is
// all but exact for that integral on cells of 0.75 sigma. So sources are spread onto such cells
// with one half and targets gather from them with the other; no convolution pass is needed.
#include "stats/gauss_sum.h"

#include "stats/tiles.h"

#define CELL 0.75 // In sigmas.

enum {
    STENCIL = 12,           // Cells a side that one point touches.
    TILE = 16,              // Cells a side that a tile owns.
    PATCH = TILE + STENCIL, // Cells a side that a tile's points touch.
    BATCH = 2048            // Points in one unit of work.
};

typedef struct {
    float cells[PATCH][PATCH];
} patch;

// Each tile's points in batches, so that a single crowded tile still occupies every thread.
typedef struct {
    rs_tiles tiles;
    size_t count;
    uint32_t *tile;  // Per batch.
    uint32_t *first; // Per tile: its first batch.
} batches;

typedef struct {
    int x, y;
    float across[STENCIL], up[STENCIL];
} stencil;

static bool batches_build(const rs_xy *points, size_t count, double sigma, rs_pool *pool,
                          batches *b) {
    if (!rs_tiles_build(points, count, TILE * CELL * sigma, pool, &b->tiles))
        return false;
    b->count = 0;
    b->tile = RS_NEW(pool, uint32_t, b->tiles.count + count / BATCH);
    b->first = RS_NEW(pool, uint32_t, b->tiles.count + 1);
    for (uint32_t t = 0; !pool->failed && t < b->tiles.count; t++) {
        for (uint32_t i = b->tiles.points.first[t]; i < b->tiles.points.first[t + 1]; i += BATCH)
            b->tile[b->count++] = t;
        b->first[t + 1] = (uint32_t)b->count;
    }
    return !pool->failed;
}

static const uint32_t *batch_members(const batches *b, size_t batch, size_t *count) {
    uint32_t tile = b->tile[batch];
    size_t first = b->tiles.points.first[tile] + (batch - b->first[tile]) * BATCH;
    size_t left = b->tiles.points.first[tile + 1] - first;
    *count = left < BATCH ? left : BATCH;
    return b->tiles.points.members + first;
}

RS_INLINE stencil stencil_of(rs_xy point, double tile_size) {
    double x = point.x / tile_size, y = point.y / tile_size;
    x = (x - floor(x)) * TILE;
    y = (y - floor(y)) * TILE;
    stencil s = {.x = (int)x, .y = (int)y};
    double offsets[2 * STENCIL];
    float weights[2 * STENCIL];
    for (int i = 0; i < STENCIL; i++) {
        offsets[i] = s.x + i - (STENCIL / 2. - 1) - x;
        offsets[STENCIL + i] = s.y + i - (STENCIL / 2. - 1) - y;
    }
#pragma omp simd
    for (int i = 0; i < 2 * STENCIL; i++)
        weights[i] = (float)rs_exp(-CELL * CELL * offsets[i] * offsets[i]);
    memcpy(s.across, weights, sizeof s.across);
    memcpy(s.up, weights + STENCIL, sizeof s.up);
    return s;
}

RS_VECTORISED static void spread(const rs_sources *sources, double unit, const batches *b,
                                 size_t batch, patch *onto) {
    size_t count = 0;
    const uint32_t *members = batch_members(b, batch, &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t source = members[i];
        stencil s = stencil_of(sources->points[source], b->tiles.size);
        float weight = sources->weights ? (float)(sources->weights[source] / unit) : 1;
        for (int row = 0; row < STENCIL; row++) {
            float *cells = &onto->cells[s.y + row][s.x], height = weight * s.up[row];
#pragma omp simd
            for (int column = 0; column < STENCIL; column++)
                cells[column] += height * s.across[column];
        }
    }
}

// Adds the part of `from` that overlaps `onto`, when it lies `east` and `north` cells away.
RS_INLINE void add_overlap(const patch *restrict from, int east, int north, patch *restrict onto) {
    int first_row = north > 0 ? north : 0, end_row = north < 0 ? PATCH + north : PATCH;
    int first_column = east > 0 ? east : 0, end_column = east < 0 ? PATCH + east : PATCH;
    for (int row = first_row; row < end_row; row++)
        for (int column = first_column; column < end_column; column++)
            onto->cells[row][column] += from->cells[row - north][column - east];
}

RS_INLINE double read_field(const patch *field, stencil s) {
    float columns[STENCIL] = {0}, sum = 0;
    for (int row = 0; row < STENCIL; row++) {
        const float *cells = &field->cells[s.y + row][s.x];
#pragma omp simd
        for (int column = 0; column < STENCIL; column++)
            columns[column] += s.up[row] * cells[column];
    }
    for (int column = 0; column < STENCIL; column++)
        sum += columns[column] * s.across[column];
    return sum;
}

typedef struct {
    batches from, to;
    patch *spread_out; // Per source batch.
    const rs_xy *targets;
    double scale, *sums;
} transform;

// Leaves the whole of each source tile in the patch of its first batch.
static void fold_batches(transform *t) {
    for (size_t batch = 0; batch < t->from.count; batch++) {
        uint32_t first = t->from.first[t->from.tile[batch]];
        if (batch != first)
            add_overlap(&t->spread_out[batch], 0, 0, &t->spread_out[first]);
    }
}

RS_VECTORISED static void gather(const transform *t, size_t batch) {
    rs_tile here = rs_tiles_place(&t->to.tiles, t->to.tile[batch]);
    size_t around[9], around_count = rs_tiles_around(&t->from.tiles, here, around);
    patch field = {{{0}}};
    for (size_t i = 0; i < around_count; i++) {
        rs_tile there = rs_tiles_place(&t->from.tiles, around[i]);
        add_overlap(&t->spread_out[t->from.first[around[i]]], (int)(there.x - here.x) * TILE,
                    (int)(there.y - here.y) * TILE, &field);
    }
    size_t count = 0;
    const uint32_t *members = batch_members(&t->to, batch, &count);
    for (size_t i = 0; i < count; i++) {
        uint32_t target = members[i];
        t->sums[target] =
            around_count
                ? t->scale * read_field(&field, stencil_of(t->targets[target], t->to.tiles.size))
                : 0;
    }
}

rs_status rs_gauss_sum(const rs_sources *sources, double sigma, const rs_xy *targets,
                       size_t target_count, double *sums, rs_context *context) {
    RS_SCRATCH(scratch);
    // Cells are floats, so weights are taken relative to the largest.
    double unit = sources->weights ? 1e-300 : 1;
    for (size_t i = 0; sources->weights && i < sources->count; i++)
        unit = rs_max(unit, sources->weights[i]);
    transform t = {.targets = targets, .scale = unit * CELL * CELL / (M_PI * M_PI * sigma * sigma)};
    t.sums = sums;
    if (batches_build(sources->points, sources->count, sigma, &scratch, &t.from) &&
        batches_build(targets, target_count, sigma, &scratch, &t.to))
        t.spread_out = RS_NEW(&scratch, patch, t.from.count);
    if (!t.spread_out)
        return rs_fail_memory(context);

#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
    for (size_t batch = 0; batch < t.from.count; batch++)
        if (rs_progress_at(context, batch, 2 * t.from.count))
            spread(sources, unit, &t.from, batch, &t.spread_out[batch]);
    fold_batches(&t);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
    for (size_t batch = 0; batch < t.to.count; batch++)
        if (rs_progress_at(context, t.to.count + batch, 2 * t.to.count))
            gather(&t, batch);
    return rs_check_cancelled(context);
}
