/// From what happened and what was expected to an effect and its interval.
///
/// L accidents came after the works, where π were expected without them, with variance V. The true
/// expectation is a Gamma variable of mean π and shape s = π² / V, and L is Poisson with θ times
/// that mean. π is a conditional mean, so the effect θ = L / π is unbiased as it stands. Under
/// Jeffreys' prior, θ π / (L + ½) has the F distribution with 2L + 1 and 2s degrees of freedom.
#ifndef RS_RISK_EVALUATION_EFFECT_H
#define RS_RISK_EVALUATION_EFFECT_H

#include "risk/evaluation/regression.h"

enum {
    RS_SHARED_ERRORS = RS_FORECAST_TERMS + 1 ///< One more for the ratio of the periods.
};

/// Of one piece of road or of several. Every field adds up.
typedef struct {
    double sites;
    double before, after;
    double expected;
    double naive;    ///< `before`, scaled to the length of the period after.
    double monthly;  ///< `expected` per month.
    double variance; ///< The part of V that is each site's own.
    /// The rest of V is the sum of their squares. They come from the model, which all sites share.
    double shared_errors[RS_SHARED_ERRORS];
} rs_outcome;

void rs_outcome_add(rs_outcome *total, const rs_outcome *outcome);
double rs_outcome_variance(const rs_outcome *outcome);

/// NaN where nothing was expected.
typedef struct {
    double effect, low, high; ///< The interval is 95%.
    double naive;
    /// Until a fall of 30% would have 1 outside its interval. Infinite when waiting cannot do it.
    double months_needed;
} rs_effect;

rs_effect rs_effect_of(const rs_outcome *outcome);

#endif
