// A hotspot has k of its n accidents with some value. All sites of its kind have K of N.
//
//   usual = (K - k) / (N - n)
//   p     = P(at least k | n drawn from the N), Fisher's exact test
//
// A pattern must matter, by `least_odds_ratio` and `least_difference`, and pass Benjamini and
// Hochberg's rule twice: among its aspect's tests, and among those of the whole table. The first
// keeps a field with nothing to say from riding on the others' discoveries. In the second, every
// aspect has the same weight, so that one with many values does not drown the rest.
//
// `probability` is the Highway Safety Manual's screening by proportion:
//
//   share ~ Beta(usual * c, (1 - usual) * c),  probability = P(share > usual | k, n)
//
// where c follows from how much the share varies between sites of the kind.
#include "risk/diagnosis/patterns.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

#include "base/invariant.h"
#include "risk/gamma.h"

static const double table_discovery_rate = 0.1, aspect_discovery_rate = 0.05;
/// Twice the odds, and one more accident in ten: less would not change what gets built.
static const double least_odds_ratio = 2, least_difference = 0.1;
/// A test whose p could never fall below this is not made, and so costs the others nothing.
static const double highest_attainable = 1e-3;
/// Bounds on c, in accidents. However alike the other sites are, one may still differ.
static const double weakest_prior = 1, strongest_prior = 20;

enum {
    FEWEST_IN_PATTERN = 4,
    FEWEST_ELSEWHERE = 10
};

/// What the sites of one kind hold of one value.
typedef struct {
    double accidents;
    double squares; ///< The sum over sites of k^2 / n.
} value_total;

typedef struct {
    value_total *values;
    double accidents, sites, squares; ///< N, the sites with any, and the sum of n^2.
} kind_total;

typedef struct {
    const rs_site_records *records;
    const rs_aspect *aspect;
    kind_total kinds[RS_SITE_KINDS];
    uint32_t *counts; ///< Per value; zero between groups.
} tester;

/// Adds one group's accidents to `counts`, and returns how many have a value.
static uint32_t count_group(const tester *self, const rs_groups *groups, size_t group) {
    uint32_t known = 0;
    for (uint32_t m = groups->first[group]; m < groups->first[group + 1]; m++) {
        uint32_t value = self->aspect->values[groups->members[m]];
        RS_ASSERT(value == RS_NONE || value < self->aspect->value_count);
        if (value != RS_NONE) {
            self->counts[value]++;
            known++;
        }
    }
    return known;
}

static void total_sites(tester *self) {
    const rs_groups *sites = &self->records->of_site;
    for (size_t site = 0; site < self->records->site_count; site++) {
        kind_total *kind = &self->kinds[self->records->site_kinds[site]];
        double n = count_group(self, sites, site);
        kind->accidents += n;
        kind->sites += n > 0;
        kind->squares += n * n;
        for (uint32_t m = sites->first[site]; m < sites->first[site + 1]; m++) {
            uint32_t value = self->aspect->values[sites->members[m]];
            if (value == RS_NONE)
                continue;
            double k = self->counts[value];
            kind->values[value].accidents += k;
            kind->values[value].squares += k * k / n;
            self->counts[value] = 0;
        }
    }
}

/// c, by the method of moments: Pearson's statistic exceeds its degrees of freedom in proportion
/// to 1 / (c + 1).
static double prior_strength(const kind_total *kind, const value_total *value) {
    double share = value->accidents / kind->accidents, freedom = kind->sites - 1;
    double pearson = (value->squares - share * value->accidents) / (share * (1 - share));
    double room = kind->accidents - kind->squares / kind->accidents - freedom;
    return pearson > freedom && room > 0
               ? rs_clamp(room / (pearson - freedom) - 1, weakest_prior, strongest_prior)
               : strongest_prior;
}

static double log_choose(double n, double k) {
    return rs_log_gamma(n + 1) - rs_log_gamma(k + 1) - rs_log_gamma(n - k + 1);
}

/// The hypergeometric upper tail, for a k above its mean.
static double log_tail(double k, double n, double all_k, double all_n) {
    const double negligible = 1e-10;
    double sum = 1, term = 1, j = k;
    while (j < n && j < all_k && term > negligible) {
        term *= (all_k - j) * (n - j) / ((j + 1) * (all_n - all_k - n + j + 1));
        sum += term;
        j++;
    }
    return log_choose(all_k, k) + log_choose(all_n - all_k, n - k) - log_choose(all_n, n) +
           log(sum);
}

static bool matters(double share, double usual) {
    return share - usual >= least_difference &&
           share * (1 - usual) >= least_odds_ratio * usual * (1 - share);
}

