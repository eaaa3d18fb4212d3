// Newton's method with step halving. The likelihood's integral over the roads is an exact sum.
#include "stats/excess/regression.h"

enum {
    MAX_STEPS = 200,
    MAX_HALVINGS = 60
};

// The least share of a term's information that must be its own, for a model and within a fit.
static const double COLLINEAR = 1e-10, SINGULAR = 1e-14;
// Squared distances from the optimum, in standard errors.
static const double CLOSE = 1e-6, CLOSE_FOR_REFIT = 0.1;

static inline double predictor(const rs_design *design, const double *estimates, size_t stretch) {
    const rs_design_entry *row = design->entries + stretch * design->width;
    double sum = 0;
    for (size_t k = 0; k < design->width; k++)
        sum += estimates[row[k].term] * row[k].value;
    return sum;
}

double rs_design_rate(const rs_design *design, const double *estimates, size_t stretch) {
    return rs_exp(predictor(design, estimates, stretch));
}

rs_regression rs_regression_new(const rs_design *design, rs_pool *pool) {
    size_t terms = design->term_count;
    return (rs_regression){.design = design,
                           .estimates = RS_NEW(pool, double, terms),
                           .totals = RS_NEW(pool, double, terms),
                           .score = RS_NEW(pool, double, terms),
                           .step = RS_NEW(pool, double, terms),
                           .trial = RS_NEW(pool, double, terms),
                           .information = RS_NEW(pool, double, terms *terms)};
}

// Returns the log likelihood, and leaves its gradient and the information's lower triangle.
static double evaluate(rs_regression *fit, const double *estimates) {
    const rs_design *design = fit->design;
    size_t terms = design->term_count;
    memset(fit->information, 0, terms * terms * sizeof *fit->information);
    for (size_t s = 0; s < design->stretches->count; s++) {
        const rs_design_entry *row = design->entries + s * design->width;
        double expected =
            rs_piece_length(&design->stretches->items[s]) * rs_design_rate(design, estimates, s);
        for (size_t a = 0; a < design->width; a++)
            for (size_t b = 0; b <= a; b++)
                fit->information[row[a].term * terms + row[b].term] +=
                    expected * row[a].value * row[b].value;
    }
    // The intercept's column holds each term's expected total.
    double likelihood = -fit->information[0];
    for (size_t t = 0; t < terms; t++) {
        fit->score[t] = fit->totals[t] - fit->information[t * terms];
        likelihood += fit->totals[t] * estimates[t];
    }
    return likelihood;
}

// Cholesky's factor in place. Unlike GSL's, it names the first dependent term, and holds all such
// terms still by giving them an infinite pivot.
// The tolerance is a share of the diagonal of `whole`, which may be the information itself.
static uint32_t factorise_within(rs_regression *fit, const double *whole, double tolerance) {
    size_t terms = fit->design->term_count;
    uint32_t dependent = RS_NONE;
    for (size_t i = 0; i < terms; i++) {
        double *row = fit->information + i * terms;
        for (size_t j = 0; j <= i; j++) {
            const double *other = fit->information + j * terms;
            double rest = row[j];
            for (size_t k = 0; k < j; k++)
                rest -= row[k] * other[k];
            if (j < i)
                row[j] = rest / other[j];
            else
                row[i] = rest > tolerance * whole[i * terms + i] ? sqrt(rest) : (double)INFINITY;
        }
        if (isinf(row[i]) && dependent == RS_NONE)
            dependent = (uint32_t)i;
    }
    return dependent;
}

static uint32_t factorise(rs_regression *fit, double tolerance) {
    return factorise_within(fit, fit->information, tolerance);
}

// Divides `vector` by the factor, and returns the result's squared length.
static double solve_forward(const rs_regression *fit, double *vector) {
    size_t terms = fit->design->term_count;
    double length2 = 0;
    for (size_t i = 0; i < terms; i++) {
        for (size_t k = 0; k < i; k++)
            vector[i] -= fit->information[i * terms + k] * vector[k];
        vector[i] /= fit->information[i * terms + i];
        length2 += vector[i] * vector[i];
    }
    return length2;
}

// Divides `step` by the information, and returns its squared length in standard errors.
static double solve_step(rs_regression *fit) {
    size_t terms = fit->design->term_count;
    double length2 = solve_forward(fit, fit->step);
    for (size_t i = terms; i-- > 0;) {
        for (size_t k = i + 1; k < terms; k++)
            fit->step[i] -= fit->information[k * terms + i] * fit->step[k];
        fit->step[i] /= fit->information[i * terms + i];
    }
    return length2;
}

