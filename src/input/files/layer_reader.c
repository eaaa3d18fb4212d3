#include "input/files/readers.h"

#include <cpl_conv.h>

#include "base/dictionary.h"
#include "input/files/damage.h"
#include "input/input_limits.h"
#include "input/text/dates.h"
#include "input/text/tables.h"

typedef struct {
    rs_source *source;
    rs_table *table;
    rs_pool *pool;
    rs_arena arena;
    size_t field_count; ///< A last column beyond them holds the layer's key.
    size_t capacity, longest_text;
} reader;

void rs_feature_free(OGRFeatureH *feature) {
    if (*feature)
        OGR_F_Destroy(*feature);
    *feature = NULL;
}

static rs_type type_of(OGRFieldDefnH field) {
    switch (OGR_Fld_GetType(field)) {
    case OFTInteger:
    case OFTInteger64:
        return OGR_Fld_GetSubType(field) == OFSTBoolean ? RS_BOOLEAN : RS_INTEGER;
    case OFTReal:
        return RS_REAL;
    case OFTDate:
        return RS_DATE;
    case OFTDateTime:
        return RS_DATETIME;
    default:
        return RS_TEXT;
    }
}

/// GDAL hides a table's key. One that its maker named, such as `case_id`, is data.
static const char *own_key(OGRLayerH layer) {
    const char *key = OGR_L_GetFIDColumn(layer);
    bool usual = !*key || strcasecmp(key, "fid") == 0 || strcasecmp(key, "ogc_fid") == 0;
    return usual || OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), key) >= 0 ? NULL : key;
}

static rs_status define_columns(reader *self, OGRLayerH layer, rs_context *context) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    const char *key = own_key(layer);
    self->field_count = (size_t)OGR_FD_GetFieldCount(definition);
    RS_TRY(rs_table_check_size(0, self->field_count, self->source->path, context));
    if (!rs_table_allocate(self->table, 0, self->field_count + (key != NULL), self->pool))
        return rs_fail_memory(context);
    for (size_t column = 0; column < self->field_count; column++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, (int)column);
        self->table->columns[column] =
            (rs_column){rs_text_copy(self->pool, OGR_Fld_GetNameRef(field)), type_of(field)};
    }
    if (key)
        self->table->columns[self->field_count] =
            (rs_column){rs_text_copy(self->pool, key), RS_INTEGER};
    return self->pool->failed ? rs_fail_memory(context) : RS_OK;
}

static bool grow(reader *self, size_t needed) {
    size_t capacity = self->capacity;
    bool grown = RS_RESERVE(&self->source->pool, self->source->ids, capacity, needed);
    for (size_t column = 0; grown && column < self->table->column_count; column++) {
        capacity = self->capacity;
        grown = RS_RESERVE(self->pool, self->table->cells[column], capacity, needed);
    }
    self->capacity = capacity;
    return grown;
}

static rs_value date_value(reader *self, OGRFeatureH feature, int field, rs_type type) {
    const int utc = 100; // GDAL counts zones from here, in quarters of an hour.
    rs_moment moment = {0};
    int hour = 0, minute = 0, zone = 0;
    float second = 0;
    if (!OGR_F_GetFieldAsDateTimeEx(feature, field, &moment.year, &moment.month, &moment.day, &hour,
                                    &minute, &second, &zone) ||
        rs_day_of(moment.year, moment.month, moment.day) == RS_NO_DAY)
        return rs_null();
    moment.millisecond =
        (hour * 60 + minute) * 60000 + (int)lround(rs_clamp(second * 1000.0, 0, 59999));
    moment.zoned = zone > 1;
    moment.offset = moment.zoned ? (zone - utc) * 15 : 0;
    rs_number text = rs_moment_text(&moment, type == RS_DATETIME);
    return (rs_value){type, .text = rs_arena_copy(&self->arena, text.text, strlen(text.text))};
}

static rs_value text_value(reader *self, const char *text, size_t column) {
    size_t row = self->table->row_count;
    const rs_value *above = row ? &self->table->cells[column][row - 1] : NULL;
    if (above && above->type == RS_TEXT && strcmp(above->text, text) == 0)
        return *above;
    size_t length = strlen(text);
    self->longest_text = length > self->longest_text ? length : self->longest_text;
    return rs_text(rs_arena_copy(&self->arena, text, length));
}

