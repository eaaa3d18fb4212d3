// Ranks the lists of all regions together, and keeps true whatever refers to a rank.
#include "base/sort.h"
#include "compare/merge.h"
#include "output/columns.h"

const rs_ranked_list rs_ranked_lists[RS_LIST_COUNT] = {
    [RS_CORRIDOR_LIST] = {"corridors", "score", "corridor", "roadspot_corridor"},
    [RS_HOTSPOT_LIST] = {"hotspots", "excess", "hotspot", NULL}};

static size_t column_of(const rs_layer *layer, const char *name) {
    return name ? rs_columns_find(layer->columns, layer->column_count, name) : layer->column_count;
}

/// 0 for a rank that the input does not have.
static uint32_t renumbered(const rs_renumbering *ranks, int64_t rank) {
    return rank > 0 && (size_t)rank < ranks->limit ? ranks->new_ranks[rank] : 0;
}

void rs_merge_adapt(const rs_merge_input *input, const rs_layer *layer, rs_rows *rows,
                    size_t first) {
    for (size_t list = 0; list < RS_LIST_COUNT; list++) {
        size_t column = column_of(layer, rs_ranked_lists[list].yielding_link);
        column = column < rows->width ? column : column_of(layer, rs_ranked_lists[list].link);
        // In a file without the list, a field of that name is the input's own.
        if (column == rows->width || !input->ranks[list].new_ranks)
            continue;
        for (size_t row = first; row < rows->count; row++) {
            rs_value *link = &rs_rows_values(rows, row)[column];
            if (link->type != RS_INTEGER)
                continue;
            uint32_t rank = renumbered(&input->ranks[list], link->integer);
            *link = rank ? rs_integer(rank) : rs_null();
        }
    }
    if (strncmp(layer->name, "hotspots", strlen("hotspots")) == 0)
        rs_rows_move_centres(rows, first, layer->columns, &input->reprojection);
}

static double number_or_lowest(const rs_rows *rows, size_t row, size_t column) {
    rs_value value = column < rows->width ? rs_rows_values(rows, row)[column] : rs_null();
    if (value.type == RS_INTEGER)
        return (double)value.integer;
    return value.type == RS_REAL ? value.real : -INFINITY;
}

/// By a falling column, as a run does. Ties keep the order of the files and of their rows.
static uint32_t *order_by(const rs_rows *rows, size_t column, rs_pool *pool) {
    rs_keyed *keys = RS_NEW(pool, rs_keyed, rows->count);
    uint32_t *order = RS_NEW(pool, uint32_t, rows->count);
    if (!keys || !order)
        return NULL;
    for (size_t i = 0; i < rows->count; i++)
        keys[i] = (rs_keyed){rs_key_of_real(-number_or_lowest(rows, i, column)), (uint32_t)i};
    if (!rs_sort_keyed(keys, rows->count))
        return NULL;
    for (size_t i = 0; i < rows->count; i++)
        order[i] = keys[i].index;
    return order;
}

/// The range of ranks was found among a region's own sites. It is widened to take in every site of
/// the other regions up to the nearest of its own that lie outside it.
static void widen_range(rs_value *low, rs_value *high, const rs_renumbering *ranks, size_t total) {
    if (low->type != RS_INTEGER || high->type != RS_INTEGER)
        return;
    int64_t last = (int64_t)ranks->limit - 1, others = (int64_t)total - last;
    int64_t above = low->integer <= last ? low->integer - 1 : last;
    *low = rs_integer(renumbered(ranks, above) + 1);
    uint32_t next = high->integer < last ? renumbered(ranks, high->integer + 1) : 0;
    *high = rs_integer(next ? next - 1 : high->integer + others);
}

/// Renumbers the rows of one input, which `span` bounds.
static void renumber(const rs_merge_input *input, size_t list, const rs_layer *layer, rs_rows *rows,
                     const size_t span[2], const uint32_t *ranks) {
    const rs_renumbering *own = &input->ranks[list];
    for (size_t row = span[0]; row < span[1]; row++) {
        rs_value *values = rs_rows_values(rows, row), rank = values[RS_MERGE_RANK];
        if (rank.type == RS_INTEGER && rank.integer > 0 && (size_t)rank.integer < own->limit)
            own->new_ranks[rank.integer] = ranks[row];
        if (!input->result.merged)
            values[RS_MERGE_REGION_RANK] = rank;
        values[RS_MERGE_RANK] = rs_integer(ranks[row]);
    }
    size_t low = column_of(layer, "rank_low"), high = column_of(layer, "rank_high");
    for (size_t row = span[0]; low < rows->width && high < rows->width && row < span[1]; row++)
        widen_range(&rs_rows_values(rows, row)[low], &rs_rows_values(rows, row)[high], own,
                    rows->count);
}

