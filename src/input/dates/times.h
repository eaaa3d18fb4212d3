/// Columns of times of day.
#ifndef RS_INPUT_DATES_TIMES_H
#define RS_INPUT_DATES_TIMES_H

#include "input/dates/date_fields.h"

/// Whether most of these filled cells are times or hours.
bool rs_holds_times(const rs_value *cells, size_t count);

/// Fills each row's minute of the day, or -1, from the fields of the time and the minute.
void rs_minutes_of_fields(const rs_table *table, const rs_date_fields *fields, int16_t *minutes);

/// Whether these are real times. A date without one is often written at midnight, which in UTC is
/// one hour in summer and another in winter.
bool rs_minutes_vary(const int16_t *minutes, size_t count);

#endif
