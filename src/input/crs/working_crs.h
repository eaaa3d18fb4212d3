/// Chooses a CRS in which lengths are true metres at the data.
#ifndef RS_INPUT_CRS_WORKING_CRS_H
#define RS_INPUT_CRS_WORKING_CRS_H

#include "input/crs/frame.h"
#include "input/crs/sample.h"

/// Sets the frame's `working` system to the value of --crs, which may be NULL.
rs_status rs_frame_take_given(rs_frame *frame, const char *text, rs_context *context);

/// Checks the given system at the `data`, which are in the frame's `native` one. Without a given
/// system it takes the native one, a UTM zone or a stereographic projection: the first that is
/// true.
rs_status rs_frame_choose(rs_frame *frame, const rs_sample *data, rs_context *context);

/// The working system as plain text in `pool`.
rs_status rs_frame_describe(const rs_frame *frame, rs_pool *pool, rs_crs *crs, rs_context *context);

#endif
