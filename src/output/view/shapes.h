/// The rows of a query whose first column is a geometry.
#ifndef RS_OUTPUT_VIEW_SHAPES_H
#define RS_OUTPUT_VIEW_SHAPES_H

#include "output/blob.h"
#include "output/sql.h"

typedef struct {
    sqlite3_stmt *statement;
    rs_decoder decoder; ///< Holds the shape of the current row.
} rs_shapes;

static inline void rs_shapes_free(rs_shapes *rows) {
    rs_sql_finalize(&rows->statement);
    rs_decoder_free(&rows->decoder);
}

/// Declares rows that last until the end of the block.
#define RS_SHAPES(name) RS_SCOPED(rs_shapes_free) rs_shapes name = {0}

/// As rs_sql_next, but passes over the rows that lie nowhere.
static inline bool rs_shapes_next(rs_shapes *rows, rs_status *status, rs_context *context) {
    while (rs_sql_next(rows->statement, status, context)) {
        *status = rs_decode_column(&rows->decoder, rows->statement, 0, context);
        if (*status == RS_OK && rows->decoder.shape.point_count > 0)
            return true;
    }
    return false;
}

#endif
