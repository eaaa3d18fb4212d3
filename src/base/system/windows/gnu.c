#include "base/system/windows/gnu.h"

#include <math.h>
#include <stdint.h>

#include "base/system/windows/native.h"

enum {
    SECONDS_A_DAY = 86400,
    DAYS_IN_400_YEARS = 146097
};

FILE *rs_gnu_fopen(const char *path, const char *mode) {
    rs_wide_path letters = rs_widen(mode);
    for (wchar_t *letter = letters.text; *letter; letter++)
        *letter = *letter == L'e' ? L'N' : *letter;
    return _wfopen(rs_widen(path).text, letters.text);
}

// The calendar repeats every 400 years, weekdays and all, so any moment has a twin after 1970.
struct tm *rs_gnu_gmtime_r(const time_t *moment, struct tm *date) {
    const int64_t cycle = (int64_t)DAYS_IN_400_YEARS * SECONDS_A_DAY;
    int64_t cycles = *moment / cycle - (*moment % cycle < 0);
    time_t twin = *moment - cycles * cycle;
    if (gmtime_s(date, &twin) != 0)
        return NULL;
    date->tm_year += (int)cycles * 400;
    return date;
}

struct tm *rs_gnu_localtime_r(const time_t *moment, struct tm *date) {
    return localtime_s(date, moment) == 0 ? date : NULL;
}

// Like the originals, these two give a plain pointer into constant text.
void *memmem(const void *text, size_t text_size, const void *wanted, size_t wanted_size) {
    for (const char *at = text; wanted_size <= text_size; at++, text_size--)
        if (wanted_size == 0 || (*at == *(const char *)wanted && !memcmp(at, wanted, wanted_size)))
            return (void *)(uintptr_t)at;
    return NULL;
}

char *strcasestr(const char *text, const char *wanted) {
    for (size_t length = strlen(wanted); _strnicmp(text, wanted, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)(uintptr_t)text;
}

char *strerror_r(int cause, char *text, size_t size) {
    (void)snprintf(text, size, "%s", strerror(cause));
    return text;
}

double lgamma_r(double x, int *sign) {
    *sign = x < 0 && fmod(floor(x), 2) != 0 ? -1 : 1;
    return lgamma(x);
}

typedef struct {
    int (*compare)(const void *, const void *, void *);
    void *data;
} comparison;

static int compare_with(void *how, const void *a, const void *b) {
    const comparison *given = how;
    return given->compare(a, b, given->data);
}

void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *data) {
    if (count > 1)
        qsort_s(items, count, size, compare_with, &(comparison){compare, data});
}
