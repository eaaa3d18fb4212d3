// A site is listed on either of two grounds:
//
//   its own count   Poisson(background * length), with the false discovery rate held over all the
//                   sites that the network has room for (Benjamini and Hochberg)
//   hot road        it lies on a run that was found as a whole, and has a few accidents itself
//
// Its extent is then the part that is likelier at `hot_ratio` times the background than at it.
#include "risk/hotspots.h"

#include <gsl/gsl_cdf.h>

#include "base/invariant.h"
#include "risk/runs.h"
#include "risk/sites/footprint.h"

/// With the 2% of the test for hot road, uniform patterns give a hotspot in under 5% of runs.
static const double false_discovery_rate = 0.02;
/// Fewer accidents give an engineer nothing to diagnose.
static const double fewest_accidents = 3;
/// The least rate, over the background's, that is worth a place on the list.
static const double least_ratio = 2;
/// On hot road, the run has shown that already, and the site need only not belie it.
static const double least_hot_ratio = 1.5;
/// Extents are drawn for this ratio, which keeps road with about 1.8 times the background or more.
static const double hot_ratio = 3;
/// Off hot road the background counts this many times, so that an arm needs more than luck.
static const double cold_price = 1.5;
/// A junction keeps the mouths of all its arms when it has this many times the background.
static const double least_peak = 6;
/// A site is a junction when half of its accidents lie within this many metres of one of its nodes.
static const double junction_reach = 30;

typedef struct {
    rs_tally all;
    double hot_accidents; ///< Those on hot road.
    double hot_expected;
} site_tally;

static void tally_sites(const rs_sites *sites, const rs_hot_road *hot, const bool *counted,
                        site_tally *tallies) {
    const rs_cells *cells = sites->layout->streets->cells;
    double count = 0;
    for (size_t i = 0; i < cells->accident_count; i++) {
        uint32_t cell = cells->cell_of_accident[i], site = sites->of_cell[cell];
        RS_ASSERT(site < sites->count);
        count += !counted || counted[i];
        tallies[site].all.accidents += !counted || counted[i];
        tallies[site].hot_accidents += !counted && hot->cells[cell];
    }
    double share = count / (double)cells->accident_count;
    for (size_t s = 0; s < sites->count; s++)
        for (uint32_t m = 0; m < sites->items[s].count; m++) {
            uint32_t cell = sites->members[sites->items[s].first + m].cell;
            double expected = share * rs_background_of(hot, cells, cell);
            tallies[s].all.expected += expected;
            tallies[s].all.length += rs_cell_length(cells, cell);
            tallies[s].hot_expected += hot->cells[cell] ? expected : 0;
        }
}

/// A site was drawn around its accidents and stops short on empty arms, so it is tested as if it
/// had at least a stretch's length, and without the accident that seeded it.
static double chance_of(rs_tally site) {
    double expected = site.expected * rs_max(1, 2 * RS_SITE_REACH / site.length);
    if (site.accidents < fewest_accidents || site.accidents < least_ratio * expected)
        return 1;
    return gsl_cdf_poisson_Q((unsigned)site.accidents - 2, expected);
}

rs_status rs_sites_test(const rs_sites *sites, const rs_hot_road *hot, const bool *counted,
                        bool *listed, rs_context *context) {
    RS_SCRATCH(scratch);
    site_tally *tallies = RS_NEW(&scratch, site_tally, sites->count);
    double *chances = RS_NEW(&scratch, double, sites->count);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, sites->count);
    if (scratch.failed)
        return rs_fail_memory(context);
    tally_sites(sites, hot, counted, tallies);
    double tests = 0;
    for (uint32_t s = 0; s < sites->count; s++) {
        const site_tally *site = &tallies[s];
        chances[s] = chance_of(site->all);
        order[s] = (rs_keyed){rs_key_of_real(chances[s]), s};
        tests += site->all.accidents > 0;
        listed[s] |= site->hot_accidents >= fewest_accidents &&
                     site->hot_accidents >= least_hot_ratio * site->hot_expected;
    }
    if (!rs_sort_keyed(order, sites->count))
        return rs_fail_memory(context);
    size_t found = (size_t)tests; // The sites without such accidents come last, and are no tests.
    while (found > 0 &&
           !(chances[order[found - 1].index] <= false_discovery_rate * (double)found / tests))
        found--;
    for (size_t i = 0; i < found; i++)
        listed[order[i].index] = true;
    return RS_OK;
}

