/// The accidents that each cell can expect in another period of the same length.
#ifndef RS_STATS_RISK_RISK_H
#define RS_STATS_RISK_RISK_H

#include "stats/risk/traits.h"

/// Fills `risks`, per cell, from a regression on its place's traits and from that place's count.
rs_status rs_risk_estimate(const rs_traits *traits, double *risks, rs_context *context);

/// However ordinary a place looks, chance explains no more of its count than two standard errors.
static inline double rs_risk_floor(double count) {
    return count - 2 * sqrt(count);
}

/// Multiplies each risk by the relative weight of the accidents at and near its place. `weights`
/// has one value for each accident, none negative.
rs_status rs_risk_weigh(const rs_streets *streets, const double *weights, double *risks,
                        rs_context *context);

/// Scales the risks to add up to the number of accidents.
void rs_risk_normalise(const rs_cells *cells, double *risks);

#endif
