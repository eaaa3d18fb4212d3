/// The roads as read, in the working CRS.
#ifndef RS_NETWORK_ROADS_H
#define RS_NETWORK_ROADS_H

#include "base/table.h"
#include "network/lines.h"

/// Rows run on through repeated sources.
typedef struct {
    rs_pool pool;
    rs_lines lines; ///< Finite points. Freed once the graph is built.
    rs_table fields;
    const char **names; ///< Per row, NULL when unnamed. Equal names are the same pointer.
    uint32_t *levels;   ///< Per row, equal on one level; NULL without --level-field.
} rs_roads;

#endif
