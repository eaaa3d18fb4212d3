#include "input/dates/times.h"

#include "input/dates/date_parts.h"
#include "input/text/cursor.h"
#include "input/text/numerals.h"

enum {
    MINUTES_A_DAY = 24 * 60
};

/// What the numbers of a column mean.
typedef enum {
    HOURS,         ///< 8, or 8.5 for half past.
    POINT_MINUTES, ///< 8.30
    HHMM,
    HHMMSS,
    DAY_FRACTION ///< As spreadsheets keep a time, perhaps after the number of a day.
} time_scale;

static time_scale scale_of(const rs_value *cells, size_t count) {
    size_t numbers = 0, above[3] = {0}, fractions = 0, late_fractions = 0, in_a_day = 0;
    for (size_t row = 0; row < count; row++) {
        double number = rs_cell_number(cells[row], '.'), fraction = number - floor(number);
        if (!(number >= 0 && isfinite(number)))
            continue;
        numbers++;
        above[0] += number > 99; // Which itself stands for "unknown", as 9999 does.
        above[1] += number > 9999;
        fractions += fraction > 0;
        late_fractions += fraction > 0.595;
        in_a_day += number >= 1 && number <= 24;
    }
    if (2 * fractions > numbers && 2 * in_a_day < numbers)
        return DAY_FRACTION;
    if (2 * above[1] > numbers)
        return HHMMSS;
    if (2 * above[0] > numbers)
        return HHMM;
    return 10 * fractions > 7 * numbers && late_fractions == 0 ? POINT_MINUTES : HOURS;
}

static int minute_of_number(double number, time_scale scale) {
    if (!(number >= 0 && number < 1e6))
        return -1;
    if (scale == DAY_FRACTION)
        return (int)((number - floor(number)) * MINUTES_A_DAY + 1e-3) % MINUTES_A_DAY;
    if (scale == HOURS)
        return number <= 24 ? (int)(number * 60 + 1e-3) % MINUTES_A_DAY : -1;
    int digits = scale == POINT_MINUTES ? (int)lround(number * 100)
                                        : (int)number / (scale == HHMMSS ? 100 : 1);
    return digits <= 2400 && digits % 100 < 60 ? (digits / 100 * 60 + digits % 100) % MINUTES_A_DAY
                                               : -1;
}

static int minute_of_text(const char *text) {
    rs_folded folded = rs_fold(text);
    // The date that a program put before a bare time may be of any year, as 1899-12-30 is.
    const char *at = folded.text, *colon = strchr(at, ':');
    if (colon && strcspn(at, "/-") < (size_t)(colon - at))
        for (at = colon; at > folded.text && rs_is_digit(at[-1]);)
            at--;
    rs_moment moment;
    if (rs_date_read(rs_text(text), &(rs_date_style){.order = RS_ORDER_DMY}, &moment) != RS_NO_DAY)
        return moment.millisecond < 0 ? -1 : moment.millisecond / 60000;
    if (!colon && strchr(at, '/'))
        return -1;
    return rs_clock_take(&at, &moment) == RS_CLOCK_NONE ? -1 : moment.millisecond / 60000;
}

static int minute_of(rs_value cell, time_scale scale) {
    double number = rs_cell_number(cell, '.');
    if (isinf(number) && cell.type >= RS_TEXT)
        return minute_of_text(cell.text);
    return minute_of_number(number, scale);
}

bool rs_holds_times(const rs_value *cells, size_t count) {
    time_scale scale = scale_of(cells, count);
    size_t valid = 0;
    for (size_t i = 0; i < count; i++)
        valid += minute_of(cells[i], scale) >= 0;
    return 4 * valid > 3 * count;
}

void rs_minutes_of_fields(const rs_table *table, const rs_date_fields *fields, int16_t *minutes) {
    const rs_value *cells = table->cells[fields->columns[RS_UNIT_TIME]];
    uint32_t minute_column = fields->columns[RS_UNIT_MINUTE];
    time_scale scale = scale_of(cells, table->row_count);
    for (size_t row = 0; row < table->row_count; row++) {
        int minute = minute_of(cells[row], scale), past = -1;
        if (minute >= 0 && minute % 60 == 0 && minute_column != RS_NONE)
            past = rs_date_part(table->cells[minute_column][row], RS_UNIT_MINUTE, 0);
        minutes[row] = (int16_t)(minute + (past > 0 ? past : 0));
    }
}

bool rs_minutes_vary(const int16_t *minutes, size_t count) {
    int earliest = MINUTES_A_DAY, latest = -MINUTES_A_DAY;
    for (size_t row = 0; row < count; row++) {
        if (minutes[row] < 0)
            continue;
        int minute = minutes[row] == MINUTES_A_DAY - 60 ? -60 : minutes[row]; // An hour before 0:00
        earliest = minute < earliest ? minute : earliest;
        latest = minute > latest ? minute : latest;
        if (latest - earliest > 60 || (latest - earliest) % 60 != 0)
            return true;
    }
    return false;
}
