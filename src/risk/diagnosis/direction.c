// Given a site's n accidents, each falls in year t with a probability in proportion to
//
//   rest[t] * exp(slope * t)
//
// where `rest` counts the city's other accidents. A part year has few of those, and so needs no
// rule of its own. The test of slope = 0 is the likelihood ratio's, divided by a dispersion: the
// scatter of all sites about their own lines, where that exceeds Poisson's.
#include "risk/diagnosis/direction.h"

/// Chi-squared with one degree of freedom, at 3%.
static const double least_deviance = 4.71;
/// The fitted change from the first year to the last must be a quarter or more.
static const double least_change = 1.25;
/// Stands in for a year's other accidents where there are none.
static const double no_accidents = 0.5;
/// Pearson's statistic is unreliable for years that expect fewer accidents.
static const double fewest_expected = 1;

enum {
    MOST_STEPS = 100
};

typedef struct {
    const uint32_t *own, *city;
    size_t years;
    double accidents;
} record;

/// The distribution of an accident's year at one slope.
typedef struct {
    double log_total, mean, variance;
} moments;

/// Years run from -1/2 to 1/2, so that a slope is the logarithm of the whole change.
static double time_of(const record *site, size_t year) {
    return (double)year / (double)(site->years - 1) - 0.5;
}

static double weight_of(const record *site, size_t year, double slope) {
    return rs_max(site->city[year] - site->own[year], no_accidents) *
           exp(slope * time_of(site, year));
}

static moments moments_at(const record *site, double slope) {
    double total = 0, sum = 0, squares = 0;
    for (size_t year = 0; year < site->years; year++) {
        double weight = weight_of(site, year, slope), time = time_of(site, year);
        total += weight;
        sum += weight * time;
        squares += weight * time * time;
    }
    double mean = sum / total;
    return (moments){log(total), mean, rs_max(squares / total - mean * mean, 1e-12)};
}

typedef struct {
    double slope, deviance;
} line;

/// Newton's method for the slope that gives the site's mean year. That mean first moves half of
/// one accident's step towards the city's, which corrects for whole counts and keeps it finite.
static line fit_line(const record *site) {
    const double longest_step = 1, close = 1e-6;
    moments level = moments_at(site, 0), fitted = level;
    double mean = 0, slope = 0, half_step = 0.5 / (double)(site->years - 1) / site->accidents;
    for (size_t year = 0; year < site->years; year++)
        mean += site->own[year] * time_of(site, year) / site->accidents;
    mean -= rs_clamp(mean - level.mean, -half_step, half_step);
    for (int step = 0; step < MOST_STEPS && fabs(mean - fitted.mean) > close; step++) {

        slope += rs_clamp((mean - fitted.mean) / fitted.variance, -longest_step, longest_step);
        fitted = moments_at(site, slope);
    }
    return (line){slope, 2 * site->accidents * (slope * mean - fitted.log_total + level.log_total)};
}

static record record_of(const rs_year_counts *counts, size_t index) {
    record site = {counts->sites + index * counts->year_count, counts->city, counts->year_count, 0};
    for (size_t year = 0; year < site.years; year++)
        site.accidents += site.own[year];
    return site;
}

static double find_dispersion(const rs_year_counts *counts) {
    const double fewest_freedom = 20; // With less, one site that changed would hide itself.
    double pearson = 0, freedom = 0;
    for (size_t s = 0; s < counts->site_count && counts->year_count > 2; s++) {
        record site = record_of(counts, s);
        if (site.accidents == 0)
            continue;
        double slope = fit_line(&site).slope, total = exp(moments_at(&site, slope).log_total);
        double scatter = 0, years = 0;
        for (size_t year = 0; year < site.years; year++) {
            double expected = site.accidents * weight_of(&site, year, slope) / total;
            double miss = site.own[year] - expected;
            scatter += expected >= fewest_expected ? miss * miss / expected : 0;
            years += expected >= fewest_expected;
        }
        pearson += years > 2 ? scatter : 0;
        freedom += rs_max(years - 2, 0);
    }
    return freedom >= fewest_freedom ? rs_max(pearson / freedom, 1) : 1;
}

void rs_directions_find(const rs_year_counts *counts, uint8_t *directions) {
    double dispersion = find_dispersion(counts), city = 0;
    for (size_t year = 0; year < counts->year_count; year++)
        city += counts->city[year];
    for (size_t s = 0; s < counts->site_count; s++) {
        record site = record_of(counts, s);
        directions[s] = RS_DIRECTION_UNKNOWN;
        if (site.years < 2 || site.accidents == 0)
            continue;
        line fitted = fit_line(&site);
        // The rest of the city is a sample too, which matters when the site is much of it.
        double deviance = fitted.deviance * (1 - site.accidents / city) / dispersion;
        bool moves = deviance >= least_deviance && fabs(fitted.slope) >= log(least_change);
        directions[s] = !moves ? RS_STEADY : fitted.slope > 0 ? RS_RISING : RS_FALLING;
    }
}
