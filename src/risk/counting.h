/// Our rival: counting past accidents in circles, as an office can in a GIS.
#ifndef RS_RISK_COUNTING_H
#define RS_RISK_COUNTING_H

#include "base/context.h"
#include "base/numeric.h"

/// Metres. Every list is scored on circles of this radius, so a long entry gains nothing.
#define RS_CIRCLE_RADIUS 50.0

enum {
    RS_MOST_CIRCLES = 100
};

typedef struct {
    size_t count;
    rs_xy centres[RS_MOST_CIRCLES];
    double gains[RS_MOST_CIRCLES]; ///< The accidents that each circle added.
} rs_circles;

/// Takes, again and again, the circle around a point that holds most points not yet covered. Each
/// of the `count` results breaks ties in another way.
rs_status rs_count_in_circles(const rs_xy *points, size_t point_count, rs_circles *results,
                              size_t count, rs_context *context);

/// Sets `caught[n]` to the number of `points` within the first n + 1 circles, for every n.
void rs_circles_catch(const rs_circles *circles, const rs_xy *points, size_t point_count,
                      double caught[RS_MOST_CIRCLES]);

#endif
