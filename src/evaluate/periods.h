/// The days that the accidents cover, and those before and after each piece of works.
#ifndef RS_EVALUATE_PERIODS_H
#define RS_EVALUATE_PERIODS_H

#include "evaluate/evaluation.h"

/// Fills `records`. Fails without dates.
rs_status rs_find_records(rs_evaluation *self);

/// Within `records`, --before and --after. A period that holds no day ends before it starts.
rs_window rs_window_around(const rs_evaluation *self, rs_period works);

/// The same day of the month, or that month's last. `months` may be negative.
int32_t rs_add_months(int32_t day, int months);

#endif
