/// Sorts the roads into classes by name, and by the fields that say most about their accidents.
#ifndef RS_RISK_ROAD_CLASSES_H
#define RS_RISK_ROAD_CLASSES_H

#include "network/roads.h"
#include "risk/traits.h"

/// The fields that the user named, if `given`. Each is then used, whatever it seems to be.
typedef struct {
    bool given;
    size_t count;
    uint32_t columns[RS_MOST_CLASSINGS - 1];
} rs_field_choice;

/// The classes come from `pool`.
rs_status rs_class_roads(const rs_roads *roads, const rs_cells *cells,
                         const rs_field_choice *choice, rs_classings *classings, rs_pool *pool,
                         rs_context *context);

#endif
