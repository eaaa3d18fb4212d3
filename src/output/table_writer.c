#include "output/table_writer.h"

#include "base/text.h"
#include "output/columns.h"

enum {
    CELLS_IN_BATCH = 16384,
    MOST_BATCH_ROWS = 1024,
    ROWS_BETWEEN_SYNCS = 1 << 15
};

static size_t count_columns(const rs_layer *layer) {
    return layer->column_count + (layer->source_fields ? layer->source_fields->column_count : 0);
}

static rs_status create_table(sqlite3 *database, const rs_layer *layer, rs_context *context) {
    size_t count = count_columns(layer), own = layer->column_count;
    size_t most = (size_t)sqlite3_limit(database, SQLITE_LIMIT_COLUMN, -1) - 2;
    if (count > most)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: layer %s would have %zu fields, and %zu is the most that fit.\n"
                       "  Drop some fields from the input.",
                       rs_sql_name(database), layer->name, count, most);
    RS_SCRATCH(scratch);
    rs_column *columns = RS_NEW(&scratch, rs_column, count);
    for (size_t i = 0; columns && i < count; i++)
        columns[i] = i < own ? layer->columns[i] : layer->source_fields->columns[i - own];
    if (!columns || !rs_columns_rename_clashes(columns, own, count, &scratch))
        return rs_fail_memory(context);

    sqlite3_str *sql = sqlite3_str_new(database);
    sqlite3_str_appendf(sql, "CREATE TABLE \"%w\" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL",
                        layer->name);
    if (layer->geometry != RS_NO_GEOMETRY)
        sqlite3_str_appendf(sql, ", geom %s", rs_geometry_name(layer->geometry));
    for (size_t i = 0; i < count; i++)
        sqlite3_str_appendf(sql, ", \"%w\" %s", columns[i].name,
                            rs_column_declaration(columns[i].type));
    sqlite3_str_appendall(sql, ")");
    return rs_sql_run_built(database, sql, context);
}

rs_status rs_table_writer_start(rs_table_writer *writer, const rs_store *store,
                                const rs_layer *layer, rs_context *context) {
    bool spatial = layer->geometry != RS_NO_GEOMETRY;
    size_t width = count_columns(layer) + spatial;
    *writer =
        (rs_table_writer){.store = store,
                          .name = layer->name,
                          .encoding = {store->format->spatialite, store->srs_id, layer->geometry},
                          .batch_rows = MOST_BATCH_ROWS,
                          .expected_rows = layer->row_count,
                          .extent = rs_box_empty()};
    while (writer->batch_rows > 1 && writer->batch_rows * layer->column_count > CELLS_IN_BATCH)
        writer->batch_rows /= 2;

    RS_TRY(create_table(store->database, layer, context));
    RS_TRY(store->format->add_layer(store, layer, context));
    RS_TRY(
        rs_inserter_start(&writer->inserter, store->database, layer->name, width, true, context));
    if (!spatial)
        return RS_OK;
    RS_SCRATCH(scratch);
    const char *index =
        rs_text_format(&scratch, "%s_%s_geom", store->format->index_prefix, layer->name);
    return index ? rs_rtree_start(&writer->index, store->database, index, context)
                 : rs_fail_memory(context);
}

static rs_status insert_batch(rs_table_writer *writer, const rs_batch *batch, rs_context *context) {
    if (batch->status == RS_ERROR_MEMORY)
        return rs_fail_memory(context);
    if (batch->status != RS_OK)
        return rs_fail(context, batch->status, "%s: a geometry for layer %s is not a %s.",
                       rs_sql_name(writer->store->database), writer->name,
                       rs_geometry_name(writer->encoding.type));
    RS_TRY(rs_inserter_add(&writer->inserter, batch->count, rs_batch_bind, batch, context));
    RS_TRY(rs_rtree_add(&writer->index, batch->entries, batch->entry_count, context));
    if (batch->entry_count > 0)
        writer->extent =
            rs_box_add(rs_box_add(writer->extent, batch->extent.low), batch->extent.high);
    writer->row_count += batch->count;
    // The last sync cannot be interrupted, so little should be left for it.
    if (writer->row_count % ROWS_BETWEEN_SYNCS < batch->count)
        rs_staged_file_start_sync(writer->store->file);
    return RS_OK;
}

static rs_status insert_round(rs_table_writer *writer, const rs_batch *batches, size_t count,
                              rs_context *context) {
    for (size_t i = 0; i < count; i++)
        RS_TRY(insert_batch(writer, &batches[i], context));
    rs_progress(context,
                rs_min(1, (double)writer->row_count / (double)(writer->expected_rows + 1)));
    return rs_check_cancelled(context);
}

/// Shares out the rows from `*next` on among a round's batches, and returns how many it used.
static size_t plan_round(const rs_table_writer *writer, const rs_layer *rows, size_t *next,
                         rs_batch *batches) {
    size_t count = 0;
    for (; count < RS_BATCHES_IN_ROUND && *next < rows->row_count; count++) {
        size_t left = rows->row_count - *next;
        batches[count].layer = rows;
        batches[count].first = *next;
        batches[count].count = left < writer->batch_rows ? left : writer->batch_rows;
        *next += batches[count].count;
    }
    return count;
}

rs_status rs_table_writer_add(rs_table_writer *writer, const rs_layer *rows, rs_context *context) {
    size_t first_key = writer->row_count + 1, next = 0, ready = 0;
    if (first_key + rows->row_count > UINT32_MAX)
        return rs_fail(context, RS_ERROR_DATA, "%s: layer %s would have over 4 billion rows.",
                       rs_sql_name(writer->store->database), writer->name);
    rs_status status = RS_OK;
    for (size_t round = 0; status == RS_OK && (next < rows->row_count || ready > 0); round++) {
        rs_batch *filling = writer->batches[round % 2], *filled = writer->batches[1 - round % 2];
        size_t planned = plan_round(writer, rows, &next, filling);
#pragma omp parallel num_threads(context->threads) if (planned > 1)
        {
            // Only the calling thread touches the database and the context.
#pragma omp master
            status = insert_round(writer, filled, ready, context);
#pragma omp for schedule(dynamic) nowait
            for (size_t i = 0; i < planned; i++)
                rs_batch_fill(&filling[i], &writer->encoding,
                              (uint32_t)(first_key + filling[i].first));
        }
        ready = planned;
    }
    return status;
}

rs_status rs_table_writer_finish(rs_table_writer *writer, rs_context *context) {
    if (writer->encoding.type != RS_NO_GEOMETRY)
        RS_TRY(rs_rtree_finish(&writer->index, context));
    rs_box box = writer->extent;
    rs_value extent[] = {rs_real(box.low.x), rs_real(box.low.y), rs_real(box.high.x),
                         rs_real(box.high.y)};
    return writer->store->format->set_statistics(writer->store, writer->name, writer->row_count,
                                                 extent, context);
}

void rs_table_writer_free(rs_table_writer *writer) {
    rs_inserter_free(&writer->inserter);
    rs_rtree_free(&writer->index);
    for (size_t i = 0; i < RS_BATCHES_IN_ROUND; i++) {
        rs_batch_free(&writer->batches[0][i]);
        rs_batch_free(&writer->batches[1][i]);
    }
}
