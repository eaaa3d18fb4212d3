/// Geometries as GeoPackage and SpatiaLite store them.
#ifndef RS_OUTPUT_BLOB_H
#define RS_OUTPUT_BLOB_H

#include <sqlite3.h>

#include "base/context.h"
#include "output/layer.h"

/// Holds the last shape that was decoded, and keeps its memory for the next. Starts zeroed.
typedef struct {
    rs_pool pool;
    /// Has `part_sizes` for every type, and its `box`. Without points for an empty geometry.
    rs_shape shape;
    rs_xy *points;
    uint32_t *part_sizes, *ring_counts;
    size_t point_capacity, part_capacity, polygon_capacity;
} rs_decoder;

void rs_decoder_free(rs_decoder *decoder);

/// These read a blob of either format, or WKB, dropping Z and M. They return false when it is
/// damaged or of a curved type, or with `pool.failed` set.
bool rs_decode(rs_decoder *decoder, const void *blob, size_t size);
bool rs_decode_wkb(rs_decoder *decoder, const void *wkb, size_t size);

/// Reads a cell of the current row. NULL gives a shape without points.
rs_status rs_decode_column(rs_decoder *decoder, sqlite3_stmt *row, int column, rs_context *context);

typedef struct {
    bool spatialite;
    int32_t srs_id;
    rs_geometry_type type;
} rs_blob_format;

/// No blob of `shape` is longer than this.
size_t rs_blob_bound(const rs_shape *shape);

/// Writes a shape that has points and its `box`, and returns the blob's size.
size_t rs_blob_encode(const rs_blob_format *encoding, const rs_shape *shape, unsigned char *blob);

/// The name and the WKB code that both formats give to a type.
const char *rs_geometry_name(rs_geometry_type type);
uint32_t rs_geometry_code(rs_geometry_type type);

enum {
    RS_WKB_POINT = 1,
    RS_WKB_LINE,
    RS_WKB_POLYGON,
    RS_WKB_MULTI_POINT,
    RS_WKB_MULTI_LINE,
    RS_WKB_MULTI_POLYGON
};

/// The byte that says in which order this machine stores numbers.
#define RS_WKB_NATIVE (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

#endif
