/// Finds the reading of a source's coordinates that lands on the roads.
#ifndef RS_INPUT_CRS_FIT_H
#define RS_INPUT_CRS_FIT_H

#include "input/crs/frame.h"
#include "input/crs/sample.h"
#include "input/input.h"

/// Settles an accident source's columns, CRS and axis order, and fills its `points`.
rs_status rs_fit_to_roads(rs_input *input, rs_source *source, rs_frame *frame, rs_context *context);

/// The same without roads, from the columns' names and values alone.
rs_status rs_fit_alone(rs_input *input, rs_source *source, rs_context *context);

/// The error for a source that lies elsewhere. `own` is its extent in its own coordinates.
rs_status rs_fail_apart(const rs_source *source, rs_box own, rs_frame *frame, rs_context *context);

/// Whether we may look for the source's CRS: it has none, or one that its coordinates rule out.
bool rs_source_is_open(const rs_source *source, const rs_sample *sample);

/// Gives the source a CRS that it did not state, and warns of that.
rs_status rs_source_assume(rs_source *source, OGRSpatialReferenceH reference, const char *reason,
                           rs_context *context);

#endif
