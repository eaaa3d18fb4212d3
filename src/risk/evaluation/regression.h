/// A log-linear regression of counts, with the covariance of its coefficients.
///
/// A row's count has the mean μ = exp(offset + terms · β). β solves the negative binomial score
/// equations with a fixed dispersion, which are unbiased whatever the true dispersion is. The
/// coefficients have independent normal priors.
#ifndef RS_RISK_EVALUATION_REGRESSION_H
#define RS_RISK_EVALUATION_REGRESSION_H

#include <stdbool.h>
#include <stddef.h>

enum {
    RS_FORECAST_TERMS = 26
};

typedef struct {
    double terms[RS_FORECAST_TERMS]; ///< The first is 1.
    double offset, count;
    double weight; ///< How many rows of the whole it stands for; 0 leaves it out.
    double spread; ///< The count's variance over its mean, for the covariance.
} rs_count_row;

typedef struct {
    double prior_means[RS_FORECAST_TERMS], prior_sds[RS_FORECAST_TERMS];
    double dispersion; ///< No row weighs more than 1 / this many counts.
    /// Counts that belong to no row, as the sum of each times its terms.
    double loose_counts[RS_FORECAST_TERMS];

    double coefficients[RS_FORECAST_TERMS];
    /// R, where R'R is the coefficients' covariance.
    double error_root[RS_FORECAST_TERMS][RS_FORECAST_TERMS];
} rs_count_fit;

double rs_count_fit_mean(const rs_count_fit *model, const rs_count_row *row);

/// Starts from the model's coefficients. False when it does not converge.
bool rs_count_fit_solve(rs_count_fit *model, const rs_count_row *rows, size_t count);

/// Fills `error_root` of a solved model. False when the rows cannot give it.
bool rs_count_fit_find_errors(rs_count_fit *model, const rs_count_row *rows, size_t count);

#endif
