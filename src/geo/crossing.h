/// Where two segments cross.
#ifndef RS_GEO_CROSSING_H
#define RS_GEO_CROSSING_H

#include "base/numeric.h"

/// The share of the way from `a` to `b` at which it meets the segment from `c` to `d`; NaN when
/// they miss each other or are parallel.
static inline double rs_crossing(rs_xy a, rs_xy b, rs_xy c, rs_xy d) {
    rs_xy own = {b.x - a.x, b.y - a.y}, other = {d.x - c.x, d.y - c.y};
    rs_xy gap = {c.x - a.x, c.y - a.y};
    double turn = own.x * other.y - own.y * other.x;
    if (turn == 0)
        return NAN;
    double share = (gap.x * other.y - gap.y * other.x) / turn;
    double other_share = (gap.x * own.y - gap.y * own.x) / turn;
    return share >= 0 && share <= 1 && other_share >= 0 && other_share <= 1 ? share : (double)NAN;
}

/// Whether `point` lies within `tolerance` of the segment from `a` to `b`.
static inline bool rs_touches(rs_xy a, rs_xy b, rs_xy point, double tolerance) {
    return rs_xy_distance2(point, rs_xy_between(a, b, rs_xy_project(a, b, point))) <=
           tolerance * tolerance;
}

#endif
