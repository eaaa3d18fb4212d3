/// Rows of a stored layer, held in memory so that they can be changed and written again.
#ifndef RS_COMPARE_ROWS_H
#define RS_COMPARE_ROWS_H

#include "base/text.h"
#include "input/crs/reprojection.h"
#include "output/blob.h"
#include "output/catalog.h"

/// Where a row's shape lies in the shared arrays.
typedef struct {
    size_t first_point, first_count;
    uint32_t point_count, part_count, polygon_count;
} rs_shape_span;

/// Starts zeroed but for `width`.
typedef struct {
    size_t width, count;
    const uint32_t *order; ///< The rows that rs_rows_fill gives, or NULL for all in turn.
    size_t unplaced;       ///< Rows so far whose shape has no place in the new CRS.

    rs_pool pool, texts;
    rs_decoder decoder;
    rs_value *values;
    rs_shape_span *spans;
    rs_xy *points;
    uint32_t *counts; ///< Each row's part sizes, then its ring counts.
    size_t point_count, count_count;
    size_t value_capacity, span_capacity, point_capacity, count_capacity;
} rs_rows;

/// Prepares the query that rs_rows_read reads: by key, the layer's geometry and then the columns
/// called `names`. A name that is NULL, or that the layer lacks, gives NULL.
rs_status rs_rows_select(sqlite3 *database, const rs_stored_layer *layer, const char *const *names,
                         size_t count, sqlite3_stmt **query, rs_context *context);

/// Appends rows until it holds `limit`. It holds fewer only when the query has ended.
rs_status rs_rows_read(rs_rows *rows, sqlite3_stmt *query, const rs_reprojection *reprojection,
                       size_t limit, rs_context *context);

static inline rs_value *rs_rows_values(const rs_rows *rows, size_t row) {
    return rows->values + row * rows->width;
}

/// Without its `box`. It lasts until more rows are read.
rs_shape rs_rows_shape(const rs_rows *rows, size_t row);

/// Reprojects `centre_x` and `centre_y`, if `columns` has them, in the rows from `first` on.
void rs_rows_move_centres(rs_rows *rows, size_t first, const rs_column *columns,
                          const rs_reprojection *reprojection);

/// The `fill` of a layer whose `data` is an rs_rows.
void rs_rows_fill(const void *data, size_t index, rs_row *row);

/// Drops the rows and keeps their room.
void rs_rows_clear(rs_rows *rows);
void rs_rows_free(rs_rows *rows);

#endif
