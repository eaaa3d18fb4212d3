/// Connects roads that meet on the ground but share no vertex in the file.
#ifndef RS_GEO_REPAIR_H
#define RS_GEO_REPAIR_H

#include "network/graph.h"

/// Marks the level of a road that is never joined to one without the mark.
#define RS_LEVEL_APART (UINT32_C(1) << 31)

// Both replace `graph` and count what they joined. `levels`, per road row, may be NULL.

/// Adds a junction wherever two segments of one level cross.
rs_status rs_join_crossings(rs_graph *graph, const uint32_t *levels, size_t *joins,
                            rs_context *context);

/// Extends each dead end to the roads within `tolerance`, shortest gaps first and without making
/// needless loops. Only a road on its own level is joined between two of its vertices.
rs_status rs_join_dead_ends(rs_graph *graph, double tolerance, const uint32_t *levels,
                            size_t *joins, rs_context *context);

#endif
