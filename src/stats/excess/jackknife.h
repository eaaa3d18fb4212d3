/// Standard errors of the regression that assume no model of how accidents cluster.
#ifndef RS_STATS_EXCESS_JACKKNIFE_H
#define RS_STATS_EXCESS_JACKKNIFE_H

#include "stats/excess/regression.h"

/// A regression with the accidents that it was fitted to.
typedef struct {
    const rs_graph *graph;
    const rs_design *design;
    const double *estimates, *std_errors;
    const rs_location *accidents;
    size_t accident_count;
} rs_fitted_regression;

/// Leaves out one square of the map at a time, and fills `std_errors`, per term, from how far the
/// estimates move. `squares` gets their number, or 0 when they are too few to tell anything.
/// `reach` is the width of a cluster. False when out of memory.
bool rs_jackknife(const rs_fitted_regression *fit, double reach, double *std_errors,
                  size_t *squares);

#endif
