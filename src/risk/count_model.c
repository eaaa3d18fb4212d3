// A count y is negative binomial:
//
//   mean m = usual * exp(terms . coefficients),  shape s = steadiness * sqrt(m * usual)
//
// Each trait gives three terms, a line with two bends. The shape grows with the root of the mean,
// which lies between a constant shape and a constant ratio of variance to mean. The fit alternates
// Newton steps on the coefficients, under a ridge penalty, with a search for `steadiness`.
#include "risk/count_model.h"

#include "base/invariant.h"

#include <gsl/gsl_linalg.h>

#include "risk/gamma.h"

// From hardly any shrinking to a fit that says nothing, which is right for a uniform pattern.
static const double penalties[] = {3, 10, 30, 100, 300, 1e3, 1e4, 1e5};
// Held-out log-likelihoods differ by about this much from one deal of the folds to another. The
// penalties are averaged with that in mind, since the best one alone would jump between runs.
static const double score_noise = 5;
// The first fit only places the cross-validation. The intercept is held just enough to be finite.
static const double first_penalty = 30, intercept_penalty = 1;
static const double largest_effect = 20; // On the log scale; it only keeps sums finite.
// A weak normal prior on ln(steadiness), which decides when there are only a few accidents.
static const double steadiness_centre = 1.5, steadiness_spread = 2, steadiness_range = 10;
// In standard deviations of a trait: the bends then part about equal thirds of the places.
static const double bend_at = 0.6;
// The log-likelihood that a Newton step must gain, in the first fit and in the last.
static const double rough_gain = 5, fine_gain = 0.5;

enum {
    FEWEST_FOR_THREADS = 2000,
    MOST_NEWTON_STEPS = 12,
    MOST_HALVINGS = 12,
    GOLDEN_STEPS = 12,
    BUNDLE = 8,
    PARTS = 8 // Fixed, so that sums do not depend on the threads.
};

/// The log-likelihood's gradient, and the lower triangle of its negated Hessian.
typedef struct {
    double gradient[RS_MOST_TERMS];
    double hessian[RS_MOST_TERMS][RS_MOST_TERMS];
} curvature;

typedef struct {
    const rs_observation *observations;
    size_t count, term_count;
    float *terms;   ///< Per observation, `term_count` each.
    double *shapes; ///< Per observation; fixed while the coefficients move.
    double *means;  ///< Per observation, as of the last choice of steadiness.
    curvature *folds;
    curvature *systems; ///< Scratch for leaving out each fold, and for leaving out none.
    rs_count_model *model;
    int threads;
} fitting;

RS_INLINE void expand(const rs_count_model *model, const float *traits, float *terms) {
    size_t count = model->trait_count;
    terms[0] = 1;
    for (size_t t = 0; t < count; t++) {
        float value = traits[t] < model->low[t] ? model->low[t] : traits[t];
        value = (value > model->high[t] ? model->high[t] : value) - model->centre[t];
        terms[1 + t] = value;
        terms[1 + count + t] = fabsf(value - model->bend[t]) - model->bend[t];
        terms[1 + 2 * count + t] = fabsf(value + model->bend[t]) - model->bend[t];
    }
}

RS_INLINE double effect_of(const float *terms, const double *coefficients, size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t j = 0; j < count; j++)
        sum += (double)terms[j] * coefficients[j];
    return rs_clamp(sum, -largest_effect, largest_effect);
}

RS_INLINE double effect_at(const fitting *fit, size_t i, const double *coefficients) {
    return effect_of(fit->terms + i * fit->term_count, coefficients, fit->term_count);
}

/// Bends each trait's line on either side of its mean. The traits are not
/// rescaled, so the penalty silences one that hardly varies.
static void place_bends(const fitting *fit) {
    rs_count_model *model = fit->model;
#pragma omp parallel for num_threads(fit->threads) schedule(static)
    for (size_t t = 0; t < model->trait_count; t++) {
        double sum = 0, squares = 0, low = INFINITY, high = -(double)INFINITY;
        for (size_t i = 0; i < fit->count; i++) {
            double value = (double)fit->observations[i].traits[t];
            sum += value;
            squares += value * value;
            low = rs_min(low, value);
            high = rs_max(high, value);
        }
        double mean = sum / (double)fit->count;
        model->low[t] = (float)low;
        model->high[t] = (float)high;
        model->centre[t] = (float)mean;
        model->bend[t] =
            (float)(bend_at * sqrt(rs_max(0, squares / (double)fit->count - mean * mean)));
    }
}

