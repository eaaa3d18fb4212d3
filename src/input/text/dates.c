#include "input/text/dates.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "input/text/date_spelling.h"
#include "input/text/numerals.h"
#include "input/text/words.h"

enum {
    STYLE_CELLS = 1000, ///< Enough to tell a column's language, era and precision.
    FIRST_YEAR = 1900,  ///< Beyond these a year is a code, or a stand-in for none.
    LAST_YEAR = 2200
};

const char *rs_date_order_name(rs_date_order order) {
    static const char *const names[] = {"unknown", "ymd", "dmy", "mdy"};
    return names[order];
}

rs_date_order rs_date_order_of(const char *format) {
    bool percent = strchr(format, '%');
    char seen[4] = "";
    size_t count = 0;
    for (const char *at = format; *at && count < 3; at++) {
        if (percent && (at == format || (at[-1] != '%' && at[-1] != '-') || *at == 'M'))
            continue;
        if (percent && (*at == 'F' || *at == 'D'))
            return *at == 'F' ? RS_ORDER_YMD : RS_ORDER_MDY;
        char letter = (char)(*at | 0x20);
        if (percent && (letter == 'b' || letter == 'e'))
            letter = letter == 'b' ? 'm' : 'd';
        if (strchr("dmy", letter) && !strchr(seen, letter))
            seen[count++] = letter;
    }
    for (rs_date_order order = RS_ORDER_YMD; order <= RS_ORDER_MDY; order++)
        if (strcmp(seen, rs_date_order_name(order)) == 0)
            return order;
    return strcasecmp(format, "iso") == 0 ? RS_ORDER_YMD : RS_ORDER_UNKNOWN;
}

int rs_full_year(int year) {
    const int buddhist_lead = 543, first_buddhist = 2500;
    if (year < 100)
        return year + (year < 69 ? 2000 : 1900); // As POSIX has it.
    if (year < 150)
        return year + RS_ROC_ERA;
    return year >= first_buddhist && year < first_buddhist + 100 ? year - buddhist_lead : year;
}

static bool starts_with_year(const rs_spelling *date, const rs_date_style *style) {
    return date->lengths[0] >= 3 || date->era || date->year_first ||
           (style->roc && date->lengths[2] < 4);
}

/// 0 where the part cannot be a year.
static int year_at(const rs_spelling *date, int place, const rs_date_style *style) {
    int year = date->parts[place], length = date->lengths[place];
    if (length < 4 && (date->era || style->roc))
        return year + (date->era ? date->era : RS_ROC_ERA);
    bool bare = length == 2 && date->count < 3 && !date->year_first;
    return length < 2 || bare || (length == 4 && year < 1000) ? 0 : rs_full_year(year);
}

/// A long year or a month's name overrules `order`.
static rs_date_order order_in(const rs_spelling *date, const rs_date_style *style,
                              rs_date_order order) {
    if (starts_with_year(date, style))
        return RS_ORDER_YMD;
    if (date->named == 0)
        return RS_ORDER_MDY;
    if (date->named == 1 && (order != RS_ORDER_YMD || date->lengths[2] == 4))
        return RS_ORDER_DMY;
    return order;
}

static int32_t arrange(const rs_spelling *date, const rs_date_style *style, rs_date_order order,
                       rs_moment *moment) {
    // Where the year, month and day stand. A part that is absent is the third.
    static const int places[][3] = {{1, 0, 2}, {0, 1, 2}, {2, 1, 0}, {2, 0, 1}};
    order = date->count == 3                ? order_in(date, style, order)
            : starts_with_year(date, style) ? RS_ORDER_YMD
                                            : RS_ORDER_UNKNOWN;
    const int *place = places[order];
    if (date->count != 3 - (int)style->precision ||
        (date->count == 3 && order == RS_ORDER_UNKNOWN) ||
        (date->named >= 0 && date->named != place[1]) || date->lengths[place[1]] > 2 ||
        date->lengths[place[2]] > 2)
        return RS_NO_DAY;
    *moment = date->moment;
    moment->millisecond = date->timed ? moment->millisecond : -1;
    moment->year = year_at(date, place[0], style);
    moment->month = date->count > 1 ? date->parts[place[1]] : 1;
    moment->day = date->count > 2 ? date->parts[place[2]] : 1;
    if (date->named >= 0 && style->language)
        moment->month = rs_month_named(date->month_word.text, style->language);
    if (moment->year < FIRST_YEAR || moment->year > LAST_YEAR)
        return RS_NO_DAY;
    return rs_day_of(moment->year, moment->month, moment->day);
}

