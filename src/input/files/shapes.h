/// Takes from each row's geometry what the source's role needs.
#ifndef RS_INPUT_FILES_SHAPES_H
#define RS_INPUT_FILES_SHAPES_H

#include "input/files/source.h"

/// Start one as `{.source = source}`, and add every row in turn.
typedef struct {
    rs_source *source;
    size_t row_capacity, rows;
    size_t suitable, unsuitable, scattered; ///< Rows; the last hold several points.
    OGRwkbGeometryType other_type;
} rs_shapes;

/// 0 for points, 1 for lines and 2 for polygons. -1 for a type that leaves it open.
int rs_type_dimension(OGRwkbGeometryType type);
int rs_role_dimension(rs_role role);

/// "points", "lines", "polygons" or "mixed shapes".
const char *rs_dimension_name(int dimension);

/// Makes room for so many rows, which saves copying as they come. False when out of memory.
bool rs_shapes_expect(rs_shapes *shapes, size_t rows);

/// `geometry` may be NULL, and stays the caller's.
rs_status rs_shapes_add(rs_shapes *shapes, OGRGeometryH geometry, rs_context *context);

/// Fails if no row had the right kind of shape, and warns if some did not.
rs_status rs_shapes_report(const rs_shapes *shapes, rs_context *context);

/// For RS_SCOPED.
void rs_geometry_free(OGRGeometryH *geometry);

#endif