typedef struct {
    const rs_sites *sites;
    const rs_cells *cells;
    const rs_hot_road *hot;
    const double *values;
    double *gains; ///< Per member of the site in hand: its own and that of all that hang from it.
    bool *kept;
    rs_mass *masses;
} drawing;

static bool is_core(const drawing *self, const rs_site *site, uint32_t cell) {
    return site->junction != RS_NONE && self->sites->junctions.of_cell[cell] == site->junction;
}

/// A junction that a hot street merely runs through is not drawn with all its arms.
static bool is_hot_itself(const drawing *self, const rs_site *site) {
    rs_tally core = {0};
    double whole = 0;
    for (uint32_t m = 0; m < site->count; m++) {
        uint32_t cell = self->sites->members[site->first + m].cell;
        whole += self->cells->cell_accidents[cell];
        if (is_core(self, site, cell))
            core =
                rs_tally_add(core, (rs_tally){self->cells->cell_accidents[cell],
                                              rs_background_of(self->hot, self->cells, cell), 0});
    }
    return core.expected > 0 && rs_max(core.accidents, whole / 2) >= least_peak * core.expected;
}

/// Hot road marks the mouth of every side street that it passes. This tells an idle one.
static bool is_idle_mouth(const drawing *self, uint32_t cell) {
    rs_arms arms = rs_cell_arms(self->cells, cell);
    for (uint32_t a = 0; a < arms.count; a++)
        if (rs_arc_cell(self->cells, &arms.arcs[a]) == cell) {
            uint32_t approach = rs_arc_approach(self->cells, &arms.arcs[a]);
            return approach != RS_NONE && !self->hot->cells[approach];
        }
    return false;
}

static double gain_of(const drawing *self, uint32_t cell) {
    const double token = 1e-3; // Hot road is kept, but pays for nothing else.
    double found = self->cells->cell_accidents[cell] * log(hot_ratio);
    double price = (hot_ratio - 1) * rs_background_of(self->hot, self->cells, cell);
    if (self->hot->cells[cell] && !is_idle_mouth(self, cell))
        return rs_max(found - price, token);
    return found - cold_price * price;
}

/// Keeps each branch of the site that gains. A branch hangs from its parent, so no gap opens.
static void prune(const drawing *self, const rs_site *site) {
    const rs_site_member *members = self->sites->members + site->first;
    bool whole_core = is_hot_itself(self, site);
    for (uint32_t m = 0; m < site->count; m++)
        self->gains[m] = whole_core && is_core(self, site, members[m].cell)
                             ? (double)INFINITY
                             : gain_of(self, members[m].cell);
    for (uint32_t m = site->count; m-- > 0;)
        if (members[m].parent != RS_NONE)
            self->gains[members[m].parent] += rs_max(self->gains[m], 0);
    for (uint32_t m = 0; m < site->count; m++)
        self->kept[m] = m == 0 || (self->gains[m] > 0 &&
                                   (members[m].parent == RS_NONE || self->kept[members[m].parent]));
}

