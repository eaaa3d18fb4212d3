#include "input/dates/precision.h"

#include <stdlib.h>

const char *rs_precision_name(rs_date_precision precision) {
    static const char *const names[] = {"day", "month", "year"};
    return names[precision];
}

int32_t rs_last_day_of(int32_t day, rs_date_precision precision) {
    if (precision == RS_BY_DAY || day == RS_NO_DAY)
        return day;
    rs_number iso = rs_day_text(day);
    int year = (int)strtol(iso.text, NULL, 10), month = (int)strtol(iso.text + 5, NULL, 10);
    if (precision == RS_BY_YEAR || month == 12)
        return rs_day_of(year, 12, 31);
    int32_t next = rs_day_of(year, month + 1, 1);
    return next == RS_NO_DAY ? day : next - 1;
}