/// The part of one fold's log-likelihood that depends on the coefficients.
RS_VECTORISED static double fold_likelihood(const fitting *fit, unsigned fold,
                                            const double *coefficients) {
    double sum = 0;
    for (size_t i = 0; i < fit->count; i++) {
        const rs_observation *seen = &fit->observations[i];
        if (seen->fold != fold)
            continue;
        double effect = effect_at(fit, i, coefficients), shape = fit->shapes[i];
        sum += seen->weight * (seen->count * effect -
                               (seen->count + shape) * log(1 + seen->usual * exp(effect) / shape));
    }
    return sum;
}

/// Observations whose parts of the Hessian are added together, so that it is walked once for all.
typedef struct {
    double bows[BUNDLE], terms[BUNDLE][RS_MOST_TERMS];
    size_t count;
} bundle;

RS_INLINE void add_bundle(bundle *waiting, size_t term_count, curvature *sums) {
    for (size_t j = 0; j < term_count; j++) {
        double factors[BUNDLE];
        for (size_t b = 0; b < BUNDLE; b++)
            factors[b] = b < waiting->count ? waiting->bows[b] * waiting->terms[b][j] : 0;
#pragma omp simd
        for (size_t k = 0; k <= j; k++) {
            double sum = 0;
#pragma GCC unroll 8
            for (size_t b = 0; b < BUNDLE; b++)
                sum += factors[b] * waiting->terms[b][k];
            sums->hessian[j][k] += sum;
        }
    }
    waiting->count = 0;
}

RS_VECTORISED static void fold_curvature(const fitting *fit, unsigned fold) {
    curvature *sums = &fit->folds[fold];
    bundle waiting = {0};
    memset(sums, 0, sizeof *sums);
    for (size_t i = 0; i < fit->count; i++) {
        const rs_observation *seen = &fit->observations[i];
        if (seen->fold != fold)
            continue;
        double mean = seen->usual * exp(effect_at(fit, i, fit->model->coefficients));
        double shape = fit->shapes[i], damping = seen->weight * shape / (shape + mean);
        double slope = damping * (seen->count - mean), *terms = waiting.terms[waiting.count];
        waiting.bows[waiting.count++] = damping * mean * (shape + seen->count) / (shape + mean);
#pragma omp simd
        for (size_t j = 0; j < fit->term_count; j++) {
            terms[j] = (double)fit->terms[i * fit->term_count + j];
            sums->gradient[j] += slope * terms[j];
        }
        if (waiting.count == BUNDLE)
            add_bundle(&waiting, fit->term_count, sums);
    }
    add_bundle(&waiting, fit->term_count, sums);
}

static void measure_curvature(const fitting *fit) {
#pragma omp parallel for num_threads(fit->threads) schedule(static)
    for (unsigned fold = 0; fold < RS_FOLDS; fold++)
        fold_curvature(fit, fold);
}

static double penalty_on(size_t term, double penalty) {
    return term == 0 ? intercept_penalty : penalty;
}