static rs_hotspot outline(const drawing *self, uint32_t index) {
    const rs_site *site = &self->sites->items[index];
    const rs_junctions *junctions = &self->sites->junctions;
    rs_hotspot hotspot = {.site = index};
    double mass = 0, at_junction = 0;
    size_t count = 0;
    prune(self, site);
    for (uint32_t m = 0; m < site->count; m++) {
        uint32_t cell = self->sites->members[site->first + m].cell;
        if (!self->kept[m])
            continue;
        rs_xy point = rs_cell_point(self->cells, cell);
        double accidents = self->cells->cell_accidents[cell], own = self->values[cell];
        mass += own;
        self->masses[count++] = (rs_mass){point, own};
        hotspot.centre = rs_xy_between(hotspot.centre, point, own / mass);
        hotspot.length += rs_cell_length(self->cells, cell);
        hotspot.accidents += accidents;
        if (site->junction != RS_NONE &&
            rs_xy_distance(point, junctions->centres[site->junction]) <=
                junctions->radii[site->junction] + junction_reach)
            at_junction += accidents;
    }
    hotspot.centre = rs_middle_of(self->masses, count, hotspot.centre, RS_SITE_REACH);
    hotspot.is_junction = 2 * at_junction > hotspot.accidents;
    return hotspot;
}

rs_status rs_hotspots_draw(const rs_sites *sites, const bool *listed, const rs_hot_road *hot,
                           const double *values, rs_hotspots *hotspots, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = sites->layout->streets->cells;
    size_t largest = 0, count = 0;
    for (size_t s = 0; s < sites->count; s++) {
        largest = sites->items[s].count > largest ? sites->items[s].count : largest;
        count += listed[s];
    }
    drawing self = {sites,
                    cells,
                    hot,
                    values,
                    RS_NEW(&scratch, double, largest),
                    RS_NEW(&scratch, bool, largest),
                    RS_NEW(&scratch, rs_mass, largest)};
    *hotspots = (rs_hotspots){0};
    hotspots->items = RS_NEW(&hotspots->pool, rs_hotspot, count);
    hotspots->of_cell = RS_NEW(&hotspots->pool, uint32_t, cells->spans.count);
    if (scratch.failed || hotspots->pool.failed)
        return rs_fail_memory(context);
    memset(hotspots->of_cell, 0xff, cells->spans.count * sizeof *hotspots->of_cell);
    for (uint32_t s = 0; s < sites->count; s++) {
        rs_hotspot hotspot = listed[s] ? outline(&self, s) : (rs_hotspot){0};
        if (hotspot.accidents < fewest_accidents)
            continue;
        for (uint32_t m = 0; m < sites->items[s].count; m++)
            if (self.kept[m])
                hotspots->of_cell[sites->members[sites->items[s].first + m].cell] =
                    (uint32_t)hotspots->count;
        hotspots->items[hotspots->count++] = hotspot;
    }
    return RS_OK;
}

rs_status rs_hotspots_rank(rs_hotspots *hotspots, size_t cell_count, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, hotspots->count);
    uint32_t *ranks = RS_NEW(&scratch, uint32_t, hotspots->count);
    rs_hotspot *ranked = RS_NEW(&hotspots->pool, rs_hotspot, hotspots->count);
    if (scratch.failed || !ranked)
        return rs_fail_memory(context);
    size_t kept = 0;
    for (uint32_t h = 0; h < hotspots->count; h++) {
        ranks[h] = RS_NONE;
        if (hotspots->items[h].excess > 0)
            order[kept++] = (rs_keyed){rs_key_of_real(-hotspots->items[h].excess), h};
    }
    if (!rs_sort_keyed(order, kept))
        return rs_fail_memory(context);
    for (uint32_t rank = 0; rank < kept; rank++) {
        ranks[order[rank].index] = rank;
        ranked[rank] = hotspots->items[order[rank].index];
    }
    rs_relabel(hotspots->of_cell, cell_count, ranks);
    hotspots->items = ranked;
    hotspots->count = kept;
    return RS_OK;
}

void rs_hotspots_free(rs_hotspots *hotspots) {
    rs_pool_free(&hotspots->pool);
    *hotspots = (rs_hotspots){0};
}
