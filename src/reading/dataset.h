/// Everything that a task read, in the working CRS.
#ifndef RS_READING_DATASET_H
#define RS_READING_DATASET_H

#include "geo/crs.h"
#include "geo/zones.h"
#include "input/accidents.h"
#include "network/roads.h"
#include "risk/evaluation/treatment.h"

typedef struct {
    rs_pool pool; ///< Owns whatever below has no pool of its own.
    rs_crs crs;
    rs_roads roads;
    rs_zones zones; ///< The network stage adds `(outside)` or `(all)`.
    rs_accidents accidents;
    rs_xy rounding;     ///< The step of most accidents' grid, in metres east and north; 0 if none.
    rs_accidents later; ///< For the backtest: count, statuses, points and weights.
    rs_treatments treatments;
} rs_dataset;

void rs_dataset_free(rs_dataset *data);

#endif
