#include "output/batch.h"

static bool suits(const rs_shape *shape, rs_geometry_type type) {
    if ((shape->polygon_count > 0) != (type == RS_MULTI_POLYGON))
        return false;
    if (type == RS_POINT)
        return shape->point_count == 1;
    return type != RS_LINE || shape->part_count <= 1;
}

static bool is_finite(const rs_shape *shape) {
    bool finite = true;
    for (size_t i = 0; i < shape->point_count; i++)
        finite &= isfinite(shape->points[i].x) && isfinite(shape->points[i].y);
    return finite;
}

static rs_status add_shape(rs_batch *batch, size_t row, rs_shape *shape,
                           const rs_blob_format *encoding, uint32_t key) {
    size_t start = batch->blob_starts[row + 1] = batch->blob_starts[row];
    if (shape->wkb) {
        if (!rs_decode_wkb(&batch->decoder, shape->wkb, shape->wkb_size))
            return batch->decoder.pool.failed ? RS_ERROR_MEMORY : RS_ERROR_DATA;
        shape = &batch->decoder.shape;
    }
    if (shape->point_count == 0 || !is_finite(shape))
        return RS_OK;
    if (!suits(shape, encoding->type))
        return RS_ERROR_DATA;
    if (!RS_RESERVE(&batch->pool, batch->blobs, batch->blob_capacity, start + rs_blob_bound(shape)))
        return RS_ERROR_MEMORY;
    shape->box = rs_box_of(shape->points, shape->point_count);
    batch->blob_starts[row + 1] += rs_blob_encode(encoding, shape, batch->blobs + start);
    batch->entries[batch->entry_count++] = rs_rtree_entry_of(shape->box, key);
    batch->extent = rs_box_add(rs_box_add(batch->extent, shape->box.low), shape->box.high);
    return RS_OK;
}

void rs_batch_fill(rs_batch *batch, const rs_blob_format *encoding, uint32_t key) {
    const rs_layer *layer = batch->layer;
    rs_pool *pool = &batch->pool;
    size_t count = batch->count, cells = count * layer->column_count;
    batch->status = RS_ERROR_MEMORY;
    if (!RS_RESERVE(pool, batch->values, batch->value_capacity, cells + 1) ||
        !RS_RESERVE(pool, batch->blob_starts, batch->start_capacity, count + 1) ||
        !RS_RESERVE(pool, batch->entries, batch->entry_capacity, count) ||
        !RS_RESERVE(pool, batch->room, batch->room_capacity, layer->room))
        return;
    memset(batch->values, 0, cells * sizeof *batch->values);
    batch->blob_starts[0] = batch->entry_count = 0;
    batch->extent = rs_box_empty();
    batch->status = RS_OK;
    for (size_t i = 0; i < count && batch->status == RS_OK; i++) {
        rs_row row = {.values = batch->values + i * layer->column_count, .room = batch->room};
        layer->fill(layer->data, batch->first + i, &row);
        if (layer->geometry != RS_NO_GEOMETRY)
            batch->status = add_shape(batch, i, &row.shape, encoding, key + (uint32_t)i);
    }
}

int rs_batch_bind(sqlite3_stmt *statement, int position, const void *data, size_t row) {
    const rs_batch *batch = data;
    const rs_layer *layer = batch->layer;
    int result = SQLITE_OK;
    if (layer->geometry != RS_NO_GEOMETRY) {
        size_t start = batch->blob_starts[row], size = batch->blob_starts[row + 1] - start;
        result = sqlite3_bind_blob64(statement, position++, size ? batch->blobs + start : NULL,
                                     size, SQLITE_STATIC);
    }
    const rs_value *values = batch->values + row * layer->column_count;
    for (size_t i = 0; i < layer->column_count && result == SQLITE_OK; i++)
        result = rs_sql_bind(statement, position++, values[i]);
    const rs_table *source = layer->source_fields;
    for (size_t i = 0; source && i < source->column_count && result == SQLITE_OK; i++)
        result = rs_sql_bind(statement, position++, source->cells[i][batch->first + row]);
    return result;
}

void rs_batch_free(rs_batch *batch) {
    rs_decoder_free(&batch->decoder);
    rs_pool_free(&batch->pool);
}
