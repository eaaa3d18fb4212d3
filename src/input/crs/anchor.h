/// Settles the CRS of the input that the others are fitted to, and from it the working CRS.
#ifndef RS_INPUT_CRS_ANCHOR_H
#define RS_INPUT_CRS_ANCHOR_H

#include "input/crs/frame.h"
#include "input/input.h"

/// The `anchor` is the roads, or accidents that have their `points`. Without a CRS it may take
/// that of one of the `others`.
rs_status rs_frame_anchor(rs_frame *frame, rs_input *anchor, const rs_input *others,
                          size_t other_count, rs_context *context);

#endif
