// Time runs on the city's own clock: an accident's age is the share of all accidents that came
// later. At a steady site ages are then uniform, whatever the seasons, gaps and trend of the feed.
//
//   slow change    an accident has the weight exp(-fading * age), scaled to a mean of 1
//   sudden change  with probability `change_chance`, a site's rate jumps at one of the turns
//   drift          Var(k) = n s (1 - s) + n (n - 1) s^2 (1 - s)^2 D
//
// Here a site has n accidents and k of them after a turn, which has a share s of the city's
// after it. D is the variance of the log of the ratio of a site's rates in the two halves.
#include "risk/recency.h"

#include "base/calendar.h"
#include "base/invariant.h"
#include "risk/gamma.h"

static const double fadings[] = {0, 0.5, 1, 1.5, 2, 3, 4};
/// The log-likelihood that fading must gain on the newest third. Chance gains 3 about once in 100.
static const double least_gain = 3;
/// Accidents added to every site's count, so that a small count is not taken at its word.
static const double steadying = 3;
/// Sites with fewer accidents say too little about change.
static const double fewest_telling = 5;
/// About one site in fifty is rebuilt, or has its traffic changed, within a period.
static const double change_chance = 0.02;
/// After a jump, the site's mean rate still counts as this share of a period: many jumps fade.
static const double memory = 0.25;
/// D where dates are lacking, and the number of large sites that this guess counts for.
static const double usual_unrest = 0.05;
static const double usual_unrest_sites = 5;
/// Added to D for what one period cannot show, such as a change in how positions are recorded.
static const double unseen_drift = 0.03;
/// A site's part in D is cut off here, three standard deviations out, so no one site decides it.
static const double most_surprise = 9;

enum {
    STEPS = 12, ///< A turn may come after each twelfth of the accidents.
    HALF = STEPS / 2,
    NEWEST_THIRD = STEPS / 3,
    UNDATED = STEPS
};

/// Accidents by step of age, the newest first. All of one day share a step.
typedef struct {
    double counts[STEPS + 1];
} history;

typedef struct {
    history city;
    double dated;
    double ages[STEPS]; ///< Of the middle of each step.
} clock_face;

static double newest(const history *of, size_t steps) {
    double sum = 0;
    for (size_t step = 0; step < steps; step++)
        sum += of->counts[step];
    return sum;
}

/// Gives each accident its step. False when out of memory.
static bool set_clock(const int32_t *days, size_t count, uint8_t *steps, clock_face *clock) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, count);
    size_t dated = 0;
    for (uint32_t i = 0; order && i < count; i++) {
        steps[i] = UNDATED;
        if (days && days[i] != RS_NO_DAY)
            order[dated++] = (rs_keyed){(uint64_t)((int64_t)INT32_MAX - days[i]), i};
    }
    if (!order || !rs_sort_keyed(order, dated))
        return false;
    for (size_t first = 0, end = 0; first < dated; first = end) {
        while (end < dated && order[end].key == order[first].key)
            end++;
        size_t step = STEPS * (first + end) / (2 * dated);
        RS_ASSERT(step < STEPS);
        clock->city.counts[step] += (double)(end - first);
        for (size_t i = first; i < end; i++)
            steps[order[i].index] = (uint8_t)step;
    }
    clock->dated = (double)dated;
    for (size_t step = 0; step < STEPS && dated > 0; step++)
        clock->ages[step] =
            (newest(&clock->city, step) + clock->city.counts[step] / 2) / clock->dated;
    return true;
}

/// The weight of each step from `first` on, with a mean of 1 over the city's accidents in them.
static history weights_of(const clock_face *clock, double fading, size_t first) {
    history weights = {0};
    double sum = 0, count = 0;
    for (size_t step = first; step < STEPS; step++) {
        weights.counts[step] = exp(-fading * clock->ages[step]);
        sum += weights.counts[step] * clock->city.counts[step];
        count += clock->city.counts[step];
    }
    for (size_t step = first; step < STEPS && sum > 0; step++)
        weights.counts[step] *= count / sum;
    return weights;
}

static double weigh(const history *site, const history *weights) {
    double sum = 0;
    for (size_t step = 0; step < STEPS; step++)
        sum += site->counts[step] * weights->counts[step];
    return sum;
}

