/// A source's own CRS: when to doubt it, how to replace it, and what to say when none fits.
#ifndef RS_INPUT_CRS_SOURCE_CRS_H
#define RS_INPUT_CRS_SOURCE_CRS_H

#include "input/crs/frame.h"
#include "input/crs/sample.h"
#include "input/input.h"

/// The source takes a share of `reference`, which may be NULL.
void rs_source_set_reference(rs_source *source, OGRSpatialReferenceH reference);

/// The error for a source that lies elsewhere. `own` is its extent in its own coordinates.
rs_status rs_fail_apart(const rs_source *source, rs_box own, rs_frame *frame, rs_context *context);

/// Whether we may look for the source's CRS: it has none, or one that its coordinates rule out.
bool rs_source_is_open(const rs_source *source, const rs_sample *sample);

/// Gives the source a CRS that it did not state, and warns of that.
rs_status rs_source_assume(rs_source *source, OGRSpatialReferenceH reference, const char *reason,
                           rs_context *context);

#endif
