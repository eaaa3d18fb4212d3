#include "compare/rows.h"

#include "output/columns.h"

rs_status rs_rows_select(sqlite3 *database, const rs_stored_layer *layer, const char *const *names,
                         size_t count, sqlite3_stmt **query, rs_context *context) {
    sqlite3_str *list = sqlite3_str_new(database);
    sqlite3_str_appendf(list, layer->geometry_column ? "\"%w\"" : "NULL", layer->geometry_column);
    for (size_t i = 0; i < count; i++) {
        bool stored = names[i] && rs_columns_find(layer->columns, layer->column_count, names[i]) <
                                      layer->column_count;
        sqlite3_str_appendf(list, stored ? ", \"%w\"" : ", NULL", names[i]);
    }
    char *text = sqlite3_str_finish(list);
    rs_status status =
        text ? rs_sql_prepare(database, query, context, "SELECT %s FROM \"%w\" ORDER BY rowid",
                              text, layer->name)
             : rs_fail_memory(context);
    sqlite3_free(text);
    return status;
}

static bool add_shape(rs_rows *rows, const rs_shape *shape, const rs_reprojection *reprojection) {
    rs_shape_span *span = &rows->spans[rows->count];
    *span = (rs_shape_span){0};
    if (shape->point_count == 0)
        return true;
    size_t point_end = rows->point_count + shape->point_count;
    size_t count_end = rows->count_count + shape->part_count + shape->polygon_count;
    if (!RS_RESERVE(&rows->pool, rows->points, rows->point_capacity, point_end) ||
        !RS_RESERVE(&rows->pool, rows->counts, rows->count_capacity, count_end))
        return false;

    rs_xy *points = rows->points + rows->point_count;
    memcpy(points, shape->points, shape->point_count * sizeof *points);
    if (!rs_reprojection_apply(reprojection, points, shape->point_count)) {
        rows->unplaced++;
        return true;
    }
    *span = (rs_shape_span){rows->point_count, rows->count_count, (uint32_t)shape->point_count,
                            (uint32_t)shape->part_count, (uint32_t)shape->polygon_count};
    rows->point_count = point_end;
    for (size_t i = 0; i < shape->part_count; i++)
        rows->counts[rows->count_count++] = shape->part_sizes[i];
    for (size_t i = 0; i < shape->polygon_count; i++)
        rows->counts[rows->count_count++] = shape->ring_counts[i];
    return true;
}

rs_status rs_rows_read(rs_rows *rows, sqlite3_stmt *query, const rs_reprojection *reprojection,
                       size_t limit, rs_context *context) {
    rs_status status = RS_OK;
    for (; rows->count < limit && rs_sql_next(query, &status, context); rows->count++) {
        RS_TRY(rs_decode_column(&rows->decoder, query, 0, context));
        size_t count = rows->count + 1;
        if (!RS_RESERVE(&rows->pool, rows->values, rows->value_capacity, count * rows->width + 1) ||
            !RS_RESERVE(&rows->pool, rows->spans, rows->span_capacity, count) ||
            !add_shape(rows, &rows->decoder.shape, reprojection))
            return rs_fail_memory(context);
        rs_value *values = rs_rows_values(rows, rows->count);
        for (size_t i = 0; i < rows->width; i++)
            values[i] = rs_sql_value(query, (int)i + 1, &rows->texts);
    }
    return rows->texts.failed ? rs_fail_memory(context) : status;
}

rs_shape rs_rows_shape(const rs_rows *rows, size_t row) {
    const rs_shape_span *span = &rows->spans[row];
    if (span->point_count == 0)
        return (rs_shape){0};
    return (rs_shape){.points = rows->points + span->first_point,
                      .point_count = span->point_count,
                      .part_sizes = rows->counts + span->first_count,
                      .part_count = span->part_count,
                      .ring_counts = rows->counts + span->first_count + span->part_count,
                      .polygon_count = span->polygon_count};
}

void rs_rows_move_centres(rs_rows *rows, size_t first, const rs_column *columns,
                          const rs_reprojection *reprojection) {
    size_t x = rs_columns_find(columns, rows->width, "centre_x");
    size_t y = rs_columns_find(columns, rows->width, "centre_y");
    for (size_t row = first; x < rows->width && y < rows->width && row < rows->count; row++) {
        rs_value *values = rs_rows_values(rows, row);
        if (values[x].type != RS_REAL || values[y].type != RS_REAL)
            continue;
        rs_xy centre = {values[x].real, values[y].real};
        bool placed = rs_reprojection_apply(reprojection, &centre, 1);
        values[x] = placed ? rs_real(centre.x) : rs_null();
        values[y] = placed ? rs_real(centre.y) : rs_null();
    }
}

void rs_rows_fill(const void *data, size_t index, rs_row *row) {
    const rs_rows *rows = data;
    size_t at = rows->order ? rows->order[index] : index;
    memcpy(row->values, rs_rows_values(rows, at), rows->width * sizeof *row->values);
    row->shape = rs_rows_shape(rows, at);
}

void rs_rows_clear(rs_rows *rows) {
    rs_pool_free(&rows->texts);
    rows->count = rows->point_count = rows->count_count = 0;
}

void rs_rows_free(rs_rows *rows) {
    rs_pool_free(&rows->texts);
    rs_pool_free(&rows->pool);
    rs_decoder_free(&rows->decoder);
}
