// The part of K that pairs from one cluster make is proportional to the cluster size, and the rest
// hardly depends on it. So patterns simulated at one size give the best size in closed form, and
// only the radius is searched. Each round simulates at the size that the one before found.
#include "stats/excess/cluster_fit.h"

#include "stats/excess/centres.h"

enum {
    BLENDS = 16, ///< Radii tried between two simulated ones, by interpolating their curves.
    FINAL_PATTERNS = 48
};

static const double FIRST_SIZE = 5;

typedef struct {
    double factor; ///< It searches this far to either side of the best radius so far.
    size_t radii, patterns;
} search_round;

static const search_round FIRST = {INFINITY, 7, 6}, SECOND = {INFINITY, 9, 16}, LAST = {1.6, 5, 48};

typedef struct {
    rs_clusters clusters;
    double contrast;
} candidate;

static void choose_range(const rs_k_study *study, rs_clusters given, rs_cluster_fit *fit) {
    double longest = study->step * (RS_K_STEPS - 1);
    // K cannot tell radii below its step, nor discs wider than its longest distance.
    fit->low = (rs_clusters){0.1, study->step};
    fit->high = (rs_clusters){rs_max((double)study->accident_count / 10, 1), longest / 2};
    if (!isnan(given.size))
        fit->low.size = fit->high.size = given.size;
    if (!isnan(given.radius))
        fit->low.radius = fit->high.radius = given.radius;
    fit->best = (rs_clusters){rs_clamp(FIRST_SIZE, fit->low.size, fit->high.size), fit->low.radius};
}

// The best size for `curve`, which was simulated at the fit's size so far.
static candidate match_size(const rs_k_study *study, const rs_cluster_fit *fit,
                            const rs_k_curve *curve, double radius) {
    const double *observed = study->observed.total;
    double product = 0, squares = 0;
    for (size_t k = 0; k < RS_K_STEPS; k++) {
        product += (observed[k] - curve->total[k]) * curve->within[k];
        squares += curve->within[k] * curve->within[k];
    }
    double size = fit->best.size * (squares > 0 ? 1 + product / squares : 1);
    candidate match = {{rs_clamp(size, fit->low.size, fit->high.size), radius}, 0};
    double growth = match.clusters.size / fit->best.size - 1;
    for (size_t k = 0; k < RS_K_STEPS; k++)
        match.contrast += pow(observed[k] - curve->total[k] - growth * curve->within[k], 2);
    return match;
}

static double radius_between(double low, double high, double share) {
    return share >= 1 ? high : low * pow(high / low, share);
}

static rs_status run_round(const rs_k_study *study, search_round round, rs_cluster_fit *fit,
                           rs_context *context) {
    double low = rs_max(fit->best.radius / round.factor, fit->low.radius);
    double high = rs_min(fit->best.radius * round.factor, fit->high.radius);
    rs_k_curve previous, curve;
    RS_TRY(rs_k_study_expect(study, (rs_clusters){fit->best.size, low}, round.patterns, &curve,
                             context));
    candidate best = match_size(study, fit, &curve, low);
    for (size_t r = 1; r < round.radii && high > low; r++) {
        double gaps = (double)round.radii - 1;
        rs_clusters next = {fit->best.size, radius_between(low, high, (double)r / gaps)};
        previous = curve;
        RS_TRY(rs_k_study_expect(study, next, round.patterns, &curve, context));
        for (int b = 1; b <= BLENDS; b++) {
            double share = (double)b / BLENDS;
            rs_k_curve blend = {0};
            rs_k_curve_add(&blend, &previous, 1 - share);
            rs_k_curve_add(&blend, &curve, share);
            double radius = radius_between(low, high, ((double)r - 1 + share) / gaps);
            candidate match = match_size(study, fit, &blend, radius);
            if (match.contrast < best.contrast)
                best = match;
        }
    }
    fit->best = best.clusters;
    return RS_OK;
}

rs_status rs_clusters_fit(const rs_k_study *study, rs_clusters given, rs_cluster_fit *fit,
                          rs_context *context) {
    RS_SCRATCH(scratch);
    rs_sampler centres = *study->trend;
    rs_k_study own = *study;
    own.trend = &centres;
    choose_range(study, given, fit);
    if (isnan(given.size) || isnan(given.radius)) {
        RS_TRY(run_round(&own, FIRST, fit, context));
        RS_TRY(run_round(&own, SECOND, fit, context));
        RS_TRY(rs_centres_recover(study, fit->best.radius, &scratch, &centres, context));
        RS_TRY(run_round(&own, LAST, fit, context));
    }
    return rs_k_study_expect(&own, fit->best, FINAL_PATTERNS, &fit->curve, context);
}
