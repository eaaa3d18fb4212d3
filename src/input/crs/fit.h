/// Finds the reading of a source's coordinates that lands on the roads.
#ifndef RS_INPUT_CRS_FIT_H
#define RS_INPUT_CRS_FIT_H

#include "input/crs/frame.h"
#include "input/input.h"

/// Settles an accident source's columns, CRS and axis order, and fills its `points`.
rs_status rs_fit_to_roads(rs_input *input, rs_source *source, rs_frame *frame, rs_context *context);

/// The same without roads, from the columns' names and values alone.
rs_status rs_fit_alone(rs_input *input, rs_source *source, rs_context *context);

#endif
