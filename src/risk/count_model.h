/// Negative binomial regression of counts on bent-line functions of traits, with a ridge penalty
/// chosen by cross-validation.
#ifndef RS_RISK_COUNT_MODEL_H
#define RS_RISK_COUNT_MODEL_H

#include "risk/traits.h"

enum {
    RS_FOLDS = 4,
    RS_TERMS_PER_TRAIT = 3,
    RS_MOST_TERMS = 1 + RS_TERMS_PER_TRAIT * RS_MOST_TRAITS
};

typedef struct {
    float traits[RS_MOST_TRAITS];
    double count;
    double usual;  ///< The mean count if the traits told nothing; above 0.
    double weight; ///< How many places it stands for.
    unsigned fold; ///< Below RS_FOLDS.
} rs_observation;

/// A count has the mean m = usual * exp(terms . coefficients), and its own rate varies about that
/// as a Gamma variable of shape `steadiness` * sqrt(m * usual).
typedef struct {
    size_t trait_count;
    float low[RS_MOST_TRAITS], high[RS_MOST_TRAITS]; ///< Nothing is extrapolated beyond these.
    float centre[RS_MOST_TRAITS], bend[RS_MOST_TRAITS];
    double coefficients[RS_MOST_TERMS];
    double steadiness, penalty;
} rs_count_model;

/// Needs at least one observation. O(count * trait_count^2).
rs_status rs_count_model_fit(const rs_observation *observations, size_t count, size_t trait_count,
                             rs_count_model *model, rs_context *context);

/// The empirical Bayes estimate: the mean count in another period, having seen `count` in this one.
double rs_count_model_expect(const rs_count_model *model, const float *traits, double usual,
                             double count);

#endif
