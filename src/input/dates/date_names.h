/// What a field's name says about the date or time in it.
#ifndef RS_INPUT_DATES_DATE_NAMES_H
#define RS_INPUT_DATES_DATE_NAMES_H

#include "input/text/words.h"

typedef enum {
    RS_UNIT_YEAR,
    RS_UNIT_MONTH,
    RS_UNIT_DAY,
    RS_UNIT_TIME, ///< An hour, or a whole time of day.
    RS_UNIT_MINUTE,
    RS_UNIT_DATE, ///< A whole date.
    RS_UNIT_COUNT
} rs_time_unit;

/// Whose date it is, from the least to the most fitting.
typedef enum {
    RS_OF_SOMETHING_ELSE, ///< A birth, a licence, a vehicle, or the file's extraction.
    RS_OF_THE_REPORT,
    RS_OF_UNKNOWN,
    RS_OF_THE_ROW, ///< The name says nothing but the unit.
    RS_OF_THE_ACCIDENT
} rs_date_subject;

rs_date_subject rs_date_subject_of(const char *name);

/// Whether the name has a word for the unit. `stem` is the rest, which `UJAHR` and `UMONAT` share.
bool rs_names_unit(const char *name, rs_time_unit unit, rs_folded *stem);

#endif
