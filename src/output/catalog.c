#include "output/catalog.h"

#include "output/blob.h"
#include "output/columns.h"

// Both give name, description, geometry column, geometry type, SRS id and extent.
static const char geopackage_layers[] =
    "SELECT c.table_name AS name, description, column_name, geometry_type_name, g.srs_id, min_x,"
    " min_y, max_x, max_y, c.rowid AS position"
    " FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g USING (table_name)"
    " WHERE data_type IN ('features', 'attributes')";
// SpatiaLite does not list plain tables, so ours are known by their key.
static const char spatialite_layers[] =
    "SELECT name, '', f_geometry_column, geometry_type, srid, extent_min_x, extent_min_y,"
    " extent_max_x, extent_max_y, m.rowid AS position"
    " FROM sqlite_master m LEFT JOIN geometry_columns ON f_table_name = lower(name)"
    " LEFT JOIN geometry_columns_statistics USING (f_table_name, f_geometry_column)"
    " WHERE type = 'table' AND CASE WHEN rootpage > 0 THEN f_table_name NOTNULL OR EXISTS"
    " (SELECT 1 FROM pragma_table_info(m.name) i WHERE i.pk AND i.name = 'fid') END";

static const char geopackage_crs[] =
    "SELECT definition, srs_name, organization, organization_coordsys_id"
    " FROM gpkg_spatial_ref_sys WHERE srs_id > 0 AND srs_id = %d";
static const char spatialite_crs[] = "SELECT srtext, ref_sys_name, upper(auth_name), auth_srid"
                                     " FROM spatial_ref_sys WHERE srid > 0 AND srid = %d";

static rs_status read_crs(sqlite3 *database, rs_catalog *catalog, rs_context *context) {
    RS_STATEMENT(row);
    rs_status status =
        rs_sql_prepare(database, &row, context,
                       catalog->spatialite ? spatialite_crs : geopackage_crs, catalog->srs_id);
    if (!rs_sql_next(row, &status, context))
        return status;
    rs_crs *crs = &catalog->crs;
    crs->wkt = rs_sql_text(row, 0, &catalog->pool);
    crs->name = rs_sql_text(row, 1, &catalog->pool);
    const char *authority = rs_sql_text(row, 2, &catalog->pool);
    if (authority && sqlite3_stricmp(authority, "NONE") != 0) {
        crs->authority = authority;
        crs->code = sqlite3_column_int(row, 3);
    }
    return RS_OK;
}

static rs_status read_columns(sqlite3 *database, rs_stored_layer *layer, rs_pool *pool,
                              rs_context *context) {
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(database, &rows, context,
                                      "SELECT name, type FROM pragma_table_info(%Q)"
                                      " WHERE NOT pk AND name IS NOT %Q COLLATE NOCASE",
                                      layer->name, layer->geometry_column);
    for (size_t capacity = 0; rs_sql_next(rows, &status, context);) {
        const char *name = rs_sql_text(rows, 0, pool), *type = rs_sql_text(rows, 1, pool);
        if (!name || !type || !RS_RESERVE(pool, layer->columns, capacity, layer->column_count + 1))
            return rs_fail_memory(context);
        layer->columns[layer->column_count++] = (rs_column){name, rs_column_type_of(type)};
    }
    return status;
}

static rs_geometry_type geometry_type(const char *name, int code) {
    for (rs_geometry_type type = RS_POINT; name && type <= RS_MULTI_POLYGON; type++)
        if (sqlite3_stricmp(name, rs_geometry_name(type)) == 0 ||
            code == (int)rs_geometry_code(type))
            return type;
    return RS_NO_GEOMETRY;
}

static rs_status read_layer(sqlite3_stmt *row, rs_stored_layer *layer, rs_pool *pool,
                            rs_context *context) {
    *layer = (rs_stored_layer){.name = rs_sql_text(row, 0, pool),
                               .description = rs_sql_text(row, 1, pool),
                               .geometry_column = rs_sql_text(row, 2, pool),
                               .srs_id = sqlite3_column_int(row, 4),
                               .extent = rs_box_empty()};
    const char *type = rs_sql_text(row, 3, pool);
    layer->geometry = geometry_type(type, sqlite3_column_int(row, 3));
    if (sqlite3_column_type(row, 5) != SQLITE_NULL)
        layer->extent = (rs_box){{sqlite3_column_double(row, 5), sqlite3_column_double(row, 6)},
                                 {sqlite3_column_double(row, 7), sqlite3_column_double(row, 8)}};
    if (pool->failed)
        return rs_fail_memory(context);

    // Counting would read the whole table.
    sqlite3 *database = sqlite3_db_handle(row);
    int64_t last = 0;
    RS_TRY(rs_sql_integer(database, &last, context, "SELECT max(rowid) FROM \"%w\"", layer->name));
    layer->row_count = last > 0 ? (size_t)last : 0;
    return read_columns(database, layer, pool, context);
}

rs_status rs_catalog_read(sqlite3 *database, rs_catalog *catalog, rs_context *context) {
    bool geopackage = false, has_srs = false;
    RS_TRY(rs_sql_has(database, "gpkg_contents", NULL, &geopackage, context));
    catalog->spatialite = !geopackage;
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(database, &rows, context,
                                      "SELECT * FROM (%s) WHERE name NOT IN"
                                      " ('layer_styles', 'qgis_projects') ORDER BY position",
                                      geopackage ? geopackage_layers : spatialite_layers);
    for (size_t capacity = 0; rs_sql_next(rows, &status, context);) {
        if (!RS_RESERVE(&catalog->pool, catalog->layers, capacity, catalog->layer_count + 1))
            return rs_fail_memory(context);
        rs_stored_layer *layer = &catalog->layers[catalog->layer_count++];
        RS_TRY(read_layer(rows, layer, &catalog->pool, context));
        if (layer->geometry_column && !has_srs) {
            has_srs = true;
            catalog->srs_id = layer->srs_id;
            status = read_crs(database, catalog, context);
        }
    }
    return catalog->pool.failed ? rs_fail_memory(context) : status;
}

void rs_catalog_free(rs_catalog *catalog) {
    rs_pool_free(&catalog->pool);
    *catalog = (rs_catalog){0};
}

const rs_stored_layer *rs_catalog_find(const rs_catalog *catalog, const char *name) {
    for (size_t i = 0; i < catalog->layer_count; i++)
        if (sqlite3_stricmp(catalog->layers[i].name, name) == 0)
            return &catalog->layers[i];
    return NULL;
}

rs_status rs_catalog_format_version(sqlite3 *database, int64_t *version, rs_context *context) {
    bool has_key = false, has_value = false;
    *version = 0;
    RS_TRY(rs_sql_has(database, "run", "key", &has_key, context));
    RS_TRY(rs_sql_has(database, "run", "value", &has_value, context));
    if (!has_key || !has_value)
        return RS_OK;
    return rs_sql_integer(database, version, context,
                          "SELECT value FROM run WHERE key = 'format_version'");
}
