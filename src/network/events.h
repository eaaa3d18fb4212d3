/// The accidents that take part in the analysis, as snapped.
#ifndef RS_NETWORK_EVENTS_H
#define RS_NETWORK_EVENTS_H

#include "network/graph.h"

/// Accidents in use, ordered by edge, offset, day and weight, whatever the input's order.
/// Without roads they have no `locations` and are ordered by position.
typedef struct {
    size_t count;
    uint32_t *rows;
    rs_location *locations;
    rs_xy *points; ///< As snapped.
    uint32_t *zones;
    double *weights; ///< NULL without --weight-field.
    int32_t *days;   ///< NULL without dates; RS_NO_DAY where one has none.
} rs_events;

#endif
