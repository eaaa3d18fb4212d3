#include "pipeline/stages.h"

#include "covariates/terms.h"
#include "pipeline/excess_result.h"
#include "stats/excess/cluster_fit.h"
#include "stats/excess/intensity_test.h"

static const double USUAL_LOCATIONS = 250e3, MAX_LOCATIONS = 20e6;
// An envelope of this rank no longer rests on a few extreme simulations.
static const double STEADY_RANK = 20;

static rs_status fit_regression(rs_job *job, const rs_terms *terms) {
    RS_SCRATCH(scratch);
    rs_excess *excess = job->excess;
    excess->term_count = terms->design.term_count;
    excess->term_names = terms->names;
    excess->estimates = RS_NEW(&job->pool, double, excess->term_count);
    excess->std_errors = RS_NEW(&job->pool, double, excess->term_count);
    rs_regression regression = rs_regression_new(&terms->design, &scratch);
    if (job->pool.failed || scratch.failed)
        return rs_fail_memory(job->context);
    uint32_t collinear = rs_regression_find_collinear(&regression);
    if (collinear != RS_NONE)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "the covariates are collinear: on these roads, %s follows from a constant "
                       "and the terms before it.\n  Leave out one of the covariates that say the "
                       "same.",
                       terms->names[collinear]);
    if (!rs_regression_fit(&regression, terms->stretch_of_used, job->used.count,
                           excess->std_errors))
        return rs_fail(job->context, RS_ERROR_DATA,
                       "the regression of %s accidents on %zu terms does not converge.\n"
                       "  Give fewer covariates, or the logarithm of one with extreme values.",
                       rs_grouped((double)job->used.count).text, excess->term_count);
    memcpy(excess->estimates, regression.estimates, excess->term_count * sizeof *excess->estimates);
    return RS_OK;
}

static rs_status warn_of_unbounded_terms(const rs_job *job) {
    const rs_excess *excess = job->excess;
    RS_SCOPED(rs_buffer_free) rs_buffer names = {0};
    for (size_t t = 0; t < excess->term_count; t++)
        if (isnan(excess->std_errors[t]))
            rs_buffer_print(&names, "%s%s", names.length ? ", " : "", excess->term_names[t]);
    if (names.pool.failed)
        return rs_fail_memory(job->context);
    if (names.length == 0)
        return RS_OK;
    return rs_warn(job->context,
                   "The covariates single out roads without any accident, which get a rate of 0. "
                   "These terms have no finite estimate: %s.",
                   rs_buffer_text(&names));
}

static rs_status warn_at_edge(rs_context *context, const char *what, const char *unit, double best,
                              double low, double high) {
    if (low == high || (best > low && best < high))
        return RS_OK;
    return rs_warn(
        context,
        "The fitted cluster %s lies on the %s edge of the range searched, %s to %s%s, so "
        "the Matérn model may not suit these accidents. Compare the curves in "
        "k_function, and set --cluster-%s or use --test poisson.",
        what, best <= low ? "lower" : "upper", rs_shortest(round(low * 10) / 10).text,
        rs_shortest(round(high * 10) / 10).text, unit, what);
}

static rs_status fit_clusters(rs_job *job, const rs_k_study *study) {
    rs_clusters given = {job->options->cluster_size, job->options->cluster_radius};
    rs_cluster_fit fit;
    RS_TRY(rs_clusters_fit(study, given, &fit, job->context));
    job->excess->clusters = fit.best;
    job->excess->k_fitted = fit.curve;
    RS_TRY(warn_at_edge(job->context, "size", "", fit.best.size, fit.low.size, fit.high.size));
    return warn_at_edge(job->context, "radius", " m", fit.best.radius, fit.low.radius,
                        fit.high.radius);
}

static rs_status check_poisson(rs_job *job, const rs_k_study *study) {
    rs_excess *excess = job->excess;
    RS_TRY(rs_k_study_test_poisson(study, &excess->k_fitted, &excess->too_clustered, job->context));
    rs_summary_set(job->summary, "k_function_clustered", rs_integer(excess->too_clustered));
    if (!excess->too_clustered)
        return RS_OK;
    return rs_warn(job->context,
                   "The K function shows clustering beyond the Poisson model, so --test poisson "
                   "may flag road that is only part of that clustering%s. --test matern allows "
                   "for it.",
                   excess->term_count > 1 ? ", and find effects of covariates that have none" : "");
}

static rs_status study_k_function(rs_job *job, const rs_design *design, const rs_sampler *trend) {
    rs_excess *excess = job->excess;
    rs_k_study study = {
        .graph = &job->graph, .design = design, .estimates = excess->estimates, .trend = trend};
    RS_TRY(rs_k_study_observe(&study, job->used.locations, job->used.count, job->context));
    excess->k_step = study.step;
    excess->k_observed = study.observed;
    rs_summary_set(job->summary, "k_function_origins", rs_count(study.observed_origins));
    return job->options->test == RS_TEST_MATERN ? fit_clusters(job, &study)
                                                : check_poisson(job, &study);
}

// The intensity barely changes over half a bandwidth. A vast network makes do with a whole one.
static double choose_spacing(const rs_job *job) {
    if (!isnan(job->options->test_spacing))
        return job->options->test_spacing;
    return rs_clamp(job->graph.length / USUAL_LOCATIONS, job->bandwidth / 2, job->bandwidth);
}

static double parts_of(const rs_edge *edge, double spacing) {
    return rs_max(ceil(edge->length / spacing - 1e-9), 1);
}

