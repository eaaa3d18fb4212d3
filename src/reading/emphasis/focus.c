#include "reading/emphasis/focus.h"

#include "reading/harm/harm.h"

static rs_status refuse_unknown(const rs_work *work, const rs_input *input, unsigned kinds) {
    return rs_fail(
        work->context, RS_ERROR_DATA,
        "%s: no field says which accidents are \"%s\", so --focus cannot use that word.\n"
        "  %s, or give --focus a condition such as \"killed > 0\".",
        input->label, work->options->focus,
        kinds & RS_HARM_SEVERE ? "Name the field with --severity-field or --killed-field"
                               : "Describe them with --pedestrian-where or its like");
}

static rs_status mark_kinds(const rs_work *work, const rs_input *input, unsigned kinds,
                            rs_accidents *accidents) {
    size_t used = 0, unknown = 0, partly = 0;
    for (size_t row = 0; row < accidents->count; row++) {
        rs_harm harm = rs_harm_of(accidents, row);
        accidents->focus[row] = harm.kinds & kinds;
        if (accidents->statuses[row] != RS_ROW_OK)
            continue;
        used++;
        unknown += !(harm.known & kinds);
        partly += (harm.known & kinds) != kinds;
    }
    if (unknown == used && used > 0)
        return refuse_unknown(work, input, kinds);
    if (unknown > 0)
        return rs_warn(work->context,
                       "%s: for %s accidents no field says whether they are \"%s\". --focus takes "
                       "it that they are not.",
                       input->label, rs_grouped((double)unknown).text, work->options->focus);
    if (partly > 0)
        return rs_warn(
            work->context,
            "%s: does not record both deaths and serious injuries, so --focus severe counts only "
            "the one that it does. Name the other with --killed-field or --serious-field.",
            input->label);
    return RS_OK;
}

/// One row that matches brings its whole accident into focus.
static void spread_over_rows(rs_accidents *accidents) {
    const uint32_t *leads = accidents->lead_rows;
    for (size_t row = 0; leads && row < accidents->count; row++)
        accidents->focus[leads[row]] |= accidents->focus[row];
    for (size_t row = 0; leads && row < accidents->count; row++)
        accidents->focus[row] = accidents->focus[leads[row]];
}

rs_status rs_mark_focus(const rs_work *work, const rs_input *input, rs_accidents *accidents) {
    const char *focus = work->options->focus;
    if (!focus)
        return RS_OK;
    accidents->focus = RS_NEW(&accidents->pool, bool, accidents->count);
    if (!accidents->focus)
        return rs_fail_memory(work->context);
    unsigned kinds = rs_harm_kinds_named(focus);
    if (kinds)
        return mark_kinds(work, input, kinds, accidents);
    RS_TRY(rs_input_match(input, focus, "--focus", accidents->focus, work->context));
    spread_over_rows(accidents);
    return RS_OK;
}
