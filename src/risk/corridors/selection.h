/// The two ways to choose runs of road for corridors.
#ifndef RS_RISK_CORRIDORS_SELECTION_H
#define RS_RISK_CORRIDORS_SELECTION_H

#include "risk/corridors/routes.h"

// Both lay `routes`, and choose runs of at most `budget` metres of road from the routes' pool.

/// By the predicted accidents, where there is a clear excess. A score is accidents per km.
rs_status rs_select_by_model(const rs_corridor_ground *ground, const rs_chains *chains,
                             double budget, rs_routes *routes, rs_route_runs *runs,
                             rs_context *context);

/// By the sliding window, on one point and one weight for each accident. A score is that of the
/// run's best piece.
rs_status rs_select_by_window(const rs_corridor_ground *ground, const rs_chains *chains,
                              const rs_xy *points, const double *weights, double budget,
                              rs_routes *routes, rs_route_runs *runs, rs_context *context);

#endif
