// A ranking that is scored on the accidents that made it looks better than it is.
#include "reading/rows/grouping.h"

/// The backtest's dates serve only this check, so a file whose dates are unclear just has none.
static rs_status take_later_days(const rs_reading *reading, rs_accidents *dated, rs_pool *pool) {
    RS_SCOPED(rs_context_free) rs_context quiet;
    RS_SCOPED(rs_summary_free) rs_summary unheard = {0};
    rs_context_init(&quiet);
    rs_dataset data = {.accidents = *dated};
    data.accidents.pool = (rs_pool){0};
    rs_reading view = {.work = {&quiet, reading->work.options, &unheard, NULL}, .data = &data};
    view.inputs[RS_ACCIDENTS] = reading->inputs[RS_BACKTEST];
    rs_status status = rs_reading_take_days(&view);
    rs_pool_free(&view.pool);
    *pool = data.accidents.pool;
    if (status == RS_OK)
        *dated = data.accidents;
    return status == RS_ERROR_MEMORY ? rs_fail_memory(reading->work.context) : RS_OK;
}

static bool is_dated(const rs_accidents *accidents, size_t row) {
    return accidents->statuses[row] == RS_ROW_OK && accidents->days[row] != RS_NO_DAY;
}

static rs_status warn_of_early_days(const rs_reading *reading, const rs_accidents *later) {
    const rs_accidents *fitted = &reading->data->accidents;
    int32_t last = RS_NO_DAY;
    size_t early = 0, all = 0;
    for (size_t row = 0; row < fitted->count; row++)
        if (is_dated(fitted, row) && fitted->days[row] > last)
            last = fitted->days[row];
    if (last == RS_NO_DAY)
        return RS_OK;
    last = rs_last_day_of(last, fitted->date_precision);
    for (size_t row = 0; row < later->count; row++) {
        all += is_dated(later, row);
        early += is_dated(later, row) && later->days[row] < last;
    }
    if (100 * early <= all) // A few dates are always mistyped.
        return RS_OK;
    return rs_warn(reading->work.context,
                   "%s: the backtest overlaps the fitted period: %s of its %s accidents are from "
                   "before %s, the last fitted day.\n  That flatters the score. End the fit "
                   "earlier with --until, or give all files as --accidents with --backtest-from.",
                   reading->inputs[RS_BACKTEST].label, rs_grouped((double)early).text,
                   rs_grouped((double)all).text, rs_day_text(last).text);
}

static size_t list_used(const rs_accidents *accidents, bool dated, rs_keyed *items) {
    rs_accidents view = *accidents;
    view.days = dated ? view.days : NULL;
    view.minutes = NULL; // One file may lack them.
    size_t count = 0;
    for (uint32_t row = 0; row < view.count; row++) {
        if (dated ? !is_dated(&view, row) : view.statuses[row] != RS_ROW_OK)
            continue;
        uint64_t key = rs_key_of_occasion(&view, row);
        for (size_t column = 0; !dated && column < view.fields.column_count; column++)
            key = rs_key_join(key, rs_key_of_cell(view.fields.cells[column][row]));
        items[count++] = (rs_keyed){key, row};
    }
    return count;
}

/// Leaves out the later rows that the fit has too, if dates prove it and some others remain.
static rs_status drop_repeats(rs_reading *reading, const rs_accidents *later, bool dated) {
    RS_SCRATCH(scratch);
    const rs_accidents *fitted = &reading->data->accidents;
    rs_keyed *old = RS_NEW(&scratch, rs_keyed, fitted->count);
    rs_keyed *new = RS_NEW(&scratch, rs_keyed, later->count);
    if (scratch.failed)
        return rs_fail_memory(reading->work.context);
    size_t old_count = list_used(fitted, dated, old), count = list_used(later, dated, new);
    if (!rs_sort_keyed(old, old_count) || !rs_sort_keyed(new, count))
        return rs_fail_memory(reading->work.context);
    size_t repeats = 0;
    for (size_t i = 0, at = 0; i < count; i++) {
        while (at < old_count && old[at].key < new[i].key)
            at++;
        if (at < old_count && old[at].key == new[i].key)
            new[repeats++] = new[i], at++;
    }
    // Undated rows of a few fields also repeat by chance, at busy junctions.
    if (repeats == 0 || (!dated && 10 * repeats < 9 * count))
        return RS_OK;
    bool dropped = dated && repeats < count;
    for (size_t i = 0; dropped && i < repeats; i++)
        later->statuses[new[i].index] = RS_ROW_DUPLICATE;
    return rs_warn(reading->work.context,
                   "%s: %s of the backtest's %s accidents repeat fitted ones, %s.\n"
                   "  Give --backtest only accidents that are later than the others.",
                   reading->inputs[RS_BACKTEST].label, rs_grouped((double)repeats).text,
                   rs_grouped((double)count).text,
                   dropped ? "and are left out of it" : "so its score means little");
}

rs_status rs_check_backtest(rs_reading *reading) {
    RS_SCRATCH(scratch);
    rs_accidents later = reading->data->later;
    RS_TRY(take_later_days(reading, &later, &scratch));
    bool dated = later.days && reading->data->accidents.days;
    bool by_day = rs_has_days(&later) && rs_has_days(&reading->data->accidents);
    RS_TRY(drop_repeats(reading, &later, by_day));
    return dated ? warn_of_early_days(reading, &later) : RS_OK;
}
