/// Reads the first band of a raster at scattered places, without holding it in memory.
#ifndef RS_INPUT_RASTER_H
#define RS_INPUT_RASTER_H

#include "base/context.h"
#include "base/numeric.h"
#include "geo/crs.h"

/// Belongs to one thread. Call everything below within one RS_GDAL_SCOPE, and check it afterwards:
/// a cell that cannot be read counts as one without data.
typedef struct rs_raster rs_raster;

/// Sets `*raster` to NULL when `path` is no raster. Close it after a failure too.
rs_status rs_raster_open(const char *path, const rs_crs *crs, rs_raster **raster,
                         rs_context *context);
void rs_raster_close(rs_raster **raster);

/// Columns and rows.
rs_xy rs_raster_size(const rs_raster *raster);

/// Turns points of the working CRS into columns and rows, in place. False when one has none.
bool rs_raster_locate(rs_raster *raster, rs_xy *points, size_t count);

/// The value of the cell at a column and row; NaN where there is no data.
double rs_raster_value(rs_raster *raster, rs_xy place);

/// The value of the cell with data whose centre is nearest, where cells measure `cell` on the
/// ground. NaN when there is none, or no memory.
double rs_raster_nearest_value(rs_raster *raster, rs_xy place, rs_xy cell);

#endif
