/// How finely accidents are dated. A month or a year is kept as its first day.
#ifndef RS_INPUT_DATES_PRECISION_H
#define RS_INPUT_DATES_PRECISION_H

#include "base/calendar.h"

typedef enum {
    RS_BY_DAY,
    RS_BY_MONTH,
    RS_BY_YEAR
} rs_date_precision;

/// "day", "month" or "year".
const char *rs_precision_name(rs_date_precision precision);

/// The last day of the day, month or year that holds `day`.
int32_t rs_last_day_of(int32_t day, rs_date_precision precision);

#endif