/// Fills in a pattern's statistics. False unless the difference matters.
static bool measure(const kind_total *kind, rs_pattern *pattern) {
    const value_total *value = &kind->values[pattern->value];
    double k = pattern->accidents, n = pattern->known;
    double usual = pattern->usual_share = (value->accidents - k) / (kind->accidents - n);
    if (k < FEWEST_IN_PATTERN || !matters(k / n, usual))
        return false;
    pattern->log_false = log_tail(k, n, value->accidents, kind->accidents);
    double c = prior_strength(kind, value);
    pattern->probability = gsl_cdf_beta_Q(usual, usual * c + k, (1 - usual) * c + n - k);
    return true;
}

/// Adds the hotspot's candidates, and its number of tests to `tests`.
static bool test_hotspot(const tester *self, rs_pattern pattern, double *tests, rs_pool *pool,
                         rs_patterns *found) {
    const rs_site_records *records = self->records;
    const rs_groups *hotspots = &records->of_hotspot;
    uint32_t n = pattern.known = count_group(self, hotspots, pattern.hotspot);
    if (n == 0)
        return true;
    uint32_t site = records->site_of[hotspots->members[hotspots->first[pattern.hotspot]]];
    const kind_total *kind = &self->kinds[records->site_kinds[site]];
    bool enough = n >= FEWEST_IN_PATTERN && kind->accidents - n >= FEWEST_ELSEWHERE;
    double commonest = pow(highest_attainable, 1.0 / n) * kind->accidents;
    for (uint32_t value = 0; value < self->aspect->value_count; value++) {
        pattern.value = value;
        pattern.accidents = self->counts[value];
        self->counts[value] = 0;
        double all = kind->values[value].accidents;
        if (!enough || !self->aspect->telling[value] || all < FEWEST_IN_PATTERN || all > commonest)
            continue;
        ++*tests;
        if (!measure(kind, &pattern))
            continue;
        if (!RS_RESERVE(pool, found->items, found->capacity, found->count + 1) || !found->items)
            return false;
        found->items[found->count++] = pattern;
    }
    return true;
}

static int by_sureness(const void *one, const void *other) {
    const rs_pattern *a = one, *b = other;
    if (a->log_false != b->log_false)
        return a->log_false < b->log_false ? -1 : 1;
    if (a->aspect != b->aspect)
        return a->aspect < b->aspect ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static int by_hotspot(const void *one, const void *other) {
    const rs_pattern *a = one, *b = other;
    return a->hotspot == b->hotspot ? by_sureness(a, b) : a->hotspot < b->hotspot ? -1 : 1;
}

/// Drops the patterns from `first` on that fail Benjamini and Hochberg's rule.
static void keep_discoveries(rs_patterns *patterns, size_t first, double rate) {
    if (patterns->count > first)
        qsort(patterns->items + first, patterns->count - first, sizeof *patterns->items,
              by_sureness);
    while (patterns->count > first && patterns->items[patterns->count - 1].log_false >
                                          log(rate * (double)(patterns->count - first)))
        patterns->count--;
}

static bool test_aspect(const rs_site_records *records, const rs_aspect *aspects, uint32_t index,
                        double *tested, rs_pool *pool, rs_patterns *found) {
    RS_SCRATCH(scratch);
    tester self = {.records = records, .aspect = &aspects[index]};
    self.counts = RS_NEW(&scratch, uint32_t, self.aspect->value_count);
    for (int kind = 0; kind < RS_SITE_KINDS; kind++)
        self.kinds[kind].values = RS_NEW(&scratch, value_total, self.aspect->value_count);
    if (scratch.failed)
        return false;
    total_sites(&self);
    size_t first = found->count;
    double own_tests = 0;
    for (uint32_t hotspot = 0; hotspot < records->hotspot_count; hotspot++)
        if (!test_hotspot(&self, (rs_pattern){.hotspot = hotspot, .aspect = index}, &own_tests,
                          pool, found))
            return false;
    for (size_t i = first; i < found->count; i++)
        found->items[i].log_false += log(own_tests);
    keep_discoveries(found, first, aspect_discovery_rate);
    *tested += own_tests > 0;
    return true;
}

rs_status rs_patterns_find(const rs_site_records *records, const rs_aspect *aspects,
                           size_t aspect_count, rs_pool *pool, rs_patterns *patterns,
                           rs_context *context) {
    *patterns = (rs_patterns){0};
    double tested = 0; // Aspects.
    for (uint32_t aspect = 0; aspect < aspect_count; aspect++)
        if (!test_aspect(records, aspects, aspect, &tested, pool, patterns))
            return rs_fail_memory(context);
    keep_discoveries(patterns, 0, table_discovery_rate / rs_max(tested, 1));
    if (patterns->count > 0)
        qsort(patterns->items, patterns->count, sizeof *patterns->items, by_hotspot);
    return RS_OK;
}
