// Each step adds to the centres' coefficients what the simulated accidents' regression lacks.
#include "stats/excess/centres.h"

enum {
    STEPS = 2
};

// The regression's expectation does not depend on the cluster size, so one large pattern of tiny
// clusters shows it with the least noise. That need only be small beside the accidents' own.
static const double MOST_POINTS = 2e5, POINTS_PER_ACCIDENT = 200, SIZE = 0.1;
// The steps must leave at most this share of the flattening.
static const double REMAINDER = 1.0 / 3;

typedef struct {
    const rs_k_study *study;
    rs_discs discs;
    rs_regression regression;
    double *centres, *scaled;
} recovery;

static void recovery_free(recovery *state) {
    rs_discs_free(&state->discs);
}

// Leaves in `regression` the fit to accidents around the current centres.
static bool refit_scattered(recovery *state, uint64_t seed) {
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_pattern_free) rs_realisation pattern = {0};
    const rs_k_study *study = state->study;
    double scale = log(rs_min(MOST_POINTS / (double)study->accident_count, POINTS_PER_ACCIDENT));
    memcpy(state->scaled, state->centres, study->design->term_count * sizeof *state->scaled);
    state->scaled[0] += scale;
    rs_sampler trend = rs_trend_new(study->graph, study->design, state->scaled, &scratch);
    rs_random random = rs_random_start(seed, RS_STREAM_CLUSTER_FIT, UINT64_MAX);
    if (scratch.failed ||
        !rs_process_simulate(&(rs_process){&trend, &state->discs, SIZE}, random, &pattern))
        return false;
    uint32_t *stretches = RS_NEW(&scratch, uint32_t, pattern.count);
    if (!stretches)
        return false;
    for (size_t i = 0; i < pattern.count; i++)
        stretches[i] = rs_pieces_find(study->design->stretches, rs_draw_location(pattern.draws[i]));
    rs_regression_refit(&state->regression, stretches, pattern.count, state->scaled);
    state->regression.estimates[0] -= log((double)pattern.count / (double)study->accident_count);
    return true;
}

// The intercept keeps the expected number of accidents.
static void take_step(recovery *state) {
    const rs_k_study *study = state->study;
    const rs_design *design = study->design;
    for (size_t t = 0; t < design->term_count; t++)
        state->centres[t] += study->estimates[t] - state->regression.estimates[t];
    double total = 0;
    for (size_t s = 0; s < design->stretches->count; s++)
        total += rs_piece_length(&design->stretches->items[s]) *
                 rs_design_rate(design, state->centres, s);
    state->centres[0] += log((double)study->accident_count / total);
}

// The expected accidents that the refit puts elsewhere than the study's regression does.
static double misplaced(const recovery *state) {
    const rs_design *design = state->study->design;
    double sum = 0;
    for (size_t s = 0; s < design->stretches->count; s++)
        sum += rs_piece_length(&design->stretches->items[s]) *
               fabs(rs_design_rate(design, state->regression.estimates, s) -
                    rs_design_rate(design, state->study->estimates, s));
    return sum;
}

rs_status rs_centres_recover(const rs_k_study *study, double radius, rs_pool *pool,
                             rs_sampler *trend, rs_context *context) {
    size_t terms = study->design->term_count;
    if (terms == 1)
        return RS_OK;
    RS_SCRATCH(scratch);
    RS_SCOPED(recovery_free)
    recovery state = {.study = study,
                      .regression = rs_regression_new(study->design, &scratch),
                      .centres = RS_NEW(&scratch, double, terms),
                      .scaled = RS_NEW(&scratch, double, terms)};
    if (scratch.failed)
        return rs_fail_memory(context);
    RS_TRY(rs_discs_build(study->graph, radius, &state.discs, context));
    memcpy(state.centres, study->estimates, terms * sizeof *state.centres);
    if (!refit_scattered(&state, context->seed))
        return rs_fail_memory(context);
    double at_first = misplaced(&state);
    for (int step = 0; step < STEPS; step++) {
        take_step(&state);
        if (!refit_scattered(&state, context->seed))
            return rs_fail_memory(context);
    }
    if (misplaced(&state) <= REMAINDER * at_first)
        *trend = rs_trend_new(study->graph, study->design, state.centres, pool);
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}
