/// Finds which hotspots of two runs lie on the same road.
#ifndef RS_COMPARE_MATCH_H
#define RS_COMPARE_MATCH_H

#include "compare/rows.h"

typedef struct {
    uint32_t now, before; ///< Rows.
    double shared;        ///< Metres of road.
    double likeness;      ///< The shared road as a share of all the road that either has.
} rs_match;

/// Starts zeroed.
typedef struct {
    rs_pool pool;
    rs_match *items;
    size_t count, capacity;
} rs_matches;

/// Two hotspots match when the road that they share is over a quarter of the shorter one, or over
/// `enough` metres. Lines a few metres apart still count as one road, so that a redrawn network
/// changes nothing.
rs_status rs_match_hotspots(const rs_rows *now, const rs_rows *before, double enough,
                            rs_matches *matches, rs_context *context);

void rs_matches_free(rs_matches *matches);

#endif
