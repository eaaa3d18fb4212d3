// GeoPackage 1.2 with its R-tree extension, and the feature counts that GDAL keeps beside it.
#include "output/blob.h"
#include "output/format.h"

static const char schema[] =
    "PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;"
    "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL,"
    " srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,"
    " organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);"
    "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,"
    " identifier TEXT UNIQUE, description TEXT DEFAULT '',"
    " last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
    " min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,"
    " srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));"
    "CREATE TABLE gpkg_geometry_columns ("
    "table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),"
    " column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,"
    " srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),"
    " z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));"
    "CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT,"
    " extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,"
    " UNIQUE (table_name, column_name, extension_name));"
    "CREATE TABLE gpkg_ogr_contents (table_name TEXT NOT NULL PRIMARY KEY,"
    " feature_count INTEGER DEFAULT NULL);"
    "INSERT INTO gpkg_spatial_ref_sys VALUES"
    " ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),"
    " ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),"
    " ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\","
    "SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
    "UNIT[\"degree\",0.0174532925199433],AXIS[\"Latitude\",NORTH],AXIS[\"Longitude\",EAST],"
    "AUTHORITY[\"EPSG\",\"4326\"]]', NULL);";

#define HAS_SHAPE "(NEW.geom NOTNULL AND NOT ST_IsEmpty(NEW.geom))"
#define HAS_NO_SHAPE "(NEW.geom ISNULL OR ST_IsEmpty(NEW.geom))"

static const struct {
    const char *name, *event, *condition;
    const char *removed; ///< The keys that leave the index, or NULL.
    bool inserts;
} index_triggers[] = {
    {"insert", "INSERT", HAS_SHAPE, NULL, true},
    {"update1", "UPDATE OF geom", "OLD.fid = NEW.fid AND " HAS_SHAPE, NULL, true},
    {"update2", "UPDATE OF geom", "OLD.fid = NEW.fid AND " HAS_NO_SHAPE, "= OLD.fid", false},
    {"update3", "UPDATE", "OLD.fid != NEW.fid AND " HAS_SHAPE, "= OLD.fid", true},
    {"update4", "UPDATE", "OLD.fid != NEW.fid AND " HAS_NO_SHAPE, "IN (OLD.fid, NEW.fid)", false},
    {"delete", "DELETE", "OLD.geom NOTNULL", "= OLD.fid", false}};

static rs_status start(rs_store *store, rs_context *context) {
    return rs_sql_run(store->database, context, "%s", schema);
}

static rs_status add_crs(const rs_store *store, const rs_crs *crs, rs_context *context) {
    return rs_sql_run(
        store->database, context,
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (%Q, %d, %Q, %d, %Q, NULL)", crs->name,
        store->srs_id, crs->authority, crs->code, crs->wkt);
}

static rs_status add_index_triggers(sqlite3 *database, const char *table, rs_context *context) {
    sqlite3_str *sql = sqlite3_str_new(database);
    for (size_t i = 0; i < RS_COUNT(index_triggers); i++) {
        sqlite3_str_appendf(
            sql, "CREATE TRIGGER \"rtree_%w_geom_%s\" AFTER %s ON \"%w\" WHEN %s BEGIN ", table,
            index_triggers[i].name, index_triggers[i].event, table, index_triggers[i].condition);
        if (index_triggers[i].removed)
            sqlite3_str_appendf(sql, "DELETE FROM \"rtree_%w_geom\" WHERE id %s; ", table,
                                index_triggers[i].removed);
        if (index_triggers[i].inserts)
            sqlite3_str_appendf(sql,
                                "INSERT OR REPLACE INTO \"rtree_%w_geom\" VALUES (NEW.fid,"
                                " ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom),"
                                " ST_MaxY(NEW.geom)); ",
                                table);
        sqlite3_str_appendall(sql, "END;");
    }
    return rs_sql_run_built(database, sql, context);
}

static rs_status add_count_trigger(sqlite3 *database, const char *table, const char *event,
                                   char sign, rs_context *context) {
    return rs_sql_run(database, context,
                      "CREATE TRIGGER \"trigger_%s_feature_count_%w\" AFTER %s ON \"%w\" BEGIN"
                      " UPDATE gpkg_ogr_contents SET feature_count = feature_count %c 1"
                      " WHERE lower(table_name) = lower(%Q); END",
                      event, table, event, table, sign, table);
}

static rs_status add_layer(const rs_store *store, const rs_layer *layer, rs_context *context) {
    sqlite3 *database = store->database;
    const char *name = layer->name;
    bool spatial = layer->geometry != RS_NO_GEOMETRY;
    RS_TRY(rs_sql_run(database, context,
                      "INSERT INTO gpkg_contents (table_name, data_type, identifier, description,"
                      " srs_id) VALUES (%Q, %Q, %Q, ifnull(%Q, ''), %d)",
                      name, spatial ? "features" : "attributes", name, layer->description,
                      spatial ? store->srs_id : 0));
    RS_TRY(add_count_trigger(database, name, "insert", '+', context));
    RS_TRY(add_count_trigger(database, name, "delete", '-', context));
    if (!spatial)
        return RS_OK;
    RS_TRY(
        rs_sql_run(database, context,
                   "INSERT INTO gpkg_geometry_columns VALUES (%Q, 'geom', %Q, %d, 0, 0);"
                   "INSERT INTO gpkg_extensions VALUES (%Q, 'geom', 'gpkg_rtree_index',"
                   " 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only');"
                   "CREATE VIRTUAL TABLE \"rtree_%w_geom\" USING rtree(id, minx, maxx, miny, maxy)",
                   name, rs_geometry_name(layer->geometry), store->srs_id, name, name));
    return add_index_triggers(database, name, context);
}

static rs_status set_statistics(const rs_store *store, const char *layer, size_t row_count,
                                const rs_value extent[4], rs_context *context) {
    RS_TRY(rs_sql_run(store->database, context, "INSERT INTO gpkg_ogr_contents VALUES (%Q, %lld)",
                      layer, (long long)row_count));
    RS_STATEMENT(update);
    RS_TRY(rs_sql_prepare(store->database, &update, context,
                          "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?"
                          " WHERE table_name = %Q",
                          layer));
    return rs_sql_apply(update, extent, 4, context);
}

static void close_store(rs_store *store) {
    rs_sql_close(&store->database);
}

const rs_format rs_geopackage = {.index_prefix = "rtree",
                                 .start = start,
                                 .add_crs = add_crs,
                                 .add_layer = add_layer,
                                 .set_statistics = set_statistics,
                                 .close = close_store};
