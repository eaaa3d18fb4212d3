#include "stats/excess/k_study.h"

enum {
    PILOT_ORIGINS = 32,
    POISSON_PATTERNS = 99
};

// Limits on the work for one K function, and on the origins that a simulated pattern then gets.
// The chance of where its clusters fall soon outweighs the gain from more origins.
static const double OBSERVED_WORK = 2e9, SIMULATED_WORK = 3e6;
static const double FEWEST_ORIGINS = 32, MOST_ORIGINS = 256;
static const double FEWEST_OBSERVED_ORIGINS = 600;

// A tenth of the side of a square as large as the roads' box. A lone straight road has no box.
static double longest_distance(const rs_graph *graph) {
    rs_box box = rs_box_of(graph->points, graph->point_count);
    double width = box.high.x - box.low.x, height = box.high.y - box.low.y;
    double longer = rs_max(width, height);
    return sqrt(longer * rs_max(rs_min(width, height), longer / 10)) / 10;
}

// With `refit`, the rates come from these points' own regression.
static bool weigh_points(const rs_k_study *study, const rs_location *locations,
                         const uint32_t *clusters, size_t count, bool refit, rs_pool *pool,
                         rs_k_pattern *pattern) {
    const rs_design *design = study->design;
    if (design->term_count == 1 || count == 0)
        return rs_k_pattern_new(study->graph, locations, NULL, clusters, count, pool, pattern);
    uint32_t *stretches = RS_NEW(pool, uint32_t, count);
    double *rates = RS_NEW(pool, double, count);
    rs_regression regression = rs_regression_new(design, pool);
    if (pool->failed)
        return false;
    for (size_t i = 0; i < count; i++)
        stretches[i] = rs_pieces_find(design->stretches, locations[i]);
    if (refit)
        rs_regression_refit(&regression, stretches, count, study->estimates);
    const double *estimates = refit ? regression.estimates : study->estimates;
    for (size_t i = 0; i < count; i++)
        rates[i] = rs_design_rate(design, estimates, stretches[i]);
    return rs_k_pattern_new(study->graph, locations, rates, clusters, count, pool, pattern);
}

rs_status rs_k_study_observe(rs_k_study *study, const rs_location *locations, size_t count,
                             rs_context *context) {
    RS_SCRATCH(scratch);
    study->accident_count = count;
    study->step = longest_distance(study->graph) / (RS_K_STEPS - 1);
    rs_k_counter pilot = rs_k_counter_new(study->graph, study->step, &scratch);
    rs_k_pattern pattern;
    if (scratch.failed || !weigh_points(study, locations, NULL, count, false, &scratch, &pattern))
        return rs_fail_memory(context);
    rs_k_sample(&pilot, &pattern, PILOT_ORIGINS, 0.5);
    double work = (double)pilot.work / rs_min(PILOT_ORIGINS, (double)count);
    study->observed_origins =
        (size_t)rs_min(rs_max(OBSERVED_WORK / work, FEWEST_OBSERVED_ORIGINS), (double)count);
    study->simulated_origins =
        (size_t)rs_clamp(SIMULATED_WORK / work, FEWEST_ORIGINS, MOST_ORIGINS);
    return rs_k_measure(study->graph, &pattern, study->step, study->observed_origins,
                        &study->observed, context);
}

static bool simulate_curve(const rs_k_study *study, const rs_process *process, rs_random random,
                           rs_k_counter *counter, rs_k_curve *curve) {
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_pattern_free) rs_realisation drawn = {0};
    double phase = rs_random_uniform(&random);
    if (!rs_process_simulate(process, random, &drawn))
        return false;
    rs_location *locations = RS_NEW(&scratch, rs_location, drawn.count);
    if (!locations)
        return false;
    for (size_t i = 0; i < drawn.count; i++)
        locations[i] = rs_draw_location(drawn.draws[i]);
    rs_k_pattern pattern;
    if (!weigh_points(study, locations, drawn.clusters, drawn.count, true, &scratch, &pattern))
        return false;
    *curve = rs_k_sample(counter, &pattern, study->simulated_origins, phase);
    return true;
}

static rs_status simulate_curves(const rs_k_study *study, rs_clusters clusters, size_t count,
                                 rs_k_curve *curves, rs_context *context) {
    RS_SCOPED(rs_discs_free) rs_discs discs = {0};
    rs_process process;
    RS_TRY(rs_process_prepare(study->graph, study->trend, clusters, &discs, &process, context));
    bool failed = false;
#pragma omp parallel num_threads(context->threads) reduction(|| : failed)
    {
        RS_SCRATCH(own);
        rs_k_counter counter = rs_k_counter_new(study->graph, study->step, &own);
        failed = own.failed;
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++) {
            rs_random random = rs_random_start(context->seed, RS_STREAM_CLUSTER_FIT, i);
            if (!failed && rs_progress(context, 0))
                failed = !simulate_curve(study, &process, random, &counter, &curves[i]);
        }
    }
    return failed ? rs_fail_memory(context) : rs_check_cancelled(context);
}

static rs_k_curve mean_of(const rs_k_curve *curves, size_t count) {
    rs_k_curve mean = {0};
    for (size_t i = 0; i < count; i++)
        rs_k_curve_add(&mean, &curves[i], 1 / (double)count);
    return mean;
}

rs_status rs_k_study_expect(const rs_k_study *study, rs_clusters clusters, size_t count,
                            rs_k_curve *mean, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_k_curve *curves = RS_NEW(&scratch, rs_k_curve, count);
    if (!curves)
        return rs_fail_memory(context);
    RS_TRY(simulate_curves(study, clusters, count, curves, context));
    *mean = mean_of(curves, count);
    return RS_OK;
}

// Whether the last curve, in standard deviations of them all, peaks higher than any other.
static bool last_peaks_highest(const rs_k_curve *curves, size_t count) {
    rs_k_curve mean = mean_of(curves, count);
    double peaks[2] = {0, 0};
    for (size_t k = 1; k < RS_K_STEPS; k++) {
        double squares = 0;
        for (size_t i = 0; i < count; i++)
            squares += pow(curves[i].total[k] - mean.total[k], 2);
        for (size_t i = 0; i < count && squares > 0; i++) {
            double *peak = &peaks[i == count - 1];
            *peak = rs_max(*peak, (curves[i].total[k] - mean.total[k]) / sqrt(squares));
        }
    }
    return peaks[1] > peaks[0];
}

rs_status rs_k_study_test_poisson(const rs_k_study *study, rs_k_curve *mean, bool *clustered,
                                  rs_context *context) {
    RS_SCRATCH(scratch);
    rs_k_curve *curves = RS_NEW(&scratch, rs_k_curve, POISSON_PATTERNS + 1);
    if (!curves)
        return rs_fail_memory(context);
    RS_TRY(simulate_curves(study, (rs_clusters){0}, POISSON_PATTERNS, curves, context));
    *mean = mean_of(curves, POISSON_PATTERNS);
    curves[POISSON_PATTERNS] = study->observed;
    *clustered = last_peaks_highest(curves, POISSON_PATTERNS + 1);
    return RS_OK;
}
