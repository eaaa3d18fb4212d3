// The share starts as the city's, and is multiplied by one factor after another, from wide to
// narrow: for junction or not, the road's classes, its surroundings, its name
// and its site. Each factor is an empirical Bayes ratio,
//
//   factor = (k + c) / (e + c),
//
// where the group has k accidents of the kind and the factors so far expect e. The constant c is
// the one that best predicts each accident from all the others; a factor that predicts nothing
// gets an infinite c and so drops out. Last, a site may be an exception with a share of its own.
//
// A rare kind says little about one site, so the factors are applied twice. In the first round each
// accident counts as its propensity: the kind's share in its family, such as motorcyclists who were
// hurt. Every accident then informs the share, and the second round adds what the kind itself says.
#include "risk/shares.h"

#include "base/invariant.h"
#include "risk/gamma.h"

static const double strengths[] = {256, 64, 32, 16, 8, 4, 2, 1, 0.5};
/// The log-likelihood that a factor must gain to be used. It is held out, so little will do.
static const double least_gain = 0.3;
/// Metres: a quarter of town, and the next few blocks.
static const double surroundings[] = {1500, 300};
/// One site in this many is an exception. Three deaths in three accidents then are no accident,
/// where one in one still is.
static const double exception_odds = 1000;
/// An exception has this many times the usual share. The factors serve one that is merely high.
static const double least_exception = 10;
/// An ordinary site's share varies about the usual one by a factor of two at most. A lower shape
/// would be the exceptions' own doing, and would hide them.
static const double least_ordinary_shape = 2;
/// The wider factors are themselves unsure by about a quarter, as this many accidents would be.
static const double most_evidence = 16;
/// No factor takes a share above this, so that the others' logarithms stay finite.
static const double highest_share = 0.99;
/// Levels of weight are at least this factor apart.
static const double level_ratio = 2;

/// Families tell nothing new when the kind is nearly all of one: it is then that family itself.
static const double highest_propensity = 0.9;

typedef struct {
    const rs_share_study *study;
    const rs_cells *cells;
    double *outcomes; ///< Per accident: 1 or 0 for the kind, or first its propensity.
    double *shares;
    double *found, *expected; ///< Per accident: k and e of its group, without itself.
    uint32_t *groups;         ///< Per cell.
    int threads;
} estimation;

static double share_at(const estimation *self, size_t accident) {
    return self->shares[self->cells->cell_of_accident[accident]];
}

static double held_out_likelihood(const estimation *self, double strength) {
    double sum = 0;
    for (size_t i = 0; i < self->cells->accident_count; i++) {
        double factor =
            isinf(strength) ? 1 : (self->found[i] + strength) / (self->expected[i] + strength);
        double share = rs_min(share_at(self, i) * factor, highest_share);
        double outcome = self->outcomes[i];
        sum += (outcome > 0 ? outcome * log(share) : 0) +
               (outcome < 1 ? (1 - outcome) * log(1 - share) : 0);
    }
    return sum;
}

static double choose_strength(const estimation *self) {
    double heights[RS_COUNT(strengths) + 1];
#pragma omp parallel for num_threads(self->threads) schedule(dynamic)
    for (size_t i = 0; i <= RS_COUNT(strengths); i++)
        heights[i] =
            held_out_likelihood(self, i < RS_COUNT(strengths) ? strengths[i] : (double)INFINITY);
    double best = INFINITY, height = heights[RS_COUNT(strengths)] + least_gain;
    for (size_t i = 0; i < RS_COUNT(strengths); i++)
        if (heights[i] > height) {
            height = heights[i];
            best = strengths[i];
        }
    return best;
}

static void multiply(const estimation *self, size_t cell, double found, double expected,
                     double strength) {
    self->shares[cell] =
        rs_min(self->shares[cell] * (found + strength) / (expected + strength), highest_share);
}

typedef struct {
    double accidents, found, expected;
} group_total;

/// NULL when the pool fails.
static group_total *total_groups(const estimation *self, const uint32_t *of_cell, size_t count,
                                 rs_pool *pool) {
    group_total *totals = RS_NEW(pool, group_total, count);
    for (size_t i = 0; totals && i < self->cells->accident_count; i++) {
        uint32_t group = of_cell[self->cells->cell_of_accident[i]];
        if (group == RS_NONE)
            continue;
        totals[group].accidents++;
        totals[group].found += self->outcomes[i];
        totals[group].expected += share_at(self, i);
    }
    return totals;
}

