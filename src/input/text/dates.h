/// Dates as tables spell them. The order of day and month comes from the whole column.
#ifndef RS_INPUT_TEXT_DATES_H
#define RS_INPUT_TEXT_DATES_H

#include "base/calendar.h"
#include "base/table.h"

typedef enum {
    RS_ORDER_UNKNOWN,
    RS_ORDER_YMD,
    RS_ORDER_DMY,
    RS_ORDER_MDY
} rs_date_order;

/// "ymd", "dmy" or "mdy".
const char *rs_date_order_name(rs_date_order order);

/// The order in a format such as `dmy`, `DD/MM/YYYY` or `%d.%m.%Y %H:%M`.
rs_date_order rs_date_order_of(const char *format);

typedef struct {
    size_t filled, dates; ///< Cells with a value, and those of them that are dates.
    rs_date_order order;  ///< Unknown when the cells leave it open.
    const char *example;  ///< A date, if possible one that reads in two ways.
    bool plain;           ///< Every value is a date in full, with nothing else.
    bool timed;           ///< Some have a time of day.
} rs_date_survey;

/// Looks at text only. With `only_plain` it stops at the first cell that is no plain date.
rs_date_survey rs_dates_survey(const rs_value *cells, size_t count, bool only_plain);

/// The day as written, whatever its time zone, or RS_NO_DAY. A number is a spreadsheet's serial,
/// a date without separators, or seconds or milliseconds since 1970.
int32_t rs_cell_day(rs_value cell, rs_date_order order);

typedef struct {
    int year, month, day;
    int millisecond; ///< Of the day.
    bool zoned;
    int offset; ///< Minutes ahead of UTC.
} rs_moment;

bool rs_moment_parse(const char *text, rs_date_order order, rs_moment *moment);

/// As 2023-05-26, or with `timed` as 2023-05-26T20:15:00.000 and the zone if it is known.
rs_number rs_moment_text(const rs_moment *moment, bool timed);

#endif
