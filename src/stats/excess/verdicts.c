// The regression's estimates stay right when accidents cluster, but their variance is then the
// sandwich J^-1 V J^-1 (Waagepetersen 2007), where the Poisson regression assumes J^-1.
//
//   z   the terms at an accident
//   J   the expected sum of z z' over the accidents
//   S   the sum of z over one cluster
//   V   the expected sum of S S' over the clusters, since their centres are Poisson
//
// Both sums are taken over the same simulated clusters. The ratio of the two variances then has
// little noise and is 1 without clustering. It scales the Poisson variance of the real accidents.
//
// The sandwich holds only as far as the model does. A rate that the covariates miss over a wide
// area, or clusters that were fitted too small, make it too sure. So the map itself is asked too
// (jackknife.h). Squares see only patterns narrower than they are, so their side is doubled until
// too few remain. A term takes the least sure of the errors that exceed the sandwich's.
#include "stats/excess/verdicts.h"

#include <gsl/gsl_cdf.h>

// This many clusters give a standard error to about 1%. The limit bounds the time for large ones.
static const double CLUSTERS = 2e4, MOST_POINTS = 1e6;

typedef struct {
    rs_regression regression; ///< Its information holds the lower triangle of J.
    double *variance;         ///< The lower triangle of V.
    double *cluster;          ///< S, so far.
} sandwich;

static void add_point(sandwich *sums, rs_draw draw) {
    const rs_design *design = sums->regression.design;
    size_t stretch = rs_pieces_find(design->stretches, rs_draw_location(draw));
    const rs_design_entry *row = design->entries + stretch * design->width;
    for (size_t a = 0; a < design->width; a++) {
        sums->cluster[row[a].term] += row[a].value;
        double *information = sums->regression.information + row[a].term * design->term_count;
        for (size_t b = 0; b <= a; b++)
            information[row[b].term] += row[a].value * row[b].value;
    }
}

static void close_cluster(sandwich *sums) {
    size_t terms = sums->regression.design->term_count;
    for (size_t a = 0; a < terms; a++)
        for (size_t b = 0; sums->cluster[a] != 0 && b <= a; b++)
            sums->variance[a * terms + b] += sums->cluster[a] * sums->cluster[b];
    memset(sums->cluster, 0, terms * sizeof *sums->cluster);
}

static void add_batch(const rs_realisation *batch, void *sums) {
    for (size_t i = 0; i < batch->count; i++) {
        add_point(sums, batch->draws[i]);
        if (i + 1 == batch->count || batch->clusters[i + 1] != batch->clusters[i])
            close_cluster(sums);
    }
}

// How many times the Poisson variance a term has. One that no simulated accident informs gets the
// ratio of a term that is constant within clusters.
static double variance_ratio(sandwich *sums, size_t term, double cluster_size) {
    size_t terms = sums->regression.design->term_count;
    rs_regression_invert_column(&sums->regression, term);
    const double *column = sums->regression.step;
    double variance = 0;
    for (size_t a = 0; a < terms; a++)
        for (size_t b = 0; b <= a; b++)
            variance += (a == b ? 1 : 2) * column[a] * sums->variance[a * terms + b] * column[b];
    return column[term] > 0 ? rs_max(variance / column[term], 1) : 1 + cluster_size;
}

static bool find_cluster_errors(const rs_design *design, const double *std_errors,
                                const rs_process *process, uint64_t seed, rs_verdict *verdicts) {
    RS_SCRATCH(scratch);
    size_t terms = design->term_count;
    sandwich sums = {rs_regression_new(design, &scratch), RS_NEW(&scratch, double, terms *terms),
                     RS_NEW(&scratch, double, terms)};
    double points = rs_min(CLUSTERS * (1 + process->cluster_size), MOST_POINTS);
    double copies = rs_max(points / rs_sampler_total(process->trend), 1);
    rs_random random = rs_random_start(seed, RS_STREAM_CLUSTER_ERRORS, 0);
    if (scratch.failed || !rs_process_stream(process, copies, random, add_batch, &sums))
        return false;
    rs_regression_factorise(&sums.regression);
    for (size_t t = 0; t < terms; t++)
        verdicts[t].cluster_std_error =
            std_errors[t] * sqrt(variance_ratio(&sums, t, process->cluster_size));
    return true;
}

static double two_sided_t(double score, double freedom) {
    return 2 * gsl_cdf_tdist_Q(fabs(score), rs_max(freedom, 1));
}

static bool widen_by_squares(const rs_fitted_regression *fit, double reach, rs_verdict *verdicts) {
    RS_SCRATCH(scratch);
    size_t terms = fit->design->term_count, squares = 0;
    double *modelled = RS_NEW(&scratch, double, terms), *mapped = RS_NEW(&scratch, double, terms);
    if (scratch.failed)
        return false;
    for (size_t t = 0; t < terms; t++)
        modelled[t] = verdicts[t].cluster_std_error;
    double side = rs_jackknife_least_side(fit->graph, reach);
    do {
        if (!rs_jackknife(fit, side, mapped, &squares))
            return false;
        for (size_t t = 0; squares > 0 && t < terms; t++) {
            if (!(mapped[t] > modelled[t]))
                continue;
            double p_value = two_sided_t(fit->estimates[t] / mapped[t], (double)squares - 1);
            if (p_value >= verdicts[t].p_value) {
                verdicts[t].cluster_std_error = mapped[t];
                verdicts[t].p_value = p_value;
            }
        }
        side *= 2;
    } while (squares > 0);
    return true;
}

// An error is only as sure as its clusters or squares are many, which Student's t allows for.
static bool judge_under_clusters(const rs_fitted_regression *fit, const rs_process *process,
                                 uint64_t seed, rs_verdict *verdicts) {
    size_t terms = fit->design->term_count;
    if (!find_cluster_errors(fit->design, fit->std_errors, process, seed, verdicts))
        return false;
    double freedom = rs_sampler_total(process->trend) / (1 + process->cluster_size) - (double)terms;
    for (size_t t = 0; t < terms; t++)
        if (!isnan(verdicts[t].cluster_std_error))
            verdicts[t].p_value =
                two_sided_t(fit->estimates[t] / verdicts[t].cluster_std_error, freedom);
    bool widened = widen_by_squares(fit, 2 * process->discs->radius, verdicts);
    verdicts[0].p_value = NAN; // The intercept gets no verdict.
    return widened;
}

bool rs_verdicts_find(const rs_fitted_regression *fit, const rs_process *process, uint64_t seed,
                      rs_verdict *verdicts) {
    size_t terms = fit->design->term_count;
    for (size_t t = 0; t < terms; t++)
        verdicts[t] = (rs_verdict){NAN, NAN, RS_EFFECT_NONE};
    if (process->discs && !judge_under_clusters(fit, process, seed, verdicts))
        return false;
    for (size_t t = 1; t < terms; t++) {
        rs_verdict *verdict = &verdicts[t];
        if (isnan(fit->std_errors[t]))
            continue;
        if (!process->discs)
            verdict->p_value =
                2 * gsl_cdf_ugaussian_Q(fabs(fit->estimates[t] / fit->std_errors[t]));
        verdict->effect = fit->estimates[t] > 0 ? RS_EFFECT_MORE : RS_EFFECT_FEWER;
        if (!(verdict->p_value < RS_VERDICT_LEVEL))
            verdict->effect = RS_EFFECT_UNCLEAR;
    }
    return true;
}