/// Applies the factor of the groups in `of_cell`, and returns its c.
static double apply_groups(const estimation *self, const uint32_t *of_cell,
                           const group_total *totals) {
    for (size_t i = 0; i < self->cells->accident_count; i++) {
        uint32_t group = of_cell[self->cells->cell_of_accident[i]];
        self->found[i] = group == RS_NONE ? 0 : totals[group].found - self->outcomes[i];
        self->expected[i] = group == RS_NONE ? 0 : totals[group].expected - share_at(self, i);
    }
    double strength = choose_strength(self);
    for (size_t c = 0; isfinite(strength) && c < self->cells->spans.count; c++)
        if (of_cell[c] != RS_NONE)
            multiply(self, c, totals[of_cell[c]].found, totals[of_cell[c]].expected, strength);
    return strength;
}

/// False when out of memory, as are the next three.
static bool apply_own_groups(const estimation *self, size_t count) {
    RS_SCRATCH(scratch);
    const group_total *totals = total_groups(self, self->groups, count, &scratch);
    if (totals)
        apply_groups(self, self->groups, totals);
    return totals != NULL;
}

static bool apply_junctions(const estimation *self) {
    for (size_t c = 0; c < self->cells->spans.count; c++)
        self->groups[c] = self->study->sites->junctions.of_cell[c] != RS_NONE;
    return apply_own_groups(self, 2);
}

static bool apply_classing(const estimation *self, const rs_classing *classing) {
    for (size_t c = 0; c < self->cells->spans.count; c++)
        self->groups[c] = classing->of_row[self->cells->spans.items[c].row];
    return apply_own_groups(self, classing->count);
}

static bool apply_surroundings(const estimation *self, double spacing) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = self->cells;
    rs_vicinity found = rs_vicinity_new(spacing, cells->accident_count, &scratch);
    rs_vicinity expected = rs_vicinity_new(spacing, cells->accident_count, &scratch);
    rs_xy *points = RS_NEW(&scratch, rs_xy, cells->accident_count);
    if (scratch.failed)
        return false;
    for (size_t i = 0; i < cells->accident_count; i++) {
        points[i] = rs_cell_point(cells, cells->cell_of_accident[i]);
        rs_vicinity_add(&found, points[i], self->outcomes[i]);
        rs_vicinity_add(&expected, points[i], share_at(self, i));
    }
    for (size_t i = 0; i < cells->accident_count; i++) {
        self->found[i] = rs_vicinity_sum(&found, points[i], self->outcomes[i]);
        self->expected[i] = rs_vicinity_sum(&expected, points[i], share_at(self, i));
    }
    double strength = choose_strength(self);
    uint32_t count = isfinite(strength) ? (uint32_t)cells->spans.count : 0;
#pragma omp parallel for num_threads(self->threads) schedule(static)
    for (uint32_t c = 0; c < count; c++) {
        rs_xy point = rs_cell_point(cells, c);
        multiply(self, c, rs_vicinity_sum(&found, point, 0), rs_vicinity_sum(&expected, point, 0),
                 strength);
    }
    return true;
}

/// The posterior probability that a site's share is any from 0 to 1 alike, against a Poisson count
/// about the usual share whose rate is Gamma with the shape `strength`.
static double exception_chance(group_total site, double strength) {
    double k = site.found, e = site.expected;
    if (k <= rs_max(least_exception * e, 1))
        return 0;
    double usual = rs_log_gamma(k + strength) - rs_log_gamma(strength) - rs_log_gamma(k + 1) +
                   k * log(e / (e + strength)) - strength * log1p(e / strength);
    return 1 / (1 + exception_odds * (site.accidents + 1) * exp(usual));
}

/// `wide` has each site's totals from before the narrow factors, to which an exception has itself
/// added. Without it there are no exceptions.
static bool apply_sites(const estimation *self, const group_total *wide, double *evidence) {
    RS_SCRATCH(scratch);
    const rs_sites *sites = self->study->sites;
    const group_total *totals = total_groups(self, sites->of_cell, sites->count, &scratch);
    if (!totals)
        return false;
    double strength = rs_min(apply_groups(self, sites->of_cell, totals), strengths[0]);
    for (size_t s = 0; wide && s < sites->count; s++) {
        double chance = exception_chance(wide[s], rs_max(strength, least_ordinary_shape));
        double own = (totals[s].found + 1) / (totals[s].accidents + 2);
        for (uint32_t m = 0; chance > 0 && m < sites->items[s].count; m++) {
            double *share = &self->shares[sites->members[sites->items[s].first + m].cell];
            *share += chance * (own - *share);
        }
        if (evidence)
            evidence[s] = totals[s].found + 1 + (1 - chance) * rs_min(strength, most_evidence);
    }
    return true;
}

