#include "stats/changepoint.h"

static double mean_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

// With the changepoint given, the rest is a straight-line fit on min(k - at, 0).
static rs_changepoint fit_at(const double *values, size_t count, double at) {
    double mean_x = 0, mean_y = mean_of(values, count), xx = 0, xy = 0;
    for (size_t k = 1; k <= count; k++)
        mean_x += rs_min((double)k - at, 0) / (double)count;
    for (size_t k = 1; k <= count; k++) {
        double x = rs_min((double)k - at, 0) - mean_x;
        xx += x * x;
        xy += x * (values[k - 1] - mean_y);
    }
    double slope = xx > 0 ? xy / xx : 0;
    return (rs_changepoint){at, mean_y - slope * mean_x, slope};
}

static double squared_error(const double *values, size_t count, const rs_changepoint *fit) {
    double sum = 0;
    for (size_t k = 1; k <= count; k++) {
        double residual = values[k - 1] - rs_changepoint_value(fit, (double)k);
        sum += residual * residual;
    }
    return sum;
}

// Where the line through the first `sloping` values meets the mean of the rest.
static double meeting_point(const double *values, size_t count, size_t sloping) {
    rs_changepoint line = fit_at(values, sloping, (double)sloping);
    return line.at + (mean_of(values + sloping, count - sloping) - line.level) / line.slope;
}

rs_changepoint rs_changepoint_fit(const double *values, size_t count) {
    // Every changepoint above 1 and up to 2 fits equally well, so the search starts at 2.
    rs_changepoint best = fit_at(values, count, count < 2 ? 1 : 2);
    double least = squared_error(values, count, &best);
    for (size_t k = 2; k < count; k++) {
        // An interval's optimum is the meeting point if that lies inside, or else one of its ends.
        const double candidates[] = {meeting_point(values, count, k), (double)k + 1};
        for (size_t c = 0; c < 2; c++) {
            if (!(candidates[c] > (double)k && candidates[c] <= (double)k + 1))
                continue;
            rs_changepoint fit = fit_at(values, count, candidates[c]);
            double error = squared_error(values, count, &fit);
            if (error < least) {
                least = error;
                best = fit;
            }
        }
    }
    return best;
}
