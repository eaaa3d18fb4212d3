/// Nearest-neighbour distances and volumes for a range of K, along the network or in the plane.
#ifndef RS_STATS_VOLUMES_H
#define RS_STATS_VOLUMES_H

#include "network/graph.h"

/// Accidents in order of zone. Those on one spot are next to each other.
typedef struct {
    size_t count;
    const rs_location *locations; ///< For the network; in order of offset within an edge.
    const rs_xy *points;          ///< For the plane.
    const uint32_t *zones;
} rs_pattern;

typedef struct {
    uint32_t first_k, last_k;
    bool within_zone;      ///< Whether neighbours are sought in the accident's own zone alone.
    double same_spot;      ///< Accidents nearer than this are on one spot.
    double position_error; ///< The radius that they are taken to share.
} rs_neighbour_rule;

/// Those of `count` accidents of the pattern, from `first` on. The value of the i-th of them at K
/// is at `(K - first_k) * count + i`.
typedef struct {
    size_t first, count; ///< Whole zones; in the plane, all of them.
    double *distances;   ///< To the farthest neighbour when there are fewer than K; NaN for none.
    double *volumes;
    double *reachable; ///< Per accident: how many neighbours it has, up to `last_k`.
} rs_volumes;

/// Both fill arrays that the caller sized, with one bounded search for each distinct location.
rs_status rs_volumes_on_network(const rs_graph *graph, const rs_pattern *pattern,
                                const rs_neighbour_rule *rule, rs_volumes *volumes,
                                rs_context *context);
rs_status rs_volumes_in_plane(const rs_pattern *pattern, const rs_neighbour_rule *rule,
                              rs_volumes *volumes, rs_context *context);

#endif
