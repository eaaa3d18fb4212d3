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

/// The side of the smallest squares worth leaving out, when a cluster is `reach` wide.
double rs_jackknife_least_side(const rs_graph *graph, double reach);

/// Leaves out one square of the map at a time, and fills `std_errors`, per term, from how far the
/// estimates move. `squares` gets their number, or 0 when they are too few to tell anything.
/// `side` is no less than rs_jackknife_least_side. False when out of memory.
bool rs_jackknife(const rs_fitted_regression *fit, double side, double *std_errors,
                  size_t *squares);

#endif
