#include "compare/merge.h"
#include "output/table_writer.h"

enum {
    CELLS_AT_ONCE = 1 << 18
};

rs_status rs_merge_select(const rs_merge *merge, const rs_merge_schema *schema, size_t input,
                          sqlite3_stmt **query) {
    return rs_rows_select(merge->inputs[input].result.database, schema->parts[input],
                          schema->sources[input], schema->layer.column_count, query,
                          merge->work->context);
}

rs_layer rs_merge_layer_of(const rs_merge_schema *schema, const rs_rows *rows) {
    rs_layer layer = schema->layer;
    layer.row_count = rows->count;
    layer.fill = rs_rows_fill;
    layer.data = rows;
    return layer;
}

rs_status rs_merge_warn_of_unplaced(const rs_rows *rows, const char *layer, rs_context *context) {
    if (rows->unplaced == 0)
        return RS_OK;
    return rs_warn(context, "%s rows of %s lie outside the merged file's CRS and have no geometry.",
                   rs_grouped((double)rows->unplaced).text, layer);
}

static rs_status copy_part(rs_merge *merge, const rs_merge_schema *schema, size_t input,
                           rs_rows *rows, rs_table_writer *writer) {
    rs_context *context = merge->work->context;
    RS_STATEMENT(query);
    RS_TRY(rs_merge_select(merge, schema, input, &query));
    size_t limit = CELLS_AT_ONCE / rows->width + 1;
    do {
        rs_rows_clear(rows);
        RS_TRY(rs_merge_read(&merge->inputs[input], query, limit, rows, context));
        rs_layer layer = rs_merge_layer_of(schema, rows);
        rs_merge_adapt(&merge->inputs[input], &layer, rows, 0);
        RS_TRY(rs_table_writer_add(writer, &layer, context));
    } while (rows->count == limit);
    return RS_OK;
}

rs_status rs_merge_layer(rs_merge *merge, const char *name) {
    rs_context *context = merge->work->context;
    rs_merge_schema schema;
    RS_TRY(rs_merge_schema_of(merge, name, &schema));
    RS_SCOPED(rs_rows_free) rs_rows rows = {.width = schema.layer.column_count};
    RS_SCOPED(rs_table_writer_free) rs_table_writer writer = {0};
    RS_TRY(rs_table_writer_start(&writer, rs_output_store(merge->work->output), &schema.layer,
                                 context));
    for (size_t i = 0; i < merge->input_count; i++)
        if (schema.parts[i])
            RS_TRY(copy_part(merge, &schema, i, &rows, &writer));
    RS_TRY(rs_table_writer_finish(&writer, context));
    return rs_merge_warn_of_unplaced(&rows, name, context);
}