// Newton's step.
static double find_step(rs_regression *fit) {
    factorise(fit, SINGULAR);
    memcpy(fit->step, fit->score, fit->design->term_count * sizeof *fit->step);
    return solve_step(fit);
}

void rs_regression_factorise(rs_regression *regression) {
    factorise(regression, SINGULAR);
}

void rs_regression_factorise_part(rs_regression *regression, const double *whole) {
    factorise_within(regression, whole, COLLINEAR);
}

void rs_regression_solve(rs_regression *regression) {
    solve_step(regression);
}

void rs_regression_invert_column(rs_regression *regression, size_t term) {
    memset(regression->step, 0, regression->design->term_count * sizeof *regression->step);
    regression->step[term] = 1;
    solve_step(regression);
}

static bool take_step(rs_regression *fit, double *likelihood) {
    size_t terms = fit->design->term_count;
    double rounding = 1e-11 * (fabs(*likelihood) + fit->totals[0]);
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        for (size_t t = 0; t < terms; t++)
            fit->trial[t] = fit->estimates[t] + ldexp(fit->step[t], -halvings);
        double reached = evaluate(fit, fit->trial);
        if (reached >= *likelihood - rounding) {
            memcpy(fit->estimates, fit->trial, terms * sizeof *fit->estimates);
            *likelihood = reached;
            return true;
        }
    }
    return false;
}

// On success the next step is ready and not yet taken.
static bool climb(rs_regression *fit, double close) {
    double likelihood = evaluate(fit, fit->estimates);
    for (int steps = 0; steps < MAX_STEPS; steps++) {
        if (find_step(fit) < close)
            return true;
        if (!take_step(fit, &likelihood))
            break;
    }
    return false;
}

static void add_step(rs_regression *fit) {
    for (size_t t = 0; t < fit->design->term_count; t++)
        fit->estimates[t] += fit->step[t];
}

static void total_accidents(rs_regression *fit, const uint32_t *stretches, size_t count) {
    const rs_design *design = fit->design;
    memset(fit->totals, 0, design->term_count * sizeof *fit->totals);
    for (size_t i = 0; i < count; i++) {
        const rs_design_entry *row = design->entries + stretches[i] * design->width;
        for (size_t k = 0; k < design->width; k++)
            fit->totals[row[k].term] += row[k].value;
    }
}

static double std_error(rs_regression *fit, size_t term) {
    memset(fit->trial, 0, fit->design->term_count * sizeof *fit->trial);
    fit->trial[term] = 1;
    return sqrt(solve_forward(fit, fit->trial));
}

uint32_t rs_regression_find_collinear(rs_regression *regression) {
    memset(regression->trial, 0, regression->design->term_count * sizeof *regression->trial);
    evaluate(regression, regression->trial);
    return factorise(regression, COLLINEAR);
}

bool rs_regression_fit(rs_regression *regression, const uint32_t *stretches, size_t count,
                       double *std_errors) {
    const rs_design *design = regression->design;
    double length = 0;
    for (size_t s = 0; s < design->stretches->count; s++)
        length += rs_piece_length(&design->stretches->items[s]);
    total_accidents(regression, stretches, count);
    memset(regression->estimates, 0, design->term_count * sizeof *regression->estimates);
    regression->estimates[0] = log((double)count / length);
    if (!climb(regression, CLOSE))
        return false;

    // One more step leaves a standard error as it is, unless its term is running off to infinity.
    for (size_t t = 0; t < design->term_count; t++)
        std_errors[t] = std_error(regression, t);
    add_step(regression);
    evaluate(regression, regression->estimates);
    if (factorise(regression, SINGULAR) != RS_NONE)
        return false;
    for (size_t t = 0; t < design->term_count; t++) {
        double error = std_error(regression, t);
        std_errors[t] = error < 1.2 * std_errors[t] ? error : (double)NAN;
    }
    return true;
}

void rs_regression_refit(rs_regression *regression, const uint32_t *stretches, size_t count,
                         const double *start) {
    total_accidents(regression, stretches, count);
    memcpy(regression->estimates, start, regression->design->term_count * sizeof *start);
    if (climb(regression, CLOSE_FOR_REFIT))
        add_step(regression);
}
