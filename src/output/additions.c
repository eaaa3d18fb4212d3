#include "output/additions.h"

/// The tables and views that hold data. The rest are the formats' own, which GDAL and QGIS add to
/// as they edit, and the status table that the nightly workflow adds to its merged file.
static const char data_tables[] =
    "WITH bookkeeping(pattern) AS (VALUES ('sqlite_*'), ('gpkg_*'), ('gpkgext_*'), ('rtree_*'),"
    " ('idx_*_geom'), ('idx_*_geom_*'), ('*geometry_columns*'), ('geom_cols_ref_sys'),"
    " ('spatial_ref_sys*'), ('spatialite_history'), ('vector_layers*'), ('data_licenses'),"
    " ('sql_statements_log'), ('SpatialIndex'), ('ElementaryGeometries'), ('KNN'), ('KNN2'),"
    " ('ogr_empty_table'), ('layer_styles'), ('qgis_projects'), ('roadspot_fields'),"
    " ('region_status')),"
    " data AS (SELECT name, type, rowid AS position FROM sqlite_master"
    " WHERE type IN ('table', 'view')"
    " AND NOT EXISTS (SELECT 1 FROM bookkeeping WHERE name GLOB pattern))";

static const char added_table[] =
    "%s SELECT iif(type = 'view', 'view ', 'layer ') || name FROM data"
    " WHERE name NOT IN (SELECT layer FROM roadspot_fields)";
static const char added_field[] =
    "%s SELECT 'field ' || f.name || ' in ' || data.name FROM data, pragma_table_info(data.name) f"
    " WHERE (data.name, f.name) NOT IN (SELECT layer, field FROM roadspot_fields)";

// Version 1.0 kept no list. It wrote `run` last, and each layer with a known last field. That of
// `accidents` is the input's, so a field added there cannot be told.
static const char added_table_in_1_0[] =
    "%s SELECT iif(type = 'view', 'view ', 'layer ') || name FROM data"
    " WHERE type = 'view' OR position > (SELECT position FROM data WHERE name = 'run')";
static const char added_field_in_1_0[] =
    "%s, ends(layer, field) AS (VALUES ('hotspots', 'previous_rank'), ('hotspots_gone', 'weight'),"
    " ('roads', 'hotspot'), ('zones', 'passes'), ('k_selection', 'fitted'), ('run', 'value'))"
    " SELECT 'field ' || f.name || ' in ' || layer"
    " FROM ends, pragma_table_info(layer) own, pragma_table_info(layer) f"
    " WHERE own.name = field AND f.cid > own.cid AND f.name <> 'geom'";

/// QGIS signs a project with the user's name, also when it is saved over ours.
static const char added_project[] = "%s SELECT 'QGIS project ' || name FROM qgis_projects"
                                    " WHERE CAST(ifnull(metadata, '') AS TEXT)"
                                    " NOT LIKE '%%\"last_modified_user\":\"roadspot\"%%'";

rs_status rs_additions_prepare(sqlite3 *database, rs_context *context) {
    return rs_sql_run(database, context,
                      "CREATE TABLE roadspot_fields (layer TEXT, field TEXT);"
                      " %s INSERT INTO roadspot_fields SELECT data.name, f.name"
                      " FROM data, pragma_table_info(data.name) f ORDER BY position, f.cid",
                      data_tables);
}

static rs_status find_first(sqlite3 *database, const char *query, const char **added, rs_pool *pool,
                            rs_context *context) {
    if (*added)
        return RS_OK;
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(database, &rows, context, query, data_tables);
    if (rs_sql_next(rows, &status, context))
        *added = rs_sql_text(rows, 0, pool);
    return pool->failed ? rs_fail_memory(context) : status;
}

rs_status rs_additions_find(sqlite3 *database, const char **added, rs_pool *pool,
                            rs_context *context) {
    bool listed = false, has_projects = false;
    *added = NULL;
    RS_TRY(rs_sql_has(database, "roadspot_fields", "field", &listed, context));
    RS_TRY(rs_sql_has(database, "qgis_projects", "metadata", &has_projects, context));
    RS_TRY(find_first(database, listed ? added_table : added_table_in_1_0, added, pool, context));
    RS_TRY(find_first(database, listed ? added_field : added_field_in_1_0, added, pool, context));
    return has_projects ? find_first(database, added_project, added, pool, context) : RS_OK;
}