/// Where one Newton step leads on all folds but `left_out`, which may be RS_FOLDS for none.
static void newton_step(const fitting *fit, unsigned left_out, double penalty, double *reached) {
    const double *coefficients = fit->model->coefficients;
    curvature *system = &fit->systems[left_out];
    size_t count = fit->term_count;
    memset(system, 0, sizeof *system);
    for (size_t j = 0; j < count; j++) {
        system->gradient[j] = -penalty_on(j, penalty) * coefficients[j];
        system->hessian[j][j] = penalty_on(j, penalty);
        for (unsigned fold = 0; fold < RS_FOLDS; fold++) {
            if (fold == left_out)
                continue;
            system->gradient[j] += fit->folds[fold].gradient[j];
            for (size_t k = 0; k <= j; k++)
                system->hessian[j][k] += fit->folds[fold].hessian[j][k];
        }
    }
    // The penalty makes the matrix positive definite.
    gsl_matrix_view matrix =
        gsl_matrix_view_array_with_tda(system->hessian[0], count, count, RS_MOST_TERMS);
    gsl_vector_view step = gsl_vector_view_array(system->gradient, count);
    bool solved = gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
                  gsl_linalg_cholesky_svx(&matrix.matrix, &step.vector) == GSL_SUCCESS;
    for (size_t j = 0; j < count; j++)
        reached[j] = coefficients[j] + (solved ? system->gradient[j] : 0);
}

/// The sum over the folds of the likelihood at `coefficients + fold * stride`.
static double likelihood(const fitting *fit, const double *coefficients, size_t stride) {
    double parts[RS_FOLDS], sum = 0;
#pragma omp parallel for num_threads(fit->threads) schedule(static)
    for (unsigned fold = 0; fold < RS_FOLDS; fold++)
        parts[fold] = fold_likelihood(fit, fold, coefficients + fold * stride);
    for (unsigned fold = 0; fold < RS_FOLDS; fold++)
        sum += parts[fold];
    return sum;
}

static double objective(const fitting *fit, const double *coefficients) {
    double sum = likelihood(fit, coefficients, 0);
    for (size_t j = 0; j < fit->term_count; j++)
        sum -= penalty_on(j, fit->model->penalty) * coefficients[j] * coefficients[j] / 2;
    return sum;
}

/// Climbs until a step gains less than `enough`.
static void fit_coefficients(const fitting *fit, double enough) {
    double *coefficients = fit->model->coefficients, height = objective(fit, coefficients);
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        double trial[RS_MOST_TERMS] = {0};
        measure_curvature(fit);
        newton_step(fit, RS_FOLDS, fit->model->penalty, trial);
        double gain = objective(fit, trial) - height;
        for (int halving = 0; !(gain >= 0); halving++) {
            if (halving == MOST_HALVINGS)
                return;
            for (size_t j = 0; j < fit->term_count; j++)
                trial[j] = (trial[j] + coefficients[j]) / 2;
            gain = objective(fit, trial) - height;
        }
        memcpy(coefficients, trial, sizeof trial);
        height += gain;
        if (gain < enough)
            return;
    }
}

/// Scores each penalty on every fold, one Newton step from the fit to all of them.
static void choose_penalty(const fitting *fit) {
    double best = -(double)INFINITY, scores[RS_COUNT(penalties)], trials[RS_FOLDS * RS_MOST_TERMS];
    measure_curvature(fit);
    for (size_t p = 0; p < RS_COUNT(penalties); p++) {
#pragma omp parallel for num_threads(fit->threads) schedule(static)
        for (unsigned fold = 0; fold < RS_FOLDS; fold++)
            newton_step(fit, fold, penalties[p], trials + (size_t)fold * RS_MOST_TERMS);
        scores[p] = likelihood(fit, trials, RS_MOST_TERMS);
        best = scores[p] > best ? scores[p] : best;
    }
    double sum = 0, total = 0;
    for (size_t p = 0; p < RS_COUNT(penalties); p++) {
        double weight = isfinite(scores[p]) ? exp((scores[p] - best) / score_noise) : 0;
        sum += weight * log(penalties[p]);
        total += weight;
    }
    if (total > 0)
        fit->model->penalty = exp(sum / total);
}

/// The part of the log-likelihood that depends on `steadiness`, on one of PARTS parts of the data.
static double steadiness_likelihood(const fitting *fit, size_t part, double steadiness) {
    double sum = 0;
    for (size_t i = fit->count * part / PARTS; i < fit->count * (part + 1) / PARTS; i++) {
        const rs_observation *seen = &fit->observations[i];
        double mean = fit->means[i], shape = steadiness * sqrt(mean * seen->usual);
        double term = -shape * log(1 + mean / shape);
        if (seen->count == 1)
            term *= (shape + 1) / shape;
        else if (seen->count > 1)
            term += rs_log_gamma(shape + seen->count) - rs_log_gamma(shape) -
                    seen->count * log(shape + mean);
        sum += seen->weight * term;
    }
    return sum;
}

