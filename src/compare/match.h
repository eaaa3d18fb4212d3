/// Finds which hotspots of two runs lie on the same road.
#ifndef RS_COMPARE_MATCH_H
#define RS_COMPARE_MATCH_H

#include "compare/rows.h"

/// Two hotspots match when the road that they share is at least a quarter of the shorter one.
/// Lines a few metres apart still count as one road, so that a redrawn network changes nothing.
///
/// `earlier_of` receives for each row of `now` the row of `before` that shares most road with it,
/// or RS_NONE. `lasted` is set for each row of `before` that matches any.
rs_status rs_match_hotspots(const rs_rows *now, const rs_rows *before, uint32_t *earlier_of,
                            bool *lasted, rs_context *context);

#endif
