/// Finds the fields of a table that say when its accidents happened.
#ifndef RS_INPUT_DATES_DATE_FIELDS_H
#define RS_INPUT_DATES_DATE_FIELDS_H

#include "input/dates/date_names.h"
#include "input/text/dates.h"

/// The column of each unit, or RS_NONE. A dated table has a whole date or a year.
typedef struct {
    uint32_t columns[RS_UNIT_COUNT];
    uint32_t rival;      ///< A whole date that is as likely as the one chosen, and differs.
    uint32_t unreadable; ///< A field that is named as the accident's date, and holds none.
} rs_date_fields;

rs_date_fields rs_date_fields_find(const rs_table *table);

/// Takes the value of --date-field: a date, a date and a time, or the parts from the year down,
/// with commas. False when the table lacks one of them.
bool rs_date_fields_named(const rs_table *table, const char *names, rs_date_fields *fields);

/// The whole date, or else the year. RS_NONE in a table without dates.
static inline uint32_t rs_date_column(const rs_date_fields *fields) {
    const uint32_t *columns = fields->columns;
    return columns[RS_UNIT_DATE] != RS_NONE ? columns[RS_UNIT_DATE] : columns[RS_UNIT_YEAR];
}

#endif