static bool reads_somehow(const rs_spelling *date) {
    rs_date_style style = {.precision = (rs_date_precision)(3 - date->count)};
    rs_moment moment;
    for (rs_date_order order = RS_ORDER_YMD; order <= RS_ORDER_MDY; order++)
        if (arrange(date, &style, order, &moment) != RS_NO_DAY)
            return true;
    return false;
}

static bool spell_day(double day, bool local, rs_spelling *date) {
    const double seconds_a_day = 86400;
    if (!rs_spell_date(rs_day_text((int32_t)floor(day)).text, date))
        return false;
    date->timed = local && day != floor(day);
    date->moment.millisecond =
        1000 * (int)rs_min(round((day - floor(day)) * seconds_a_day), seconds_a_day - 1);
    return true;
}

static bool spell_packed(double number, rs_spelling *date) {
    char digits[24];
    if (!(number >= 1e5 && number < 1e14) || number != floor(number))
        return false;
    (void)snprintf(digits, sizeof digits, "%lld", (long long)number);
    return rs_spell_digits(digits, date);
}

static bool is_epoch(double number) {
    return (number >= 3e8 && number < 4e9) || (number >= 3e11 && number < 4e12);
}

static bool is_packed_month(double number) {
    return number >= 195001 && number < 210000 && number == floor(number) &&
           fmod(number, 100) >= 1 && fmod(number, 100) <= 12;
}

static bool spell_number(double number, const rs_date_style *style, rs_spelling *date) {
    const double seconds_a_day = 86400, serial_of_1970 = 25569;
    if (number >= FIRST_YEAR && number < 3000 && number == floor(number)) {
        *date = (rs_spelling){.parts = {(int)number}, .lengths = {4}, .count = 1, .named = -1};
        return true;
    }
    if (number >= 18264 && number < 73051) // Serials of 1950 to 2099
        return spell_day(number - serial_of_1970, true, date);
    if (style->precision == RS_BY_MONTH && is_packed_month(number)) {
        *date = (rs_spelling){.parts = {(int)number / 100, (int)number % 100},
                              .lengths = {4, 2},
                              .count = 2,
                              .named = -1};
        return true;
    }
    bool packed = spell_packed(number, date);
    if (!is_epoch(number) || style->digits == RS_DIGITS_PACKED ||
        (style->digits == RS_DIGITS_OPEN && packed && date->lengths[0] == 4 && reads_somehow(date)))
        return packed;
    return spell_day(number / (number < 4e9 ? 1 : 1000) / seconds_a_day, false, date);
}

/// Sets `number` for a cell that is one, and else to NaN.
static bool spell_cell(rs_value cell, const rs_date_style *style, rs_spelling *date,
                       double *number) {
    *number = NAN;
    if (cell.type >= RS_TEXT) {
        size_t digits = strspn(cell.text, "0123456789");
        if (cell.text[digits] && rs_spell_date(cell.text, date) && date->count > 1)
            return true;
        if (cell.text[digits] && !isfinite(rs_cell_number(cell, '.')))
            return rs_spell_date(cell.text, date);
        if (!cell.text[digits] && cell.text[0] == '0')
            return *number = 0, rs_spell_digits(cell.text, date);
    }
    *number = rs_cell_number(cell, '.');
    bool spelt = spell_number(*number, style, date);
    date->exact = false;
    return spelt;
}

