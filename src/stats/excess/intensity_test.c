#include "stats/excess/intensity_test.h"

enum {
    BLOCK_BYTES = 16 << 20, ///< What the fields of a block should fit in, to stay in the cache.
    LONGEST_BLOCK = 128,
    KEPT_BYTES = 256 << 20,
    BATCH = 256
};

typedef struct {
    const rs_intensity_test *test;
    float *fields;
    size_t block, filled;
} simulator;

static void spread_pattern(const rs_smoother *smoother, const rs_realisation *pattern,
                           float *field) {
    memset(field, 0, smoother->field_size * sizeof *field);
    rs_xy points[BATCH];
    for (size_t done = 0; done < pattern->count; done += BATCH) {
        size_t count = pattern->count - done < BATCH ? pattern->count - done : BATCH;
        for (size_t i = 0; i < count; i++)
            points[i] = rs_draw_point(pattern->draws[done + i]);
        rs_smoother_spread(smoother, points, count, field);
    }
}

static rs_status simulate_block(void *data, size_t first, size_t count, rs_context *context) {
    simulator *source = data;
    const rs_intensity_test *test = source->test;
    source->filled = count;
    bool failed = false;
#pragma omp parallel num_threads(context->threads) reduction(|| : failed)
    {
        RS_SCOPED(rs_pattern_free) rs_realisation pattern = {0};
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++) {
            if (failed || !rs_progress(context, (double)(first + i) / (double)test->simulations))
                continue;
            rs_random random = rs_random_start(context->seed, RS_STREAM_ENVELOPE, first + i);
            failed = !rs_process_simulate(test->process, random, &pattern);
            spread_pattern(test->smoother, &pattern,
                           source->fields + i * test->smoother->field_size);
        }
    }
    return failed ? rs_fail_memory(context) : rs_check_cancelled(context);
}

static void evaluate_block(const void *data, size_t first, size_t count, float *values) {
    const simulator *source = data;
    const rs_smoother *smoother = source->test->smoother;
    for (size_t lane = 0; lane < source->filled; lane += RS_CURVE_LANES)
        rs_smoother_gather(smoother, source->fields + lane * smoother->field_size, first, count,
                           values + lane, source->block);
}

static void observe(const simulator *source, const rs_xy *accidents, size_t count,
                    float *observed) {
    const rs_smoother *smoother = source->test->smoother;
    rs_smoother_spread(smoother, accidents, count, source->fields);
    for (size_t i = 0; i < source->test->location_count; i++) {
        float values[RS_CURVE_LANES];
        rs_smoother_gather(smoother, source->fields, i, 1, values, RS_CURVE_LANES);
        observed[i] = values[0];
    }
}

rs_status rs_intensity_test_run(const rs_intensity_test *test, const rs_xy *accidents, size_t count,
                                float *observed, rs_envelope *envelope, rs_context *context) {
    RS_SCRATCH(scratch);
    size_t field_size = test->smoother->field_size;
    double fitting = (double)BLOCK_BYTES / (double)(field_size * sizeof(float));
    size_t block = (size_t)rs_clamp(fitting, RS_CURVE_LANES, LONGEST_BLOCK);
    block -= block % RS_CURVE_LANES;
    simulator source = {test, RS_NEW(&scratch, float, block *field_size), block, 0};
    if (scratch.failed)
        return rs_fail_memory(context);
    observe(&source, accidents, count, observed);
    rs_curve_source curves = {.location_count = test->location_count,
                              .simulation_count = test->simulations,
                              .block = block,
                              .simulate = simulate_block,
                              .evaluate = evaluate_block,
                              .data = &source};
    return rs_envelope_find(&curves, observed, test->fdr, KEPT_BYTES, envelope, context);
}
