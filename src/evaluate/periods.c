#include "evaluate/periods.h"

#include <stdlib.h>

/// At most this share of the accidents at either end can be slips of the pen.
static const double stray_share = 0.01;
/// A gap sets them apart when it is this many days, and also this many usual gaps.
static const double stray_gap = 90, stray_factor = 30;
/// Fewer undated accidents than this share cannot change a result.
static const double notable_undated = 0.02;

int32_t rs_add_months(int32_t day, int months) {
    rs_number date = rs_day_text(day);
    long total = strtol(date.text, NULL, 10) * 12 + strtol(date.text + 5, NULL, 10) - 1 + months;
    int32_t first = rs_day_of((int)(total / 12), (int)(total % 12) + 1, 1);
    if (first == RS_NO_DAY)
        return day + (int32_t)(months * RS_DAYS_A_MONTH);
    int32_t same = first + (int32_t)strtol(date.text + 8, NULL, 10) - 1;
    int32_t last = rs_last_day_of(first, RS_BY_MONTH);
    return same < last ? same : last;
}

/// `length` is as 3y, 18m, 6w or 90d, and `direction` is 1 or -1.
static int32_t shifted(int32_t day, const char *length, int direction) {
    char *unit = NULL;
    int count = direction * (int)strtol(length, &unit, 10);
    switch (*unit | 0x20) {
    case 'y':
        return rs_add_months(day, 12 * count);
    case 'm':
        return rs_add_months(day, count);
    default:
        return day + ((*unit | 0x20) == 'w' ? 7 * count : count);
    }
}

/// The first day of the month or year that holds `day`.
static int32_t first_day_of(int32_t day, rs_date_precision precision) {
    int32_t next = rs_last_day_of(day, precision) + 1;
    return precision == RS_BY_DAY ? day : rs_add_months(next, precision == RS_BY_YEAR ? -12 : -1);
}

/// Accidents that are dated by month or year count only in whole ones.
static rs_period whole_within(rs_period period, rs_period records, rs_date_precision precision) {
    int32_t first = period.first > records.first ? period.first : records.first;
    int32_t last = period.last < records.last ? period.last : records.last;
    return (rs_period){rs_last_day_of(first - 1, precision) + 1,
                       first_day_of(last + 1, precision) - 1};
}

rs_window rs_window_around(const rs_evaluation *self, rs_period works) {
    const rs_options *options = self->work.options;
    rs_date_precision precision = self->data->accidents.date_precision;
    int32_t start = first_day_of(works.first, precision);
    int32_t done = rs_last_day_of(works.last, precision) + 1;
    rs_period before = {options->before ? shifted(start, options->before, -1) : INT32_MIN,
                        start - 1};
    rs_period after = {done, options->after ? shifted(done, options->after, 1) - 1 : INT32_MAX};
    return (rs_window){whole_within(before, self->records, precision),
                       whole_within(after, self->records, precision)};
}

static int32_t day_at(const rs_keyed *order, size_t index) {
    return (int32_t)((int64_t)order[index].key + RS_NO_DAY);
}

/// One accident typed as 1921 would otherwise make a century of the period before.
static rs_period without_strays(const rs_keyed *order, size_t count, rs_date_precision precision) {
    size_t edge = (size_t)ceil(stray_share * (double)count) % count;
    double usual = (day_at(order, count - 1 - edge) - day_at(order, edge)) / (double)count;
    double gap = rs_max(stray_factor * usual, precision == RS_BY_YEAR ? 366 : stray_gap);
    rs_period period = {day_at(order, 0), day_at(order, count - 1)};
    for (size_t i = 1; i <= edge && 2 * edge < count; i++) {
        if (day_at(order, i) - day_at(order, i - 1) > gap)
            period.first = day_at(order, i);
        if (day_at(order, count - i) - day_at(order, count - 1 - i) > gap)
            period.last = day_at(order, count - 1 - i);
    }
    return (rs_period){period.first, rs_last_day_of(period.last, precision)};
}

rs_status rs_find_records(rs_evaluation *self) {
    RS_SCRATCH(scratch);
    const rs_events *used = self->used;
    const rs_work *work = &self->work;
    const char *path = work->options->accidents.paths.items[0];
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, used->count);
    size_t dated = 0, within = 0;
    for (size_t i = 0; order && used->days && i < used->count; i++)
        if (used->days[i] != RS_NO_DAY)
            order[dated++].key = (uint64_t)((int64_t)used->days[i] - RS_NO_DAY);
    if (!order || !rs_sort_keyed(order, dated))
        return rs_fail_memory(work->context);
    if (dated == 0)
        return rs_fail(work->context, RS_ERROR_DATA,
                       "%s: the accidents have no dates, so there is no before and after.\n"
                       "  If a field holds them, name it with --date-field.",
                       path);
    self->records = without_strays(order, dated, self->data->accidents.date_precision);
    for (size_t i = 0; i < dated; i++)
        within += rs_period_holds(self->records, day_at(order, i));
    rs_number first = rs_day_text(self->records.first), last = rs_day_text(self->records.last);
    rs_summary_set(work->summary, "records_from", rs_text(first.text));
    rs_summary_set(work->summary, "records_to", rs_text(last.text));
    rs_buffer_print(&work->summary->text, "Records: %s to %s.\n", first.text, last.text);
    if (within == dated && (double)(used->count - dated) < notable_undated * (double)used->count)
        return RS_OK;
    return rs_warn(work->context,
                   "%s: %s of %s accidents have no date, or one far outside %s to %s. They count "
                   "for neither side.",
                   path, rs_grouped((double)(used->count - within)).text,
                   rs_grouped((double)used->count).text, first.text, last.text);
}
