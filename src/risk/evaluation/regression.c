#include "risk/evaluation/regression.h"

#include <gsl/gsl_linalg.h>

#include "base/numeric.h"

enum {
    TERMS = RS_FORECAST_TERMS,
    MOST_STEPS = 60
};

/// In squared standard errors. Scoring converges so fast that the step after this is negligible.
static const double settled = 0.05;
/// No step changes a row's log mean by more than this.
static const double longest_step = 2;

typedef struct {
    double at[TERMS][TERMS];
} matrix;

RS_INLINE double dot(const double *a, const double *b) {
    double sum = 0;
    for (size_t t = 0; t < TERMS; t++)
        sum += a[t] * b[t];
    return sum;
}

double rs_count_fit_mean(const rs_count_fit *model, const rs_count_row *row) {
    return rs_exp(row->offset + dot(model->coefficients, row->terms));
}

static matrix prior_information(const rs_count_fit *model) {
    matrix prior = {0};
    for (size_t t = 0; t < TERMS; t++)
        prior.at[t][t] = 1 / (model->prior_sds[t] * model->prior_sds[t]);
    return prior;
}

RS_INLINE void add_outer(matrix *sum, const double *restrict terms, double factor) {
    for (size_t i = 0; i < TERMS; i++) {
        double scaled = factor * terms[i];
#pragma omp simd
        for (size_t j = 0; j < TERMS; j++)
            sum->at[i][j] += scaled * terms[j];
    }
}

/// Gives the score, and the Cholesky factor of the information.
static bool gather(const rs_count_fit *model, const rs_count_row *rows, size_t count, double *score,
                   matrix *factor) {
    *factor = prior_information(model);
    for (size_t t = 0; t < TERMS; t++)
        score[t] = model->loose_counts[t] -
                   factor->at[t][t] * (model->coefficients[t] - model->prior_means[t]);
    for (const rs_count_row *row = rows; row < rows + count; row++) {
        double mean = rs_count_fit_mean(model, row);
        double weight = row->weight / (1 + model->dispersion * mean);
        for (size_t t = 0; t < TERMS; t++)
            score[t] += weight * (row->count - mean) * row->terms[t];
        add_outer(factor, row->terms, weight * mean);
    }
    gsl_matrix_view view = gsl_matrix_view_array(factor->at[0], TERMS, TERMS);
    return gsl_linalg_cholesky_decomp1(&view.matrix) == GSL_SUCCESS;
}

static bool divide_by(const matrix *factor, double *vector) {
    gsl_matrix_const_view left = gsl_matrix_const_view_array(factor->at[0], TERMS, TERMS);
    gsl_vector_view right = gsl_vector_view_array(vector, TERMS);
    return gsl_linalg_cholesky_svx(&left.matrix, &right.vector) == GSL_SUCCESS;
}

bool rs_count_fit_solve(rs_count_fit *model, const rs_count_row *rows, size_t count) {
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        double score[TERMS], step[TERMS], largest = longest_step;
        matrix factor;
        if (!gather(model, rows, count, score, &factor))
            return false;
        memcpy(step, score, sizeof step);
        if (!divide_by(&factor, step))
            return false;
        for (size_t i = 0; i < count; i++)
            largest = rs_max(largest, fabs(dot(step, rows[i].terms)));
        for (size_t t = 0; t < TERMS; t++)
            model->coefficients[t] += step[t] * longest_step / largest;
        if (dot(step, score) < settled)
            return true;
    }
    return false;
}

bool rs_count_fit_find_errors(rs_count_fit *model, const rs_count_row *rows, size_t count) {
    double score[TERMS];
    matrix factor, noise = prior_information(model);
    for (const rs_count_row *row = rows; row < rows + count; row++) {
        double mean = rs_count_fit_mean(model, row), damping = 1 + model->dispersion * mean;
        double of_sampling = (row->weight - 1) * (row->count - mean) * (row->count - mean);
        add_outer(&noise, row->terms,
                  row->weight * (row->spread * mean + of_sampling) / (damping * damping));
    }
    gsl_matrix_view root = gsl_matrix_view_array(noise.at[0], TERMS, TERMS);
    if (!gather(model, rows, count, score, &factor) ||
        gsl_linalg_cholesky_decomp1(&root.matrix) != GSL_SUCCESS)
        return false;
    // The covariance is the sandwich H⁻¹ L L' H⁻¹, so each row of R is H⁻¹ times a column of L.
    for (size_t i = 0; i < TERMS; i++) {
        for (size_t j = 0; j < TERMS; j++)
            model->error_root[i][j] = j >= i ? noise.at[j][i] : 0;
        if (!divide_by(&factor, model->error_root[i]))
            return false;
    }
    return true;
}
