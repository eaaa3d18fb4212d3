/// Turns inputs into the roads, zones and accidents of the working CRS. Call these in a GDAL scope.
#ifndef RS_INPUT_PLACING_H
#define RS_INPUT_PLACING_H

#include "geo/zones.h"
#include "input/accidents.h"
#include "input/crs/frame.h"
#include "input/input.h"
#include "network/roads.h"

/// Takes the lines out of the input, and makes them the frame's roads.
rs_status rs_place_roads(rs_input *input, rs_frame *frame, rs_roads *roads, rs_context *context);

/// `columns` has the column of each source that names its roads, or RS_NONE.
rs_status rs_name_roads(const rs_input *input, const uint32_t *columns, rs_roads *roads,
                        rs_context *context);

/// A road without a value in `column` is on level 0.
rs_status rs_level_roads(rs_roads *roads, uint32_t column, rs_context *context);

/// `columns` is as for roads. A zone without a name is called by its row's number.
rs_status rs_place_zones(rs_input *input, const uint32_t *columns, rs_frame *frame, rs_zones *zones,
                         rs_context *context);

/// Gives every row its point, and the status that its coordinates earn. The sources are fitted
/// already. Without roads, the first accidents placed set the frame's box.
rs_status rs_place_accidents(const rs_input *input, rs_frame *frame, rs_accidents *accidents,
                             rs_context *context);

#endif
