#include "base/calendar.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int days_in_month(int year, int month) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && leap);
}

int32_t rs_day_of(int year, int month, int day) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 ||
        day > days_in_month(year, month))
        return RS_NO_DAY;
    int past = year - 1;
    int days = past * 365 + past / 4 - past / 100 + past / 400 + day - 1;
    for (int earlier = 1; earlier < month; earlier++)
        days += days_in_month(year, earlier);
    return days - 719162; // From the year 1 to 1970.
}

static struct tm date_of(int32_t day) {
    time_t moment = (time_t)day * 86400;
    struct tm date;
    return gmtime_r(&moment, &date) ? date : (struct tm){0};
}

rs_number rs_day_text(int32_t day) {
    struct tm date = date_of(day);
    rs_number text;
    (void)snprintf(text.text, sizeof text.text, "%04d-%02d-%02d", (date.tm_year + 1900) % 10000,
                   (date.tm_mon + 1) % 100, date.tm_mday % 100);
    return text;
}

static int32_t months_before(int32_t day, long months) {
    struct tm date = date_of(day);
    long total = (date.tm_year + 1900L) * 12 + date.tm_mon - months;
    if (total < 12)
        return RS_NO_DAY;
    int year = (int)(total / 12), month = (int)(total % 12) + 1, last = days_in_month(year, month);
    return rs_day_of(year, month, date.tm_mday < last ? date.tm_mday : last);
}

// A 9 in `shape` stands for any digit.
static bool has_shape(const char *text, const char *shape) {
    while (*shape && (*shape == '9' ? isdigit((unsigned char)*text) : *text == *shape))
        text++, shape++;
    return !*shape && !*text;
}

int32_t rs_day_parse(const char *text, int32_t today) {
    size_t length = strspn(text, "0123456789");
    if (length == 0 || length > 5)
        return RS_NO_DAY;
    long number = strtol(text, NULL, 10);
    if (has_shape(text, "9999-99-99"))
        return rs_day_of((int)number, (int)strtol(text + 5, NULL, 10),
                         (int)strtol(text + 8, NULL, 10));
    if (strlen(text) != length + 1)
        return RS_NO_DAY;
    switch (tolower((unsigned char)text[length])) {
    case 'd':
        return today - (int32_t)number;
    case 'w':
        return today - (int32_t)number * 7;
    case 'm':
        return months_before(today, number);
    case 'y':
        return months_before(today, number * 12);
    default:
        return RS_NO_DAY;
    }
}

int32_t rs_today(void) {
    time_t now = time(NULL);
    struct tm date;
    if (!localtime_r(&now, &date))
        return (int32_t)(now / 86400);
    return rs_day_of(date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
}
