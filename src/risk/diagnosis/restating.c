// Agreement is measured by Cohen's kappa: (seen - chance) / (1 - chance), where `seen` is the share
// of some pairs of accidents that have one value, and `chance` the same for any two accidents.
#include "risk/diagnosis/restating.h"

/// Light, weather and type of collision stay far below this, and districts and roads above it.
static const double place_kappa = 0.6;
/// Just short of 1, for slips of the pen.
static const double settled_kappa = 0.97;

enum {
    FEWEST_SITES = 10, ///< Fewer could all be hotspots with a pattern.
    FEWEST_PAIRS = 30
};

typedef struct {
    double agreeing, pairs;
} agreement;

static double chance_agreement(const rs_aspect *aspect, size_t accident_count, rs_pool *scratch) {
    uint32_t *counts = RS_NEW(scratch, uint32_t, aspect->value_count);
    double known = 0, agreeing = 0;
    for (size_t i = 0; counts && i < accident_count; i++) {
        if (aspect->values[i] == RS_NONE)
            continue;
        agreeing += counts[aspect->values[i]]++;
        known++;
    }
    rs_pool_release(scratch, counts);
    return known > 1 ? agreeing / (known * (known - 1) / 2) : 1;
}

/// Chance must leave room for a few pairs to differ. Otherwise a rare value agrees everywhere.
static bool exceeds(agreement seen, double chance, double kappa) {
    const double fewest_to_differ = 3;
    return seen.pairs * (1 - chance) >= fewest_to_differ &&
           seen.agreeing / seen.pairs - chance >= kappa * (1 - chance);
}

/// Adds `step` to the count of each value at the site, and returns the accidents that have one.
static double count_site(const rs_site_records *records, const rs_aspect *aspect, uint32_t site,
                         int step, int *counts) {
    const rs_groups *sites = &records->of_site;
    double known = 0;
    for (uint32_t m = sites->first[site]; m < sites->first[site + 1]; m++) {
        uint32_t value = aspect->values[sites->members[m]];
        if (value != RS_NONE) {
            counts[value] += step;
            known++;
        }
    }
    return known;
}

/// Adds the pairs of one accident from each site, which together weigh as one pair. So a few large
/// hotspots do not decide.
static void compare_sites(const rs_site_records *records, const rs_aspect *aspect, uint32_t one,
                          uint32_t other, int *counts, agreement *all) {
    const rs_groups *sites = &records->of_site;
    double itself = one == other, pairs = 0, agreeing = 0;
    double known = count_site(records, aspect, one, 1, counts);
    for (uint32_t m = sites->first[other]; m < sites->first[other + 1]; m++) {
        uint32_t value = aspect->values[sites->members[m]];
        agreeing += value == RS_NONE ? 0 : counts[value] - itself;
        pairs += value == RS_NONE ? 0 : known - itself;
    }
    count_site(records, aspect, one, -1, counts);
    all->agreeing += pairs > 0 ? agreeing / pairs : 0;
    all->pairs += pairs > 0;
}

bool rs_restates_place(const rs_site_records *records, const rs_aspect *aspect, rs_pool *scratch) {
    int *counts = RS_NEW(scratch, int, aspect->value_count);
    agreement within = {0}, between = {0};
    uint32_t before = RS_NONE;
    for (size_t i = 0; counts && i < records->accident_count; i++) {
        uint32_t site = records->site_of[i];
        if (records->of_site.members[records->of_site.first[site]] != i)
            continue;
        compare_sites(records, aspect, site, site, counts, &within);
        if (before != RS_NONE)
            compare_sites(records, aspect, before, site, counts, &between);
        before = site;
    }
    double chance = chance_agreement(aspect, records->accident_count, scratch);
    return (within.pairs >= FEWEST_SITES && exceeds(within, chance, place_kappa)) ||
           (between.pairs >= FEWEST_PAIRS && exceeds(between, chance, place_kappa));
}

bool rs_settles(const rs_aspect *cause, const rs_aspect *effect, size_t accident_count,
                rs_pool *scratch) {
    uint32_t *causes = RS_NEW(scratch, uint32_t, cause->value_count);
    uint32_t *both = RS_NEW(scratch, uint32_t, (size_t)cause->value_count * effect->value_count);
    agreement seen = {0};
    for (size_t i = 0; causes && both && i < accident_count; i++) {
        uint32_t from = cause->values[i], to = effect->values[i];
        if (from == RS_NONE || to == RS_NONE)
            continue;
        seen.pairs += causes[from]++;
        seen.agreeing += both[(size_t)from * effect->value_count + to]++;
    }
    rs_pool_release(scratch, both);
    return seen.pairs >= FEWEST_PAIRS &&
           exceeds(seen, chance_agreement(effect, accident_count, scratch), settled_kappa);
}
