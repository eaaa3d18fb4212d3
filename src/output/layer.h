/// A layer to be written: its columns, and a function that gives each row.
#ifndef RS_OUTPUT_LAYER_H
#define RS_OUTPUT_LAYER_H

#include "base/table.h"

typedef enum {
    RS_NO_GEOMETRY,
    RS_POINT,
    RS_LINE,
    RS_MULTI_LINE,
    RS_MULTI_POLYGON
} rs_geometry_type;

/// Zeroed for a row that lies nowhere.
typedef struct {
    const rs_xy *points; ///< A point, a line, or all parts of a multi-line or multi-polygon.
    size_t point_count;
    const uint32_t *part_sizes; ///< Points in each line or ring; NULL for a single one.
    size_t part_count;
    const uint32_t *ring_counts; ///< Rings in each polygon of a multi-polygon.
    size_t polygon_count;
    const unsigned char *wkb; ///< In place of points, for any type; `box` is then its extent.
    size_t wkb_size;
    rs_box box;
} rs_shape;

typedef struct {
    rs_value *values; ///< One for each column, NULL until set.
    rs_shape shape;
    rs_xy *room; ///< The layer's `room` points, for `shape.points` to point into.
} rs_row;

typedef struct {
    const char *name, *description;
    rs_geometry_type geometry;
    const rs_column *columns;
    size_t column_count;
    /// An input's own fields, written after `columns` and renamed where they clash. May be NULL.
    const rs_table *source_fields;
    size_t row_count, room;
    /// Any thread may call it, for any row, so it only reads `data`. Text must outlast the write.
    void (*fill)(const void *data, size_t index, rs_row *row);
    const void *data;
} rs_layer;

#endif
