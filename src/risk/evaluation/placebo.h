/// Untreated sites, picked by their record as an office would, to put the forecast to the test.
#ifndef RS_RISK_EVALUATION_PLACEBO_H
#define RS_RISK_EVALUATION_PLACEBO_H

#include "risk/evaluation/forecaster.h"

/// Circles of a site's size around untreated units. Nothing after the date helps to pick them.
typedef struct {
    rs_pool pool;
    rs_forecaster *forecaster;
    uint32_t *units; ///< By ascending record.
    double *records;
    bool *tried;
    size_t count;
    double held_accidents; ///< Before the date, in the sites that rs_placebo_pick gave.
} rs_candidates;

/// For the window that the forecaster is fitted on. Check `pool.failed` after each of these.
rs_candidates rs_candidates_list(rs_forecaster *forecaster);
void rs_candidates_free(rs_candidates *self);

/// How far the worst untreated sites strayed from their forecasts, beyond chance: the d of
/// forecaster.h, by the method of Paule and Mandel.
double rs_measure_drift(rs_candidates *self);

/// The free site whose accidents before are nearest to `record`, or no road once too few are left
/// to fit on. `taken` is per unit, and gains the site.
rs_spans rs_placebo_pick(rs_candidates *self, double record, bool *taken);

#endif