static double steadiness_posterior(const fitting *fit, double log_steadiness) {
    double deviation = (log_steadiness - steadiness_centre) / steadiness_spread;
    double parts[PARTS], sum = -deviation * deviation / 2;
#pragma omp parallel for num_threads(fit->threads) schedule(dynamic)
    for (size_t part = 0; part < PARTS; part++)
        parts[part] = steadiness_likelihood(fit, part, exp(log_steadiness));
    for (size_t part = 0; part < PARTS; part++)
        sum += parts[part];
    return sum;
}

/// Golden-section search, which unlike GSL's minimisers needs no bracketed interior optimum.
static void fit_steadiness(const fitting *fit) {
    const double golden = 0.6180339887498949;
#pragma omp parallel for num_threads(fit->threads) schedule(static)
    for (size_t i = 0; i < fit->count; i++)
        fit->means[i] =
            fit->observations[i].usual * exp(effect_at(fit, i, fit->model->coefficients));
    double near = -steadiness_range, far = steadiness_range;
    double best = near + (far - near) * (1 - golden), height = steadiness_posterior(fit, best);
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        double trial = near + (far - near) * golden, there = steadiness_posterior(fit, trial);
        if (there > height) {
            near = best;
            best = trial;
            height = there;
        } else {
            far = near;
            near = trial;
        }
    }
    fit->model->steadiness = exp(best);
    for (size_t i = 0; i < fit->count; i++)
        fit->shapes[i] = fit->model->steadiness * sqrt(fit->means[i] * fit->observations[i].usual);
}

rs_status rs_count_model_fit(const rs_observation *observations, size_t count, size_t trait_count,
                             rs_count_model *model, rs_context *context) {
    RS_SCRATCH(scratch);
    RS_ASSERT(count > 0 && trait_count <= RS_MOST_TRAITS);
    *model = (rs_count_model){.trait_count = trait_count, .penalty = first_penalty};
    fitting fit = {.observations = observations,
                   .count = count,
                   .term_count = 1 + RS_TERMS_PER_TRAIT * trait_count,
                   .model = model,
                   .threads = count > FEWEST_FOR_THREADS ? context->threads : 1};
    fit.terms = RS_NEW(&scratch, float, fit.term_count *count);
    fit.shapes = RS_NEW(&scratch, double, count);
    fit.means = RS_NEW(&scratch, double, count);
    fit.folds = RS_NEW(&scratch, curvature, RS_FOLDS);
    fit.systems = RS_NEW(&scratch, curvature, RS_FOLDS + 1);
    if (scratch.failed)
        return rs_fail_memory(context);
    place_bends(&fit);
#pragma omp parallel for num_threads(fit.threads) schedule(static)
    for (size_t i = 0; i < count; i++)
        expand(model, observations[i].traits, fit.terms + i * fit.term_count);

    fit_steadiness(&fit);
    fit_coefficients(&fit, rough_gain);
    fit_steadiness(&fit);
    choose_penalty(&fit);
    fit_coefficients(&fit, fine_gain);
    fit_steadiness(&fit);
    return RS_OK;
}

RS_VECTORISED static double effect_of_traits(const rs_count_model *model, const float *traits) {
    float terms[RS_MOST_TERMS];
    expand(model, traits, terms);
    return effect_of(terms, model->coefficients, 1 + RS_TERMS_PER_TRAIT * model->trait_count);
}

double rs_count_model_expect(const rs_count_model *model, const float *traits, double usual,
                             double count) {
    double root = exp(effect_of_traits(model, traits) / 2);
    double mean = usual * root * root, shape = model->steadiness * usual * root;
    // Real rates have a longer tail than the Gamma law, which overrates a count of one or two.
    double credited = count * count / (count + 1);
    return mean * (shape + credited) / (shape + mean);
}
