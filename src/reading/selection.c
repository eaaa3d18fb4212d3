#include "reading/state.h"

#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "reading/harm/harm.h"
#include "reading/rows/grouping.h"

static bool is_held_back(const rs_options *options, int32_t day) {
    return options->backtest_from != RS_NO_DAY && day >= options->backtest_from;
}

/// RS_ROW_OK for a day in the period or in the backtest's.
static rs_row_status judge_day(const rs_options *options, int32_t day) {
    if (options->since == RS_NO_DAY && options->until == RS_NO_DAY &&
        options->backtest_from == RS_NO_DAY)
        return RS_ROW_OK;
    if (day == RS_NO_DAY)
        return RS_ROW_BAD_DATE;
    // An --until before --backtest-from ends only the years that are fitted.
    bool endless = options->until == RS_NO_DAY ||
                   (is_held_back(options, day) && !is_held_back(options, options->until));
    return day >= options->since && (endless || day <= options->until) ? RS_ROW_OK
                                                                       : RS_ROW_OUTSIDE_PERIOD;
}

static size_t exclude_near(rs_accidents *accidents, rs_xy place, double radius) {
    size_t found = 0;
    for (size_t row = 0; row < accidents->count; row++) {
        if (!(rs_xy_distance2(accidents->points[row], place) <= radius * radius))
            continue;
        found++;
        if (accidents->statuses[row] == RS_ROW_OK)
            accidents->statuses[row] = RS_ROW_EXCLUDED;
    }
    return found;
}

/// Tries the place in each file's CRS, in the working CRS and in degrees, until it meets a row.
static rs_status exclude_place(rs_reading *reading, const rs_input *input, const char *text,
                               rs_accidents *accidents) {
    rs_frame *frame = &reading->frame;
    rs_context *context = reading->work.context;
    rs_xy given;
    if (!rs_pair_parse(text, &given))
        return rs_fail(context, RS_ERROR_USAGE,
                       "--exclude-at: \"%s\" is not a coordinate. Write it as -74.08,4.61.", text);
    size_t tries = input->count + (frame->working ? 3 : 0);
    for (size_t i = 0; i < tries; i++) {
        OGRSpatialReferenceH reference = i < input->count    ? input->sources[i].reference
                                         : i == input->count ? frame->working
                                                             : rs_frame_degrees(frame);
        rs_xy place = i == input->count + 2 ? (rs_xy){given.y, given.x} : given;
        RS_TRY(rs_frame_transform(frame, reference, frame->working, &place, 1, context));
        if (exclude_near(accidents, place, frame->working ? 1 : 0.01) > 0)
            return RS_OK;
    }
    if (input->request.borrowed)
        return RS_OK;
    return rs_warn(context, "no accident lies at --exclude-at %s.", text);
}

/// Per row: whether any row of its accident passes the filter. NULL when `pool` fails.
static bool *match_any_row(const rs_input *input, const uint32_t *groups, rs_pool *pool) {
    size_t count = input->fields.row_count;
    bool *passes = RS_NEW(pool, bool, count);
    for (size_t row = 0; passes && row < count; row++)
        passes[groups ? groups[row] : row] |= rs_input_keeps(input, row);
    for (size_t row = 0; passes && groups && row < count; row++)
        passes[row] = passes[groups[row]];
    return passes;
}

/// An accident's first usable row stands for it, and best one that passes the filter itself.
static bool choose_leads(const rs_input *input, const uint32_t *groups, rs_accidents *accidents) {
    uint32_t *leads = accidents->lead_rows = RS_NEW(&accidents->pool, uint32_t, accidents->count);
    if (!leads)
        return false;
    for (uint32_t row = 0; row < accidents->count; row++) {
        uint32_t *lead = &leads[groups[row]];
        if (groups[row] == row || (accidents->statuses[row] == RS_ROW_OK &&
                                   (accidents->statuses[*lead] != RS_ROW_OK ||
                                    rs_input_keeps(input, row) > rs_input_keeps(input, *lead))))
            *lead = row;
    }
    for (size_t row = 0; row < accidents->count; row++)
        leads[row] = leads[groups[row]];
    return true;
}

