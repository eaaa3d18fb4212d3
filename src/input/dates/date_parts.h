/// Dates that are split over columns.
#ifndef RS_INPUT_DATES_DATE_PARTS_H
#define RS_INPUT_DATES_DATE_PARTS_H

#include "input/dates/date_fields.h"

/// A cell as a Gregorian year, a month, a day or a minute; -1 when it is none, as the 99 for
/// "unknown" is. `language` is that of month names, or 0.
int rs_date_part(rs_value cell, rs_time_unit unit, int language);

rs_date_precision rs_parts_precision(const rs_date_fields *fields);

/// Fills a day for each row of the table, or RS_NO_DAY.
void rs_days_of_parts(const rs_table *table, const rs_date_fields *fields, int32_t *days);

#endif
