/// What happens at each hotspot, and whether it is getting worse.
#ifndef RS_LISTS_DIAGNOSIS_DIAGNOSIS_H
#define RS_LISTS_DIAGNOSIS_DIAGNOSIS_H

#include "lists/ranking.h"

enum {
    RS_DIAGNOSIS_TABLES = 3
};

/// Makes `hotspot_patterns`, `hotspot_years` and `years`, adds `pattern` and `direction` to
/// `hotspots`, and sums them up. The layers last as long as `pool`.
rs_status rs_diagnose(const rs_ranking *ranking, rs_pool *pool, rs_layer *hotspots,
                      rs_layer tables[RS_DIAGNOSIS_TABLES]);

#endif
