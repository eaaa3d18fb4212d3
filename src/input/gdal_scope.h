/// Starts GDAL, and catches what it would print.
#ifndef RS_INPUT_GDAL_SCOPE_H
#define RS_INPUT_GDAL_SCOPE_H

#include <gdal.h>
#include <ogr_srs_api.h>

#include "base/context.h"
#include "geo/crs.h"

/// The first failure and the first warning on this thread; "" for none. Scopes may nest.
typedef struct {
    char failure[512], warning[512];
    bool out_of_memory;
} rs_gdal_scope;

void rs_gdal_enter(rs_gdal_scope *scope);
void rs_gdal_leave(rs_gdal_scope *scope);

/// Declares a scope that lasts until the end of the block. Every call to GDAL belongs in one.
#define RS_GDAL_SCOPE(name)                                                                        \
    RS_SCOPED(rs_gdal_leave) rs_gdal_scope name;                                                   \
    rs_gdal_enter(&(name))

/// An error that names `path` if GDAL has reported a failure in the scope.
rs_status rs_gdal_check(const rs_gdal_scope *scope, const char *path, rs_context *context);

/// For RS_SCOPED. Both accept a NULL handle.
void rs_dataset_close(GDALDatasetH *dataset);
void rs_reference_free(OGRSpatialReferenceH *reference);

/// Reads a code, WKT or a PROJ string, with east as the first axis. NULL when it is none of them.
OGRSpatialReferenceH rs_reference_parse(const char *text);

/// NULL for data without a CRS, or when out of memory.
OGRSpatialReferenceH rs_reference_of_crs(const rs_crs *crs);

#endif
