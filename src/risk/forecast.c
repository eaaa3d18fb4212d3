// A hotspot has n accidents, its cells' risks add up to r, and `present` is n as its dates adjust
// it (recency.h).
//
//   rate   = (r + w (n - r)) * (present + a) / (n + a),   w = own_weight * r / (r + half_trust)
//   count  ~ Poisson(Gamma),  with mean `rate` and squared variation 1 / (rate + a) + drift
//
// Cells are shrunk one by one, which flattens a whole junction that is bad; w gives that back.
#include "risk/forecast.h"

#include <gsl/gsl_cdf.h>

#include "base/invariant.h"

/// A site's own count makes up at most this share of what its cells' estimates leave out,
static const double own_weight = 0.5;
/// and half of that at this risk.
static const double half_trust = 5;
/// The `a` above: accidents that the model's own knowledge of a site counts for.
static const double prior_accidents = 3;
/// A site on the list is more often in a bad spell than in a good one. Where the number of sites
/// above a rate falls as that rate to the power -p, the spell accounts for about p times the drift.
static const double reversion = 1.2;
/// A rank moves more than its site's count does: the next run draws the site anew, and sites that
/// are not listed today compete. This factor on the variance gives about 80% in real cities.
static const double rank_unrest = 3;
/// The road outside the hotspots keeps at least this share of its risk.
static const double least_rest = 0.5;
/// Each end of an 80% interval leaves out this much.
static const double tail = 0.1;
/// Above this mean the count's own steps no longer matter, and a Gamma law stands in.
static const double large_mean = 200;

enum {
    LEVELS = 256 ///< Of excess, at which the number of hotspots above is worked out.
};

static rs_status measure_recency(const rs_hotspots *hotspots, const rs_cells *cells,
                                 const int32_t *days, rs_recency *recency, rs_pool *pool,
                                 rs_context *context) {
    uint32_t *labels = RS_NEW(pool, uint32_t, cells->accident_count);
    for (size_t i = 0; labels && i < cells->accident_count; i++)
        labels[i] = hotspots->of_cell[cells->cell_of_accident[i]];
    rs_groups accidents;
    if (!labels || !rs_group(labels, cells->accident_count, hotspots->count, pool, &accidents))
        return rs_fail_memory(context);
    return rs_recency_measure(&accidents, hotspots->count, days, cells->accident_count, recency,
                              pool, context);
}

static double rate_of(double risk, double count, double present) {
    double rate = risk + own_weight * risk / (risk + half_trust) * (count - risk);
    // However ordinary a site looks, chance explains no more than two standard errors of its count.
    rate = rs_max(rate, count - 2 * sqrt(count));
    return rate * (present + prior_accidents) / (count + prior_accidents);
}

rs_status rs_forecast_sites(rs_hotspots *hotspots, const rs_cells *cells, const int32_t *days,
                            double *risks, rs_recency *recency, rs_context *context) {
    RS_SCRATCH(scratch);
    double *factors = RS_NEW(&scratch, double, hotspots->count), rest = 0, listed = 0;
    if (!factors)
        return rs_fail_memory(context);
    RS_TRY(measure_recency(hotspots, cells, days, recency, &scratch, context));
    for (size_t c = 0; c < cells->spans.count; c++)
        *(hotspots->of_cell[c] == RS_NONE ? &rest : &factors[hotspots->of_cell[c]]) += risks[c];
    for (size_t h = 0; h < hotspots->count; h++) {
        rs_hotspot *hotspot = &hotspots->items[h];
        double rate = rate_of(factors[h], hotspot->accidents, recency->present[h]) *
                      exp(-reversion * recency->drift);
        RS_ASSERT(rate > 0 && factors[h] > 0);
        hotspot->uncertainty = 1 / (rate + prior_accidents) + recency->drift;
        factors[h] = rate / factors[h];
        listed += rate;
    }
    recency->present = NULL;
    double total = (double)cells->accident_count;
    double others = rest > 0 ? rs_max((total - listed) / rest, least_rest) : 0;
    double scale = total / (listed + others * rest);
    for (size_t c = 0; c < cells->spans.count; c++)
        risks[c] *=
            scale * (hotspots->of_cell[c] == RS_NONE ? others : factors[hotspots->of_cell[c]]);
    return RS_OK;
}

