/// Settles where runs end. A scan sees one street at a time and ends every run at an accident, but
/// the rate of a run is a good guess for the road that it touches.
#ifndef RS_RISK_EXTENTS_H
#define RS_RISK_EXTENTS_H

#include "risk/runs.h"

/// Adds runs wherever a neighbour's rate fits better than the background, closes short gaps, and
/// then cuts back the loose ends that this leaves.
void rs_settle_extents(rs_runs *runs);

#endif
