#include "risk/evaluation/effect.h"

#include <gsl/gsl_cdf.h>

#include "base/numeric.h"

static const double tail = 0.025;
/// The effect that the data should be able to show.
static const double notable = 0.7;
/// No office waits longer than ten years.
static const int longest_wait = 120;

void rs_outcome_add(rs_outcome *total, const rs_outcome *outcome) {
    total->sites += outcome->sites;
    total->before += outcome->before;
    total->after += outcome->after;
    total->expected += outcome->expected;
    total->naive += outcome->naive;
    total->monthly += outcome->monthly;
    total->variance += outcome->variance;
    for (size_t i = 0; i < RS_SHARED_ERRORS; i++)
        total->shared_errors[i] += outcome->shared_errors[i];
}

double rs_outcome_variance(const rs_outcome *outcome) {
    double variance = outcome->variance;
    for (size_t i = 0; i < RS_SHARED_ERRORS; i++)
        variance += outcome->shared_errors[i] * outcome->shared_errors[i];
    return variance;
}

/// The probability that the effect is below `effect`.
static double mass_below(double effect, double after, double expected, double shape) {
    double mean = effect * expected;
    return gsl_cdf_beta_P(mean / (mean + shape), after + 0.5, shape);
}

/// By bisection, since GSL's inverse gives up at large counts.
static double quantile(double mass, double after, double expected, double shape) {
    const double widest_log = 32, precision = 1e-7;
    double low = -widest_log, high = widest_log;
    while (high - low > precision) {
        double middle = (low + high) / 2;
        if (mass_below(exp(middle), after, expected, shape) < mass)
            low = middle;
        else
            high = middle;
    }
    return exp((low + high) / 2);
}

/// Waiting adds accidents. It tells no more of what the sites were like before, so `shape` stays.
static double months_needed(const rs_outcome *outcome, double shape) {
    int too_few = -1, enough = longest_wait + 1;
    while (enough - too_few > 1) {
        int months = (too_few + enough) / 2;
        double expected = outcome->expected + months * outcome->monthly;
        if (mass_below(1, notable * expected, expected, shape) >= 1 - tail)
            enough = months;
        else
            too_few = months;
    }
    return enough > longest_wait ? (double)INFINITY : enough;
}

rs_effect rs_effect_of(const rs_outcome *outcome) {
    double after = outcome->after, expected = outcome->expected;
    if (!(expected > 0))
        return (rs_effect){NAN, NAN, NAN, NAN, NAN};
    double shape = expected * expected / rs_outcome_variance(outcome);
    return (rs_effect){.effect = after / expected,
                       .low = after > 0 ? quantile(tail, after, expected, shape) : 0,
                       .high = quantile(1 - tail, after, expected, shape),
                       .naive = after / outcome->naive,
                       .months_needed = months_needed(outcome, shape)};
}
