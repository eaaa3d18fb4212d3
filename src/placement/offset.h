/// Notices accidents that are all shifted one way from the roads, as a wrong datum leaves them.
#ifndef RS_PLACEMENT_OFFSET_H
#define RS_PLACEMENT_OFFSET_H

#include "geo/crs.h"
#include "input/crs/frame.h"
#include "placement/snapping.h"

/// Warns of such a shift, and moves nothing.
rs_status rs_report_offset(const rs_snapping *snapping, const rs_crs *working);

typedef struct {
    rs_xy stated; ///< One accident, as its file gives it.
    rs_xy placed; ///< The same in the working CRS.
    rs_xy shift;  ///< What would bring it onto the roads.
} rs_offset;

typedef struct {
    rs_phrase code; ///< As EPSG:4230. Empty when no CRS explains the shift.
    rs_phrase name;
} rs_explanation;

/// Looks for the CRS in which the stated point would lie where the shift takes it.
rs_status rs_explain_offset(const rs_offset *offset, const rs_crs *working, rs_explanation *found,
                            rs_context *context);

#endif
