/// Scores an order of the pieces on later accidents.
#ifndef RS_RISK_BACKTEST_H
#define RS_RISK_BACKTEST_H

#include "network/pieces.h"

/// For each of the ascending `road_shares`: the share of `later` (per piece, with a sum above 0)
/// that lies on that share of the road, taken by falling `scores`. The pieces of one score count
/// together, and those at the limit count in proportion to the length that fits.
rs_status rs_backtest(const rs_pieces *pieces, const double *scores, const double *later,
                      const double *road_shares, size_t share_count, double *caught,
                      rs_context *context);

#endif
