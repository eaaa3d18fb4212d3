/// Makes the output open in QGIS as a finished map.
#ifndef RS_OUTPUT_QGIS_QGIS_H
#define RS_OUTPUT_QGIS_QGIS_H

#include <sqlite3.h>

#include "base/context.h"

/// Adds styles and a project for the layers that `database` holds, inside the caller's
/// transaction. `path` is where the file will be, with forward slashes. QGIS reads no project from
/// SpatiaLite.
rs_status rs_qgis_add(sqlite3 *database, const char *path, bool spatialite, rs_context *context);

#endif