/// Exceptions are allowed only when the outcomes are `real`.
static bool apply_all(const estimation *self, bool real, double *evidence) {
    RS_SCRATCH(scratch);
    const rs_sites *sites = self->study->sites;
    const rs_classings *classings = self->study->classings;
    bool done = apply_junctions(self);
    for (size_t k = 1; k < classings->count; k++)
        done = done && apply_classing(self, &classings->items[k]);
    const group_total *wide =
        real ? total_groups(self, sites->of_cell, sites->count, &scratch) : NULL;
    done = done && !scratch.failed;
    for (size_t i = 0; i < RS_COUNT(surroundings); i++)
        done = done && apply_surroundings(self, surroundings[i]);
    return done && apply_classing(self, &classings->items[0]) && apply_sites(self, wide, evidence);
}

/// Sets each outcome to the kind's share in the accident's family. False if that tells nothing.
static bool take_propensities(const estimation *self, const bool *of_kind) {
    const uint8_t *families = self->study->families;
    double found[RS_FAMILIES] = {0}, sizes[RS_FAMILIES] = {0}, total = 0, telling = 0;
    size_t count = self->cells->accident_count, used = 0;
    for (size_t i = 0; families && i < count; i++) {
        RS_ASSERT(families[i] < RS_FAMILIES);
        found[families[i]] += of_kind[i];
        used += sizes[families[i]]++ == 0;
    }
    for (size_t f = 0; f < RS_FAMILIES; f++) {
        total += found[f];
        telling += found[f] < highest_propensity * sizes[f] ? found[f] : 0;
    }
    for (size_t i = 0; used > 1 && i < count; i++)
        self->outcomes[i] = found[families[i]] / sizes[families[i]];
    return used > 1 && 2 * telling > total;
}

rs_status rs_shares_estimate(const rs_share_study *study, const bool *of_kind, double *shares,
                             double *evidence, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = study->sites->layout->streets->cells;
    size_t count = cells->accident_count, found = 0;
    for (size_t i = 0; i < count; i++)
        found += of_kind[i];
    RS_ASSERT(found > 0);
    for (size_t c = 0; c < cells->spans.count; c++)
        shares[c] = (double)found / (double)count;
    for (size_t s = 0; evidence && s < study->sites->count; s++)
        evidence[s] = INFINITY;
    if (found == count)
        return RS_OK;
    const estimation self = {study,
                             cells,
                             RS_NEW(&scratch, double, count),
                             shares,
                             RS_NEW(&scratch, double, count),
                             RS_NEW(&scratch, double, count),
                             RS_NEW(&scratch, uint32_t, cells->spans.count),
                             context->threads};
    bool done =
        !scratch.failed && (!take_propensities(&self, of_kind) || apply_all(&self, false, NULL));
    for (size_t i = 0; done && i < count; i++)
        self.outcomes[i] = of_kind[i];
    done = done && apply_all(&self, true, evidence);
    return done ? rs_check_cancelled(context) : rs_fail_memory(context);
}

rs_levels rs_levels_of(const double *weights, size_t count) {
    double lightest = INFINITY, heaviest = 0;
    for (size_t i = 0; i < count; i++) {
        lightest = weights[i] > 0 ? rs_min(lightest, weights[i]) : lightest;
        heaviest = rs_max(heaviest, weights[i]);
    }
    double step = rs_max(log(level_ratio), (log(heaviest) - log(lightest)) / RS_MOST_LEVELS);
    double sizes[RS_MOST_LEVELS] = {0};
    rs_levels bins = {0}, levels = {0};
    for (size_t i = 0; i < count; i++) {
        if (!(weights[i] > 0))
            continue;
        size_t bin =
            (size_t)rs_min((log(weights[i]) - log(lightest)) / step + 1e-9, RS_MOST_LEVELS - 1);
        bins.lowest[bin] = sizes[bin] > 0 ? rs_min(bins.lowest[bin], weights[i]) : weights[i];
        bins.mean[bin] += (weights[i] - bins.mean[bin]) / ++sizes[bin];
    }
    for (size_t bin = 0; bin < RS_MOST_LEVELS; bin++)
        if (sizes[bin] > 0) {
            levels.lowest[levels.count] = bins.lowest[bin];
            levels.mean[levels.count++] = bins.mean[bin];
        }
    return levels;
}