static rs_status place_locations(rs_job *job) {
    rs_excess *excess = job->excess;
    const rs_graph *graph = &job->graph;
    excess->spacing = choose_spacing(job);
    double count = 0;
    for (uint32_t e = 0; e < graph->edge_count; e++)
        count += parts_of(&graph->edges[e], excess->spacing);
    if (count > MAX_LOCATIONS)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "a spacing of %g m gives %.3g locations to test, and %s is the most.\n"
                       "  Give a larger --test-spacing or --bandwidth.",
                       excess->spacing, count, rs_grouped(MAX_LOCATIONS).text);
    excess->locations = RS_NEW(&job->pool, rs_piece, (size_t)count);
    if (!excess->locations)
        return rs_fail_memory(job->context);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        double length = graph->edges[e].length, parts = parts_of(&graph->edges[e], excess->spacing);
        for (size_t k = 0; k < (size_t)parts; k++)
            excess->locations[excess->location_count++] = (rs_piece){
                e, RS_NONE, length * ((double)k / parts), length * ((double)(k + 1) / parts)};
    }
    return RS_OK;
}

static rs_status build_smoother(const rs_job *job, rs_smoother *smoother) {
    RS_SCRATCH(scratch);
    const rs_excess *excess = job->excess;
    rs_xy *middles = RS_NEW(&scratch, rs_xy, excess->location_count);
    if (!middles)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < excess->location_count; i++)
        middles[i] = rs_graph_point(&job->graph, rs_piece_middle(&excess->locations[i]));
    return rs_smoother_build(&job->graph, job->bandwidth,
                             job->options->correction == RS_CORRECTION_DIGGLE, middles,
                             excess->location_count, smoother, job->context);
}

static rs_status find_envelope(rs_job *job, const rs_process *process) {
    rs_excess *excess = job->excess;
    excess->observed = RS_NEW(&job->pool, float, excess->location_count);
    excess->envelope.upper = RS_NEW(&job->pool, double, excess->location_count);
    excess->envelope.mean = RS_NEW(&job->pool, double, excess->location_count);
    if (job->pool.failed)
        return rs_fail_memory(job->context);
    RS_SCOPED(rs_smoother_free) rs_smoother smoother = {0};
    RS_TRY(build_smoother(job, &smoother));
    rs_intensity_test test = {.process = process,
                              .smoother = &smoother,
                              .location_count = excess->location_count,
                              .simulations = (size_t)job->options->simulations,
                              .fdr = job->options->fdr};
    return rs_intensity_test_run(&test, job->used.points, job->used.count, excess->observed,
                                 &excess->envelope, job->context);
}

static rs_status simulate_null_model(rs_job *job, const rs_design *design,
                                     const rs_sampler *trend) {
    rs_excess *excess = job->excess;
    RS_SCOPED(rs_discs_free) rs_discs discs = {0};
    rs_process process;
    RS_TRY(
        rs_process_prepare(&job->graph, trend, excess->clusters, &discs, &process, job->context));
    excess->verdicts = RS_NEW(&job->pool, rs_verdict, excess->term_count);
    const rs_fitted_regression fit = {&job->graph,         design,
                                      excess->estimates,   excess->std_errors,
                                      job->used.locations, job->used.count};
    if (!excess->verdicts ||
        !rs_verdicts_find(&fit, &process, job->context->seed, excess->verdicts))
        return rs_fail_memory(job->context);
    return find_envelope(job, &process);
}

// Rank 1 needs m / (s Q) locations above every simulation. That should be at most 20 of them, and
// at most a twentieth.
static rs_status warn_of_few_simulations(const rs_job *job) {
    double locations = (double)job->excess->location_count, fdr = job->options->fdr;
    double simulations = (double)job->options->simulations;
    double enough = ceil(rs_max(locations / 20, 20) / fdr - 1e-9);
    if (simulations >= enough || job->excess->envelope.rank >= STEADY_RANK)
        return RS_OK;
    return rs_warn(job->context,
                   "%s simulations are too few for %s locations: a small area of excess can be "
                   "missed. Give --simulations %.0f or more.",
                   rs_grouped(simulations).text, rs_grouped(locations).text, enough);
}

rs_status rs_stage_test_excess(rs_job *job) {
    if (job->options->test == RS_TEST_OFF)
        return RS_OK;
    if (job->graph.edge_count == 0 || !job->used.locations || job->used.count < 2)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "--test needs at least 2 accidents on roads.\n"
                       "  Give --roads and a longer period, or leave --test out.");
    job->excess = RS_NEW(&job->pool, rs_excess, 1);
    if (!job->excess)
        return rs_fail_memory(job->context);
    job->excess->graph = &job->graph;
    RS_TRY(place_locations(job));

    RS_SCOPED(rs_terms_free) rs_terms terms = {0};
    const rs_covariate_study study = {rs_job_work(job), &job->data, &job->graph, &job->used,
                                      &job->pool};
    RS_TRY(rs_terms_build(&study, &terms));
    RS_TRY(fit_regression(job, &terms));
    RS_TRY(warn_of_unbounded_terms(job));
    rs_sampler trend =
        rs_trend_new(&job->graph, &terms.design, job->excess->estimates, &terms.pool);
    if (terms.pool.failed)
        return rs_fail_memory(job->context);

    RS_TRY(study_k_function(job, &terms.design, &trend));
    RS_TRY(simulate_null_model(job, &terms.design, &trend));
    rs_excess_summarise(job);
    return warn_of_few_simulations(job);
}
