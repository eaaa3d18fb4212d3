#include "lists/ranking.h"

#include "input/text/tables.h"
#include "reading/harm/harm.h"

static rs_status choose_fields(const rs_work *work, const rs_table *fields,
                               rs_field_choice *choice) {
    const rs_list *names = &work->options->risk_fields;
    choice->given = names->count > 0;
    if (names->count == 1 && strcmp(names->items[0], "none") == 0)
        return RS_OK;
    if (names->count > RS_COUNT(choice->columns))
        return rs_fail(work->context, RS_ERROR_USAGE,
                       "--risk-field: give at most %zu fields, or none.",
                       RS_COUNT(choice->columns));
    for (; choice->count < names->count; choice->count++)
        RS_TRY(rs_table_require(fields, names->items[choice->count], "--risk-field",
                                work->options->roads.paths.items[0],
                                &choice->columns[choice->count], work->context));
    return RS_OK;
}

/// The fields were chosen from the data, so the user is told which they were.
static rs_status report_fields(const rs_work *work, const rs_classings *classings) {
    RS_SCOPED(rs_buffer_free) rs_buffer list = {0};
    size_t count = classings->count - 1;
    for (size_t k = 1; k <= count; k++)
        rs_buffer_print(&list, "%s%s", k > 1 ? ", " : "", classings->items[k].field);
    if (list.pool.failed)
        return rs_fail_memory(work->context);
    rs_summary_set(work->summary, "risk_fields", rs_text(count ? rs_buffer_text(&list) : NULL));
    if (count)
        rs_buffer_print(&work->summary->text, "Risk: also draws on the road field%s %s.\n",
                        rs_plural(count), rs_buffer_text(&list));
    return RS_OK;
}

static void report_recency(const rs_work *work, const rs_recency *recency) {
    rs_summary_set(work->summary, "oldest_weight", rs_real(exp(-recency->fading)));
    rs_summary_set(work->summary, "site_drift", rs_real(sqrt(recency->drift)));
    if (recency->fading > 0)
        rs_buffer_print(&work->summary->text,
                        "Time: sites have changed, so the oldest accidents count %.0f%% as much as "
                        "the newest.\n",
                        100 * exp(-recency->fading));
}

rs_status rs_take_focus(const rs_work *work, const rs_accidents *accidents, const rs_events *used,
                        rs_pool *pool, const bool **focus) {
    if (!accidents->focus)
        return RS_OK;
    bool *flags = RS_NEW(pool, bool, used->count);
    if (!flags)
        return rs_fail_memory(work->context);
    size_t count = 0;
    for (size_t i = 0; i < used->count; i++)
        count += flags[i] = rs_in_focus(accidents, used, i);
    if (count == 0)
        return rs_fail(work->context, RS_ERROR_DATA,
                       "--focus \"%s\" matches none of the %s accidents in use.\n"
                       "  Check the spelling of its values, or take a longer period.",
                       work->options->focus, rs_grouped((double)used->count).text);
    rs_summary_set(work->summary, "focus_accidents", rs_count(count));
    rs_buffer_print(&work->summary->text, "Focus: %s of the %s accidents match %s.\n",
                    rs_grouped((double)count).text, rs_grouped((double)used->count).text,
                    work->options->focus);
    *focus = flags;
    return RS_OK;
}

/// By the road users, and whether anyone was hurt. NULL when the pool fails.
static const uint8_t *families_of(const rs_accidents *accidents, const rs_events *used,
                                  rs_pool *pool) {
    uint8_t *families = RS_NEW(pool, uint8_t, used->count);
    for (size_t i = 0; families && i < used->count; i++) {
        rs_harm harm = rs_harm_of(accidents, used->rows[i]);
        families[i] = (uint8_t)(2 * ((harm.kinds & RS_HARM_USERS) / RS_HARM_PEDESTRIAN) +
                                (harm.severity > RS_SEVERITY_DAMAGE));
    }
    return families;
}

rs_status rs_rank_sites(const rs_work *work, const rs_dataset *data, const rs_graph *graph,
                        const rs_events *used, rs_risk_map *map) {
    RS_SCRATCH(scratch);
    rs_risk_inputs inputs = {
        .graph = graph, .roads = &data->roads, .accidents = used, .zone_count = data->zones.count};
    inputs.families = families_of(&data->accidents, used, &scratch);
    if (!inputs.families)
        return rs_fail_memory(work->context);
    RS_TRY(choose_fields(work, &data->roads.fields, &inputs.fields));
    RS_TRY(rs_take_focus(work, &data->accidents, used, &scratch, &inputs.focus));
    RS_TRY(rs_risk_map_make(&inputs, map, work->context));
    RS_TRY(report_fields(work, &map->classings));
    report_recency(work, &map->recency);
    return RS_OK;
}
