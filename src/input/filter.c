// Rows pass through a layer in memory, so that a condition means the same in every format and
// each row keeps its position. GDAL makes each comparison, and we join them: a comparison with a
// blank is false, and NOT makes it true. GDAL 3.6 has that rule, and GDAL 3.10 another.
#include "input/input.h"

#include "base/invariant.h"
#include "input/files/readers.h"
#include "input/text/condition.h"
#include "input/text/tables.h"

enum {
    BATCH_ROWS = 4096
};

typedef struct {
    const rs_table *table;
    OGRLayerH layer;
    uint32_t *columns; ///< Those that the condition mentions; RS_NONE for GDAL's `fid`.
    int count;
    const rs_condition *condition;
    struct verdict *stack;               ///< A batch of them for each step that waits to be joined.
    size_t blank_passes, blank_failures; ///< Rows that a blank decided.
} sieve;

/// Of one row, under the rule in force and under two others that a reader may have in mind.
typedef struct verdict {
    bool passes;
    bool surely, possibly; ///< Whatever value a blank stands for.
    bool leniently;        ///< If a blank were unequal to everything.
} verdict;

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

static bool load_batch(const sieve *self, const rs_source *source, size_t first, size_t count) {
    RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(self->layer));
    for (size_t i = 0; i < count; i++) {
        fill_feature(self, source, first + i, feature);
        if (OGR_F_SetFID(feature, (GIntBig)i) != OGRERR_NONE ||
            OGR_L_SetFeature(self->layer, feature) != OGRERR_NONE)
            return false;
    }
    return true;
}

static bool meets_blank(const sieve *self, const rs_step *step, size_t row) {
    for (size_t i = 0; !step->asks_for_blanks && i < step->column_count; i++)
        if (self->table->cells[step->columns[i]][row].type == RS_NULL)
            return true;
    return false;
}

static bool compare(const sieve *self, const rs_step *step, size_t first_row, size_t count,
                    verdict *verdicts) {
    if (OGR_L_SetAttributeFilter(self->layer, step->text) != OGRERR_NONE)
        return false;
    for (size_t i = 0; i < count; i++) {
        bool blank = meets_blank(self, step, first_row + i);
        verdicts[i] = (verdict){.possibly = blank, .leniently = blank && step->unequal};
    }
    OGR_L_ResetReading(self->layer);
    for (;;) {
        RS_SCOPED(rs_feature_free) OGRFeatureH passed = OGR_L_GetNextFeature(self->layer);
        if (!passed || (size_t)OGR_F_GetFID(passed) >= count) // The rest are an earlier batch's.
            return true;
        verdicts[OGR_F_GetFID(passed)] = (verdict){true, true, true, true};
    }
}

static verdict join(rs_step_kind kind, verdict a, verdict b) {
    if (kind == RS_STEP_NOT)
        return (verdict){!a.passes, !a.possibly, !a.surely, !a.leniently};
    if (kind == RS_STEP_AND)
        return (verdict){a.passes && b.passes, a.surely && b.surely, a.possibly && b.possibly,
                         a.leniently && b.leniently};
    return (verdict){a.passes || b.passes, a.surely || b.surely, a.possibly || b.possibly,
                     a.leniently || b.leniently};
}

static bool match_batch(sieve *self, const rs_source *source, size_t first, bool *matches) {
    size_t left = source->fields.row_count - first, count = left < BATCH_ROWS ? left : BATCH_ROWS;
    if (!load_batch(self, source, first, count))
        return false;
    verdict *next = self->stack;
    for (size_t index = 0; index < self->condition->count; index++) {
        const rs_step *step = &self->condition->steps[index];
        if (step->kind == RS_STEP_COMPARE) {
            if (!compare(self, step, source->first_row + first, count, next))
                return false;
            next += BATCH_ROWS;
            continue;
        }
        verdict *last = next - BATCH_ROWS;
        next = step->kind == RS_STEP_NOT ? next : last;
        verdict *result = next - BATCH_ROWS;
        for (size_t i = 0; i < count; i++)
            result[i] = join(step->kind, result[i], last[i]);
    }
    RS_ASSERT(next == self->stack + BATCH_ROWS);
    for (size_t i = 0; i < count; i++) {
        verdict row = self->stack[i];
        matches[source->first_row + first + i] |= row.passes;
        self->blank_passes += row.passes && !row.surely;
        self->blank_failures += !row.passes && row.leniently;
    }
    return true;
}

