#include "evaluate/verdicts.h"

#include <stdio.h>

#include "evaluate/districts.h"
#include "input/text/tables.h"

/// A placebo this near to 1 misleads nobody, however sure it is.
static const double harmless_bias = 0.07;
/// A change of the whole city by this factor is more often one of the records than of the roads.
static const double suspect_change = 1.4;
/// No works remove every one of this many accidents.
static const double too_many_to_vanish = 12;

static const struct {
    const char *name, *reason;
} statuses[RS_TREATMENT_STATUS_COUNT] = {
    {"ok", NULL},
    {"no_coordinates", "without a usable position"},
    {"too_far", "far from any road. Check the position, or raise --snap-distance"},
    {"no_date", "without a date"},
    {"bad_date", "with a date that cannot be read, or an end before the start"},
    {"no_time_before", "with no accident records before the works. Add earlier accidents"},
    {"no_time_after", "with no accident records after the works. Add later accidents"},
    {"no_comparison", "with too few accidents on untreated road to compare with. Add more road or "
                      "a longer period"}};

const char *rs_treatment_status_name(rs_treatment_status status) {
    return statuses[status].name;
}

const char *rs_verdict_of(rs_effect effect) {
    if (isnan(effect.effect))
        return NULL;
    return effect.high < 1 ? "fewer" : effect.low > 1 ? "more" : "unclear";
}

bool rs_placebo_fails(rs_effect placebo) {
    return (placebo.high < 1 || placebo.low > 1) && fabs(placebo.effect - 1) > harmless_bias;
}

typedef struct {
    size_t count;
    rs_listing names;
} roll;

static void enrol(roll *list, const rs_case *one) {
    const size_t most_named = 5;
    const rs_treatment *treatment = one->treatment;
    char row[40];
    (void)snprintf(row, sizeof row, "row %s", rs_grouped(treatment->row + 1.0).text);
    if (list->count <= most_named)
        rs_listing_add(&list->names, list->count == most_named ? "..."
                                     : treatment->name         ? treatment->name
                                                               : row);
    list->count++;
}

static rs_status tell_statuses(const rs_evaluation *self) {
    const rs_work *work = &self->work;
    for (rs_treatment_status status = 0; status < RS_TREATMENT_STATUS_COUNT; status++) {
        roll list = {0};
        char key[40];
        for (size_t i = 0; i < self->study.count; i++)
            if (self->cases[i]->status == status)
                enrol(&list, self->cases[i]);
        (void)snprintf(key, sizeof key, "treatments_%s", statuses[status].name);
        rs_summary_set(work->summary, key, rs_count(list.count));
        if (status == RS_TREATMENT_OK)
            rs_buffer_print(&work->summary->text,
                            "Evaluated %s of %s treatment%s. An effect of 0.70 is 30%% fewer "
                            "accidents; intervals are 95%%.\n",
                            rs_grouped((double)list.count).text,
                            rs_grouped((double)self->study.count).text,
                            rs_plural(self->study.count));
        else if (list.count > 0)
            RS_TRY(rs_warn(work->context, "not evaluated (%s): %s treatment%s %s.\n  %s.",
                           statuses[status].name, rs_grouped((double)list.count).text,
                           rs_plural(list.count), statuses[status].reason, list.names.text));
    }
    return RS_OK;
}

static void tell_conclusion(rs_buffer *text, rs_effect effect) {
    double change = 100 * fabs(effect.effect - 1);
    if (effect.high < 1 || effect.low > 1)
        rs_buffer_print(text, "%.0f%% %s accidents than without the works.\n", change,
                        rs_verdict_of(effect));
    else if (effect.months_needed == 0)
        rs_buffer_print(text, "the data cannot tell any change from chance, though there is "
                              "enough to show a fall of 30%%.\n");
    else if (isfinite(effect.months_needed))
        rs_buffer_print(text,
                        "the data cannot tell yet. About %.0f more month%s would show a "
                        "change of 30%%.\n",
                        effect.months_needed, rs_plural((size_t)effect.months_needed));
    else
        rs_buffer_print(text, "the data cannot tell, and ten more years would not show a change "
                              "of 30%%. Pool more sites.\n");
}

static void tell_figures(rs_buffer *text, const char *lead_in, const rs_outcome *outcome) {
    rs_effect effect = rs_effect_of(outcome);
    rs_buffer_print(text, "  %s %.2f (%.2f to %.2f): %s after, %.1f expected", lead_in,
                    effect.effect, effect.low, effect.high, rs_grouped(outcome->after).text,
                    outcome->expected);
    if (isfinite(effect.naive))
        rs_buffer_print(text, "; naive %.2f", effect.naive);
    rs_buffer_print(text, "\n");
}

