/// Judges the regression's terms by errors that hold under the fitted null model.
#ifndef RS_STATS_EXCESS_VERDICTS_H
#define RS_STATS_EXCESS_VERDICTS_H

#include "stats/excess/jackknife.h"
#include "stats/excess/process.h"

#define RS_VERDICT_LEVEL 0.05

typedef enum {
    RS_EFFECT_NONE, ///< The intercept, or a term without a finite estimate.
    RS_EFFECT_MORE,
    RS_EFFECT_FEWER,
    RS_EFFECT_UNCLEAR
} rs_effect;

/// A figure that does not apply is NaN.
typedef struct {
    double cluster_std_error, p_value;
    rs_effect effect;
} rs_verdict;

/// `process` has the trend of `fit`. Fills one verdict for each term. False when out of memory.
bool rs_verdicts_find(const rs_fitted_regression *fit, const rs_process *process, uint64_t seed,
                      rs_verdict *verdicts);

#endif
