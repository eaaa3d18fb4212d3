#include "stats/mixture.h"

#include <string.h>

enum {
    PLAIN_STEPS = 8, // Extrapolating from the rough start could leap to another optimum.
    MOST_CYCLES = 3000,
    BINS = 2048,
    MOST_UNBINNED = 1024,     // Accidents with fewer than K neighbours, which bins cannot pool.
    FEWEST_TO_BIN = 10 * BINS // Below this, binning saves too little.
};

// A share that heads for 0 or 1 is held here, where its rate can still settle.
#define MOST_ODDS 30.0
// Rates that merge are held this far apart, in logs, so that rounding does not pick the labels.
#define LEAST_GAP 1e-7

// The free parameters: logit of the share, and the logs of the two rates.
enum {
    ODDS,
    FEATURE,
    CLUTTER,
    PARAMETERS
};

typedef struct {
    double at[PARAMETERS];
} estimate;

// Weighted totals of one component.
typedef struct {
    double weight, neighbours, volume;
} totals;

// log(1 + x) for x in 0..1, by the series of artanh.
RS_INLINE double log1p_unit(double x) {
    double z = x / (2 + x), y = z * z, y2 = y * y, y4 = y2 * y2;
    double low = 1 + y * (1. / 3) + y2 * (1. / 5 + y * (1. / 7));
    double middle = 1. / 9 + y * (1. / 11) + y2 * (1. / 13 + y * (1. / 15));
    double high = 1. / 17 + y * (1. / 19) + y2 * (1. / 21 + y * (1. / 23));
    return 2 * z * (low + y4 * (middle + y4 * (high + y4 * (1. / 25 + y * (1. / 27)))));
}

static double safe_log_ratio(double above, double below) {
    return log(rs_max(above, 1e-100) / rs_max(below, 1e-100));
}

static estimate maximise(totals feature, totals clutter) {
    return (estimate){
        {rs_clamp(safe_log_ratio(feature.weight, clutter.weight), -MOST_ODDS, MOST_ODDS),
         safe_log_ratio(feature.neighbours, feature.volume),
         safe_log_ratio(clutter.neighbours, clutter.volume)}};
}

// One EM step. It also gives the log-likelihood of `from`, up to a constant.
RS_INLINE estimate step_with(const rs_volume_sample *sample, const double *weights, estimate from,
                             double *likelihood) {
    const double *volumes = sample->volumes, *reachable = sample->reachable, k = sample->k;
    double odds = from.at[ODDS], log_ratio = from.at[FEATURE] - from.at[CLUTTER];
    double clutter_rate = exp(from.at[CLUTTER]), gap = exp(from.at[FEATURE]) - clutter_rate;
    double w1 = 0, k1 = 0, s1 = 0, w2 = 0, k2 = 0, s2 = 0, gain = 0;
#pragma omp simd reduction(+ : w1, k1, s1, w2, k2, s2, gain)
    for (size_t i = 0; i < sample->count; i++) {
        double neighbours = rs_min(k, reachable[i]);
        double z = odds + neighbours * log_ratio - gap * volumes[i];
        double small = rs_exp(-rs_min(fabs(z), 200)), weight = weights ? weights[i] : 1;
        double large = weight / (1 + small);
        double feature = z > 0 ? large : small * large, clutter = z > 0 ? small * large : large;
        w1 += feature;
        k1 += feature * neighbours;
        s1 += feature * volumes[i];
        w2 += clutter;
        k2 += clutter * neighbours;
        s2 += clutter * volumes[i];
        gain += weight * (rs_max(z, 0) + log1p_unit(rs_max(small, 1e-30)));
    }
    double log_clutter_share = -rs_max(odds, 0) - log1p(exp(-fabs(odds)));
    *likelihood = gain + (weights ? w1 + w2 : (double)sample->count) * log_clutter_share +
                  (k1 + k2) * from.at[CLUTTER] - (s1 + s2) * clutter_rate;
    return maximise((totals){w1, k1, s1}, (totals){w2, k2, s2});
}

