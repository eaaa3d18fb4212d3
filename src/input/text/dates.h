/// Dates as tables spell them. The order of day and month comes from the whole column.
#ifndef RS_INPUT_TEXT_DATES_H
#define RS_INPUT_TEXT_DATES_H

#include "base/table.h"
#include "input/dates/precision.h"
#include "input/text/clock.h"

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

typedef enum {
    RS_DIGITS_OPEN,
    RS_DIGITS_PACKED, ///< 2019010112 is noon on 1 January 2019.
    RS_DIGITS_EPOCH   ///< It is seconds since 1970.
} rs_digit_kind;

/// What a column says about each of its cells.
typedef struct {
    rs_date_order order;
    rs_date_precision precision;
    rs_digit_kind digits;
    int language; ///< Of its month names, or 0.
    bool roc;     ///< Years of two digits are also those of the Republic of China.
} rs_date_style;

typedef struct {
    size_t filled, dates;    ///< Cells with a value, and those of them that are dates.
    size_t numbers;          ///< Dates that are bare numbers, as many other things are.
    rs_date_style style;     ///< Its order is unknown when the cells leave it open.
    const rs_value *example; ///< A date, if possible one that reads in two ways.
    bool plain;              ///< Every value is a date in full, with nothing else.
    bool timed;              ///< Some have a time of day.
} rs_date_survey;

/// With `only_plain` it stops at the first cell that is no plain date.
rs_date_survey rs_dates_survey(const rs_value *cells, size_t count, bool only_plain);

/// The day as written, whatever its time zone, or RS_NO_DAY. A number is a spreadsheet's serial,
/// a date without separators, or seconds or milliseconds since 1970. Unless it is NULL, `moment`
/// gets the parts, with a `millisecond` of -1 where no local time is written.
int32_t rs_date_read(rs_value cell, const rs_date_style *style, rs_moment *moment);

/// The same for a whole date of which only the order is known.
int32_t rs_cell_day(rs_value cell, rs_date_order order);

/// The Gregorian year of one written as 18, 107 (Republic of China), 2018 or 2561 (Buddhist).
int rs_full_year(int year);

/// As 2023-05-26, or with `timed` as 2023-05-26T20:15:00.000 and the zone if it is known.
rs_number rs_moment_text(const rs_moment *moment, bool timed);

#endif
