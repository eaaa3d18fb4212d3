/// Runs our own method from snapped accidents to ranked hotspots. docs/ranking-method.md specifies
/// it.
#ifndef RS_RISK_RISK_MAP_H
#define RS_RISK_RISK_MAP_H

#include "network/events.h"
#include "risk/forecast.h"
#include "risk/road_classes.h"

typedef struct {
    const rs_graph *graph;
    const rs_roads *roads;
    const rs_events *accidents;
    size_t zone_count;
    const bool *focus;       ///< Per accident, with at least one set; NULL without a focus.
    const uint8_t *families; ///< As in rs_share_study.
    rs_field_choice fields;
} rs_risk_inputs;

/// It points into itself, so it stays where it was made.
typedef struct rs_risk_map {
    rs_pool pool;
    rs_cells cells;
    rs_streets streets;
    rs_layout layout;
    rs_classings classings;
    rs_hot_road hot;
    rs_sites sites;
    rs_hotspots hotspots; ///< In order of rank.
    rs_recency recency;

    // Per cell, for another period of the same length. They are one array where they agree.
    double *risks;     ///< All accidents. They add up to the number seen.
    double *predicted; ///< Those of the focus.
    double *worths; ///< The same, counted in accidents of average weight. Lists are ranked by it.
    double focus_share; ///< Of all accidents; 1 without a focus.
} rs_risk_map;

/// Free `map` after a failure too.
rs_status rs_risk_map_make(const rs_risk_inputs *inputs, rs_risk_map *map, rs_context *context);
void rs_risk_map_free(rs_risk_map *map);

#endif