/// The quantile at the normal score `z` of a Gamma law, by the cube of Wilson and Hilferty.
static double gamma_quantile(double mean, double variation2, double z) {
    double root = rs_max(1 - variation2 / 9 + z * sqrt(variation2 / 9), 0);
    return mean * root * root * root;
}

double rs_count_quantile(double mean, double uncertainty, double probability) {
    RS_ASSERT(mean > 0 && uncertainty > 0 && probability < 1);
    if (mean > large_mean)
        return round(
            gamma_quantile(mean, uncertainty + 1 / mean, gsl_cdf_ugaussian_Pinv(probability)));
    double shape = 1 / uncertainty, odds = mean / (shape + mean);
    double mass = exp(shape * log1p(-odds)), below = mass, count = 0;
    while (below < probability) {
        mass *= (count + shape) / (count + 1) * odds;
        below += mass;
        count++;
    }
    return count;
}

/// A hotspot's excess as the next period's run will estimate it. It is Gamma about today's.
typedef struct {
    double mean, variation2, background; ///< Before the background is taken off.
} prospect;

static prospect prospect_of(const rs_hotspot *hotspot) {
    return (prospect){hotspot->excess + hotspot->expected,
                      rank_unrest * (hotspot->uncertainty + 1 / hotspot->predicted),
                      hotspot->expected};
}

static double chance_above(prospect of, double excess) {
    double z = (cbrt((excess + of.background) / of.mean) - 1 + of.variation2 / 9) /
               sqrt(of.variation2 / 9);
    const double sure = 5;
    return z > sure ? 0 : z < -sure ? 1 : erfc(z * M_SQRT1_2) / 2;
}

/// The expected number of hotspots above each level, at levels evenly spaced in the cube root.
typedef struct {
    double step, above[LEVELS + 1];
} ladder;

static double rank_at(const ladder *rungs, prospect own, double z) {
    double excess = rs_max(gamma_quantile(own.mean, own.variation2, z) - own.background, 0);
    double at = rs_min(cbrt(excess) / rungs->step, LEVELS - 1e-9);
    size_t low = (size_t)at;
    double above =
        rungs->above[low] + (at - (double)low) * (rungs->above[low + 1] - rungs->above[low]);
    return 1 + rs_max(above - chance_above(own, excess), 0);
}

rs_status rs_forecast_bounds(rs_hotspots *hotspots, rs_context *context) {
    const double z = gsl_cdf_ugaussian_Pinv(1 - tail);
    rs_hotspot *items = hotspots->items;
    ladder rungs = {0};
    for (size_t h = 0; h < hotspots->count; h++) {
        prospect own = prospect_of(&items[h]);
        rungs.step = rs_max(rungs.step, cbrt(gamma_quantile(own.mean, own.variation2, z)) / LEVELS);
    }
#pragma omp parallel for num_threads(context->threads) schedule(static, 8)
    for (size_t level = 0; level <= LEVELS; level++) {
        double excess = pow((double)level * rungs.step, 3);
        for (size_t h = 0; h < hotspots->count; h++)
            rungs.above[level] += chance_above(prospect_of(&items[h]), excess);
    }
    for (size_t h = 0; h < hotspots->count; h++) {
        rs_hotspot *hotspot = &items[h];
        hotspot->predicted_low = rs_count_quantile(hotspot->predicted, hotspot->uncertainty, tail);
        hotspot->predicted_high =
            rs_count_quantile(hotspot->predicted, hotspot->uncertainty, 1 - tail);
        prospect own = prospect_of(hotspot);
        hotspot->rank_low = (uint32_t)rs_min(round(rank_at(&rungs, own, z)), (double)h + 1);
        hotspot->rank_high = (uint32_t)rs_max(round(rank_at(&rungs, own, -z)), (double)h + 1);
    }
    return rs_check_cancelled(context);
}
