#include "covariates/covariate.h"

#include <strings.h>

#include "input/text/numerals.h"
#include "input/text/tables.h"

enum {
    FIELDS_LISTED = 30
};

static rs_status fail_unknown(const rs_covariate_study *study, const rs_covariate *covariate) {
    const rs_table *fields = &study->data->roads.fields;
    RS_SCOPED(rs_buffer_free) rs_buffer names = {0};
    for (size_t c = 0; c < fields->column_count && c < FIELDS_LISTED; c++)
        rs_buffer_print(&names, "%s%s", c ? ", " : "", fields->columns[c].name);
    if (fields->column_count > FIELDS_LISTED)
        rs_buffer_print(&names, ", ...");
    return rs_fail(study->work.context, RS_ERROR_DATA,
                   "--covariate %s: \"%s\" is neither a field of the roads nor a raster that can "
                   "be opened.\n  The roads' fields are: %s.",
                   covariate->given, covariate->source,
                   names.length ? rs_buffer_text(&names) : "(none)");
}

static const char *stem_of(rs_pool *pool, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash && slash[1] ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    char *stem = rs_text_format(
        pool, "%.*s", (int)(dot && dot > name ? dot - name : (ptrdiff_t)strlen(name)), name);
    if (stem)
        rs_utf8_mend(stem);
    return stem;
}

static rs_status read_raster(const rs_covariate_study *study, rs_covariate *covariate) {
    RS_TRY(rs_profile_of_raster(covariate->source, &study->data->crs, study->graph,
                                &covariate->raster, &covariate->filled, study->work.context));
    if (covariate->raster.stretches.count == 0)
        return fail_unknown(study, covariate);
    covariate->name = stem_of(study->pool, covariate->source);
    if (!covariate->name)
        return rs_fail_memory(study->work.context);
    // A road that ends on the raster's rim may overshoot it by a rounding error.
    if (covariate->filled < 1e-3)
        return RS_OK;
    return rs_warn(study->work.context,
                   "%s has no data under %.2f km of road (%.1f%%), which takes the value of the "
                   "nearest cell that has.",
                   covariate->source, covariate->filled / 1000,
                   100 * covariate->filled / study->graph->length);
}

static rs_status read_field(const rs_covariate_study *study, size_t column,
                            rs_covariate *covariate) {
    const rs_table *fields = &study->data->roads.fields;
    rs_type type = fields->columns[column].type;
    covariate->name = fields->columns[column].name;
    covariate->cells = fields->cells[column];
    bool text = type == RS_TEXT || type == RS_DATE || type == RS_DATETIME;
    covariate->categorical = text && !covariate->logarithm;
    if (!text || covariate->categorical)
        return RS_OK;
    covariate->decimal_mark =
        rs_comma_evidence(covariate->cells, fields->row_count) > 0 ? ',' : '.';
    for (size_t row = 0; row < fields->row_count; row++)
        if (rs_cell_number(covariate->cells[row], covariate->decimal_mark) == RS_UNREADABLE)
            return rs_fail(study->work.context, RS_ERROR_DATA,
                           "--covariate %s: the field holds text such as \"%.40s\", which has no "
                           "logarithm.\n  Give it without log() to use it as categories.",
                           covariate->given, covariate->cells[row].text);
    return RS_OK;
}

rs_status rs_covariate_read(const rs_covariate_study *study, const char *given,
                            rs_covariate *covariate) {
    const rs_table *fields = &study->data->roads.fields;
    *covariate = (rs_covariate){.given = given, .source = given};
    size_t length = strlen(given);
    if (rs_table_find(fields, given) == RS_NONE && strncasecmp(given, "log(", 4) == 0 &&
        given[length - 1] == ')') {
        covariate->logarithm = true;
        covariate->source = rs_text_format(study->pool, "%.*s", (int)length - 5, given + 4);
        if (!covariate->source)
            return rs_fail_memory(study->work.context);
    }
    uint32_t column = rs_table_find(fields, covariate->source);
    RS_TRY(column != RS_NONE ? read_field(study, column, covariate)
                             : read_raster(study, covariate));
    if (covariate->logarithm)
        covariate->name = rs_text_format(study->pool, "log(%s)", covariate->name);
    return covariate->name ? RS_OK : rs_fail_memory(study->work.context);
}

double rs_covariate_number(const rs_covariate *covariate, const rs_piece *stretch) {
    const rs_profile *raster = &covariate->raster;
    if (!covariate->cells)
        return raster->values[rs_pieces_find(&raster->stretches,
                                             (rs_location){stretch->edge, stretch->start})];
    double number = rs_cell_number(covariate->cells[stretch->row], covariate->decimal_mark);
    return isfinite(number) ? number : (double)NAN;
}