int32_t rs_date_read(rs_value cell, const rs_date_style *style, rs_moment *moment) {
    rs_spelling date;
    rs_moment spare;
    double number = 0;
    return spell_cell(cell, style, &date, &number)
               ? arrange(&date, style, style->order, moment ? moment : &spare)
               : RS_NO_DAY;
}

int32_t rs_cell_day(rs_value cell, rs_date_order order) {
    return rs_date_read(cell, &(rs_date_style){.order = order}, NULL);
}

typedef struct {
    size_t dates, by_precision[RS_BY_YEAR + 1], roc_years, epochs, packed_epochs;
    rs_month_word words[48];
    size_t word_count;
} style_tally;

static void count_word(style_tally *counts, const rs_month_word *word) {
    for (size_t i = 0; i < counts->word_count; i++)
        if (strcmp(counts->words[i].text, word->text) == 0)
            return;
    if (counts->word_count < RS_COUNT(counts->words))
        counts->words[counts->word_count++] = *word;
}

static void count_style(style_tally *counts, rs_value cell) {
    rs_spelling date;
    double number = 0;
    if (!spell_cell(cell, &(rs_date_style){0}, &date, &number))
        return;
    bool packed_month = is_packed_month(number);
    if (!packed_month && !reads_somehow(&date))
        return;
    counts->dates++;
    counts->by_precision[packed_month ? RS_BY_MONTH : 3 - date.count]++;
    counts->roc_years += date.lengths[0] == 3;
    if (date.named >= 0)
        count_word(counts, &date.month_word);
    counts->epochs += is_epoch(number);
    counts->packed_epochs +=
        is_epoch(number) && spell_packed(number, &date) && reads_somehow(&date);
}

static rs_date_style find_style(const rs_value *cells, size_t count) {
    style_tally counts = {0};
    for (size_t i = 0, step = count / STYLE_CELLS + 1; i < count; i += step) {
        while (i + 1 < count && cells[i].type == RS_NULL)
            i++;
        count_style(&counts, cells[i]);
    }
    rs_date_style style = {.language = rs_month_language(counts.words, counts.word_count),
                           .roc = 10 * counts.roc_years > counts.dates};
    for (rs_date_precision precision = RS_BY_MONTH; precision <= RS_BY_YEAR; precision++)
        if (10 * counts.by_precision[precision] > 9 * counts.dates)
            style.precision = precision;
    // Few counts of seconds happen to spell a date.
    if (counts.epochs > 0)
        style.digits =
            4 * counts.packed_epochs > 3 * counts.epochs ? RS_DIGITS_PACKED : RS_DIGITS_EPOCH;
    return style;
}

typedef struct {
    size_t valid[RS_ORDER_MDY + 1];
    size_t year_first;       ///< Cells whose order is plain.
    const rs_value *two_way; ///< A cell whose day and month can change places.
    const rs_value *last;
    bool short_year;
    int low[3], high[3]; ///< Of each part, among cells with a year of two digits.
} tally;

static bool count_date(tally *counts, const rs_spelling *date, const rs_date_style *style,
                       const rs_value *cell) {
    int32_t days[RS_ORDER_MDY + 1];
    rs_moment moment;
    bool any = false, settled = starts_with_year(date, style) || date->count < 3;
    for (rs_date_order order = RS_ORDER_YMD; order <= RS_ORDER_MDY; order++) {
        days[order] = settled && order > RS_ORDER_YMD ? days[RS_ORDER_YMD]
                                                      : arrange(date, style, order, &moment);
        counts->valid[order] += days[order] != RS_NO_DAY;
        any |= days[order] != RS_NO_DAY;
    }
    if (!any)
        return false;
    counts->year_first += settled;
    counts->last = cell;
    if (!counts->two_way && days[RS_ORDER_DMY] != days[RS_ORDER_MDY] &&
        days[RS_ORDER_DMY] != RS_NO_DAY && days[RS_ORDER_MDY] != RS_NO_DAY)
        counts->two_way = cell;
    if (settled || date->lengths[2] == 4)
        return true;
    for (int i = 0; i < 3; i++) {
        if (!counts->short_year || date->parts[i] < counts->low[i])
            counts->low[i] = date->parts[i];
        if (date->parts[i] > counts->high[i])
            counts->high[i] = date->parts[i];
    }
    counts->short_year = true;
    return true;
}

