// Estimates a study's cases in cohorts: those of about one date share a fitted model.
#include "risk/evaluation/placebo.h"
#include "risk/evaluation/study.h"

/// In a cohort, the exposure before the works varies by at most this factor,
static const double like_exposure = 1.25;
/// and the works start within this many days.
static const double like_date = 366;
/// Few treatments get several placebo sites each, and very many share them.
static const double fewest_placebos = 30, most_placebos = 300;

typedef struct {
    rs_study *study;
    rs_context *context;
    rs_pool pool;
    rs_forecaster forecaster;
    uint32_t *in_all, *in_type; ///< Per case: its total, or RS_NONE when it counts in none.
    bool *placebo_units;
    double placebos_per_site, placebos_due;
} estimator;

typedef struct {
    uint32_t first, end; ///< Cases. Those between that are not ok are passed over.
    rs_window window;
} cohort;

static void estimator_free(estimator *self) {
    rs_forecaster_free(&self->forecaster);
    rs_pool_free(&self->pool);
}

static bool is_alike(const rs_history *history, rs_period one, rs_period other) {
    double ratio = rs_history_exposure(history, one) / rs_history_exposure(history, other);
    return rs_max(ratio, 1 / ratio) <= like_exposure &&
           fabs((double)one.last - other.last) <= like_date;
}

/// It is fitted on the period before of its middle case, and on all the time after that any has.
static cohort cohort_from(const rs_study *study, uint32_t first) {
    const rs_case *cases = study->cases;
    cohort group = {first, first, cases[first].window};
    rs_period *after = &group.window.after;
    for (; group.end < study->count; group.end++) {
        const rs_window *own = &cases[group.end].window;
        if (cases[group.end].status != RS_TREATMENT_OK)
            continue;
        if (!is_alike(&study->history, cases[first].window.before, own->before))
            break;
        after->first = own->after.first < after->first ? own->after.first : after->first;
        after->last = own->after.last > after->last ? own->after.last : after->last;
    }
    uint32_t middle = first + (group.end - first - 1) / 2;
    while (cases[middle].status != RS_TREATMENT_OK)
        middle--;
    group.window.before = cases[middle].window.before;
    if (after->first <= group.window.before.last)
        after->first = group.window.before.last + 1;
    return group;
}

/// The outcome on what earlier cases of the same total have left of `road`.
static rs_outcome share_of(estimator *self, const rs_claims *claims, const rs_spans *road,
                           rs_rivals earlier, const rs_outcome *whole) {
    RS_SCRATCH(scratch);
    rs_spans left = rs_claims_subtract(claims, road, earlier, &scratch);
    self->pool.failed |= scratch.failed;
    if (rs_spans_length(&left) >= rs_spans_length(road))
        return *whole;
    return rs_forecast(&self->forecaster, &left, self->study->cases[earlier.self].window);
}

static void add_to_total(estimator *self, uint32_t index, const uint32_t *labels,
                         rs_findings *total) {
    const rs_study *study = self->study;
    const rs_case *one = &study->cases[index];
    const rs_rivals earlier = {index, index, labels};
    rs_outcome share = share_of(self, &study->treated, &one->road, earlier, &one->findings.treated);
    rs_outcome_add(&total->treated, &share);
    share = share_of(self, &study->beside, &one->nearby, earlier, &one->findings.nearby);
    rs_outcome_add(&total->nearby, &share);
}

static void estimate_case(estimator *self, uint32_t index) {
    rs_study *study = self->study;
    rs_case *one = &study->cases[index];
    one->findings.treated = rs_forecast(&self->forecaster, &one->road, one->window);
    one->findings.nearby = rs_forecast(&self->forecaster, &one->nearby, one->window);
    study->drift += self->forecaster.drift;
    self->in_all[index] = 0;
    self->in_type[index] = one->treatment->type;
    add_to_total(self, index, self->in_all, &study->all);
    if (one->treatment->type != RS_NONE)
        add_to_total(self, index, self->in_type, &study->of_type[one->treatment->type]);
}

typedef struct {
    const rs_case *twin;
    rs_spans road;
} placebo_site;

typedef struct {
    placebo_site *items;
    size_t count, capacity;
} placebo_sites;

