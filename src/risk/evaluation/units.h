/// The network in units that accidents do not shape: whole junctions, and short lengths between.
#ifndef RS_RISK_EVALUATION_UNITS_H
#define RS_RISK_EVALUATION_UNITS_H

#include "risk/evaluation/coverage.h"

/// Metres of road in a unit between junctions, at most.
#define RS_UNIT_LENGTH 20.0

/// The junctions are the first units, under their own numbers.
typedef struct {
    const rs_survey *survey;
    size_t count;
    rs_pieces tiles; ///< A junction has several and any other unit one. A tile's `row` is its unit.
    uint32_t *tile;  ///< Per unit: one of its tiles, on its longest street.
    float *lengths;  ///< Per unit.
} rs_units;

rs_status rs_units_cut(const rs_survey *survey, rs_units *units, rs_pool *pool,
                       rs_context *context);

static inline bool rs_unit_is_junction(const rs_units *units, uint32_t unit) {
    return unit < units->survey->junctions.count;
}

static inline uint32_t rs_unit_street(const rs_units *units, uint32_t unit) {
    return units->survey->streets.of_edge[units->tiles.items[units->tile[unit]].edge];
}

rs_xy rs_unit_centre(const rs_units *units, uint32_t unit);

/// Where some road meets one tile.
typedef struct {
    uint32_t unit;
    rs_span span;
} rs_portion;

typedef struct {
    rs_portion *items;
    size_t count, capacity;
} rs_portions;

/// Replaces `portions` with those of tidy `road`, in order of unit. Leaves a failure in the pool.
void rs_units_divide(const rs_units *units, const rs_spans *road, rs_portions *portions,
                     rs_pool *pool);

#endif
