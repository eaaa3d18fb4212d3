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

/// Each site weighs as one pair, so that a few large hotspots do not decide.
static agreement within_sites(const rs_site_records *records, const rs_aspect *aspect,
                              uint32_t *counts) {
    const rs_groups *sites = &records->of_site;
    agreement all = {0};
    for (size_t site = 0; site < records->site_count; site++) {
        double known = 0, agreeing = 0;
        for (uint32_t m = sites->first[site]; m < sites->first[site + 1]; m++) {
            uint32_t value = aspect->values[sites->members[m]];
            agreeing += value == RS_NONE ? 0 : counts[value]++;
            known += value != RS_NONE;
        }
        for (uint32_t m = sites->first[site]; m < sites->first[site + 1]; m++)
            if (aspect->values[sites->members[m]] != RS_NONE)
                counts[aspect->values[sites->members[m]]] = 0;
        all.agreeing += known > 1 ? agreeing / (known * (known - 1) / 2) : 0;
        all.pairs += known > 1;
    }
    return all;
}

/// Each site stands for its first accident's place, and is compared with the one before by the
/// share of their pairs that agree. That does not depend on the order within a site.
static agreement between_sites(const rs_site_records *records, const rs_aspect *aspect,
                               uint32_t *counts) {
    const rs_groups *sites = &records->of_site;
    agreement all = {0};
    uint32_t before = RS_NONE;
    for (size_t i = 0; i < records->accident_count; i++) {
        uint32_t site = records->site_of[i];
        if (sites->members[sites->first[site]] != i)
            continue;
        uint32_t from = before == RS_NONE ? 0 : sites->first[before];
        uint32_t to = before == RS_NONE ? 0 : sites->first[before + 1];
        double known_before = 0, pairs = 0, agreeing = 0;
        for (uint32_t m = from; m < to; m++)
            if (aspect->values[sites->members[m]] != RS_NONE) {
                counts[aspect->values[sites->members[m]]]++;
                known_before++;
            }
        for (uint32_t m = sites->first[site]; m < sites->first[site + 1]; m++)
            if (aspect->values[sites->members[m]] != RS_NONE) {
                agreeing += counts[aspect->values[sites->members[m]]];
                pairs += known_before;
            }
        for (uint32_t m = from; m < to; m++)
            if (aspect->values[sites->members[m]] != RS_NONE)
                counts[aspect->values[sites->members[m]]] = 0;
        all.agreeing += pairs > 0 ? agreeing / pairs : 0;
        all.pairs += pairs > 0;
        before = site;
    }
    return all;
}

bool rs_restates_place(const rs_site_records *records, const rs_aspect *aspect, rs_pool *scratch) {
    uint32_t *counts = RS_NEW(scratch, uint32_t, aspect->value_count);
    if (!counts)
        return false;
    double chance = chance_agreement(aspect, records->accident_count, scratch);
    agreement within = within_sites(records, aspect, counts);
    agreement between = between_sites(records, aspect, counts);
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
