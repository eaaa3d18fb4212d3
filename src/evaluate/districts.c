#include "evaluate/districts.h"

/// The districts of the works may part from the city by this factor before it is worth a doubt,
static const double suspect_district_change = 1.15;
/// and by this many standard errors.
static const double beyond_chance = 3;
/// A district is silent when chance would leave it so with a probability below exp(-this).
static const double beyond_quiet = 15;
/// Silent districts with a smaller share of the accidents hardly move the city's course.
static const double notable_silence = 0.03;

static rs_period studied_days(const rs_study *study) {
    rs_period days = {INT32_MAX, INT32_MIN};
    for (const rs_case *one = study->cases; one < study->cases + study->count; one++)
        if (one->status == RS_TREATMENT_OK) {
            days.first =
                one->window.before.first < days.first ? one->window.before.first : days.first;
            days.last = one->window.after.last > days.last ? one->window.after.last : days.last;
        }
    return days;
}

/// The untreated accidents of those days, in order of square district. Returns their number.
static size_t list_by_district(const rs_study *study, rs_period days, rs_keyed *order) {
    const rs_history *history = &study->history;
    size_t count = 0;
    for (uint32_t e = 0; e < history->events->count; e++) {
        rs_xy point = history->events->points[e];
        uint64_t column = (uint64_t)((point.x - history->box.low.x) / (2 * RS_DISTRICT_REACH));
        uint64_t row = (uint64_t)((point.y - history->box.low.y) / (2 * RS_DISTRICT_REACH));
        if (rs_period_holds(days, history->days[e]) && !study->spoiled[history->unit_of[e]])
            order[count++] = (rs_keyed){row << 32 | column, e};
    }
    return count;
}

/// The accidents of a district all lie in a share q of the city's with a probability of about qⁿ.
static rs_status check_silences(const rs_evaluation *self, bool *doubted) {
    RS_SCRATCH(scratch);
    const rs_history *history = &self->study.history;
    rs_period days = studied_days(&self->study);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, history->events->count);
    size_t count = order ? list_by_district(&self->study, days, order) : 0, silent = 0, largest = 0;
    if (!order || !rs_sort_keyed(order, count))
        return rs_fail_memory(self->work.context);
    rs_period example = days;
    rs_xy place = {0};
    for (size_t first = 0, end = 0; first < count; first = end) {
        rs_period heard = {INT32_MAX, INT32_MIN};
        for (; end < count && order[end].key == order[first].key; end++) {
            int32_t day = history->days[order[end].index];
            heard = (rs_period){day < heard.first ? day : heard.first,
                                day > heard.last ? day : heard.last};
        }
        double share = rs_history_exposure(history, heard) / (double)count;
        if (-log(share) * ((double)(end - first) - 2) < beyond_quiet) // Two only mark its ends.
            continue;
        silent += end - first;
        if (end - first > largest) {
            largest = end - first;
            example = heard;
            place = history->events->points[order[first].index];
        }
    }
    double share = (double)silent / (double)count;
    rs_summary_set(self->work.summary, "silent_share", rs_real(share));
    if (share < notable_silence)
        return RS_OK;
    *doubted = true;
    return rs_warn(
        self->work.context,
        "the records stop early or start late in districts with %.0f%% of the accidents. "
        "Around %.0f, %.0f they run only from %s to %s.\n  The effects may be wrong. Keep "
        "to the days that all districts have, with --since and --until.",
        100 * share, place.x, place.y, rs_day_text(example.first).text,
        rs_day_text(example.last).text);
}

static rs_status check_course(const rs_evaluation *self, bool *doubted) {
    const rs_study *study = &self->study;
    const rs_history *history = &study->history;
    double before = 0, after = 0, expected = 0, city_before = 0;
    for (const rs_case *one = study->cases; one < study->cases + study->count; one++) {
        if (one->status != RS_TREATMENT_OK)
            continue;
        double own = rs_history_in_district(history, one->centre, one->window.before);
        double city = rs_history_exposure(history, one->window.before);
        before += own;
        after += rs_history_in_district(history, one->centre, one->window.after);
        expected += own * rs_history_exposure(history, one->window.after) / city;
        city_before = rs_max(city_before, city);
    }
    // Districts overlap, but hold no more distinct accidents than the city does.
    double repeats = rs_max(1, before / city_before), change = after / expected;
    double error = sqrt(repeats * (1 / before + 1 / expected));
    rs_summary_set(self->work.summary, "district_change", rs_real(change));
    if (!(fabs(log(change)) > rs_max(log(suspect_district_change), beyond_chance * error)))
        return RS_OK;
    *doubted = true;
    return rs_warn(self->work.context,
                   "untreated road within %.0f m of the works changed by %+.0f%% against the whole "
                   "city.\n  The effects may be off by as much. Check that the records are whole "
                   "in every district, or give only the roads and accidents of this one.",
                   RS_DISTRICT_REACH, 100 * (change - 1));
}

rs_status rs_check_districts(const rs_evaluation *self) {
    bool doubted = false;
    RS_TRY(check_silences(self, &doubted));
    RS_TRY(check_course(self, &doubted));
    rs_summary_set(self->work.summary, "districts_differ", rs_integer(doubted));
    return RS_OK;
}
