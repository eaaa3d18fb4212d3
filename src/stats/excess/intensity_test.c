// The time goes in waiting for memory, so the work is ordered to stay in the cache. A thread draws
// a group of patterns in one walk along the roads, and keeps only their places on the grid. It then
// smooths them one by one, on a single field.
#include "stats/excess/intensity_test.h"

enum {
    LONGEST_BLOCK = 256,
    BLOCK_BYTES = 32 << 20, ///< For the values of a block, unless it is the shortest.
    FEWEST_GROUPS = 8,      ///< In a block, for the threads to share.
    LARGEST_GROUP = LONGEST_BLOCK / FEWEST_GROUPS,
    GROUP_BYTES = 8 << 20, ///< For the points of a group, unless it is one pattern.
    KEPT_BYTES = 256 << 20,
    BATCH = 256
};

typedef struct {
    rs_stencil *points;
    size_t count, capacity;
} placed_pattern;

/// One thread's scratch.
typedef struct {
    rs_pool pool;
    const rs_smoother *smoother;
    float *field;
    size_t group;
    rs_quick_random random;
    placed_pattern patterns[LARGEST_GROUP];
    char padding[64]; // Keeps two threads off one cache line.
} worker;

typedef struct {
    const rs_intensity_test *test;
    size_t block, group; ///< Powers of two, which never depend on the threads.
    worker *workers;
    float *values; ///< For each of the `filled` simulations, those at `locations`.
    size_t filled;
    rs_location_range locations;
} simulator;

// Gives each cluster to one of the group's patterns at random.
static void deal_batch(const rs_realisation *batch, void *data) {
    worker *self = data;
    const uint32_t *clusters = batch->clusters;
    uint8_t takers[RS_DISC_BATCH] = {0};
    for (size_t c = 0; c <= clusters[batch->count - 1] - clusters[0]; c++) {
        takers[c] = (uint8_t)(rs_quick_uniform(&self->random) * (double)self->group);
        placed_pattern *taker = &self->patterns[takers[c]];
        if (!RS_RESERVE(&self->pool, taker->points, taker->capacity, taker->count + batch->count))
            return;
    }
    rs_xy points[BATCH];
    rs_stencil placed[BATCH];
    for (size_t done = 0; done < batch->count; done += BATCH) {
        size_t count = batch->count - done < BATCH ? batch->count - done : BATCH;
        for (size_t i = 0; i < count; i++)
            points[i] = rs_draw_point(batch->draws[done + i]);
        rs_stencils_find(&self->smoother->stencils, points, count, placed);
        for (size_t i = 0; i < count; i++) {
            placed_pattern *taker = &self->patterns[takers[clusters[done + i] - clusters[0]]];
            taker->points[taker->count++] = placed[i];
        }
    }
}

// Fills the block's values from its simulation `first`. False when out of memory.
static bool simulate_group(const simulator *source, size_t first, rs_random random, worker *self) {
    self->smoother = source->test->smoother;
    self->group = source->group;
    self->random = rs_quick_random_from(&random);
    if (!self->field)
        self->field = rs_smoother_field(self->smoother, &self->pool);
    for (size_t k = 0; k < self->group; k++)
        self->patterns[k].count = 0;
    if (!rs_process_stream(source->test->process, (double)self->group, random, deal_batch, self) ||
        self->pool.failed)
        return false;
    rs_location_range locations = source->locations;
    for (size_t k = 0; k < self->group && first + k < source->filled; k++) {
        rs_smoother_spread(self->smoother, self->patterns[k].points, self->patterns[k].count,
                           self->field);
        rs_smoother_gather(self->smoother, self->field, locations.first, locations.count,
                           source->values + (first + k) * locations.count);
    }
    return true;
}

static rs_status simulate_block(void *data, size_t first, size_t count, rs_location_range locations,
                                rs_context *context) {
    simulator *source = data;
    double simulations = (double)source->test->simulations;
    source->filled = count;
    source->locations = locations;
    size_t groups = (count + source->group - 1) / source->group;
    // No more threads take part than there are groups, since each needs a field.
    size_t workers = groups < (size_t)context->threads ? groups : (size_t)context->threads;
    atomic_size_t next = 0;
    bool failed = false;
#pragma omp parallel for num_threads(context->threads) reduction(|| : failed)
    for (size_t w = 0; w < workers; w++)
        for (size_t i; !failed && (i = next++ * source->group) < count &&
                       rs_progress(context, (double)(first + i) / simulations);)
            failed = !simulate_group(source, i,
                                     rs_random_start(context->seed, RS_STREAM_ENVELOPE, first + i),
                                     &source->workers[w]);
    return failed ? rs_fail_memory(context) : rs_check_cancelled(context);
}

// Turns the values from rows by simulation into rows by location, a narrow strip at a time.
static void evaluate_block(const void *data, size_t first, size_t count, float *restrict values) {
    const simulator *source = data;
    size_t stride = source->locations.count, block = source->block;
    const float *made = source->values + (first - source->locations.first);
    for (size_t strip = 0; strip < source->filled; strip += RS_CURVE_LANES)
        for (size_t i = 0; i < count; i++)
#pragma GCC unroll 8
            for (size_t lane = 0; lane < RS_CURVE_LANES; lane++)
                values[i * block + strip + lane] = made[(strip + lane) * stride + i];
}

static bool observe(const rs_intensity_test *test, const rs_xy *accidents, size_t count,
                    float *observed) {
    RS_SCRATCH(scratch);
    rs_stencil *placed = RS_NEW(&scratch, rs_stencil, count);
    float *field = rs_smoother_field(test->smoother, &scratch);
    if (scratch.failed)
        return false;
    rs_stencils_find(&test->smoother->stencils, accidents, count, placed);
    rs_smoother_spread(test->smoother, placed, count, field);
    rs_smoother_gather(test->smoother, field, 0, test->location_count, observed);
    return true;
}

static size_t halve_to_fit(size_t most, size_t least, size_t item_bytes, size_t bytes) {
    while (most > least && most * item_bytes > bytes)
        most /= 2;
    return most;
}

rs_status rs_intensity_test_run(const rs_intensity_test *test, const rs_xy *accidents, size_t count,
                                float *observed, rs_envelope *envelope, rs_context *context) {
    RS_SCRATCH(scratch);
    size_t locations = test->location_count;
    size_t block =
        halve_to_fit(LONGEST_BLOCK, RS_CURVE_LANES, locations * sizeof(float), BLOCK_BYTES);
    simulator source = {
        .test = test,
        .block = block,
        .group = halve_to_fit(block / FEWEST_GROUPS, 1, count * sizeof(rs_stencil), GROUP_BYTES),
        .workers = RS_NEW(&scratch, worker, (size_t)context->threads),
        .values = RS_NEW(&scratch, float, block *locations)};
    if (scratch.failed || !observe(test, accidents, count, observed))
        return rs_fail_memory(context);
    rs_curve_source curves = {.location_count = locations,
                              .simulation_count = test->simulations,
                              .block = block,
                              .simulate = simulate_block,
                              .evaluate = evaluate_block,
                              .data = &source};
    rs_status status =
        rs_envelope_find(&curves, observed, test->fdr, KEPT_BYTES, envelope, context);
    for (int thread = 0; thread < context->threads; thread++)
        rs_pool_free(&source.workers[thread].pool);
    return status;
}
