#include "output/qgis/qgis.h"

rs_status rs_qgis_add(sqlite3 *database, const char *path, bool spatialite, rs_context *context) {
    (void)database, (void)path, (void)spatialite, (void)context;
    return RS_OK;
}
