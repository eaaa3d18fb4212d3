#include "input/text/dates.h"

#include <stdlib.h>
#include <strings.h>

#include "input/text/numerals.h"
#include "input/text/words.h"

/// A date's three parts as written, before their order is known.
typedef struct {
    int parts[3], lengths[3];
    int named;        ///< The part that is a month's name, or -1.
    rs_moment moment; ///< Its time only.
    bool timed;
    bool exact; ///< Nothing follows that we leave unread.
} spelling;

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

static int take_integer(const char **text, int most, int *value) {
    int length = 0;
    for (*value = 0; length < most && rs_is_digit(**text); length++)
        *value = *value * 10 + (*(*text)++ - '0');
    return length;
}

static rs_folded take_word(const char **text) {
    char word[24];
    size_t length = 0;
    while (length < sizeof word - 1 && (rs_is_letter(**text) || (unsigned char)**text >= 0x80))
        word[length++] = *(*text)++;
    word[length] = '\0';
    return rs_words(word);
}

/// In English, Spanish, Portuguese, French or German; 0 for another word.
static int month_of(const char *word) {
    static const char *const months[] = {" jan | janu| janv| janei| ene | enero ",
                                         " feb | febr| fev | fevr| fever",
                                         " mar | march | marzo | marco | mars | marz | mrz ",
                                         " apr | april | abr | abril | avr | avril ",
                                         " may | mayo | mai | maio ",
                                         " jun | june | juni| junho | juin ",
                                         " jul | july | juli| julho | juil",
                                         " aug | august | ago | agosto | aou",
                                         " sep | sept| set | setem| setiem",
                                         " oct | octob| octub| okt| out | outub",
                                         " nov | novem| noviem",
                                         " dec | decem| dic | diciem| dez"};
    for (int month = 0; month < 12; month++)
        if (rs_holds_any(word, months[month]))
            return month + 1;
    return 0;
}

static bool take_parts(const char **text, spelling *date) {
    static const char fillers[] = " de | del | of | st | nd | rd | th | er ";
    int count = 0;
    for (int words = 0; count < 3 && words < 6;) {
        if (count + words > 0)
            *text += strspn(*text, " /-.,");
        if (rs_is_digit(**text)) {
            date->lengths[count] = take_integer(text, 5, &date->parts[count]);
            if (date->lengths[count] == 3 || date->lengths[count] == 5 ||
                (**text == ':' && date->named < 0))
                return false;
            count++;
            continue;
        }
        const char *start = *text;
        rs_folded word = take_word(text);
        int month = month_of(word.text);
        if (month && date->named < 0) {
            date->named = count;
            date->parts[count++] = month;
        } else if (count + words == 0 && *text > start) {
            date->exact = false; // Probably the day of the week.
        } else if (!rs_holds_any(word.text, fillers)) {
            return false;
        }
        words++;
    }
    return count == 3;
}

static void take_zone(const char **text, rs_moment *moment) {
    *text += strspn(*text, " ");
    if (**text == 'Z' || strncmp(*text, "UTC", 3) == 0 || strncmp(*text, "GMT", 3) == 0) {
        *text += **text == 'Z' ? 1 : 3;
        moment->zoned = true;
    }
    if (**text != '+' && **text != '-')
        return;
    const char *at = *text + 1;
    int hours = 0, minutes = 0;
    if (take_integer(&at, 2, &hours) == 0 || hours > 14)
        return;
    at += *at == ':';
    if (take_integer(&at, 2, &minutes) == 1 || minutes > 59)
        return;
    moment->zoned = true;
    moment->offset = (**text == '-' ? -1 : 1) * (hours * 60 + minutes);
    *text = at;
}

/// Reads AM, pm or "p. m.". False for an hour that cannot have one.
static bool take_half_day(const char **text, int *hour) {
    const char *at = *text + strspn(*text, " \u00A0\u202F");
    char half = (char)(*at | 0x20);
    if (half != 'a' && half != 'p')
        return true;
    at += 1 + strspn(at + 1, ". \u00A0");
    if ((*at | 0x20) != 'm' || *hour > 12)
        return false;
    *text = at + 1 + (at[1] == '.');
    *hour = *hour % 12 + (half == 'p' ? 12 : 0);
    return true;
}

static bool take_time(const char *text, rs_moment *moment) {
    int hour = 0, minute = 0, second = 0, fraction = 0;
    if (take_integer(&text, 2, &hour) == 0 || *text++ != ':' ||
        take_integer(&text, 2, &minute) != 2)
        return false;
    if (*text == ':') {
        text++;
        if (take_integer(&text, 2, &second) != 2)
            return false;
    }
    if (*text == '.' || *text == ',') {
        text++;
        for (int length = take_integer(&text, 3, &fraction); length < 3; length++)
            fraction *= 10;
        text += strspn(text, "0");
    }
    if (!take_half_day(&text, &hour) || hour > 23 || minute > 59 || second > 59)
        return false;
    moment->millisecond = ((hour * 60 + minute) * 60 + second) * 1000 + fraction;
    take_zone(&text, moment);
    return !*text;
}

static bool spell(const char *text, spelling *date) {
    *date = (spelling){.named = -1, .exact = true};
    if (!take_parts(&text, date) || (*text && !strchr("T ,:Z_", *text) && strcmp(text, ".") != 0))
        return false;
    if (*text) {
        date->timed = take_time(text + strspn(text, "T ,:_"), &date->moment);
        date->exact &= date->timed;
    }
    return true;
}

