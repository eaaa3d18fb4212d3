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
    int (*plain)(const void *, const void *);
    int (*with_data)(const void *, const void *, void *);
    void *data;
} comparison;

static int compare_items(void *how, const void *a, const void *b) {
    const comparison *given = how;
    return given->plain ? given->plain(a, b) : given->with_data(a, b, given->data);
}

static int compare_by_item_then_place(void *how, const void *a, const void *b) {
    const char *first = *(const char *const *)a, *second = *(const char *const *)b;
    int order = compare_items(how, first, second);
    return order ? order : (first > second) - (first < second);
}

// As in the GNU C library, ties lose their order only when memory runs out.
static void sort_stably(char *items, size_t count, size_t size, comparison how) {
    if (count < 2)
        return;
    const char **order = calloc(count, sizeof *order + size);
    if (!order) {
        qsort_s(items, count, size, compare_items, &how);
        return;
    }
    char *copy = memcpy(order + count, items, count * size);
    for (size_t i = 0; i < count; i++)
        order[i] = copy + i * size;
    qsort_s(order, count, sizeof *order, compare_by_item_then_place, &how);
    for (size_t i = 0; i < count; i++)
        memcpy(items + i * size, order[i], size);
    free(order);
}

void rs_gnu_qsort(void *items, size_t count, size_t size,
                  int (*compare)(const void *, const void *)) {
    sort_stably(items, count, size, (comparison){.plain = compare});
}

void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *data) {
    sort_stably(items, count, size, (comparison){.with_data = compare, .data = data});
}
