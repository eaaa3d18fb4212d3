/// What any road would have had after a date, without works.
///
/// A unit had k accidents before. Empirical Bayes forecasts its rate λ as E[λ | k]. Here that
/// conditional mean is fitted directly, with no assumed form of the prior:
///
///     μ(k) = r k exp(β · t(k))      r: untreated accidents after, over those before
///
/// The terms t say how far k is to be believed. They are functions of k, and of the record of the
/// unit's surroundings and street. Since μ is conditional on all that an office saw, it holds
/// however the office chose its sites from the record. β is found in two steps.
///
/// 1. From the period before alone, on all road, treated or not. A Poisson count obeys Robbins's
///    identity E[λ t(k)] = E[k t(k - 1)], so each accident in turn serves as the unseen one. This
///    tells how much of a bad record is real, even where all the worst sites were treated.
/// 2. From the later counts of the untreated units, with the first β as the prior. This adds what
///    the first step cannot see: bad sites also get better by themselves as the years pass.
///
/// A site's forecast π is the sum over its units. With K accidents before, the variance of its true
/// mean is at most r π, as under a flat prior, and at most π² / (K + 1), as under an exponential
/// one. To the smaller is added d π², for the drift that sites show without any works.
#ifndef RS_RISK_EVALUATION_FORECASTER_H
#define RS_RISK_EVALUATION_FORECASTER_H

#include "risk/evaluation/effect.h"
#include "risk/evaluation/history.h"

#define RS_DAYS_A_MONTH 30.4375

typedef struct {
    rs_period before, after;
} rs_window;

typedef struct {
    const rs_history *history;
    const bool *spoiled; ///< Per unit: whether works may have changed it.
    rs_pool pool;

    float *sizes;            ///< Per unit; scratch for drawing samples.
    uint32_t *street_counts; ///< Per street: its accidents in `counted`.
    rs_period counted;
    rs_portions portions;

    rs_window window; ///< The one that the model is fitted on.
    rs_count_row *rows;
    uint32_t *row_units;
    size_t row_count;
    rs_count_fit model;
    double drift; ///< d
} rs_forecaster;

/// Check `pool.failed` after this, and after forecasting.
rs_forecaster rs_forecaster_new(const rs_history *history, const bool *spoiled);
void rs_forecaster_free(rs_forecaster *self);

/// Draws at most `most` units into `units`, and returns their number. Accidents in the window make
/// a unit surer to be drawn, unless they came after works. `chances` may be NULL.
size_t rs_forecaster_draw(rs_forecaster *self, rs_window window, size_t most, uint32_t *units,
                          double *chances);

/// Fits the model, without drift or errors as yet. False when the untreated road cannot give one.
bool rs_forecaster_fit(rs_forecaster *self, rs_window window);

/// Fits it again without the units that are set in `held_out`.
bool rs_forecaster_hold_out(rs_forecaster *self, const bool *held_out);

/// Completes a fit, once `drift` is set.
bool rs_forecaster_find_errors(rs_forecaster *self);

/// The outcome on tidy `road`, in a window whose period before is much like the fitted one.
rs_outcome rs_forecast(rs_forecaster *self, const rs_spans *road, rs_window window);

/// How many sites' worth of road it is; at least 1.
double rs_site_equivalents(const rs_spans *road, const rs_graph *graph);

#endif
