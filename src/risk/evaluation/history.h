/// The dated accidents, indexed for counting any place in any period.
#ifndef RS_RISK_EVALUATION_HISTORY_H
#define RS_RISK_EVALUATION_HISTORY_H

#include "network/events.h"
#include "risk/evaluation/units.h"

/// Metres. The first is a site's reach. A site that holds a unit can extend to the second.
#define RS_INNER_RING 50.0
#define RS_OUTER_RING 100.0
/// Metres from the middle of a district to its sides: enough road to count, yet seldom beyond the
/// area of one police station.
#define RS_DISTRICT_REACH 600.0

typedef struct {
    const rs_units *units;
    const rs_events *events;
    const int32_t *days; ///< Per event; RS_NO_DAY for one that has none or is out of focus.
    uint32_t *unit_of;   ///< Per event.
    uint32_t *first_of_edge;
    rs_groups of_unit;

    struct rs_mapped_accident *map; ///< In order of square.
    double *squares;
    rs_box box;

    double *untreated_days; ///< Ascending.
    size_t untreated_count;
} rs_history;

/// `focus` is per event, or NULL. `spoiled` is per unit: whether works may have changed it.
rs_status rs_history_index(const rs_units *units, const rs_events *events, const bool *focus,
                           const bool *spoiled, rs_history *history, rs_pool *pool,
                           rs_context *context);

typedef struct {
    uint32_t first, end;
} rs_event_range;

rs_event_range rs_history_on_span(const rs_history *history, rs_span span);

double rs_history_on_road(const rs_history *history, const rs_spans *road, rs_period period);
double rs_history_on_unit(const rs_history *history, uint32_t unit, rs_period period);
/// Those out of focus. An office may have chosen its sites by them.
double rs_history_others_on_unit(const rs_history *history, uint32_t unit, rs_period period);

/// The accidents on all untreated road. They are the clock by which periods are compared, so the
/// city's trend, its seasons and any gap in the records cancel.
double rs_history_exposure(const rs_history *history, rs_period period);

typedef struct {
    double inner, outer; ///< In focus: within the inner ring, and between the rings.
    double others;       ///< Out of focus, within the inner ring.
} rs_surroundings;

rs_surroundings rs_history_around(const rs_history *history, rs_xy centre, rs_period period);

/// The accidents on untreated road in the square district around `centre`.
double rs_history_in_district(const rs_history *history, rs_xy centre, rs_period period);

#endif
