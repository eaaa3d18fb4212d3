/// Sorts the roads into classes by name, and by the fields that say most about their accidents.
#ifndef RS_RISK_ROAD_CLASSES_H
#define RS_RISK_ROAD_CLASSES_H

#include "network/roads.h"
#include "risk/traits.h"

/// `fields[k]` gets the name of the field behind each classing k after the first. The classes come
/// from `pool`.
rs_status rs_class_roads(const rs_roads *roads, const rs_cells *cells, rs_classings *classings,
                         const char *fields[RS_MOST_CLASSINGS], rs_pool *pool, rs_context *context);

#endif