/// A year of four digits or a month's name overrules `order`.
static bool arrange(const spelling *date, rs_date_order order, rs_moment *moment) {
    static const int places[][3] = {{0}, {0, 1, 2}, {2, 1, 0}, {2, 0, 1}};
    if (date->lengths[0] == 4)
        order = RS_ORDER_YMD;
    else if (date->named == 0)
        order = RS_ORDER_MDY;
    else if (date->named == 1 && (order != RS_ORDER_YMD || date->lengths[2] == 4))
        order = RS_ORDER_DMY;
    const int *place = places[order];
    if (order == RS_ORDER_UNKNOWN || date->named == 2 || date->lengths[place[0]] < 2 ||
        date->lengths[place[1]] > 2 || date->lengths[place[2]] > 2)
        return false;
    *moment = date->moment;
    moment->year = date->parts[place[0]];
    moment->month = date->parts[place[1]];
    moment->day = date->parts[place[2]];
    if (date->lengths[place[0]] == 2)
        moment->year += moment->year < 69 ? 2000 : 1900; // As POSIX has it.
    return moment->year >= 1900 && moment->year <= 2200; // Else a code, or a stand-in for none.
}

static int32_t day_in(const spelling *date, rs_date_order order) {
    rs_moment moment;
    return arrange(date, order, &moment) ? rs_day_of(moment.year, moment.month, moment.day)
                                         : RS_NO_DAY;
}

bool rs_moment_parse(const char *text, rs_date_order order, rs_moment *moment) {
    spelling date;
    return spell(text, &date) && arrange(&date, order, moment) &&
           rs_day_of(moment->year, moment->month, moment->day) != RS_NO_DAY;
}

typedef struct {
    size_t valid[RS_ORDER_MDY + 1];
    size_t year_first;   ///< Cells that start with a year of four digits.
    const char *two_way; ///< A cell whose day and month can change places.
    const char *last;
    bool short_year;
    int low[3], high[3]; ///< Of each part, among cells with a year of two digits.
} tally;

static bool count_date(tally *counts, const spelling *date, const char *text) {
    int32_t days[RS_ORDER_MDY + 1];
    bool any = false;
    for (rs_date_order order = RS_ORDER_YMD; order <= RS_ORDER_MDY; order++) {
        bool settled = order > RS_ORDER_YMD && date->lengths[0] == 4;
        days[order] = settled ? days[RS_ORDER_YMD] : day_in(date, order);
        counts->valid[order] += days[order] != RS_NO_DAY;
        any |= days[order] != RS_NO_DAY;
    }
    if (!any)
        return false;
    counts->year_first += date->lengths[0] == 4;
    counts->last = text;
    if (!counts->two_way && days[RS_ORDER_DMY] != days[RS_ORDER_MDY] &&
        days[RS_ORDER_DMY] != RS_NO_DAY && days[RS_ORDER_MDY] != RS_NO_DAY)
        counts->two_way = text;
    if (date->lengths[0] == 4 || date->lengths[2] == 4)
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

rs_date_survey rs_dates_survey(const rs_value *cells, size_t count, bool only_plain) {
    rs_date_survey survey = {.plain = true};
    tally counts = {0};
    for (size_t i = 0; i < count && (survey.plain || !only_plain); i++) {
        if (cells[i].type != RS_TEXT || rs_is_missing(cells[i].text))
            continue;
        spelling date;
        bool valid = spell(cells[i].text, &date) && count_date(&counts, &date, cells[i].text);
        survey.filled++;
        survey.dates += valid;
        survey.timed |= valid && date.timed;
        survey.plain &= valid && date.exact && !counts.short_year;
    }
    survey.order = decide_order(&counts, survey.dates);
    survey.example = counts.two_way ? counts.two_way : counts.last;
    survey.plain &= survey.filled > 0 && counts.valid[survey.order] == survey.filled;
    return survey;
}

static int32_t day_of_digits(int digits, rs_date_order order) {
    int year = digits % 10000, first = digits / 1000000, second = digits / 10000 % 100;
    if (order == RS_ORDER_DMY || order == RS_ORDER_MDY)
        return order == RS_ORDER_DMY ? rs_day_of(year, second, first)
                                     : rs_day_of(year, first, second);
    year = digits / 10000;
    return year < 1900 || year > 2200 ? RS_NO_DAY
                                      : rs_day_of(year, digits / 100 % 100, digits % 100);
}

static int32_t day_of_number(double number, rs_date_order order) {
    const double seconds_a_day = 86400, serial_of_1970 = 25569;
    if (number >= 18264 && number < 73051) // Serials of 1950 to 2099
        return (int32_t)(floor(number) - serial_of_1970);
    if (number >= 1e6 && number < 1e8)
        return number == floor(number) ? day_of_digits((int)number, order) : RS_NO_DAY;
    if (number >= 1.9e13 && number < 2.2e13) // With hours, minutes and seconds
        return day_of_digits((int)(number / 1e6), RS_ORDER_YMD);
    if (number >= 3e11 && number < 4e12)
        number /= 1000;
    return number >= 3e8 && number < 4e9 ? (int32_t)(number / seconds_a_day) : RS_NO_DAY;
}

int32_t rs_cell_day(rs_value cell, rs_date_order order) {
    spelling date;
    if (cell.type >= RS_TEXT && spell(cell.text, &date))
        return day_in(&date, order);
    return day_of_number(rs_cell_number(cell, '.'), order);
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
    int seconds = moment->millisecond / 1000, offset = abs(moment->offset);
    out = put_digits(put_digits(out, 'T', seconds / 3600, 2), ':', seconds / 60 % 60, 2);
    out = put_digits(put_digits(out, ':', seconds % 60, 2), '.', moment->millisecond % 1000, 3);
    if (moment->zoned && offset == 0)
        *out = 'Z';
    else if (moment->zoned)
        put_digits(put_digits(out, moment->offset < 0 ? '-' : '+', offset / 60, 2), ':',
                   offset % 60, 2);
    return text;
}
