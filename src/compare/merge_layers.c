#include "base/sort.h"
#include "compare/merge.h"
#include "output/columns.h"
#include "output/table_writer.h"

enum {
    CELLS_AT_ONCE = 1 << 18
};

static rs_status select_part(const rs_merge *merge, const rs_merge_schema *schema, size_t input,
                             sqlite3_stmt **query) {
    return rs_rows_select(merge->inputs[input].result.database, schema->parts[input],
                          schema->sources[input], schema->layer.column_count, query,
                          merge->work->context);
}

static rs_layer layer_of(const rs_merge_schema *schema, const rs_rows *rows) {
    rs_layer layer = schema->layer;
    layer.row_count = rows->count;
    layer.fill = rs_rows_fill;
    layer.data = rows;
    return layer;
}

static rs_status warn_of_unplaced(const rs_rows *rows, const char *layer, rs_context *context) {
    if (rows->unplaced == 0)
        return RS_OK;
    return rs_warn(context, "%s rows of %s lie outside the merged file's CRS and have no geometry.",
                   rs_grouped((double)rows->unplaced).text, layer);
}

static bool is_rank(const rs_merge_input *input, rs_value rank) {
    return rank.type == RS_INTEGER && rank.integer > 0 && (size_t)rank.integer < input->rank_limit;
}

static double number_or_lowest(const rs_rows *rows, size_t row, size_t column) {
    rs_value value = column < rows->width ? rs_rows_values(rows, row)[column] : rs_null();
    if (value.type == RS_INTEGER)
        return (double)value.integer;
    return value.type == RS_REAL ? value.real : -INFINITY;
}

/// Orders by falling excess, as a run does. Ties keep the order of the files and of their rows.
static uint32_t *order_by_excess(const rs_rows *rows, const rs_layer *layer, rs_pool *pool) {
    size_t excess = rs_columns_find(layer->columns, layer->column_count, "excess");
    rs_keyed *keys = RS_NEW(pool, rs_keyed, rows->count);
    uint32_t *order = RS_NEW(pool, uint32_t, rows->count);
    if (!keys || !order)
        return NULL;
    for (size_t i = 0; i < rows->count; i++)
        keys[i] = (rs_keyed){rs_key_of_real(-number_or_lowest(rows, i, excess)), (uint32_t)i};
    if (!rs_sort_keyed(keys, rows->count))
        return NULL;
    for (size_t i = 0; i < rows->count; i++)
        order[i] = keys[i].index;
    return order;
}

/// The rows of input i end at `ends[i]`.
static bool rank_across_regions(rs_merge *merge, rs_rows *rows, const size_t *ends) {
    uint32_t *ranks = RS_NEW(&merge->pool, uint32_t, rows->count);
    if (!ranks)
        return false;
    for (uint32_t i = 0; i < rows->count; i++)
        ranks[rows->order[i]] = i + 1;
    for (size_t i = 0, row = 0; i < merge->input_count; i++) {
        rs_merge_input *input = &merge->inputs[i];
        input->new_ranks = RS_NEW(&merge->pool, uint32_t, input->rank_limit);
        if (!input->new_ranks)
            return false;
        for (; row < ends[i]; row++) {
            rs_value *values = rs_rows_values(rows, row);
            if (is_rank(input, values[RS_MERGE_RANK]))
                input->new_ranks[values[RS_MERGE_RANK].integer] = ranks[row];
            if (!input->result.merged)
                values[RS_MERGE_REGION_RANK] = values[RS_MERGE_RANK];
            values[RS_MERGE_RANK] = rs_integer(ranks[row]);
        }
    }
    return true;
}

static rs_status read_hotspots(rs_merge *merge, const rs_merge_schema *schema, size_t index,
                               rs_rows *rows) {
    rs_merge_input *input = &merge->inputs[index];
    rs_context *context = merge->work->context;
    int64_t highest = 0;
    RS_TRY(rs_sql_integer(input->result.database, &highest, context,
                          "SELECT max(rank) FROM hotspots WHERE rank BETWEEN 1 AND %d", INT32_MAX));
    input->rank_limit = (size_t)highest + 1;
    RS_STATEMENT(query);
    RS_TRY(select_part(merge, schema, index, &query));
    return rs_merge_read(input, query, SIZE_MAX, rows, context);
}

rs_status rs_merge_hotspots(rs_merge *merge) {
    rs_context *context = merge->work->context;
    rs_merge_schema schema;
    RS_TRY(rs_merge_schema_of(merge, "hotspots", &schema));
    if (schema.layer.geometry == RS_NO_GEOMETRY)
        return RS_OK;
    size_t *ends = RS_NEW(&merge->pool, size_t, merge->input_count);
    if (!ends)
        return rs_fail_memory(context);
    RS_SCOPED(rs_rows_free) rs_rows rows = {.width = schema.layer.column_count};
    for (size_t i = 0; i < merge->input_count; i++) {
        if (schema.parts[i])
            RS_TRY(read_hotspots(merge, &schema, i, &rows));
        ends[i] = rows.count;
    }
    rows.order = order_by_excess(&rows, &schema.layer, &merge->pool);
    if (!rows.order || !rank_across_regions(merge, &rows, ends))
        return rs_fail_memory(context);
    merge->hotspot_count = rows.count;
    rs_layer layer = layer_of(&schema, &rows);
    RS_TRY(rs_output_write(merge->work->output, &layer, context));
    rs_summary_add_rows(merge->work->summary, "top_hotspots", &layer, 10);
    return warn_of_unplaced(&rows, layer.name, context);
}

static void follow_ranks(const rs_merge_input *input, const rs_layer *layer, rs_rows *rows) {
    size_t column = rs_columns_find(layer->columns, layer->column_count, "hotspot");
    for (size_t row = 0; column < rows->width && row < rows->count; row++) {
        rs_value *link = &rs_rows_values(rows, row)[column];
        if (link->type != RS_INTEGER)
            continue;
        uint32_t rank = is_rank(input, *link) ? input->new_ranks[link->integer] : 0;
        *link = rank ? rs_integer(rank) : rs_null();
    }
}

static rs_status copy_part(rs_merge *merge, const rs_merge_schema *schema, size_t input,
                           rs_rows *rows, rs_table_writer *writer) {
    rs_context *context = merge->work->context;
    RS_STATEMENT(query);
    RS_TRY(select_part(merge, schema, input, &query));
    size_t limit = CELLS_AT_ONCE / rows->width + 1;
    do {
        rs_rows_clear(rows);
        RS_TRY(rs_merge_read(&merge->inputs[input], query, limit, rows, context));
        rs_layer layer = layer_of(schema, rows);
        follow_ranks(&merge->inputs[input], &layer, rows);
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
    return warn_of_unplaced(&rows, name, context);
}
