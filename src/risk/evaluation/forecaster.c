#include "risk/evaluation/forecaster.h"

#include "base/invariant.h"

enum {
    MOST_ROWS = 24000 ///< Beyond these, the sites' own chance swamps what more rows would add.
};

/// Of a sample, the share that is drawn evenly, whatever the accidents.
static const double even_share = 0.3;
/// Where road takes part of a unit, its share by length counts as this many accidents.
static const double length_prior = 2;
/// Metres of average road that are added to a street, so that a short one is not extreme.
static const double street_prior = 200;
/// Records around which the belief in a count may change, each three times the last. They reach
/// the worst sites of a large city, which would otherwise be believed too much.
static const double record_steps[] = {4, 12, 36, 108, 324};
/// The prior of the first step only keeps thin data solvable.
static const double vague_sd = 2;
/// How far the second step may move a coefficient, and the level of the very worst sites.
static const double correction_sd = 0.2, level_sd = 0.1;
/// In the second step no unit weighs more than 50 accidents, so one closed road cannot bend it.
static const double correction_dispersion = 0.02;

rs_forecaster rs_forecaster_new(const rs_history *history, const bool *spoiled) {
    rs_forecaster self = {.history = history, .spoiled = spoiled, .counted = {1, 0}};
    size_t room = history->units->count < MOST_ROWS ? history->units->count : MOST_ROWS;
    self.sizes = RS_NEW(&self.pool, float, history->units->count);
    self.street_counts = RS_NEW(&self.pool, uint32_t, history->units->survey->streets.count);
    self.rows = RS_NEW(&self.pool, rs_count_row, room);
    self.row_units = RS_NEW(&self.pool, uint32_t, room);
    return self;
}

void rs_forecaster_free(rs_forecaster *self) {
    rs_pool_free(&self->pool);
}

size_t rs_forecaster_draw(rs_forecaster *self, rs_window window, size_t most, uint32_t *units,
                          double *chances) {
    const rs_history *history = self->history;
    size_t unit_count = history->units->count, count = 0;
    double total = 0;
    memset(self->sizes, 0, unit_count * sizeof *self->sizes);
    for (size_t e = 0; e < history->events->count; e++) {
        uint32_t unit = history->unit_of[e];
        bool counts = rs_period_holds(window.before, history->days[e]) ||
                      (rs_period_holds(window.after, history->days[e]) && !self->spoiled[unit]);
        self->sizes[unit] += counts;
        total += counts;
    }
    double even = unit_count <= most ? 1 : even_share * (double)most / (double)unit_count;
    double per_accident = (1 - even_share) * (double)most / rs_max(total, 1), due = 0.5;
    for (uint32_t unit = 0; unit < unit_count && count < most; unit++) {
        double chance = rs_min(1, even + per_accident * (double)self->sizes[unit]);
        due += chance;
        if (due < 1)
            continue;
        due -= 1;
        if (chances)
            chances[count] = chance;
        units[count++] = unit;
    }
    return count;
}

/// Streets are counted once for a fit. They vary little between windows that share it.
static void count_streets(rs_forecaster *self, rs_period period) {
    const rs_history *history = self->history;
    const rs_units *units = history->units;
    memset(self->street_counts, 0, units->survey->streets.count * sizeof *self->street_counts);
    for (size_t e = 0; e < history->events->count; e++)
        if (rs_period_holds(period, history->days[e]))
            self->street_counts[rs_unit_street(units, history->unit_of[e])]++;
    self->counted = period;
}

/// What the untreated road had in one window.
typedef struct {
    rs_window window;
    double before, after;
} exposure;

static exposure exposure_of(const rs_forecaster *self, rs_window window) {
    return (exposure){window, rs_history_exposure(self->history, window.before),
                      rs_history_exposure(self->history, window.after)};
}

/// The log of the street's rate without the unit, relative to the city's in the fitted window.
static double street_level(const rs_forecaster *self, uint32_t unit, double city_rate) {
    const rs_units *units = self->history->units;
    uint32_t street = rs_unit_street(units, unit);
    double others =
        self->street_counts[street] - rs_history_on_unit(self->history, unit, self->counted);
    return log((others + 1) /
               (city_rate * (units->survey->streets.lengths[street] + street_prior) + 1));
}

enum {
    TRAITS = 8
};

