/// Moves the coordinates of a written output into another CRS.
#ifndef RS_INPUT_CRS_REPROJECTION_H
#define RS_INPUT_CRS_REPROJECTION_H

#include "base/context.h"
#include "base/numeric.h"
#include "geo/crs.h"

/// Zeroed, it leaves coordinates as they are.
typedef struct {
    void *transformation;
} rs_reprojection;

/// Returns false when PROJ knows no way, or only one side has a CRS.
bool rs_reprojection_start(rs_reprojection *reprojection, const rs_crs *from, const rs_crs *to);

/// Returns false when any point has no place in the new CRS.
bool rs_reprojection_apply(const rs_reprojection *reprojection, rs_xy *points, size_t count);

/// Whether, at the corners of `extent`, north stays roughly up and short distances stay the same to
/// within `tolerance`, a share.
bool rs_reprojection_keeps_shape(const rs_reprojection *reprojection, rs_box extent,
                                 double tolerance);

void rs_reprojection_free(rs_reprojection *reprojection);

/// Describes the CRS that a user's text such as EPSG:4326 names, with its text in `pool`.
rs_status rs_crs_from_text(const char *text, rs_crs *crs, rs_pool *pool, rs_context *context);

#endif
