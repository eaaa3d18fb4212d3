#include "risk/evaluation/placebo.h"

enum {
    MOST_CANDIDATES = 6000,
    DRIFT_SITES = 100,
    FEWEST_DRIFT_SITES = 10
};

/// A standard deviation of 20% between periods, for a town too small to measure its own.
static const double usual_drift = 0.04;
/// Standard deviations. One new hotspot would otherwise widen every interval in the town.
static const double farthest_stray = 4;
/// The rest of the untreated accidents stay, to fit the placebo's own model.
static const double most_held_share = 0.4;

rs_candidates rs_candidates_list(rs_forecaster *forecaster) {
    const rs_history *history = forecaster->history;
    rs_period before = forecaster->window.before;
    rs_candidates self = {.forecaster = forecaster};
    rs_keyed *order = RS_NEW(&self.pool, rs_keyed, MOST_CANDIDATES);
    self.units = RS_NEW(&self.pool, uint32_t, MOST_CANDIDATES);
    self.records = RS_NEW(&self.pool, double, MOST_CANDIDATES);
    self.tried = RS_NEW(&self.pool, bool, MOST_CANDIDATES);
    if (self.pool.failed)
        return self;
    self.count = rs_forecaster_draw(forecaster, (rs_window){before, {1, 0}}, MOST_CANDIDATES,
                                    self.units, NULL);
    for (size_t i = 0; i < self.count; i++) {
        rs_xy centre = rs_unit_centre(history->units, self.units[i]);
        order[i] =
            (rs_keyed){(uint64_t)rs_history_around(history, centre, before).inner, self.units[i]};
    }
    self.pool.failed |= !rs_sort_keyed(order, self.count);
    for (size_t i = 0; i < self.count; i++)
        self.units[i] = order[i].index, self.records[i] = (double)order[i].key;
    return self;
}

void rs_candidates_free(rs_candidates *self) {
    rs_pool_free(&self->pool);
}

/// The candidate's circle, unless it touches works or another site.
static rs_spans take(rs_candidates *self, size_t candidate, bool *taken) {
    rs_forecaster *forecaster = self->forecaster;
    const rs_units *units = forecaster->history->units;
    rs_portions *portions = &forecaster->portions;
    rs_spans road = {0};
    if (taken[self->units[candidate]] || forecaster->spoiled[self->units[candidate]])
        return road;
    rs_cover_circle(units->survey, rs_unit_centre(units, self->units[candidate]), RS_INNER_RING,
                    &road, &self->pool);
    rs_spans_tidy(&road, 0);
    rs_units_divide(units, &road, portions, &forecaster->pool);
    for (size_t i = 0; i < portions->count; i++)
        if (taken[portions->items[i].unit] || forecaster->spoiled[portions->items[i].unit]) {
            rs_pool_release(&self->pool, road.items);
            return (rs_spans){0};
        }
    for (size_t i = 0; i < portions->count; i++)
        taken[portions->items[i].unit] = true;
    return road;
}

static double mean_square_residual(const rs_outcome *sites, size_t count, double drift) {
    double sum = 0;
    for (const rs_outcome *site = sites; site < sites + count; site++) {
        double variance = site->expected + site->variance + drift * site->expected * site->expected;
        double residual = site->after - site->expected;
        sum += rs_min(residual * residual / variance, farthest_stray * farthest_stray);
    }
    return sum / (double)count;
}

double rs_measure_drift(rs_candidates *self) {
    const double precision = 1e-5;
    rs_forecaster *forecaster = self->forecaster;
    rs_outcome *sites = RS_NEW(&self->pool, rs_outcome, DRIFT_SITES);
    bool *taken = RS_NEW(&self->pool, bool, forecaster->history->units->count);
    size_t count = 0;
    for (size_t i = self->count; !self->pool.failed && i > 0 && count < DRIFT_SITES; i--) {
        rs_spans road = take(self, i - 1, taken);
        if (road.count > 0)
            sites[count++] = rs_forecast(forecaster, &road, forecaster->window);
    }
    if (count < FEWEST_DRIFT_SITES)
        return usual_drift;
    double low = 0, high = 1;
    while (high - low > precision) {
        double middle = (low + high) / 2;
        if (mean_square_residual(sites, count, middle) > 1)
            low = middle;
        else
            high = middle;
    }
    return low;
}

rs_spans rs_placebo_pick(rs_candidates *self, double record, bool *taken) {
    const rs_forecaster *forecaster = self->forecaster;
    rs_period before = forecaster->window.before;
    rs_spans road = {0};
    if (self->count == 0 ||
        self->held_accidents > most_held_share * rs_history_exposure(forecaster->history, before))
        return road;
    size_t above = rs_find_last_at_most(self->records, self->count, record) + 1, below = above;
    while (road.count == 0 && (below > 0 || above < self->count)) {
        bool up = below == 0 || (above < self->count &&
                                 self->records[above] - record < record - self->records[below - 1]);
        size_t candidate = up ? above++ : --below;
        if (!self->tried[candidate])
            road = take(self, candidate, taken);
        self->tried[candidate] = true;
    }
    self->held_accidents += rs_history_on_road(forecaster->history, &road, before);
    return road;
}
