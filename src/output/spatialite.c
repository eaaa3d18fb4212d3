// SpatiaLite, whose own library makes the metadata, the triggers and the empty index.
#include "output/blob.h"
#include "output/format.h"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <ogr_srs_api.h>
#include <spatialite/gaiageo.h>

#include <spatialite.h>

/// Its functions tell of a failure only by returning 0.
static rs_status check_done(const rs_store *store, int64_t done, const char *what,
                            rs_context *context) {
    if (done)
        return RS_OK;
    RS_TRY(rs_check_cancelled(context));
    return rs_fail(context, RS_ERROR_IO,
                   "%s: SpatiaLite could not make %s.\n  Check that the disk has space.",
                   rs_sql_name(store->database), what);
}

static rs_status start(rs_store *store, rs_context *context) {
    store->extension = spatialite_alloc_connection();
    if (!store->extension)
        return rs_fail_memory(context);
    spatialite_init_ex(store->database, store->extension, 0);
    // With every EPSG system in it, an empty file would take 6 MB.
    int64_t done = 0;
    RS_TRY(rs_sql_integer(store->database, &done, context, "SELECT InitSpatialMetadata('NONE')"));
    RS_TRY(check_done(store, done, "its tables", context));
    return rs_sql_run(store->database, context,
                      "INSERT OR IGNORE INTO spatial_ref_sys VALUES"
                      " (-1, 'NONE', -1, 'Undefined - Cartesian', '', 'Undefined')");
}

/// QGIS reads a CRS without a code from this text. NULL when it has no such form.
static char *proj_text(const char *wkt) {
    char *text = NULL;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRSpatialReferenceH reference = OSRNewSpatialReference(wkt);
    if (reference && OSRExportToProj4(reference, &text) != OGRERR_NONE) {
        CPLFree(text);
        text = NULL;
    }
    OSRDestroySpatialReference(reference);
    CPLPopErrorHandler();
    return text;
}

static rs_status add_crs(const rs_store *store, const rs_crs *crs, rs_context *context) {
    char *proj = proj_text(crs->wkt);
    rs_status status = rs_sql_run(
        store->database, context,
        "INSERT OR REPLACE INTO spatial_ref_sys VALUES (%d, %Q, %d, %Q, ifnull(%Q, ''), %Q)",
        store->srs_id, crs->authority, crs->code, crs->name, proj, crs->wkt);
    CPLFree(proj);
    return status;
}

static rs_status add_layer(const rs_store *store, const rs_layer *layer, rs_context *context) {
    if (layer->geometry == RS_NO_GEOMETRY)
        return RS_OK;
    int64_t done = 0;
    RS_TRY(rs_sql_integer(store->database, &done, context,
                          "SELECT CASE WHEN RecoverGeometryColumn(%Q, 'geom', %d, %Q, 'XY')"
                          " THEN CreateSpatialIndex(%Q, 'geom') END",
                          layer->name, store->srs_id, rs_geometry_name(layer->geometry),
                          layer->name));
    return check_done(store, done, "a spatial index", context);
}

static rs_status set_statistics(const rs_store *store, const char *layer, size_t row_count,
                                const rs_value extent[4], rs_context *context) {
    RS_STATEMENT(update);
    RS_TRY(rs_sql_prepare(store->database, &update, context,
                          "UPDATE geometry_columns_statistics SET row_count = %lld,"
                          " last_verified = strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', 'now'),"
                          " extent_min_x = ?, extent_min_y = ?, extent_max_x = ?, extent_max_y = ?"
                          " WHERE f_table_name = lower(%Q)",
                          (long long)row_count, layer));
    return rs_sql_apply(update, extent, 4, context);
}

static void close_store(rs_store *store) {
    if (store->extension)
        spatialite_finalize_topologies(store->extension);
    rs_sql_close(&store->database);
    if (store->extension)
        spatialite_cleanup_ex(store->extension);
    store->extension = NULL;
}

const rs_format rs_spatialite = {.spatialite = true,
                                 .index_prefix = "idx",
                                 .start = start,
                                 .add_crs = add_crs,
                                 .add_layer = add_layer,
                                 .set_statistics = set_statistics,
                                 .close = close_store};
