/// The whole city's course stands in for that of the treated road. These checks tell when it
/// cannot: the records of some districts stop or start late, or those of the works go their own
/// way.
#ifndef RS_EVALUATE_DISTRICTS_H
#define RS_EVALUATE_DISTRICTS_H

#include "evaluate/evaluation.h"

/// Warns, and sets `silent_share`, `district_change` and `districts_differ`. It needs a case that
/// is ok.
rs_status rs_check_districts(const rs_evaluation *self);

#endif
