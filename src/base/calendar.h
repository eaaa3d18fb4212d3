/// Days since 1970-01-01 in the Gregorian calendar.
#ifndef RS_BASE_CALENDAR_H
#define RS_BASE_CALENDAR_H

#include "base/text.h"

#define RS_NO_DAY INT32_MIN

/// RS_NO_DAY unless the date exists, in the years 1 to 9999.
int32_t rs_day_of(int year, int month, int day);

/// As 2023-05-26.
rs_number rs_day_text(int32_t day);

/// Reads an ISO date, or a time before `today` as in 3y, 6m, 2w or 90d. RS_NO_DAY for other text.
int32_t rs_day_parse(const char *text, int32_t today);

/// The local date.
int32_t rs_today(void);

#endif