static size_t stack_height(const rs_condition *condition) {
    size_t height = 0, highest = 0;
    for (size_t i = 0; i < condition->count; i++) {
        rs_step_kind kind = condition->steps[i].kind;
        height = height + (kind == RS_STEP_COMPARE) - (kind == RS_STEP_AND || kind == RS_STEP_OR);
        highest = height > highest ? height : highest;
    }
    return highest;
}

static bool names_column(const rs_condition *condition, uint32_t column) {
    for (const rs_step *step = condition->steps; step < condition->steps + condition->count; step++)
        for (size_t i = 0; i < step->column_count; i++)
            if (step->columns[i] == column)
                return true;
    return false;
}

static rs_status warn_of_missing_fields(const rs_input *input, const rs_condition *condition,
                                        const char *option, rs_context *context) {
    for (uint32_t column = 0; column < input->fields.column_count; column++) {
        const char *name = input->fields.columns[column].name;
        rs_listing lacking = {0};
        for (size_t i = 0; names_column(condition, column) && i < input->count; i++)
            if (rs_table_find(&input->sources[i].fields, name) == RS_NONE)
                rs_listing_add(&lacking, input->sources[i].path);
        if (lacking.length > 0)
            RS_TRY(rs_warn(context,
                           "%s: has no field \"%s\", which %s names, so it counts as blank in "
                           "every row there. Check that the files call it the same.",
                           lacking.text, name, option));
    }
    return RS_OK;
}

static rs_status warn_of_doubts(const rs_input *input, const sieve *self, const char *option,
                                rs_context *context) {
    const rs_condition *condition = self->condition;
    for (const rs_step *step = condition->steps; step < condition->steps + condition->count; step++)
        if (step->constant)
            RS_TRY(rs_warn(context,
                           "%s: %s compares two constants in %s, which is the same for every row. "
                           "Put a field's name in double quotes, and only text in single quotes.",
                           input->label, option, step->text));
    RS_TRY(warn_of_missing_fields(input, condition, option, context));
    if (self->blank_passes > 0)
        RS_TRY(rs_warn(context,
                       "%s: %s rows pass %s only because a field is blank, which NOT lets through. "
                       "To leave them out, add AND field IS NOT NULL; to keep them without this "
                       "warning, add OR field IS NULL.",
                       input->label, rs_grouped((double)self->blank_passes).text, option));
    if (self->blank_failures == 0)
        return RS_OK;
    return rs_warn(context,
                   "%s: %s rows fail %s only because a field is blank, which <> does not let "
                   "through. To keep them, add OR field IS NULL; to leave them out without this "
                   "warning, add AND field IS NOT NULL.",
                   input->label, rs_grouped((double)self->blank_failures).text, option);
}

rs_status rs_input_match(const rs_input *input, const char *where, const char *option,
                         bool *matches, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_condition_free) rs_condition condition = {0};
    if (!rs_condition_split(where, &input->fields, &condition))
        return rs_fail_memory(context);
    RS_SCOPED(rs_dataset_close)
    GDALDatasetH memory = GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, NULL);
    sieve self = {
        &input->fields, memory ? GDALDatasetCreateLayer(memory, "rows", NULL, wkbNone, NULL) : NULL,
        RS_NEW(&condition.pool, uint32_t, input->fields.column_count + 1), .condition = &condition,
        .stack = RS_NEW(&condition.pool, verdict, stack_height(&condition) * BATCH_ROWS)};
    if (!self.layer || condition.pool.failed)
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
        return warn_of_doubts(input, &self, option, context);
    return rs_fail(context, RS_ERROR_USAGE,
                   "%s: %s \"%s\" cannot be applied: %.*s\n  Its fields: %s.\n"
                   "  Put text in single quotes, as in \"class = 'primary'\".",
                   input->label, option, where, (int)strcspn(scope.failure, "\n"), scope.failure,
                   rs_table_list(&input->fields).text);
}