RS_VECTORISED static estimate step(const rs_volume_sample *sample, estimate from,
                                   double *likelihood) {
    return sample->weights ? step_with(sample, sample->weights, from, likelihood)
                           : step_with(sample, NULL, from, likelihood);
}

static double weight_of(const rs_volume_sample *sample, size_t i) {
    return sample->weights ? sample->weights[i] : 1;
}

RS_VECTORISED static double entropy(const rs_volume_sample *sample, const rs_mixture *fit) {
    const double *volumes = sample->volumes, *reachable = sample->reachable, k = sample->k;
    double log_ratio = log(fit->feature_rate / fit->clutter_rate);
    double gap = fit->feature_rate - fit->clutter_rate, sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < sample->count; i++) {
        double g = rs_min(k, reachable[i]) * log_ratio - gap * volumes[i];
        double small = rs_exp(-rs_min(fabs(g), 200));
        double score = (g > 0 ? 1 : small) / (1 + small);
        sum += score * (rs_max(-g, 0) + log1p_unit(rs_max(small, 1e-30)));
    }
    return sum / M_LN2;
}

// Splits the volumes a third of the way up their range. False when they are all equal.
static bool start(const rs_volume_sample *sample, estimate *first) {
    double low = INFINITY, high = 0;
    for (size_t i = 0; i < sample->count; i++) {
        low = rs_min(low, sample->volumes[i]);
        high = rs_max(high, sample->volumes[i]);
    }
    bool varied = high - low > 1e-9 * high;
    double split = varied ? low + (high - low) / 3 : high;
    totals sides[2] = {{.weight = 1}, {.weight = 1}};
    for (size_t i = 0; i < sample->count; i++) {
        totals *side = &sides[sample->volumes[i] > split];
        side->neighbours += weight_of(sample, i) * rs_min(sample->k, sample->reachable[i]);
        side->volume += weight_of(sample, i) * sample->volumes[i];
    }
    *first = maximise(sides[0], sides[varied]);
    return varied;
}

// One SQUAREM cycle (Varadhan and Roland 2008): two EM steps, a leap along them, and a third step
// that is kept only if the leap lost no likelihood. Returns true once nothing moves.
static bool leap(const rs_volume_sample *sample, estimate *current, double *longest, double *best) {
    double before, between, after;
    estimate first = step(sample, *current, &before), second = step(sample, first, &between);
    estimate change, bend, leapt;
    double change2 = 0, bend2 = 0;
    for (int p = 0; p < PARAMETERS; p++) {
        change.at[p] = first.at[p] - current->at[p];
        bend.at[p] = second.at[p] - first.at[p] - change.at[p];
        change2 += change.at[p] * change.at[p];
        bend2 += bend.at[p] * bend.at[p];
    }
    // Where the two rates merge, the share drifts for ever along a ridge of equal likelihood.
    bool flat = before - *best < 1e-13 * (double)sample->count && change2 < 1e-12;
    *best = before;
    if (change2 < 1e-20 || flat) {
        *current = second;
        return true;
    }
    double length = rs_clamp(sqrt(change2 / rs_max(bend2, 1e-300)), 1, *longest);
    for (int p = 0; p < PARAMETERS; p++)
        leapt.at[p] = current->at[p] + 2 * length * change.at[p] + length * length * bend.at[p];
    leapt.at[ODDS] = rs_clamp(leapt.at[ODDS], -MOST_ODDS, MOST_ODDS);
    estimate third = step(sample, leapt, &after);
    bool gained = after >= between;
    *current = gained ? third : second;
    if (!gained)
        *longest = rs_max(1, length / 4);
    else if (length == *longest)
        *longest *= 4;
    return false;
}

