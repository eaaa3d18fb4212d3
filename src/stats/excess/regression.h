/// Poisson regression on roads whose covariates are constant along each stretch.
#ifndef RS_STATS_EXCESS_REGRESSION_H
#define RS_STATS_EXCESS_REGRESSION_H

#include "base/memory.h"
#include "network/pieces.h"

typedef struct {
    uint32_t term;
    double value;
} rs_design_entry;

/// Each stretch has `width` entries, in ascending terms: the intercept, which is term 0, and one
/// for each covariate. A covariate of many categories thus costs no more than a number.
typedef struct {
    const rs_pieces *stretches;
    const rs_design_entry *entries;
    size_t width, term_count;
} rs_design;

/// Accidents per metre on a stretch.
double rs_design_rate(const rs_design *design, const double *estimates, size_t stretch);

/// One thread's scratch, and the last fit's result in `estimates`.
typedef struct {
    const rs_design *design;
    double *estimates;
    double *totals, *score, *step, *trial, *information;
} rs_regression;

/// Check `pool->failed` afterwards.
rs_regression rs_regression_new(const rs_design *design, rs_pool *pool);

/// The first term that the terms before it determine, or RS_NONE.
uint32_t rs_regression_find_collinear(rs_regression *regression);

/// Fits `count` > 0 accidents, given by their stretches, by maximum likelihood. A term whose
/// likelihood has no finite maximum gets a NaN standard error, and an estimate far enough out to
/// give the right rates. Returns false when the fit does not converge.
bool rs_regression_fit(rs_regression *regression, const uint32_t *stretches, size_t count,
                       double *std_errors);

/// Fits a simulated pattern, from the estimates that made it and only as closely as its noise
/// warrants.
void rs_regression_refit(rs_regression *regression, const uint32_t *stretches, size_t count,
                         const double *start);

/// Leaves in `step` one column of the inverse of the matrix whose lower triangle is in
/// `information`. Call rs_regression_factorise once before. A dependent term's column is 0.
void rs_regression_factorise(rs_regression *regression);
void rs_regression_invert_column(rs_regression *regression, size_t term);

/// As rs_regression_factorise, for what a subtraction has left of the matrix `whole`. A term with
/// only rounding left counts as dependent.
void rs_regression_factorise_part(rs_regression *regression, const double *whole);

/// Divides `step` by the factorised matrix.
void rs_regression_solve(rs_regression *regression);

#endif