static rs_date_order decide_order(const tally *counts, size_t dates) {
    if (counts->year_first == dates)
        return RS_ORDER_YMD;
    rs_date_order best =
        counts->valid[RS_ORDER_MDY] > counts->valid[RS_ORDER_DMY] ? RS_ORDER_MDY : RS_ORDER_DMY;
    size_t against = dates - counts->valid[best];
    size_t backing = dates - counts->valid[best == RS_ORDER_DMY ? RS_ORDER_MDY : RS_ORDER_DMY];
    // 23-05-26 may start with its year. Years vary less than days do.
    if (counts->short_year && counts->valid[RS_ORDER_YMD] >= counts->valid[best] &&
        counts->high[0] - counts->low[0] < counts->high[2] - counts->low[2])
        return RS_ORDER_UNKNOWN;
    // A few slips do not unsettle the order, but one slip among many open dates cannot settle it.
    bool settled = backing > 10 * against && 100 * backing >= dates - counts->year_first;
    return settled || (!counts->two_way && against == 0) ? best : RS_ORDER_UNKNOWN;
}

static bool is_filled(rs_value cell) {
    return cell.type != RS_NULL && (cell.type != RS_TEXT || !rs_is_missing(cell.text));
}

/// Spares the search for a style in most columns of text.
static bool starts_plainly(const rs_value *cells, size_t count) {
    rs_spelling date;
    for (size_t i = 0; i < count; i++)
        if (is_filled(cells[i]))
            return cells[i].type >= RS_TEXT && rs_spell_date(cells[i].text, &date) && date.exact;
    return false;
}

rs_date_survey rs_dates_survey(const rs_value *cells, size_t count, bool only_plain) {
    if (only_plain && !starts_plainly(cells, count))
        return (rs_date_survey){0};
    rs_date_survey survey = {.plain = true, .style = find_style(cells, count)};
    tally counts = {0};
    for (size_t i = 0; i < count && (survey.plain || !only_plain); i++) {
        if (!is_filled(cells[i]))
            continue;
        rs_spelling date;
        double number = 0;
        bool valid = spell_cell(cells[i], &survey.style, &date, &number) &&
                     count_date(&counts, &date, &survey.style, &cells[i]);
        survey.filled++;
        survey.dates += valid;
        survey.numbers += valid && !isnan(number);
        survey.timed |= valid && date.timed;
        survey.plain &= valid && date.exact && !counts.short_year;
    }
    survey.style.order = decide_order(&counts, survey.dates);
    survey.example = counts.two_way ? counts.two_way : counts.last;
    survey.plain &= survey.filled > 0 && counts.valid[survey.style.order] == survey.filled;
    return survey;
}

static char *put_digits(char *out, char before, int value, int length) {
    if (before)
        *out++ = before;
    for (int i = length; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    return out + length;
}

rs_number rs_moment_text(const rs_moment *moment, bool timed) {
    rs_number text = {{0}};
    char *out = put_digits(text.text, '\0', moment->year, 4);
    out = put_digits(put_digits(out, '-', moment->month, 2), '-', moment->day, 2);
    if (!timed)
        return text;
    int millisecond = moment->millisecond < 0 ? 0 : moment->millisecond;
    int seconds = millisecond / 1000, offset = abs(moment->offset);
    out = put_digits(put_digits(out, 'T', seconds / 3600, 2), ':', seconds / 60 % 60, 2);
    out = put_digits(put_digits(out, ':', seconds % 60, 2), '.', millisecond % 1000, 3);
    if (moment->zoned && offset == 0)
        *out = 'Z';
    else if (moment->zoned)
        put_digits(put_digits(out, moment->offset < 0 ? '-' : '+', offset / 60, 2), ':',
                   offset % 60, 2);
    return text;
}