static bool converge(const rs_volume_sample *sample, estimate *current) {
    double likelihood = 0, longest = 1;
    bool converged = false;
    for (int i = 0; i < PLAIN_STEPS; i++)
        *current = step(sample, *current, &likelihood);
    for (int cycle = 0; cycle < MOST_CYCLES && !converged; cycle++)
        converged = leap(sample, current, &longest, &likelihood);
    double *feature = &current->at[FEATURE], *clutter = &current->at[CLUTTER];
    double gap = fabs(*feature - *clutter), middle = (*feature + *clutter) / 2;
    if (gap < LEAST_GAP) {
        *feature = middle + LEAST_GAP / 2;
        *clutter = middle - LEAST_GAP / 2;
    }
    // A rate runs off to 0 when its component holds only accidents without any neighbour.
    return converged && gap < 50;
}

// Each bin has its accidents' number and mean volume.
typedef struct {
    double volumes[BINS + MOST_UNBINNED], reachable[BINS + MOST_UNBINNED];
    double weights[BINS + MOST_UNBINNED];
} histogram;

// The bits of a positive number rise about as its logarithm does.
static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

// The sample in the bins of `room`, which is zeroed; or the sample itself, where that is better.
static rs_volume_sample binned(const rs_volume_sample *sample, histogram *room) {
    uint64_t low = UINT64_MAX, high = 0;
    size_t unbinned = 0, count = 0;
    for (size_t i = 0; i < sample->count; i++) {
        uint64_t bits = bits_of(sample->volumes[i]);
        low = bits < low ? bits : low;
        high = bits > high ? bits : high;
        unbinned += sample->reachable[i] < sample->k;
    }
    if (unbinned > MOST_UNBINNED)
        return *sample;
    unsigned shift = 0;
    while ((high - low) >> shift >= BINS)
        shift++;
    for (size_t i = 0, spare = BINS; i < sample->count; i++) {
        size_t bin = sample->reachable[i] < sample->k
                         ? spare++
                         : (size_t)((bits_of(sample->volumes[i]) - low) >> shift);
        room->weights[bin]++;
        room->volumes[bin] += sample->volumes[i];
        room->reachable[bin] = sample->reachable[i];
    }
    for (size_t bin = 0; bin < BINS + unbinned; bin++) {
        if (room->weights[bin] == 0)
            continue;
        room->volumes[count] = room->volumes[bin] / room->weights[bin];
        room->reachable[count] = room->reachable[bin];
        room->weights[count++] = room->weights[bin];
    }
    return (rs_volume_sample){count, sample->k, room->volumes, room->reachable, room->weights};
}

static rs_mixture mixture_of(const rs_volume_sample *sample, estimate current, bool converged) {
    rs_mixture fit = {.converged = converged};
    bool swapped = current.at[FEATURE] < current.at[CLUTTER];
    fit.share = rs_logistic(swapped ? -current.at[ODDS] : current.at[ODDS]);
    fit.feature_rate = exp(current.at[swapped ? CLUTTER : FEATURE]);
    fit.clutter_rate = exp(current.at[swapped ? FEATURE : CLUTTER]);
    fit.entropy = entropy(sample, &fit);
    return fit;
}

static bool fit_from_start(const rs_volume_sample *sample, estimate *current) {
    return start(sample, current) && converge(sample, current);
}

static bool fit_histogram(const rs_volume_sample *sample, estimate *current) {
    histogram room = {0};
    rs_volume_sample bins = binned(sample, &room);
    return fit_from_start(&bins, current);
}

rs_mixture rs_mixture_fit(const rs_volume_sample *sample) {
    estimate current;
    bool converged = sample->count < FEWEST_TO_BIN ? fit_from_start(sample, &current)
                                                   : fit_histogram(sample, &current);
    return mixture_of(sample, current, converged);
}

rs_mixture rs_mixture_polish(const rs_volume_sample *sample, rs_mixture fit) {
    if (sample->count < FEWEST_TO_BIN || !fit.converged)
        return fit;
    estimate current = {{rs_clamp(rs_logit(fit.share), -MOST_ODDS, MOST_ODDS),
                         log(fit.feature_rate), log(fit.clutter_rate)}};
    bool converged = converge(sample, &current);
    return mixture_of(sample, current, converged);
}
