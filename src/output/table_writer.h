/// Writes one layer and its spatial index, from one or several runs of rows.
#ifndef RS_OUTPUT_TABLE_WRITER_H
#define RS_OUTPUT_TABLE_WRITER_H

#include "output/batch.h"
#include "output/format.h"

enum {
    RS_BATCHES_IN_ROUND = 8
};

typedef struct {
    const rs_store *store;
    const char *name;
    rs_blob_format encoding;
    rs_inserter inserter;
    rs_rtree index;
    rs_batch batches[2][RS_BATCHES_IN_ROUND]; ///< One round is filled while the other is inserted.
    size_t batch_rows, row_count;
    size_t expected_rows; ///< For the progress report.
    rs_box extent;
} rs_table_writer;

/// Makes the empty table for `layer`. Free the zeroed `writer` after a failure too.
rs_status rs_table_writer_start(rs_table_writer *writer, const rs_store *store,
                                const rs_layer *layer, rs_context *context);

/// Appends the rows of a layer that has the table's columns.
rs_status rs_table_writer_add(rs_table_writer *writer, const rs_layer *rows, rs_context *context);

rs_status rs_table_writer_finish(rs_table_writer *writer, rs_context *context);
void rs_table_writer_free(rs_table_writer *writer);

#endif