static rs_status tell_total(const rs_evaluation *self, const char *type, const rs_findings *total) {
    rs_buffer *text = &self->work.summary->text;
    if (total->treated.sites == 0)
        return RS_OK;
    rs_buffer_print(text, "%s, %s site%s: ", type, rs_grouped(total->treated.sites).text,
                    rs_plural((size_t)total->treated.sites));
    tell_conclusion(text, rs_effect_of(&total->treated));
    tell_figures(text, "effect ", &total->treated);
    if (total->nearby.sites > 0)
        tell_figures(text, "nearby ", &total->nearby);
    if (total->placebo.sites > 0)
        tell_figures(text, "placebo", &total->placebo);
    rs_effect nearby = rs_effect_of(&total->nearby);
    if (!(nearby.low > 1 && total->treated.after < total->treated.expected))
        return RS_OK;
    return rs_warn(self->work.context,
                   "%s: the road next to the works had %.0f accidents more than expected, against "
                   "%.0f fewer at the works. Some may only have moved.",
                   type, total->nearby.after - total->nearby.expected,
                   total->treated.expected - total->treated.after);
}

static rs_status check_placebos_of_types(const rs_evaluation *self) {
    const rs_treatments *treatments = &self->data->treatments;
    for (size_t type = 0; type < treatments->type_count; type++) {
        rs_effect placebo = rs_effect_of(&self->study.of_type[type].placebo);
        if (rs_placebo_fails(placebo))
            RS_TRY(
                rs_warn(self->work.context,
                        "%s: its placebo is not near 1, but %.2f (%.2f to %.2f).\n  That of all "
                        "works is sound, so a few sites may have changed for reasons of their own.",
                        treatments->types[type], placebo.effect, placebo.low, placebo.high));
    }
    return RS_OK;
}

static rs_status check_placebo(const rs_evaluation *self) {
    const rs_findings *all = &self->study.all;
    rs_context *context = self->work.context;
    rs_effect placebo = rs_effect_of(&all->placebo);
    if (all->placebo.sites == 0)
        return rs_warn(context, "there is too little untreated road for a placebo, so nothing "
                                "checks this estimate.");
    if (!rs_placebo_fails(placebo))
        return check_placebos_of_types(self);
    return rs_warn(context,
                   "the placebo is not near 1: untreated sites with a like record show an effect "
                   "of %.2f (%.2f to %.2f).\n  The results may be off by as much. Look for works "
                   "that are missing from --treatments, or a change in how accidents are recorded.",
                   placebo.effect, placebo.low, placebo.high);
}

/// The untreated road's accidents a day after the works over those before, over all cases.
static double city_change(const rs_study *study) {
    double seen = 0, steady = 0;
    for (const rs_case *one = study->cases; one < study->cases + study->count; one++) {
        if (one->status != RS_TREATMENT_OK)
            continue;
        seen += rs_history_exposure(&study->history, one->window.after);
        steady += rs_history_exposure(&study->history, one->window.before) *
                  rs_period_days(one->window.after) / rs_period_days(one->window.before);
    }
    return seen / steady;
}

static rs_status tell_city_change(const rs_evaluation *self) {
    double change = city_change(&self->study);
    rs_summary *summary = self->work.summary;
    rs_summary_set(summary, "city_change", rs_real(change));
    rs_summary_set(summary, "site_drift", rs_real(sqrt(self->study.drift)));
    rs_buffer_print(&summary->text,
                    "Untreated road: %+.0f%% accidents a day after the works, which is allowed "
                    "for.\n",
                    100 * (change - 1));
    if (rs_max(change, 1 / change) < suspect_change)
        return RS_OK;
    return rs_warn(self->work.context,
                   "accidents on untreated road changed by %+.0f%% after the works.\n  The effects "
                   "allow for that if it was alike everywhere. Check that the records are whole.",
                   100 * (change - 1));
}

static rs_status warn_of_sites(const rs_evaluation *self) {
    roll overlapping = {0}, vanished = {0};
    for (size_t i = 0; i < self->study.count; i++) {
        const rs_case *one = self->cases[i];
        if (one->status == RS_TREATMENT_OK && one->overlaps)
            enrol(&overlapping, one);
        if (one->findings.treated.after == 0 && one->findings.treated.expected > too_many_to_vanish)
            enrol(&vanished, one);
    }
    if (overlapping.count > 0)
        RS_TRY(rs_warn(self->work.context,
                       "treatments that share road with others, and mix their effects with theirs: "
                       "%s. Totals count such road once.\n  %s.",
                       rs_grouped((double)overlapping.count).text, overlapping.names.text));
    if (vanished.count == 0)
        return RS_OK;
    return rs_warn(self->work.context,
                   "treatments with no accident at all where many were expected: %s. Unless the "
                   "road was closed, its accidents may now be recorded elsewhere.\n  %s.",
                   rs_grouped((double)vanished.count).text, vanished.names.text);
}

rs_status rs_tell_verdicts(const rs_evaluation *self) {
    const rs_treatments *treatments = &self->data->treatments;
    bool any = self->study.all.treated.sites > 0;
    if (any)
        RS_TRY(tell_city_change(self));
    RS_TRY(tell_statuses(self));
    size_t types_told = 0;
    for (size_t type = 0; type < treatments->type_count; type++) {
        RS_TRY(tell_total(self, treatments->types[type], &self->study.of_type[type]));
        types_told += self->study.of_type[type].treated.sites > 0;
    }
    if (types_told != 1) // The total would repeat it.
        RS_TRY(tell_total(self, "All works", &self->study.all));
    RS_TRY(warn_of_sites(self));
    if (!any)
        return RS_OK;
    RS_TRY(rs_check_districts(self));
    return check_placebo(self);
}
