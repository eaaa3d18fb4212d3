/// What a GeoPackage or SpatiaLite file holds: its layers, their columns and extents, and its CRS.
#ifndef RS_OUTPUT_CATALOG_H
#define RS_OUTPUT_CATALOG_H

#include "geo/crs.h"
#include "output/layer.h"
#include "output/sql.h"

typedef struct {
    const char *name, *description;
    rs_geometry_type geometry;
    const char *geometry_column; ///< NULL for a plain table.
    rs_column *columns;          ///< Without the key and the geometry.
    size_t column_count;
    size_t row_count; ///< The highest key: the count, unless someone has deleted rows.
    int32_t srs_id;
    rs_box extent; ///< rs_box_empty() when no row has a geometry.
} rs_stored_layer;

typedef struct {
    rs_pool pool;
    bool spatialite;
    rs_crs crs; ///< That of the first layer with a geometry column.
    int32_t srs_id;
    rs_stored_layer *layers; ///< As written, without QGIS's styles and projects.
    size_t layer_count;
} rs_catalog;

/// Fills a zeroed catalog, also from an output that is still being written. Free it after a
/// failure too.
rs_status rs_catalog_read(sqlite3 *database, rs_catalog *catalog, rs_context *context);
void rs_catalog_free(rs_catalog *catalog);

/// NULL when there is no such layer.
const rs_stored_layer *rs_catalog_find(const rs_catalog *catalog, const char *name);

/// The `format_version` in the `run` table, or 0 for a database that roadspot did not write.
rs_status rs_catalog_format_version(sqlite3 *database, int64_t *version, rs_context *context);

#endif
