/// Gives the graph's edges their zones, splitting them where the zone changes.
#ifndef RS_NETWORK_SPLIT_H
#define RS_NETWORK_SPLIT_H

#include "network/graph.h"

/// From `point` on, `edge` lies in `zone`. The point is on `segment`, short of its end.
typedef struct {
    uint32_t edge, segment, zone;
    rs_xy point;
} rs_zone_entry;

/// Replaces `graph` with one that has an edge for each entry. The entries are in order along the
/// edges, and each edge has one at its first point.
rs_status rs_graph_split(rs_graph *graph, const rs_zone_entry *entries, size_t count,
                         rs_context *context);

#endif
