// Rows pass through a layer in memory, so that a condition means the same in every format and
// each row keeps its position.
#include "input/input.h"

#include "input/files/readers.h"
#include "input/text/tables.h"

enum {
    BATCH_ROWS = 4096
};

typedef struct {
    const rs_table *table;
    OGRLayerH layer;
    uint32_t *columns; ///< Those that the condition mentions; RS_NONE for GDAL's `fid`.
    int count;
} sieve;

static void add_field(sieve *self, const char *name, rs_type type, uint32_t column) {
    static const OGRFieldType types[] = {OFTString, OFTInteger64, OFTInteger64, OFTReal,
                                         OFTString, OFTDate,      OFTDateTime};
    OGRFieldDefnH field = OGR_Fld_Create(name, types[type]);
    if (OGR_L_CreateField(self->layer, field, true) == OGRERR_NONE)
        self->columns[self->count++] = column;
    OGR_Fld_Destroy(field);
}

static void add_fields(sieve *self, const char *where) {
    for (uint32_t column = 0; column < self->table->column_count; column++) {
        rs_column field = self->table->columns[column];
        if (strcasestr(where, field.name) || strchr(field.name, '"'))
            add_field(self, field.name, field.type, column);
    }
    if (rs_table_find(self->table, "fid") == RS_NONE)
        add_field(self, "fid", RS_INTEGER, RS_NONE);
}

static void fill_feature(const sieve *self, const rs_source *source, size_t row,
                         OGRFeatureH feature) {
    for (int field = 0; field < self->count; field++) {
        uint32_t column = self->columns[field];
        rs_value cell = column != RS_NONE ? self->table->cells[column][source->first_row + row]
                        : source->ids     ? rs_integer(source->ids[row])
                                          : rs_count(row + 1);
        if (cell.type == RS_NULL)
            OGR_F_SetFieldNull(feature, field);
        else if (cell.type == RS_REAL)
            OGR_F_SetFieldDouble(feature, field, cell.real);
        else if (cell.type < RS_REAL)
            OGR_F_SetFieldInteger64(feature, field, cell.integer);
        else
            OGR_F_SetFieldString(feature, field, cell.text);
    }
}

static bool match_batch(const sieve *self, const rs_source *source, size_t first, bool *matches) {
    size_t left = source->fields.row_count - first, count = left < BATCH_ROWS ? left : BATCH_ROWS;
    RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(self->layer));
    for (size_t i = 0; i < count; i++) {
        fill_feature(self, source, first + i, feature);
        if (OGR_F_SetFID(feature, (GIntBig)i) != OGRERR_NONE ||
            OGR_L_SetFeature(self->layer, feature) != OGRERR_NONE)
            return false;
    }
    OGR_L_ResetReading(self->layer);
    for (;;) {
        RS_SCOPED(rs_feature_free) OGRFeatureH passed = OGR_L_GetNextFeature(self->layer);
        if (!passed || (size_t)OGR_F_GetFID(passed) >= count) // The rest are an earlier batch's.
            return true;
        matches[source->first_row + first + (size_t)OGR_F_GetFID(passed)] = true;
    }
}

rs_status rs_input_match(const rs_input *input, const char *where, const char *option,
                         bool *matches, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_dataset_close)
    GDALDatasetH memory = GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, NULL);
    sieve self = {&input->fields,
                  memory ? GDALDatasetCreateLayer(memory, "rows", NULL, wkbNone, NULL) : NULL,
                  RS_NEW(&scratch, uint32_t, input->fields.column_count + 1), 0};
    if (!self.layer || !self.columns)
        return rs_fail_memory(context);
    add_fields(&self, where);
    bool valid = OGR_L_SetAttributeFilter(self.layer, where) == OGRERR_NONE;
    for (const rs_source *source = input->sources; source < input->sources + input->count;
         source++) {
        for (size_t first = 0; valid && first < source->fields.row_count; first += BATCH_ROWS) {
            valid = match_batch(&self, source, first, matches) && !*scope.failure;
            RS_TRY(rs_check_cancelled(context));
        }
    }
    if (valid)
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE,
                   "%s: %s \"%s\" cannot be applied: %.*s\n  Its fields: %s.\n"
                   "  Put text in single quotes, as in \"class = 'primary'\".",
                   input->label, option, where, (int)strcspn(scope.failure, "\n"), scope.failure,
                   rs_table_list(&input->fields).text);
}
