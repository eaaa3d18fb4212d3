#include "compare/guards/nights.h"

#include <sys/stat.h>

/// Corrections withdraw a few rows in a hundred, and a cut download loses far more.
static const double least_accident_share = 0.8;
/// Roads are seldom removed, and redrawing them hardly changes their length.
static const double least_road_share = 0.85;
/// A feed that came twice, allowing for the rows that were withdrawn meanwhile.
static const double doubling = 1.8;
/// A count of n varies by its square root, which is much in a short window.
static const double standard_errors = 3;

enum {
    DAY_SECONDS = 86400
};

static void nights_free(rs_nights *nights) {
    rs_result_close(&nights->old);
    rs_pool_free(&nights->pool);
}

static double days_between(int32_t first, int32_t last) {
    return first == RS_NO_DAY || last == RS_NO_DAY ? (double)NAN : (double)last - first + 1;
}

double rs_share_from(const rs_nights *nights, int32_t day) {
    int32_t first = rs_fact_day(&nights->then, "first_date");
    int32_t last = rs_fact_day(&nights->then, "last_date");
    double share = days_between(day, last) / days_between(first, last);
    return isfinite(share) ? rs_clamp(share, 0, 1) : 1;
}

/// By how much the new days alone would multiply the accidents.
static double natural_growth(const rs_nights *nights) {
    int32_t first = rs_fact_day(&nights->then, "first_date");
    double growth =
        days_between(first, nights->newest) / days_between(first, rs_newest_day_then(nights));
    return growth > 1 ? growth : 1;
}

static void compare_counts(const rs_nights *nights, rs_buffer *faults) {
    static const char *const keys[][2] = {{"status_ok", "usable accidents"},
                                          {"accident_rows", "accident rows"}};
    for (size_t i = 0; i < RS_COUNT(keys); i++) {
        double then = rs_fact_number(&nights->then, keys[i][0]);
        double now = rs_fact_number(&nights->now, keys[i][0]);
        double least = then * rs_share_from(nights, nights->work->options->since);
        double most = then * natural_growth(nights);
        // Rows that no result uses may go.
        bool shrank = i == 0 && now < least_accident_share * least &&
                      least - now > standard_errors * sqrt(least);
        bool doubled = now >= doubling * most && now - most > standard_errors * sqrt(most);
        if (shrank || doubled) {
            rs_buffer_print(faults, "\n  The %s %s from %s to %s.", keys[i][1],
                            shrank ? "shrank" : "about doubled or more,", rs_grouped(then).text,
                            rs_grouped(now).text);
            return;
        }
    }
}

static void compare_roads(const rs_nights *nights, rs_buffer *faults) {
    double then = rs_fact_number(&nights->then, "network_length");
    double now = rs_fact_number(&nights->now, "network_length");
    if (now < least_road_share * then)
        rs_buffer_print(faults, "\n  The roads shrank from %.1f km to %.1f km.", then / 1000,
                        now / 1000);
}

static void compare_dates(const rs_nights *nights, rs_buffer *faults) {
    int32_t then = rs_newest_day_then(nights);
    if (then == RS_NO_DAY)
        return;
    if (!rs_fact_text(&nights->now, "last_date"))
        rs_buffer_print(faults, "\n  The last date was %s, and now no accident has a date.",
                        rs_day_text(then).text);
    else if (nights->newest != RS_NO_DAY && then - nights->newest > rs_chance_gap(&nights->then))
        rs_buffer_print(faults, "\n  The last date went back from %s to %s.",
                        rs_day_text(then).text, rs_day_text(nights->newest).text);
}

static rs_status compare_positions(rs_nights *nights, rs_buffer *faults) {
    rs_shift shift;
    RS_TRY(rs_find_shift(nights, &shift));
    if (!rs_xy_equal(shift.from, shift.to))
        rs_buffer_print(
            faults,
            "\n  The positions moved as a whole by about %s m: their centre from "
            "%.0f, %.0f to %.0f, %.0f. Only %.0f%% of the accidents are where they were.",
            rs_grouped(rs_xy_distance(shift.from, shift.to)).text, shift.from.x, shift.from.y,
            shift.to.x, shift.to.y, 100 * shift.stayed);
    return RS_OK;
}

static rs_status compare_inputs(rs_nights *nights) {
    const rs_work *work = nights->work;
    RS_SCOPED(rs_buffer_free) rs_buffer faults = {0};
    compare_counts(nights, &faults);
    compare_roads(nights, &faults);
    compare_dates(nights, &faults);
    RS_TRY(compare_positions(nights, &faults));
    if (faults.pool.failed)
        return rs_fail_memory(work->context);
    if (faults.length == 0)
        return RS_OK;
    if (work->options->accept_change)
        return rs_warn(work->context, "--accept-change let these changes through:%s", faults.bytes);
    return rs_fail(work->context, RS_ERROR_DATA,
                   "%s: it is kept, because the inputs have changed too much since it was made.%s\n"
                   "  Check the feed. If the change is real, run once with --accept-change.",
                   work->options->output, faults.bytes);
}

static rs_status open_old(rs_nights *nights) {
    const char *path = nights->work->options->previous;
    rs_context *context = nights->work->context;
    struct stat file;
    if (stat(path, &file) != 0)
        return RS_OK;
    nights->written = (int32_t)(file.st_mtime / DAY_SECONDS);
    RS_TRY(rs_result_open(&nights->old, path, context));
    return rs_facts_read(nights->old.database, &nights->pool, &nights->then, context);
}

rs_status rs_guard_inputs(const rs_work *work, const rs_dataset *data, const rs_events *used) {
    if (!rs_same_file(work->options->previous, work->options->output))
        return RS_OK;
    RS_SCOPED(nights_free)
    rs_nights nights = {.work = work, .data = data, .used = used, .today = rs_today()};
    RS_TRY(rs_facts_of_summary(work->summary, &nights.pool, &nights.now, work->context));
    nights.newest = rs_newest_day(&nights);
    RS_TRY(open_old(&nights));
    if (!nights.old.database || nights.old.merged)
        return rs_watch_growth(&nights, false);
    const char *changed = NULL;
    RS_TRY(rs_find_changed_option(&nights, &changed));
    if (changed)
        rs_buffer_print(&work->summary->text,
                        "The inputs were not compared with the last run's, as --%s has changed.\n",
                        changed);
    else
        RS_TRY(compare_inputs(&nights));
    return rs_watch_growth(&nights, !changed);
}

rs_status rs_feeds_are_known(const rs_work *work, bool *known) {
    RS_SCRATCH(scratch);
    rs_facts facts = {0};
    RS_TRY(rs_facts_of_summary(work->summary, &scratch, &facts, work->context));
    const char *digest = rs_fact_text(&facts, "feed_digest");
    *known = digest && strcmp(digest, work->options->skip_digest) == 0;
    if (!*known)
        return RS_OK;
    rs_summary_set(work->summary, "skipped", (rs_value){.type = RS_BOOLEAN, .integer = 1});
    rs_buffer_print(&work->summary->text, "The URLs give the same data, so %s is left as it is.\n",
                    work->options->output);
    return rs_summary_finish(work->summary, work->context);
}