/// What is known of a unit before the works.
typedef struct {
    double own, beside; ///< Accidents in it, and others within the inner ring.
    double traits[TRAITS];
    double usual; ///< Its accidents at the city's rate.
} unit_record;

static unit_record record_of(const rs_forecaster *self, uint32_t unit, const exposure *city) {
    const rs_units *units = self->history->units;
    rs_period before = city->window.before;
    double own = rs_history_on_unit(self->history, unit, before), length = units->lengths[unit];
    double city_rate = city->before / units->survey->graph->length;
    rs_surroundings around = rs_history_around(self->history, rs_unit_centre(units, unit), before);
    double beside = rs_max(0, around.inner - own), close = log1p(beside);
    return (unit_record){own,
                         beside,
                         {close, close * close / 4, log1p(around.outer), log1p(around.others),
                          log1p(rs_history_others_on_unit(self->history, unit, before)),
                          street_level(self, unit, city_rate), rs_unit_is_junction(units, unit),
                          log(rs_max(length / RS_UNIT_LENGTH, 0.25))},
                         city_rate * length};
}

/// t(`own`). Every term but the first fades as `own` grows, since a high count speaks for itself.
static void fill_terms(const unit_record *record, double own, double *terms) {
    double fast = 1 / (1 + own), slow = sqrt(fast), site = own + record->beside;
    const double shape[] = {1, own == 0, fast, slow, 1 / sqrt(1 + site)};
    _Static_assert(RS_COUNT(shape) + RS_COUNT(record_steps) + TRAITS + TRAITS == RS_FORECAST_TERMS,
                   "a term each");
    memcpy(terms, shape, sizeof shape);
    terms += RS_COUNT(shape);
    for (size_t s = 0; s < RS_COUNT(record_steps); s++)
        *terms++ = 1 / (1 + site * site / (record_steps[s] * record_steps[s]));
    for (size_t t = 0; t < TRAITS; t++) {
        *terms++ = fast * record->traits[t];
        *terms++ = slow * record->traits[t];
    }
}

static rs_count_row row_of(const unit_record *record, const exposure *city) {
    // A unit without accidents starts from the city's rate, and always from less than one.
    double start = record->own > 0 ? record->own : record->usual / (1 + record->usual);
    rs_count_row row = {.offset = log(start * city->after / city->before)};
    fill_terms(record, record->own, row.terms);
    return row;
}

static bool fit_before(rs_forecaster *self, const exposure *city, const double *chances) {
    rs_count_fit *model = &self->model;
    *model = (rs_count_fit){0};
    for (size_t i = 0; i < self->row_count; i++) {
        unit_record record = record_of(self, self->row_units[i], city);
        self->rows[i] = row_of(&record, city);
        self->rows[i].weight = city->before / city->after / chances[i]; // Takes r out of its mean.
        double one_fewer[RS_FORECAST_TERMS];
        fill_terms(&record, rs_max(0, record.own - 1), one_fewer);
        for (size_t t = 0; t < RS_FORECAST_TERMS; t++)
            model->loose_counts[t] += record.own * one_fewer[t] / chances[i];
    }
    for (size_t t = 0; t < RS_FORECAST_TERMS; t++)
        model->prior_sds[t] = vague_sd;
    return rs_count_fit_solve(model, self->rows, self->row_count);
}

static bool fit_after(rs_forecaster *self, const double *chances) {
    rs_count_fit *model = &self->model;
    for (size_t i = 0; i < self->row_count; i++) {
        uint32_t unit = self->row_units[i];
        self->rows[i].count = rs_history_on_unit(self->history, unit, self->window.after);
        self->rows[i].weight = self->spoiled[unit] ? 0 : 1 / chances[i];
    }
    for (size_t t = 0; t < RS_FORECAST_TERMS; t++) {
        model->prior_means[t] = model->coefficients[t];
        model->prior_sds[t] = t == 0 ? level_sd : correction_sd;
        model->loose_counts[t] = 0;
    }
    model->dispersion = correction_dispersion;
    return rs_count_fit_solve(model, self->rows, self->row_count);
}

bool rs_forecaster_fit(rs_forecaster *self, rs_window window) {
    exposure city = exposure_of(self, window);
    RS_ASSERT(city.before > 0 && city.after > 0);
    double *chances = RS_NEW(&self->pool, double, MOST_ROWS);
    if (!chances)
        return false;
    self->window = window;
    self->drift = 0;
    count_streets(self, window.before);
    self->row_count = rs_forecaster_draw(self, window, MOST_ROWS, self->row_units, chances);
    bool fitted = fit_before(self, &city, chances) && fit_after(self, chances);
    rs_pool_release(&self->pool, chances);
    return fitted;
}

