/// `roadspot evaluate`: applies the options to a study of road works, and tells its results.
#ifndef RS_EVALUATE_EVALUATION_H
#define RS_EVALUATE_EVALUATION_H

#include "options/work.h"
#include "reading/dataset.h"
#include "risk/evaluation/study.h"

/// Set the first four fields; the rest starts zeroed.
typedef struct {
    rs_work work;
    const rs_dataset *data;
    const rs_graph *graph;
    const rs_events *used;

    rs_pool pool;
    rs_period records; ///< The days that the accidents cover.
    rs_study study;
    const rs_case **cases; ///< In the order of the input.
} rs_evaluation;

/// Runs the study, and puts its sentences and warnings into the summary.
rs_status rs_evaluate(rs_evaluation *self);

/// Writes `treatments`, `effects`, `timeline` and `treatment_accidents`.
rs_status rs_evaluation_write(rs_evaluation *self);

void rs_evaluation_free(rs_evaluation *self);

#endif