static void pick_placebos(estimator *self, const rs_case *one, rs_candidates *candidates,
                          placebo_sites *sites) {
    double size = rs_site_equivalents(&one->road, self->study->survey.graph);
    self->placebos_due += size * self->placebos_per_site;
    while (self->placebos_due >= 1) {
        self->placebos_due -= 1;
        rs_spans road =
            rs_placebo_pick(candidates, one->findings.treated.before / size, self->placebo_units);
        if (road.count > 0 &&
            RS_RESERVE(&candidates->pool, sites->items, sites->capacity, sites->count + 1))
            sites->items[sites->count++] = (placebo_site){one, road};
    }
}

/// The placebo sites are left out of their own model, as treated ones are.
static void estimate_placebos(estimator *self, const placebo_sites *sites) {
    rs_forecaster *forecaster = &self->forecaster;
    if (sites->count == 0 || !rs_forecaster_hold_out(forecaster, self->placebo_units) ||
        !rs_forecaster_find_errors(forecaster))
        return;
    for (size_t i = 0; i < sites->count; i++) {
        const rs_case *twin = sites->items[i].twin;
        rs_outcome outcome = rs_forecast(forecaster, &sites->items[i].road, twin->window);
        rs_outcome_add(&self->study->all.placebo, &outcome);
        if (twin->treatment->type != RS_NONE)
            rs_outcome_add(&self->study->of_type[twin->treatment->type].placebo, &outcome);
    }
}

/// False when the untreated road gives no model.
static bool estimate_cohort(estimator *self, cohort group) {
    rs_forecaster *forecaster = &self->forecaster;
    if (!rs_forecaster_fit(forecaster, group.window))
        return false;
    RS_SCOPED(rs_candidates_free) rs_candidates candidates = rs_candidates_list(forecaster);
    forecaster->drift = rs_measure_drift(&candidates);
    bool fitted = !candidates.pool.failed && rs_forecaster_find_errors(forecaster);
    placebo_sites placebos = {0};
    for (uint32_t i = group.first; fitted && i < group.end; i++)
        if (self->study->cases[i].status == RS_TREATMENT_OK) {
            estimate_case(self, i);
            pick_placebos(self, &self->study->cases[i], &candidates, &placebos);
        }
    estimate_placebos(self, &placebos);
    self->pool.failed |= candidates.pool.failed;
    return fitted;
}

static rs_status start(estimator *self) {
    const rs_study *study = self->study;
    self->forecaster = rs_forecaster_new(&study->history, study->spoiled);
    self->in_all = RS_NEW(&self->pool, uint32_t, study->count);
    self->in_type = RS_NEW(&self->pool, uint32_t, study->count);
    self->placebo_units = RS_NEW(&self->pool, bool, study->units.count);
    if (self->pool.failed || self->forecaster.pool.failed)
        return rs_fail_memory(self->context);
    double sites = 0;
    for (size_t i = 0; i < study->count; i++) {
        self->in_all[i] = self->in_type[i] = RS_NONE;
        if (study->cases[i].status == RS_TREATMENT_OK)
            sites += rs_site_equivalents(&study->cases[i].road, study->survey.graph);
    }
    self->placebos_per_site = rs_clamp(sites, fewest_placebos, most_placebos) / rs_max(sites, 1);
    self->placebos_due = 0.5;
    return RS_OK;
}

rs_status rs_study_estimate(rs_study *study, rs_context *context) {
    RS_SCOPED(estimator_free) estimator self = {.study = study, .context = context};
    RS_TRY(start(&self));
    double estimated = 0;
    for (uint32_t first = 0; first < study->count; first++) {
        if (study->cases[first].status != RS_TREATMENT_OK)
            continue;
        cohort group = cohort_from(study, first);
        bool fitted = estimate_cohort(&self, group);
        if (self.pool.failed || self.forecaster.pool.failed)
            return rs_fail_memory(context);
        for (uint32_t i = group.first; i < group.end; i++) {
            if (study->cases[i].status == RS_TREATMENT_OK && !fitted)
                study->cases[i].status = RS_TREATMENT_NO_COMPARISON;
            estimated += study->cases[i].status == RS_TREATMENT_OK;
        }
        first = group.end - 1;
        rs_progress(context, (double)group.end / (double)study->count);
        RS_TRY(rs_check_cancelled(context));
    }
    study->drift /= estimated;
    return RS_OK;
}
