/// Accidents by calendar year: the tables `years` and `hotspot_years`, and each hotspot's
/// direction.
#ifndef RS_LISTS_DIAGNOSIS_YEARS_H
#define RS_LISTS_DIAGNOSIS_YEARS_H

#include "lists/ranking.h"
#include "risk/diagnosis/direction.h"

/// Per event: 12 times its year, plus its month from 0; RS_NONE without a date. NULL when the
/// events have no dates, or the pool fails.
uint32_t *rs_event_months(const rs_events *events, rs_pool *pool);

typedef struct {
    rs_layer city, hotspots;
    uint8_t *directions; ///< An rs_direction for each hotspot.
} rs_year_tables;

/// `hotspot_of` is per used accident. The tables last as long as `pool`.
rs_status rs_year_tables_make(const rs_ranking *ranking, const uint32_t *months,
                              const uint32_t *hotspot_of, rs_pool *pool, rs_year_tables *tables);

#endif
