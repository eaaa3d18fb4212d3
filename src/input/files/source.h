/// One file as read: its fields, and its shapes in its own coordinates.
#ifndef RS_INPUT_FILES_SOURCE_H
#define RS_INPUT_FILES_SOURCE_H

#include "input/gdal_scope.h"
#include "input/text/coordinate_columns.h"
#include "network/lines.h"

typedef enum {
    RS_ROADS,
    RS_ACCIDENTS,
    RS_ZONES,
    RS_TREATMENTS ///< Any shape, kept whole in `areas`, or a table with coordinates.
} rs_role;

/// "roads", "accidents" or "zones", as their options start.
const char *rs_role_name(rs_role role);

/// What the options say about one kind of input. NULL is left to us.
typedef struct {
    rs_role role;
    const char *const *layers; ///< One for each source, or names to look for in all.
    size_t layer_count;
    const char *layer; ///< The last of those that apply to the source in hand.
    const char *crs, *encoding, *where, *x_field, *y_field;
    bool among_others; ///< One of several sources, so that a layer's name may be meant for another.
    bool borrowed;     ///< The options are another input's, so a layer or field may be absent.
} rs_request;

typedef struct {
    rs_pool pool; ///< Owns the shapes. The fields are in the caller's pool.
    rs_role role;
    const char *path;
    const char *layer;    ///< NULL when the file holds nothing else.
    const char *encoding; ///< NULL for UTF-8.
    uint64_t digest;      ///< Of the data that a URL gave; 0 for a file.
    rs_table fields;
    int64_t *ids;     ///< GDAL's number for each row; NULL in a table.
    size_t first_row; ///< Among the rows of all sources.

    OGRSpatialReferenceH reference; ///< NULL without a CRS.
    bool reference_given;           ///< By an option.

    rs_lines lines;      ///< Of roads.
    OGRGeometryH *areas; ///< Of zones: a MultiPolygon or NULL for each row.
    size_t area_count;
    rs_xy *points; ///< Of accidents: NaN where a row has none, RS_UNREADABLE where it is no point.
    rs_coordinate_choices choices; ///< Of accidents in a table, which have no `points` yet.
    rs_coordinate_columns chosen;
    bool swapped;

    // For the summary; NULL where there is nothing to say.
    const char *schema;  ///< The published schema that its fields show.
    const char *packing; ///< How its numbers stand for degrees.
    const char *date_fields, *date_order, *time_fields;
} rs_source;

/// Reads the one layer, sheet or table at `source->path` that suits the request.
rs_status rs_source_read(rs_source *source, const rs_request *request, rs_pool *field_pool,
                         rs_context *context);

void rs_source_free(rs_source *source);

#endif
