/// A run of a layer's rows, made ready for SQLite on any thread.
#ifndef RS_OUTPUT_BATCH_H
#define RS_OUTPUT_BATCH_H

#include "output/blob.h"
#include "output/rtree.h"

/// Starts zeroed, and keeps its memory from one run of rows to the next.
typedef struct {
    rs_pool pool;
    const rs_layer *layer;
    size_t first, count; ///< Which of the layer's rows it holds.
    rs_value *values;
    unsigned char *blobs;
    size_t *blob_starts; ///< `count + 1` of them. An empty blob stands for NULL.
    rs_rtree_entry *entries;
    size_t entry_count;
    rs_box extent;
    rs_status status; ///< RS_ERROR_DATA for a shape that does not suit the layer.

    rs_xy *room;
    rs_decoder decoder;
    size_t value_capacity, blob_capacity, start_capacity, entry_capacity, room_capacity;
} rs_batch;

/// Fills the batch from its `layer`, `first` and `count`. Its first row will get the key `key`.
void rs_batch_fill(rs_batch *batch, const rs_blob_format *encoding, uint32_t key);

/// Binds the geometry, the layer's columns and the source fields of one row.
rs_bind_fn rs_batch_bind;

void rs_batch_free(rs_batch *batch);

#endif
