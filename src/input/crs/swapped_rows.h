/// Rows whose two coordinates changed places, in a file where the others did not.
#ifndef RS_INPUT_CRS_SWAPPED_ROWS_H
#define RS_INPUT_CRS_SWAPPED_ROWS_H

#include "input/crs/frame.h"
#include "input/files/source.h"

/// The roads' box in another system; empty where it cannot be moved there.
rs_status rs_frame_box_in(rs_frame *frame, OGRSpatialReferenceH reference, rs_box *box,
                          rs_context *context);

/// Turns such `points` of a fitted source round, with a warning.
rs_status rs_mend_swapped_rows(rs_source *source, rs_frame *frame, rs_context *context);

#endif