/// The multinomial log-likelihood of the newest third, as the older accidents forecast it.
static double validate(const clock_face *clock, const history *sites, size_t count, double fading) {
    history weights = weights_of(clock, fading, NEWEST_THIRD);
    double sum = 0, forecast = 0, held = 0;
    for (const history *site = sites; site < sites + count; site++) {
        double mean = weigh(site, &weights) + steadying, later = newest(site, NEWEST_THIRD);
        sum += later * log(mean);
        forecast += mean;
        held += later;
    }
    return held > 0 ? sum - held * log(forecast) : 0;
}

static double choose_fading(const clock_face *clock, const history *sites, size_t count) {
    double best = 0, height = validate(clock, sites, count, 0) + least_gain;
    for (size_t i = 1; i < RS_COUNT(fadings); i++) {
        double there = validate(clock, sites, count, fadings[i]);
        if (there > height) {
            height = there;
            best = fadings[i];
        }
    }
    return best;
}

/// A weighted mean of each site's own estimate of D, by the inverse of its variance.
static double measure_unrest(const clock_face *clock, const history *sites, size_t count) {
    double s = newest(&clock->city, HALF) / rs_max(clock->dated, 1), spread = s * (1 - s);
    double weight = usual_unrest_sites, sum = usual_unrest_sites * usual_unrest;
    for (const history *site = sites; spread > 0 && site < sites + count; site++) {
        double n = newest(site, STEPS), off = newest(site, HALF) - n * s;
        double chance = n * spread, scale = n * (n - 1) * spread * spread;
        double usual = chance + scale * usual_unrest, trust = scale * usual_unrest / usual;
        sum += trust * trust * (rs_min(off * off, most_surprise * usual) - chance) / scale;
        weight += trust * trust;
    }
    return rs_max(sum / weight, 0);
}

/// ln of the Beta function.
static double log_beta(double a, double b) {
    return rs_log_gamma(a) + rs_log_gamma(b) - rs_log_gamma(a + b);
}

/// Averages `steady` with the count after each possible jump, by their posterior probabilities. A
/// jump may leave any share of the site's accidents after it, with Jeffreys's prior.
static double allow_for_jumps(const clock_face *clock, const history *site, double steady) {
    double n = newest(site, STEPS), logs[STEPS] = {0}, counts[STEPS] = {steady}, highest = 0;
    for (size_t turn = 1; turn < STEPS; turn++) {
        double s = newest(&clock->city, turn) / clock->dated, k = newest(site, turn);
        counts[turn] = (k + memory * n) / (s + memory);
        logs[turn] = s <= 0 || s >= 1
                         ? -(double)INFINITY
                         : log(change_chance / (STEPS - 1) / M_PI) +
                               log_beta(k + 0.5, n - k + 0.5) - k * log(s) - (n - k) * log(1 - s);
        highest = rs_max(highest, logs[turn]);
    }
    double sum = 0, odds = 0;
    for (size_t turn = 0; turn < STEPS; turn++) {
        odds += exp(logs[turn] - highest);
        sum += exp(logs[turn] - highest) * counts[turn];
    }
    return sum / odds;
}

static history history_of(const rs_groups *accidents, size_t site, const uint8_t *steps) {
    history own = {0};
    for (uint32_t i = accidents->first[site]; i < accidents->first[site + 1]; i++)
        own.counts[steps[accidents->members[i]]]++;
    return own;
}

rs_status rs_recency_measure(const rs_groups *accidents, size_t site_count, const int32_t *days,
                             size_t count, rs_recency *recency, rs_pool *pool,
                             rs_context *context) {
    RS_SCRATCH(scratch);
    uint8_t *steps = RS_NEW(&scratch, uint8_t, count);
    history *telling = RS_NEW(&scratch, history, site_count);
    clock_face clock = {0};
    recency->present = RS_NEW(pool, double, site_count);
    if (scratch.failed || !recency->present || !set_clock(days, count, steps, &clock))
        return rs_fail_memory(context);
    size_t telling_count = 0;
    for (size_t site = 0; site < site_count; site++) {
        telling[telling_count] = history_of(accidents, site, steps);
        telling_count += newest(&telling[telling_count], STEPS) >= fewest_telling;
    }
    recency->fading = choose_fading(&clock, telling, telling_count);
    recency->drift = unseen_drift + measure_unrest(&clock, telling, telling_count);
    history weights = weights_of(&clock, recency->fading, 0);
    for (size_t site = 0; site < site_count; site++) {
        history own = history_of(accidents, site, steps);
        double dated = weigh(&own, &weights);
        if (newest(&own, STEPS) >= fewest_telling)
            dated = allow_for_jumps(&clock, &own, dated);
        recency->present[site] = dated + own.counts[UNDATED];
    }
    return RS_OK;
}
