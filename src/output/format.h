/// What differs between GeoPackage and SpatiaLite: the tables that describe the layers.
#ifndef RS_OUTPUT_FORMAT_H
#define RS_OUTPUT_FORMAT_H

#include "geo/crs.h"
#include "output/layer.h"
#include "output/sql.h"
#include "output/staged_file.h"

enum {
    RS_SRS_UNDEFINED = -1,
    RS_SRS_CUSTOM = 100000 ///< For a CRS that has no EPSG code.
};

typedef struct rs_format rs_format;

/// A database being written.
typedef struct {
    sqlite3 *database;
    const rs_staged_file *file;
    const rs_format *format;
    int32_t srs_id;
    void *extension; ///< SpatiaLite's state, which must outlast the database.
} rs_store;

struct rs_format {
    bool spatialite;
    const char *index_prefix; ///< The R-tree of `roads` is <prefix>_roads_geom.
    rs_status (*start)(rs_store *store, rs_context *context);
    /// Stores `crs` under the store's `srs_id`.
    rs_status (*add_crs)(const rs_store *store, const rs_crs *crs, rs_context *context);
    /// Registers an empty table, with its index and triggers.
    rs_status (*add_layer)(const rs_store *store, const rs_layer *layer, rs_context *context);
    /// `extent` holds min x, min y, max x and max y, or four NULLs.
    rs_status (*set_statistics)(const rs_store *store, const char *layer, size_t row_count,
                                const rs_value extent[4], rs_context *context);
    /// Closes the database, in any state.
    void (*close)(rs_store *store);
};

extern const rs_format rs_geopackage, rs_spatialite;

#endif
