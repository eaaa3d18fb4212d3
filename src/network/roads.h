/// The roads as read, in the working CRS.
#ifndef RS_NETWORK_ROADS_H
#define RS_NETWORK_ROADS_H

#include "base/table.h"
#include "network/lines.h"

/// What the input says of a road's form. A road of which it says nothing has none of these.
enum {
    RS_ROAD_ONE_WAY = 1,
    RS_ROAD_ROUNDABOUT = 2,
    RS_ROAD_LINK = 4, ///< A slip lane or a ramp.
    RS_ROAD_MINOR = 8 ///< A path or a service way, which is no part of the background.
};

/// Rows run on through repeated sources.
typedef struct {
    rs_pool pool;
    rs_lines lines; ///< Finite points. Freed once the graph is built.
    rs_table fields;
    const char **names; ///< Per row, NULL when unnamed. Equal names are the same pointer.
    uint32_t *levels;   ///< Per row, equal on one level; NULL without --level-field.
    uint8_t *forms;     ///< Per row, RS_ROAD_ flags; NULL when no field gives any.
} rs_roads;

#endif
