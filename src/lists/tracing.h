/// The shape and the zone of a set of cells, which are ascending and at least one.
#ifndef RS_LISTS_TRACING_H
#define RS_LISTS_TRACING_H

#include "lists/ranking.h"

/// One part for each unbroken run of cells on an edge. `line` has room for any edge's points.
rs_shape rs_trace_cells(const rs_cells *cells, const uint32_t *members, size_t member_count,
                        rs_xy *line, rs_pool *pool);

/// The zone that holds most of their accidents. `counts` is per zone, and zero before and after.
uint32_t rs_main_zone(const rs_cells *cells, const uint32_t *members, size_t member_count,
                      uint32_t *counts);

/// `zone` if it is one of the user's, and so can help to name a place; else NULL.
const char *rs_zone_in_names(const rs_ranking *ranking, const char *zone);

#endif
