/// Whether a site's accidents rise or fall from year to year, against those of the rest of the
/// city.
#ifndef RS_RISK_DIAGNOSIS_DIRECTION_H
#define RS_RISK_DIAGNOSIS_DIRECTION_H

#include "base/numeric.h"

typedef enum {
    RS_DIRECTION_UNKNOWN, ///< There is one year only, or the site has no dated accident.
    RS_STEADY,
    RS_RISING,
    RS_FALLING,
    RS_DIRECTION_COUNT
} rs_direction;

typedef struct {
    size_t site_count, year_count;
    const uint32_t *city;  ///< Per year, each above 0. It includes the sites.
    const uint32_t *sites; ///< Per site, and within that per year.
} rs_year_counts;

/// Fills one rs_direction for each site.
void rs_directions_find(const rs_year_counts *counts, uint8_t *directions);

#endif