static rs_value value_of(reader *self, OGRFeatureH feature, size_t column) {
    int field = (int)column;
    rs_type type = self->table->columns[column].type;
    if (column == self->field_count)
        return rs_integer(OGR_F_GetFID(feature));
    if (!OGR_F_IsFieldSetAndNotNull(feature, field))
        return rs_null();
    if (type == RS_INTEGER || type == RS_BOOLEAN)
        return (rs_value){type, .integer = OGR_F_GetFieldAsInteger64(feature, field)};
    if (type == RS_REAL)
        return rs_real(OGR_F_GetFieldAsDouble(feature, field));
    if (type == RS_TEXT)
        return text_value(self, OGR_F_GetFieldAsString(feature, field), column);
    return date_value(self, feature, field, type);
}

static rs_status add_row(reader *self, OGRFeatureH feature, rs_context *context) {
    rs_table *table = self->table;
    if (table->row_count == self->capacity && !grow(self, self->capacity + 1))
        return rs_fail_memory(context);
    for (size_t column = 0; column < table->column_count; column++)
        table->cells[column][table->row_count] = value_of(self, feature, column);
    self->source->ids[table->row_count++] = OGR_F_GetFID(feature);
    if (self->pool->failed)
        return rs_fail_memory(context);
    if (self->longest_text > (size_t)RS_MAX_CELL_MIB << 20)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: a cell in row %s is beyond the limit of %d MiB. Shorten it.",
                       self->source->path, rs_grouped((double)table->row_count).text,
                       RS_MAX_CELL_MIB);
    return RS_OK;
}

static rs_status read_rows(reader *self, OGRLayerH layer, rs_shapes *shapes, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    const char *path = self->source->path;
    GIntBig expected =
        OGR_L_TestCapability(layer, OLCFastFeatureCount) ? OGR_L_GetFeatureCount(layer, false) : -1;
    if (expected > 0) {
        RS_TRY(rs_table_check_size((size_t)expected, self->field_count, path, context));
        if (!grow(self, (size_t)expected) || !rs_shapes_expect(shapes, (size_t)expected))
            return rs_fail_memory(context);
    }
    OGR_L_ResetReading(layer);
    for (size_t rows = 1; !*scope.failure; rows++) {
        RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_L_GetNextFeature(layer);
        if (!feature)
            break;
        RS_TRY(add_row(self, feature, context));
        RS_TRY(rs_shapes_add(shapes, OGR_F_GetGeometryRef(feature), context));
        if (rows % 4096 != 0)
            continue;
        RS_TRY(rs_table_check_size(rows, self->field_count, path, context));
        if (!rs_progress(context, expected > 0 ? rs_min((double)rows / (double)expected, 1) : 0))
            return rs_check_cancelled(context);
    }
    RS_TRY(rs_gdal_check(&scope, path, context));
    return *scope.warning ? rs_warn(context, "%s: GDAL warns: %s", path, scope.warning) : RS_OK;
}

/// NULL also for a system that is tied to no place, as GeoPackage's "Undefined" ones are.
static OGRSpatialReferenceH reference_of(OGRLayerH layer) {
    RS_GDAL_SCOPE(scope); // A CRS that cannot be read is a missing one, and is reported as such.
    OGRSpatialReferenceH declared = OGR_L_GetSpatialRef(layer);
    const char *name = declared ? OSRGetName(declared) : NULL;
    if (!declared || (!OSRIsProjected(declared) && !OSRIsGeographic(declared)) ||
        (name && strncasecmp(name, "Undefined", 9) == 0))
        return NULL;
    OGRSpatialReferenceH reference = OSRClone(declared);
    if (reference)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    return reference;
}

static const char *declared_encoding(OGRLayerH layer) {
    const char *name = GDALGetMetadataItem(layer, "ENCODING_FROM_CPG", "SHAPEFILE");
    return name ? name : GDALGetMetadataItem(layer, "ENCODING_FROM_LDID", "SHAPEFILE");
}

rs_status rs_read_layer(const rs_part *part, rs_shapes *shapes, rs_encoding *encoding,
                        rs_pool *pool, rs_context *context) {
    rs_source *source = shapes->source;
    reader self = {
        .source = source, .table = &source->fields, .pool = pool, .arena = {.pool = pool}};
    if (part->raw_text)
        RS_TRY(rs_check_shapefile(part->file, (size_t)OGR_L_GetFeatureCount(part->layer, true),
                                  source->path, context));
    RS_TRY(define_columns(&self, part->layer, context));
    RS_TRY(read_rows(&self, part->layer, shapes, context));
    if (strcasecmp(CPLGetExtension(part->file), "mif") == 0)
        RS_TRY(rs_check_mif(part->file, self.table->row_count, source->path, context));
    if (!source->reference)
        source->reference = reference_of(part->layer);
    encoding->declared = part->raw_text ? declared_encoding(part->layer) : NULL;
    RS_TRY(rs_decode_table(self.table, pool, encoding, context));
    return rs_table_make_names_distinct(self.table, pool) ? RS_OK : rs_fail_memory(context);
}
