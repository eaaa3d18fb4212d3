/// The middle of a site: where a circle of its own size holds most of it.
#ifndef RS_RISK_SITES_MIDDLE_H
#define RS_RISK_SITES_MIDDLE_H

#include "base/numeric.h"

/// Metres from a site's middle to its ends. Sites of about one size can be compared fairly.
#define RS_SITE_REACH 50.0

typedef struct {
    rs_xy point;
    double mass;
} rs_mass;

/// Starts at `start`, and moves at most `leeway` metres from there, only as far as that brings more
/// of the `masses` within RS_SITE_REACH.
rs_xy rs_middle_of(const rs_mass *masses, size_t count, rs_xy start, double leeway);

#endif
