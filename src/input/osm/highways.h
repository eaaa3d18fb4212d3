/// Tells OpenStreetMap's streets from its paths, and from lines that are no road at all.
#ifndef RS_INPUT_OSM_HIGHWAYS_H
#define RS_INPUT_OSM_HIGHWAYS_H

#include "base/table.h"

typedef enum {
    RS_WAY_OTHER, ///< A river, a rail, a fence, or a road that is not yet built.
    RS_WAY_STREET,
    RS_WAY_MINOR,
    RS_WAY_KINDS
} rs_way_kind;

/// The column of OpenStreetMap's road classes, or RS_NONE when the table is not of that origin.
uint32_t rs_highway_column(const rs_table *table);

rs_way_kind rs_highway_kind(rs_value cell);

#endif
