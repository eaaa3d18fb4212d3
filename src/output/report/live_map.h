/// What map.js draws when the reader pans and zooms: layers of lines or points, packed as text.
///
/// A layer is a list of steps, in whole metres of Web Mercator. A step is two numbers, east and
/// north, with the sign in the lowest bit. The first has one more bit below that, set when the pen
/// is lifted. A number is written five bits at a time, lowest first, as the characters from '?'
/// on, and 32 is added while more follow.
#ifndef RS_OUTPUT_REPORT_LIVE_MAP_H
#define RS_OUTPUT_REPORT_LIVE_MAP_H

#include "output/view/globe.h"

enum {
    RS_MOST_LIVE_LAYERS = 12
};

typedef struct {
    rs_record *record;
    rs_buffer steps;
    rs_xy written, pen; ///< The step from the one to the other may still grow.
    double strayed;     ///< How far that step may be from the points that it stands for.
    bool dropped;
} rs_live_layer;

/// Start one zeroed but for `globe`, and `origin`, which stands at 0, 0 when there is no CRS.
typedef struct {
    const rs_globe *globe;
    rs_xy origin;
    double reach; ///< Within this of `anchor`, Web Mercator is taken to be linear.
    rs_xy anchor, image, per_east, per_north;
    rs_live_layer layers[RS_MOST_LIVE_LAYERS];
} rs_live_map;

/// In whole metres of Web Mercator; NaN for a point that has no place there.
rs_xy rs_live_map_place(rs_live_map *map, rs_xy point);

/// Adds points or lines to a layer that has a `record`. Once all are too large for a page, the
/// largest is dropped.
void rs_live_map_add(rs_live_map *map, size_t which, const rs_shape *shape);

/// Sets `steps` on each layer's record, and `is_thinned` on `city` if any was dropped.
void rs_live_map_store(rs_live_map *map, rs_record *city);
void rs_live_map_free(rs_live_map *map);

#endif
