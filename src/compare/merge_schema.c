#include "compare/merge.h"
#include "output/columns.h"

bool rs_merge_takes(const rs_merge_input *input, const rs_stored_layer *layer) {
    return !layer->geometry_column ||
           (layer->geometry != RS_NO_GEOMETRY && layer->srs_id == input->result.catalog.srs_id);
}

static bool is_number(rs_type type) {
    return type == RS_INTEGER || type == RS_BOOLEAN || type == RS_REAL;
}

/// The narrowest type that holds both.
static rs_type common_type(rs_type a, rs_type b) {
    if (a == b)
        return a;
    if (!is_number(a) || !is_number(b))
        return RS_TEXT;
    return a == RS_REAL || b == RS_REAL ? RS_REAL : RS_INTEGER;
}

static rs_status join_geometry(rs_layer *layer, const rs_stored_layer *part, const char *path,
                               rs_context *context) {
    if (layer->geometry == RS_NO_GEOMETRY)
        layer->geometry = part->geometry;
    if (part->geometry == RS_NO_GEOMETRY || part->geometry == layer->geometry)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: its layer %s is a %s layer, but a %s layer in an earlier file.\n"
                   "  Rename or remove one of them.",
                   path, part->name, rs_geometry_name(part->geometry),
                   rs_geometry_name(layer->geometry));
}

/// Adds the fields of one input to the `*count` in `columns`, and notes where each comes from.
static bool join_columns(const rs_stored_layer *part, bool merged, rs_column *columns,
                         size_t *count, const char **sources, rs_pool *pool) {
    // A source field called region is renamed as a run renames one that clashes.
    rs_column *fields = RS_NEW(pool, rs_column, part->column_count + 1);
    if (!fields)
        return false;
    fields[0] = columns[RS_MERGE_REGION];
    for (size_t i = 0; i < part->column_count; i++)
        fields[i + 1] = part->columns[i];
    if (!merged && !rs_columns_rename_clashes(fields, 1, part->column_count + 1, pool))
        return false;

    for (size_t i = 0; i < part->column_count; i++) {
        const rs_column *field = &fields[i + 1];
        size_t at = rs_columns_find(columns, *count, field->name);
        if (at == *count)
            columns[(*count)++] = *field;
        columns[at].type = common_type(columns[at].type, field->type);
        sources[at] = part->columns[i].name;
    }
    return true;
}

static size_t find_parts(const rs_merge *merge, const char *name, const rs_stored_layer **parts) {
    size_t column_count = 0;
    for (size_t i = 0; i < merge->input_count; i++) {
        const rs_stored_layer *part = rs_catalog_find(&merge->inputs[i].result.catalog, name);
        parts[i] = part && rs_merge_takes(&merge->inputs[i], part) ? part : NULL;
        column_count += parts[i] ? part->column_count : 0;
    }
    return column_count;
}

rs_status rs_merge_schema_of(rs_merge *merge, const char *name, rs_merge_schema *schema) {
    static const rs_column added[] = {[RS_MERGE_REGION] = {"region", RS_TEXT},
                                      [RS_MERGE_RANK] = {"rank", RS_INTEGER},
                                      [RS_MERGE_REGION_RANK] = {"region_rank", RS_INTEGER}};
    rs_pool *pool = &merge->pool;
    rs_context *context = merge->work->context;
    *schema = (rs_merge_schema){.layer.name = name,
                                .parts = RS_NEW(pool, const rs_stored_layer *, merge->input_count),
                                .sources = RS_NEW(pool, const char **, merge->input_count)};
    if (!schema->parts || !schema->sources)
        return rs_fail_memory(context);
    size_t most = RS_COUNT(added) + find_parts(merge, name, schema->parts);
    rs_column *columns = RS_NEW(pool, rs_column, most);
    if (!columns)
        return rs_fail_memory(context);
    memcpy(columns, added, sizeof added);

    rs_layer *layer = &schema->layer;
    layer->columns = columns;
    layer->column_count = strcmp(name, "hotspots") == 0 ? RS_COUNT(added) : 1;
    for (size_t i = 0; i < merge->input_count; i++) {
        const rs_stored_layer *part = schema->parts[i];
        const rs_result *result = &merge->inputs[i].result;
        if (!part)
            continue;
        RS_TRY(join_geometry(layer, part, result->path, context));
        schema->sources[i] = RS_NEW(pool, const char *, most);
        if (!schema->sources[i] || !join_columns(part, result->merged, columns,
                                                 &layer->column_count, schema->sources[i], pool))
            return rs_fail_memory(context);
        layer->row_count += part->row_count;
        if (!layer->description || !*layer->description)
            layer->description = part->description;
    }
    return RS_OK;
}
