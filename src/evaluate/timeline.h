/// The accidents at each treatment over time: in steps, and one by one.
#ifndef RS_EVALUATE_TIMELINE_H
#define RS_EVALUATE_TIMELINE_H

#include "evaluate/evaluation.h"

rs_status rs_write_timeline(rs_evaluation *self);
rs_status rs_write_treatment_accidents(rs_evaluation *self);

/// NULL for RS_NO_DAY. The text is from `pool`, and NULL when that fails.
rs_value rs_date_value(int32_t day, rs_pool *pool);

#endif