static rs_status read_list(rs_merge *merge, size_t list, const rs_merge_schema *schema,
                           size_t index, rs_rows *rows) {
    rs_merge_input *input = &merge->inputs[index];
    rs_context *context = merge->work->context;
    size_t first = rows->count;
    RS_STATEMENT(query);
    RS_TRY(rs_merge_select(merge, schema, index, &query));
    RS_TRY(rs_merge_read(input, query, SIZE_MAX, rows, context));
    rs_merge_adapt(input, &schema->layer, rows, first);
    int64_t highest = 0;
    RS_TRY(rs_sql_integer(input->result.database, &highest, context,
                          "SELECT max(rank) FROM %s WHERE rank BETWEEN 1 AND %d",
                          schema->layer.name, INT32_MAX));
    size_t limit = (size_t)highest + 1;
    input->ranks[list] = (rs_renumbering){RS_NEW(&merge->pool, uint32_t, limit), limit};
    return merge->pool.failed ? rs_fail_memory(context) : RS_OK;
}

rs_status rs_merge_list(rs_merge *merge, size_t list) {
    rs_context *context = merge->work->context;
    rs_merge_schema schema;
    RS_TRY(rs_merge_schema_of(merge, rs_ranked_lists[list].layer, &schema));
    if (schema.layer.geometry == RS_NO_GEOMETRY)
        return RS_OK;
    size_t *starts = RS_NEW(&merge->pool, size_t, merge->input_count + 1);
    if (!starts)
        return rs_fail_memory(context);
    RS_SCOPED(rs_rows_free) rs_rows rows = {.width = schema.layer.column_count};
    for (size_t i = 0; i < merge->input_count; i++) {
        if (schema.parts[i])
            RS_TRY(read_list(merge, list, &schema, i, &rows));
        starts[i + 1] = rows.count;
    }
    rows.order = order_by(&rows, column_of(&schema.layer, rs_ranked_lists[list].key), &merge->pool);
    uint32_t *ranks = RS_NEW(&merge->pool, uint32_t, rows.count);
    if (!rows.order || !ranks)
        return rs_fail_memory(context);
    for (uint32_t i = 0; i < rows.count; i++)
        ranks[rows.order[i]] = i + 1;
    for (size_t i = 0; i < merge->input_count; i++)
        renumber(&merge->inputs[i], list, &schema.layer, &rows, starts + i, ranks);

    rs_layer layer = rs_merge_layer_of(&schema, &rows);
    RS_TRY(rs_output_write(merge->work->output, &layer, context));
    if (list == RS_HOTSPOT_LIST) {
        merge->hotspot_count = rows.count;
        rs_summary_add_rows(merge->work->summary, "top_hotspots", &layer, 10);
    }
    return rs_merge_warn_of_unplaced(&rows, layer.name, context);
}

rs_status rs_merge_corridor_shares(rs_merge *merge) {
    static const struct {
        const char *column, *part, *keys;
    } shares[] = {
        {"road_share", "road_length", "'network_length'"},
        {"accident_share", "accidents", "'status_ok'"},
        {"severe_share", "fatal + ifnull(serious, 0)", "'fatal_accidents', 'serious_accidents'"}};
    const rs_work *work = merge->work;
    sqlite3 *database = rs_output_database(work->output);
    for (size_t i = 0; i < RS_COUNT(shares); i++) {
        bool present = false;
        RS_TRY(rs_sql_has(database, "corridors", shares[i].column, &present, work->context));
        if (!present)
            continue;
        RS_TRY(rs_sql_run(
            database, work->context,
            "UPDATE corridors SET %s = running.part / (SELECT total(value) FROM " RS_REGION_RUNS
            " WHERE key IN (%s)) FROM (SELECT fid AS id, total(%s) OVER (ORDER BY rank) AS part"
            " FROM corridors) AS running WHERE fid = running.id",
            shares[i].column, shares[i].keys, shares[i].part));
        RS_STATEMENT(last);
        rs_status status = rs_sql_prepare(database, &last, work->context,
                                          "SELECT 'corridor_%s', max(%s) FROM corridors",
                                          shares[i].column, shares[i].column);
        if (!rs_sql_next(last, &status, work->context))
            return status;
        const char *key = rs_sql_text(last, 0, &merge->pool);
        if (!key)
            return rs_fail_memory(work->context);
        rs_summary_set(work->summary, key, rs_sql_value(last, 1, &merge->pool));
    }
    return RS_OK;
}
