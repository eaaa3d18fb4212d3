/// Routes put a street with all its carriageways on one axis, as a row of stations.
#ifndef RS_RISK_CORRIDORS_ROUTES_H
#define RS_RISK_CORRIDORS_ROUTES_H

#include "risk/corridors/chains.h"

/// One junction of a route, or one cell between junctions, with whatever lies across from it.
typedef struct {
    double start, end; ///< Metres along the route.
    double road_length;
    uint32_t cell;     ///< Its first on the axis.
    uint32_t junction; ///< RS_NONE between junctions.
    bool takes_inside; ///< The way through its junction, such as a ring, belongs to it too.
} rs_station;

/// Route r has the stations from `first[r]` up to `first[r + 1]`. No cell is in two stations.
typedef struct {
    rs_pool pool;
    const rs_corridor_ground *ground;
    uint32_t count, station_count;
    uint32_t *first;
    rs_station *stations;
    rs_groups cells; ///< Of each station.
} rs_routes;

/// Stations `first` up to `end` of one route.
typedef struct {
    uint32_t route, first, end;
    double score;
} rs_route_run;

/// In order of rank.
typedef struct {
    rs_route_run *items;
    size_t count, capacity;
} rs_route_runs;

/// Makes routes of the `wanted` chains, longest first. With `twins`, each takes in the road beside
/// it. Free `routes` after a failure too.
rs_status rs_routes_lay(const rs_corridor_ground *ground, const rs_chains *chains,
                        const bool *wanted, bool twins, rs_routes *routes, rs_context *context);
void rs_routes_free(rs_routes *routes);

/// Whether a junction's cell lies between two of its nodes.
bool rs_is_inside_junction(const rs_corridor_ground *ground, uint32_t cell);

/// Metres along the street.
static inline double rs_run_length(const rs_routes *routes, rs_route_run run) {
    return routes->stations[run.end - 1].end - routes->stations[run.first].start;
}

/// Metres of road, on all carriageways.
double rs_run_road_length(const rs_routes *routes, rs_route_run run);

/// These two return false when out of memory.
bool rs_route_runs_add(rs_route_runs *runs, rs_route_run run, rs_pool *pool);
bool rs_route_runs_rank(rs_route_runs *runs);

#endif