/// The lead row takes the greatest weight among its accident's rows.
static void mark_duplicates(rs_accidents *accidents) {
    for (size_t row = 0; accidents->lead_rows && row < accidents->count; row++) {
        uint32_t lead = accidents->lead_rows[row];
        if (lead == row || accidents->statuses[row] != RS_ROW_OK)
            continue;
        accidents->statuses[row] = RS_ROW_DUPLICATE;
        if (accidents->weights)
            accidents->weights[lead] = rs_max(accidents->weights[lead], accidents->weights[row]);
    }
}

rs_status rs_reading_select(rs_reading *reading, const rs_input *input, rs_accidents *accidents) {
    RS_SCRATCH(scratch);
    const rs_options *options = reading->work.options;
    uint32_t *groups = NULL;
    RS_TRY(rs_group_rows(reading, input, accidents, &groups));
    const bool *passes = match_any_row(input, groups, &scratch);
    if (!passes)
        return rs_fail_memory(reading->work.context);
    for (size_t row = 0; row < accidents->count; row++) {
        rs_row_status status =
            accidents->days ? judge_day(options, accidents->days[row]) : RS_ROW_OK;
        if (!passes[row])
            status = RS_ROW_EXCLUDED;
        if (status != RS_ROW_OK &&
            (status != RS_ROW_BAD_DATE || accidents->statuses[row] == RS_ROW_OK))
            accidents->statuses[row] = (uint8_t)status;
    }
    for (size_t i = 0; i < options->exclude_at.count; i++)
        RS_TRY(exclude_place(reading, input, options->exclude_at.items[i], accidents));
    if (groups && !choose_leads(input, groups, accidents))
        return rs_fail_memory(reading->work.context);
    RS_TRY(rs_reading_weigh(reading, input, accidents));
    mark_duplicates(accidents);
    return RS_OK;
}

static void copy_row(const rs_accidents *from, size_t row, rs_accidents *to) {
    to->statuses[to->count] = from->statuses[row];
    to->points[to->count] = from->points[row];
    if (to->weights)
        to->weights[to->count] = from->weights[row];
    if (to->focus)
        to->focus[to->count] = from->focus[row];
    to->harms[to->count] = rs_harm_of(from, row);
    to->count++;
}

static bool is_later(const rs_options *options, const rs_accidents *accidents, size_t row) {
    return is_held_back(options, accidents->days[row]) &&
           accidents->statuses[row] != RS_ROW_EXCLUDED &&
           accidents->statuses[row] != RS_ROW_OUTSIDE_PERIOD;
}

/// Later accidents are snapped as the others are, so they need their streets.
static bool copy_fields(const rs_options *options, const rs_accidents *from, rs_accidents *to) {
    size_t count = 0;
    for (size_t row = 0; row < from->count; row++)
        count += is_later(options, from, row);
    if (!rs_table_allocate(&to->fields, count, from->fields.column_count, &to->pool))
        return false;
    for (size_t column = 0; column < from->fields.column_count; column++) {
        rs_value *cell = to->fields.cells[column];
        to->fields.columns[column] = from->fields.columns[column];
        for (size_t row = 0; row < from->count; row++)
            if (is_later(options, from, row))
                *cell++ = from->fields.cells[column][row];
    }
    return true;
}

rs_status rs_reading_hold_back(rs_reading *reading) {
    rs_dataset *data = reading->data;
    rs_accidents *accidents = &data->accidents, *later = &data->later;
    if (reading->work.options->backtest_from == RS_NO_DAY || !accidents->days)
        return RS_OK;
    size_t room = accidents->count; // No --backtest goes with this option, so `later` is empty.
    later->statuses = RS_NEW(&later->pool, uint8_t, room);
    later->points = RS_NEW(&later->pool, rs_xy, room);
    later->weights = accidents->weights ? RS_NEW(&later->pool, double, room) : NULL;
    later->focus = accidents->focus ? RS_NEW(&later->pool, bool, room) : NULL;
    later->harms = RS_NEW(&later->pool, rs_harm, room);
    if (later->pool.failed || !copy_fields(reading->work.options, accidents, later))
        return rs_fail_memory(reading->work.context);

    for (size_t row = 0; row < accidents->count; row++) {
        if (!is_later(reading->work.options, accidents, row))
            continue;
        copy_row(accidents, row, later);
        accidents->statuses[row] = RS_ROW_OUTSIDE_PERIOD;
    }
    if (later->count > 0)
        return RS_OK;
    return rs_fail(reading->work.context, RS_ERROR_DATA,
                   "no accident is dated on or after --backtest-from %s. Give an earlier date.",
                   rs_day_text(reading->work.options->backtest_from).text);
}
