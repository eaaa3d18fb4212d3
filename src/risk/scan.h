/// Divides each street into background and runs of a higher rate, by penalised likelihood.
#ifndef RS_RISK_SCAN_H
#define RS_RISK_SCAN_H

#include "risk/runs.h"

/// Replaces the runs with the best division whose runs have `least_ratio` times the background.
/// A junction's accidents count on one street: that of its arm with the highest `busyness` (per
/// cell). Works in OpenMP tasks, on a team of at most `threads`.
void rs_scan_streets(rs_runs *runs, const float *busyness, double least_ratio, int threads);

#endif
