/// Says what a study found, and what to doubt in it.
#ifndef RS_EVALUATE_VERDICTS_H
#define RS_EVALUATE_VERDICTS_H

#include "evaluate/evaluation.h"

const char *rs_treatment_status_name(rs_treatment_status status);

/// "fewer", "more" or "unclear"; NULL without an estimate.
const char *rs_verdict_of(rs_effect effect);

/// Whether the method found an effect where there were no works.
bool rs_placebo_fails(rs_effect placebo);

rs_status rs_tell_verdicts(const rs_evaluation *self);

#endif
