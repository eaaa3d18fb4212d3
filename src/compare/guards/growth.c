// When a feed is overdue. Each result hands on the day on which the feed last grew, and how many
// days its latest steps covered: 1 for a daily feed, 30 for a monthly one.
//
//   due = last growth + grace + max(2 * median step, chance gap)
//
// A feed that was never seen to grow is timed from its newest accident.
#include <stdlib.h>

#include "compare/guards/nights.h"

enum {
    KEPT_STEPS = 9,
    GRACE_DAYS = 7,        ///< Holidays pause a daily feed.
    UNKNOWN_LAG_DAYS = 30, ///< Allowed to a feed whose habits are not yet known.
    MOST_STRAYS = 3,       ///< Mistyped dates that may lie beyond the true end.
    LONGEST_STEP = 36500
};

/// Accidents at a steady rate leave a gap of 8 times their mean once in 3,000.
static const double chance_gaps = 8, least_gap_days = 2;

double rs_chance_gap(const rs_facts *facts) {
    double days =
        (double)rs_fact_day(facts, "last_date") - (double)rs_fact_day(facts, "first_date");
    double count = rs_fact_number(facts, "status_ok");
    return count > 0 ? rs_clamp(chance_gaps * days / count, least_gap_days, LONGEST_STEP)
                     : least_gap_days;
}

int32_t rs_newest_day(const rs_nights *nights) {
    const rs_accidents *all = &nights->data->accidents;
    int32_t latest[MOST_STRAYS + 1];
    for (size_t i = 0; i <= MOST_STRAYS; i++)
        latest[i] = RS_NO_DAY;
    for (size_t row = 0; all->days && row < all->count; row++) {
        int32_t day = all->days[row];
        if (day > nights->today + 1 ||
            (all->statuses[row] != RS_ROW_OK && all->statuses[row] != RS_ROW_OUTSIDE_PERIOD))
            continue;
        for (size_t i = 0; i <= MOST_STRAYS; i++)
            if (day > latest[i]) {
                int32_t moved = latest[i];
                latest[i] = day;
                day = moved;
            }
    }
    double gap = rs_chance_gap(&nights->now);
    size_t end = MOST_STRAYS;
    while (end > 0 && (latest[end] == RS_NO_DAY || latest[end - 1] - latest[end] <= gap))
        end--;
    return latest[end];
}

int32_t rs_newest_day_then(const rs_nights *nights) {
    int32_t day = rs_fact_day(&nights->then, "feed_last_date");
    if (day != RS_NO_DAY)
        return day;
    // This one may be a stray, which is known by being there still or by lying in the future.
    day = rs_fact_day(&nights->then, "last_date");
    if (day != RS_NO_DAY && day <= rs_fact_day(&nights->now, "last_date"))
        return day < nights->newest ? day : nights->newest;
    return day > nights->written + 1 ? RS_NO_DAY : day;
}

typedef struct {
    long days[KEPT_STEPS]; ///< The latest first.
    size_t count;
} steps;

static steps steps_after(long latest, const char *earlier) {
    steps all = {.days = {latest}, .count = latest > 0};
    for (char *end; earlier && all.count < KEPT_STEPS; earlier = end) {
        long days = strtol(earlier, &end, 10);
        if (days <= 0 || days > LONGEST_STEP)
            break;
        all.days[all.count++] = days;
    }
    return all;
}

static int compare_days(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static double median_of(steps all) {
    qsort(all.days, all.count, sizeof *all.days, compare_days);
    size_t middle = all.count / 2;
    return (double)all.days[middle];
}

static void set_day(rs_summary *summary, const char *key, int32_t day) {
    if (day != RS_NO_DAY)
        rs_summary_set(summary, key, rs_text(rs_day_text(day).text));
}

static void set_steps(rs_summary *summary, const steps *all) {
    RS_SCOPED(rs_buffer_free) rs_buffer text = {0};
    for (size_t i = 0; i < all->count; i++)
        rs_buffer_print(&text, "%s%ld", i ? " " : "", all->days[i]);
    summary->pool.failed |= text.pool.failed;
    if (all->count > 0)
        rs_summary_set(summary, "feed_steps", rs_text(rs_buffer_text(&text)));
}

/// The days that tonight's growth covers; 0 for none, or for late entries alone.
static long step_tonight(const rs_nights *nights, int32_t grew_on, bool *grew) {
    int32_t before = rs_newest_day_then(nights);
    bool dated = before != RS_NO_DAY && nights->newest != RS_NO_DAY;
    *grew =
        (dated && nights->newest > before) || rs_fact_number(&nights->now, "accident_rows") >
                                                  rs_fact_number(&nights->then, "accident_rows");
    if (!*grew)
        return 0;
    if (dated)
        return nights->newest - before;
    return grew_on == RS_NO_DAY ? 0 : nights->today - grew_on;
}

static int32_t due_day(const rs_nights *nights, int32_t grew_on, const steps *known) {
    double usual = rs_max(rs_chance_gap(&nights->now), known->count ? 2 * median_of(*known) : 0);
    if (known->count > 0 && grew_on != RS_NO_DAY)
        return grew_on + GRACE_DAYS + (int32_t)usual;
    if (nights->newest == RS_NO_DAY)
        return RS_NO_DAY;
    return (grew_on > nights->newest ? grew_on : nights->newest) +
           (int32_t)rs_max(GRACE_DAYS + usual, UNKNOWN_LAG_DAYS);
}

rs_status rs_watch_growth(rs_nights *nights, bool same_feed) {
    const rs_work *work = nights->work;
    int32_t grew_on = rs_fact_day(&nights->then, "feed_grew_on");
    bool grew = false;
    long step = same_feed ? step_tonight(nights, grew_on, &grew) : 0;
    steps known = steps_after(step, rs_fact_text(&nights->then, "feed_steps"));
    grew_on = grew ? nights->today : grew_on;
    set_day(work->summary, "feed_last_date", nights->newest);
    set_day(work->summary, "feed_grew_on", grew_on);
    set_steps(work->summary, &known);

    int32_t until = work->options->until, due = due_day(nights, grew_on, &known);
    if (due == RS_NO_DAY || (until != RS_NO_DAY && until < due)) // A period that has ended.
        return RS_OK;
    set_day(work->summary, "feed_due", due);
    if (!same_feed || nights->today <= due)
        return RS_OK;
    int32_t since = grew_on != RS_NO_DAY ? grew_on : nights->newest;
    rs_summary_set(work->summary, "feed_stalled", (rs_value){.type = RS_BOOLEAN, .integer = 1});
    return rs_warn(work->context,
                   "the accident feed has stopped growing: nothing is new since %s, %s days ago, "
                   "and more was due by %s.\n  Check that its source is still kept up to date.",
                   rs_day_text(since).text, rs_grouped(nights->today - since).text,
                   rs_day_text(due).text);
}
