/// What a hotspot can expect in another period of the same length, and how sure that is.
#ifndef RS_RISK_FORECAST_H
#define RS_RISK_FORECAST_H

#include "risk/hotspots.h"
#include "risk/recency.h"

/// Estimates each hotspot again as a whole, from the sum of its `risks`, its count and its dates,
/// and scales its cells to that. The rest of the road is scaled so that all still add up to the
/// number of accidents. Sets each `uncertainty`, and `recency` but for its array.
rs_status rs_forecast_sites(rs_hotspots *hotspots, const rs_cells *cells, const int32_t *days,
                            double *risks, rs_recency *recency, rs_context *context);

/// Sets the 80% bounds on each count and rank, from `predicted`, `excess` and `uncertainty`. The
/// hotspots are in order of rank.
rs_status rs_forecast_bounds(rs_hotspots *hotspots, rs_context *context);

/// The smallest count with at least `probability` at or below it, for a Poisson count whose rate
/// is Gamma with that mean, and a variance of `uncertainty` times the mean squared.
double rs_count_quantile(double mean, double uncertainty, double probability);

#endif