bool rs_forecaster_hold_out(rs_forecaster *self, const bool *held_out) {
    for (size_t i = 0; i < self->row_count; i++)
        if (held_out[self->row_units[i]])
            self->rows[i].weight = 0;
    return rs_count_fit_solve(&self->model, self->rows, self->row_count);
}

static double posterior_variance(double expected, double before, double ratio) {
    return expected * rs_min(ratio, expected / (before + 1));
}

bool rs_forecaster_find_errors(rs_forecaster *self) {
    exposure city = exposure_of(self, self->window);
    for (size_t i = 0; i < self->row_count; i++) {
        double mean = rs_count_fit_mean(&self->model, &self->rows[i]);
        double own = rs_history_on_unit(self->history, self->row_units[i], self->window.before);
        self->rows[i].spread =
            1 + posterior_variance(mean, own, city.after / city.before) / mean + self->drift * mean;
    }
    return rs_count_fit_find_errors(&self->model, self->rows, self->row_count);
}

double rs_site_equivalents(const rs_spans *road, const rs_graph *graph) {
    const double site_length = 4 * RS_SITE_REACH, site_diagonal = 2 * M_SQRT2 * RS_SITE_REACH;
    rs_box box = rs_spans_box(road, graph);
    double across = round(rs_xy_distance(box.low, box.high) / site_diagonal);
    return rs_max(1, rs_min(floor(rs_spans_length(road) / site_length), across * across));
}

/// Adds the portions of one unit, and returns how many they were. `gradient` is of π, by β.
static size_t add_unit(const rs_forecaster *self, size_t first, const exposure *city,
                       rs_outcome *outcome, double *gradient) {
    const rs_portions *portions = &self->portions;
    uint32_t unit = portions->items[first].unit;
    double before = 0, length = 0;
    size_t end = first;
    for (; end < portions->count && portions->items[end].unit == unit; end++) {
        const rs_spans portion = {&portions->items[end].span, 1, 1};
        before += rs_history_on_road(self->history, &portion, city->window.before);
        length += rs_spans_length(&portion);
    }
    unit_record record = record_of(self, unit, city);
    rs_count_row row = row_of(&record, city);
    double by_length = length / (double)self->history->units->lengths[unit];
    double mean = rs_count_fit_mean(&self->model, &row) * (before + length_prior * by_length) /
                  (record.own + length_prior);
    outcome->before += before;
    outcome->expected += mean;
    for (size_t t = 0; t < RS_FORECAST_TERMS; t++)
        gradient[t] += mean * row.terms[t];
    return end - first;
}

rs_outcome rs_forecast(rs_forecaster *self, const rs_spans *road, rs_window window) {
    const rs_history *history = self->history;
    rs_outcome outcome = {.after = rs_history_on_road(history, road, window.after)};
    if (road->count == 0)
        return outcome;
    exposure city = exposure_of(self, window), fitted = exposure_of(self, self->window);
    double gradient[RS_FORECAST_TERMS] = {0};
    rs_units_divide(history->units, road, &self->portions, &self->pool);
    for (size_t i = 0; i < self->portions.count;)
        i += add_unit(self, i, &city, &outcome, gradient);

    double expected = outcome.expected;
    outcome.sites = 1;
    outcome.naive = outcome.before * rs_period_days(window.after) / rs_period_days(window.before);
    outcome.monthly = expected * RS_DAYS_A_MONTH / rs_period_days(window.after);
    // Neighbouring sites drift neither as one nor apart: the root is halfway between.
    outcome.variance = posterior_variance(expected, outcome.before, city.after / city.before) +
                       self->drift * expected * expected /
                           sqrt(rs_site_equivalents(road, history->units->survey->graph));
    for (size_t i = 0; i < RS_FORECAST_TERMS; i++)
        for (size_t t = 0; t < RS_FORECAST_TERMS; t++)
            outcome.shared_errors[i] += self->model.error_root[i][t] * gradient[t];
    outcome.shared_errors[RS_FORECAST_TERMS] =
        expected * sqrt(rs_max(0, 1 / city.after - 1 / fitted.after));
    return outcome;
}
