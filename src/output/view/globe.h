/// Where the coordinates of an output lie on the Earth.
#ifndef RS_OUTPUT_VIEW_GLOBE_H
#define RS_OUTPUT_VIEW_GLOBE_H

#include "input/crs/reprojection.h"
#include "output/blob.h"
#include "output/view/view.h"

typedef struct {
    bool known; ///< False for an output without a CRS.
    bool in_degrees;
    rs_reprojection to_degrees;
    rs_decoder decoder;
} rs_globe;

/// Sets `on_earth` on the view, and gives its queries `middle_x(geom)`, `middle_y(geom)`,
/// `longitude(x, y)` and `latitude(x, y)`. Start it zeroed, and free it after a failure too.
rs_status rs_globe_start(rs_globe *globe, const rs_view *view);
void rs_globe_free(rs_globe *globe);

#endif
