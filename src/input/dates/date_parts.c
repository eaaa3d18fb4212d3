#include "input/dates/date_parts.h"

#include "input/text/cursor.h"
#include "input/text/month_names.h"
#include "input/text/numerals.h"

static rs_month_word word_of(const char *text) {
    rs_folded folded = rs_fold(text);
    rs_month_word word = {{0}};
    size_t length = strcspn(folded.text, ".");
    memcpy(word.text, folded.text, length < sizeof word.text ? length : 0);
    return word;
}

/// As in `1月`, `01 - January`, `enero` or `令和5年`.
static double number_in_text(const char *text, rs_time_unit unit, int language) {
    rs_moment moment;
    rs_date_style years = {.precision = RS_BY_YEAR};
    if (unit == RS_UNIT_YEAR && rs_date_read(rs_text(text), &years, &moment) != RS_NO_DAY)
        return moment.year;
    int value = 0;
    const char *rest = text;
    if (rs_take_integer(&rest, 4, &value) > 0)
        return strpbrk(rest, "0123456789") ? -1 : value;
    return unit == RS_UNIT_MONTH ? rs_month_named(word_of(text).text, language) : -1;
}

int rs_date_part(rs_value cell, rs_time_unit unit, int language) {
    static const int ranges[][2] = {{1900, 2200}, {1, 12}, {1, 31}, {0, 24}, {0, 59}};
    double number = rs_cell_number(cell, '.');
    if (cell.type == RS_TEXT && isinf(number))
        number = number_in_text(cell.text, unit, language);
    if (!(number >= 0 && number < 1e4) || number != floor(number))
        return -1;
    int value = unit == RS_UNIT_YEAR ? rs_full_year((int)number) : (int)number;
    return value >= ranges[unit][0] && value <= ranges[unit][1] ? value : -1;
}

rs_date_precision rs_parts_precision(const rs_date_fields *fields) {
    return fields->columns[RS_UNIT_MONTH] == RS_NONE ? RS_BY_YEAR
           : fields->columns[RS_UNIT_DAY] == RS_NONE ? RS_BY_MONTH
                                                     : RS_BY_DAY;
}

static int language_of(const rs_value *cells, size_t count) {
    const size_t sampled = 1000;
    rs_month_word words[24];
    size_t found = 0;
    for (size_t row = 0; row < count && found < RS_COUNT(words); row += count / sampled + 1) {
        if (cells[row].type != RS_TEXT)
            continue;
        words[found] = word_of(cells[row].text);
        size_t first = 0;
        while (strcmp(words[first].text, words[found].text) != 0)
            first++;
        found += first == found;
    }
    return rs_month_language(words, found);
}

void rs_days_of_parts(const rs_table *table, const rs_date_fields *fields, int32_t *days) {
    const uint32_t *columns = fields->columns;
    int language = columns[RS_UNIT_MONTH] == RS_NONE
                       ? 0
                       : language_of(table->cells[columns[RS_UNIT_MONTH]], table->row_count);
    for (size_t row = 0; row < table->row_count; row++) {
        int parts[] = {1, 1, 1};
        for (rs_time_unit unit = RS_UNIT_YEAR; unit <= RS_UNIT_DAY; unit++)
            if (columns[unit] != RS_NONE)
                parts[unit] = rs_date_part(table->cells[columns[unit]][row], unit, language);
        days[row] = rs_day_of(parts[0], parts[1], parts[2]);
    }
}
