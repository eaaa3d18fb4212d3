/// The two-rate Gamma mixture of nearest-neighbour volumes.
#ifndef RS_STATS_MIXTURE_H
#define RS_STATS_MIXTURE_H

#include "base/numeric.h"

/// Accident i has the volume `volumes[i]` > 0 and min(`k`, `reachable[i]`) neighbours.
typedef struct {
    size_t count;
    double k;
    const double *volumes, *reachable;
    const double *weights; ///< How many accidents each stands for; NULL for one.
} rs_volume_sample;

/// Rates are per unit of volume. They are equal when the volumes give nothing to separate.
typedef struct {
    double share, feature_rate, clutter_rate;
    double entropy; ///< Of the scores.
    bool converged;
} rs_mixture;

/// Fits by accelerated EM, and allocates nothing. A large sample is fitted through a fine
/// histogram, which is right to about five digits.
rs_mixture rs_mixture_fit(const rs_volume_sample *sample);

/// Takes a fit of rs_mixture_fit to the optimum of the sample itself.
rs_mixture rs_mixture_polish(const rs_volume_sample *sample, rs_mixture fit);

/// The log of the feature density over the clutter density.
static inline double rs_mixture_evidence(const rs_mixture *fit, double neighbours, double volume) {
    return neighbours * log(fit->feature_rate / fit->clutter_rate) -
           (fit->feature_rate - fit->clutter_rate) * volume;
}

static inline double rs_logistic(double x) {
    return 1 / (1 + rs_exp(-x));
}

static inline double rs_logit(double p) {
    return log(p) - log1p(-p);
}

#endif
