#include <stdio.h>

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

static bool has_field(const rs_stored_layer *part, const char *name) {
    return part && name &&
           rs_columns_find(part->columns, part->column_count, name) < part->column_count;
}

/// Whether the field `name` of this input's accidents is one that came with them. Ours then has
/// the name `yielding`, unless the input is from before we had such a field.
static bool is_foreign(const rs_merge_input *input, const char *name, const char *yielding) {
    const rs_catalog *catalog = &input->result.catalog;
    const rs_stored_layer *accidents = rs_catalog_find(catalog, "accidents");
    const rs_ranked_list *corridors = &rs_ranked_lists[RS_CORRIDOR_LIST];
    return has_field(accidents, yielding) ||
           (sqlite3_stricmp(name, corridors->link) == 0 && has_field(accidents, name) &&
            !rs_catalog_find(catalog, corridors->layer));
}

/// A field of ours that yields its name in one region does so in all, or the two would mix.
static const char *merged_name(rs_merge *merge, const rs_merge_input *input, const char *name) {
    char yielding[64];
    (void)snprintf(yielding, sizeof yielding, "roadspot_%s", name);
    for (size_t i = 0; i < merge->input_count; i++)
        if (is_foreign(&merge->inputs[i], name, yielding))
            return is_foreign(input, name, yielding) ? name : rs_text_copy(&merge->pool, yielding);
    return name;
}

/// Adds the fields of one input to the `*count` in `columns`, and notes where each comes from.
static bool join_columns(rs_merge *merge, const rs_merge_input *input, const rs_stored_layer *part,
                         rs_column *columns, size_t *count, const char **sources) {
    rs_pool *pool = &merge->pool;
    // A source field called region is renamed as a run renames one that clashes.
    rs_column *fields = RS_NEW(pool, rs_column, part->column_count + 1);
    if (!fields)
        return false;
    fields[0] = columns[RS_MERGE_REGION];
    for (size_t i = 0; i < part->column_count; i++) {
        fields[i + 1] = part->columns[i];
        if (strcmp(part->name, "accidents") == 0)
            fields[i + 1].name = merged_name(merge, input, part->columns[i].name);
    }
    if (pool->failed || (!input->result.merged &&
                         !rs_columns_rename_clashes(fields, 1, part->column_count + 1, pool)))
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
    layer->column_count = 1;
    for (size_t list = 0; list < RS_LIST_COUNT; list++)
        if (strcmp(name, rs_ranked_lists[list].layer) == 0)
            layer->column_count = RS_COUNT(added);
    for (size_t i = 0; i < merge->input_count; i++) {
        const rs_stored_layer *part = schema->parts[i];
        const rs_result *result = &merge->inputs[i].result;
        if (!part)
            continue;
        RS_TRY(join_geometry(layer, part, result->path, context));
        schema->sources[i] = RS_NEW(pool, const char *, most);
        if (!schema->sources[i] || !join_columns(merge, &merge->inputs[i], part, columns,
                                                 &layer->column_count, schema->sources[i]))
            return rs_fail_memory(context);
        layer->row_count += part->row_count;
        if (!layer->description || !*layer->description)
            layer->description = part->description;
    }
    return RS_OK;
}
