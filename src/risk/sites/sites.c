// Every junction near an accident, and every cell with one between junctions, seeds a site. The
// seed whose footprint is worth most takes its cells, and the others are grown again without them.
#include "risk/sites/sites.h"

#include <omp.h>

#include "base/invariant.h"
#include "network/heap.h"
#include "risk/sites/footprint.h"

/// A site's middle lies at most this far from its junction's farthest node, which stays well
/// inside.
static const double farthest_shift = 40;
/// What is left between two sites is no site of its own unless it is longer than this, in metres.
static const double longest_remnant = 40;
/// A site takes remnants up to this far from its middle, which keeps a stretch within about 150 m.
static const double farthest_remnant = 75;

enum {
    MOST_MASSES = 128 ///< Cells that place a seed; the nearest come first.
};

typedef struct {
    rs_pool pool;
    rs_sites *sites;
    const rs_cells *cells;
    const double *values;
    double *strengths; ///< Per junction.
    rs_site_seed *seeds;
    double *worths; ///< Per seed, before any site is drawn.
    size_t seed_count;

    // The members in the order of their claims, each with its site.
    rs_site_member *claims;
    size_t claim_count, claim_capacity;
    rs_xy *middles; ///< Per site.
} division;

/// Seeds that reach the same cells are worth the same but for rounding, which differs from one
/// machine to the next. The first of them wins by a margin that is larger than that.
static double worth_of_seed(const division *self, size_t seed, const rs_footprint *footprint) {
    const double margin = 0x1p-44;
    double sum = 0;
    for (size_t i = 0; i < footprint->count; i++)
        sum += self->values[footprint->members[i].cell];
    return sum * (1 - margin * (double)seed);
}

static void seed_junction(division *self, uint32_t junction, bool *seeded) {
    const rs_groups *own = &self->sites->junctions.cells;
    if (junction == RS_NONE || seeded[junction] || own->first[junction] == own->first[junction + 1])
        return;
    seeded[junction] = true;
    self->seeds[self->seed_count++] =
        rs_seed_at(self->cells, &self->sites->junctions, own->members[own->first[junction]]);
}

/// False when out of memory.
static bool list_seeds(division *self) {
    const rs_cells *cells = self->cells;
    const rs_junctions *junctions = &self->sites->junctions;
    size_t struck = 0;
    self->strengths = RS_NEW(&self->pool, double, junctions->count);
    bool *seeded = RS_NEW(&self->pool, bool, junctions->count);
    for (uint32_t c = 0; !self->pool.failed && c < cells->spans.count; c++) {
        struck += cells->cell_accidents[c] > 0;
        if (junctions->of_cell[c] != RS_NONE)
            self->strengths[junctions->of_cell[c]] += self->values[c];
    }
    size_t room = struck + (size_t)rs_min(2 * (double)struck, junctions->count);
    self->seeds = RS_NEW(&self->pool, rs_site_seed, room);
    self->worths = RS_NEW(&self->pool, double, room);
    for (uint32_t c = 0; !self->pool.failed && c < cells->spans.count; c++) {
        if (!cells->cell_accidents[c])
            continue;
        seed_junction(self, junctions->of_cell[c], seeded);
        if (junctions->of_cell[c] != RS_NONE)
            continue;
        const rs_piece *span = &cells->spans.items[c];
        const rs_edge *edge = &cells->graph->edges[span->edge];
        self->seeds[self->seed_count++] = rs_seed_at(self->cells, junctions, c);
        if (span->start < RS_SITE_REACH)
            seed_junction(self, junctions->of_node[edge->from], seeded);
        if (edge->length - span->end < RS_SITE_REACH)
            seed_junction(self, junctions->of_node[edge->to], seeded);
    }
    RS_ASSERT(self->seed_count <= room);
    return !self->pool.failed;
}

static rs_footprint footprint_of(const division *self) {
    rs_footprint footprint = rs_footprint_new(self->sites->layout, &self->sites->junctions);
    footprint.taken = self->sites->of_cell;
    footprint.strengths = self->strengths;
    return footprint;
}

/// A junction whose accidents run up one approach reaches farther there, and less far on the
/// others.
static void shift_seed(const division *self, rs_footprint *footprint, rs_site_seed *seed) {
    double leeway = farthest_shift -
                    (seed->junction == RS_NONE ? 0 : self->sites->junctions.radii[seed->junction]);
    rs_mass masses[MOST_MASSES];
    size_t count = 0;
    if (leeway <= 0)
        return;
    rs_footprint_grow(footprint, seed, RS_SITE_REACH + leeway);
    for (size_t i = 0; i < footprint->count && count < MOST_MASSES; i++) {
        uint32_t cell = footprint->members[i].cell;
        masses[count++] = (rs_mass){rs_cell_point(self->cells, cell), self->values[cell]};
    }
    seed->middle = rs_middle_of(masses, count, seed->middle, leeway);
}

static rs_status value_seeds(division *self, rs_context *context) {
    rs_segment_index *index = &self->sites->index;
    RS_TRY(rs_segment_index_build(self->cells->graph, index, context));
    bool failed = false;
#pragma omp parallel num_threads(context->threads) reduction(| : failed)
    {
        rs_footprint footprint = footprint_of(self);
#pragma omp for schedule(dynamic, 256)
        for (size_t i = 0; i < self->seed_count; i++) {
            if (footprint.pool.failed || !rs_progress_at(context, i, self->seed_count))
                continue;
            rs_seed_find_twins(self->sites->layout, &self->sites->junctions, index,
                               &self->seeds[i]);
            shift_seed(self, &footprint, &self->seeds[i]);
            rs_footprint_grow(&footprint, &self->seeds[i], RS_SITE_REACH);
            self->worths[i] = worth_of_seed(self, i, &footprint);
        }
        failed = footprint.pool.failed;
        rs_footprint_free(&footprint);
    }
    return failed ? rs_fail_memory(context) : rs_segment_index_status(index, context);
}

/// A cell of the site that a short stretch continues, or RS_NONE when it is a site of its own.
static uint32_t host_of(const division *self, const rs_footprint *footprint) {
    const rs_pieces *spans = &self->cells->spans;
    uint32_t edge = spans->items[footprint->members[0].cell].edge, low = RS_NONE, high = 0;
    for (size_t i = 0; i < footprint->count; i++) {
        uint32_t cell = footprint->members[i].cell;
        if (spans->items[cell].edge != edge)
            continue;
        low = cell < low ? cell : low;
        high = cell > high ? cell : high;
    }
    if (spans->items[high].end - spans->items[low].start > longest_remnant)
        return RS_NONE;
    uint32_t best = RS_NONE;
    double nearest = farthest_remnant;
    const uint32_t beside[] = {low - 1, high + 1}, far_end[] = {high, low};
    for (size_t side = 0; side < 2; side++) {
        uint32_t cell = beside[side];
        if (cell < spans->first[edge] || cell >= spans->first[edge + 1] ||
            self->sites->of_cell[cell] == RS_NONE)
            continue;
        double distance = rs_xy_distance(self->middles[self->sites->of_cell[cell]],
                                         rs_cell_point(self->cells, far_end[side]));
        if (distance < nearest) {
            nearest = distance;
            best = cell;
        }
    }
    return best;
}

/// Until the members are grouped, a claim's `parent` is a cell.
static void claim(division *self, const rs_site_seed *seed, const rs_footprint *footprint) {
    rs_sites *sites = self->sites;
    if (!RS_RESERVE(&self->pool, self->claims, self->claim_capacity,
                    self->claim_count + footprint->count))
        return;
    uint32_t host = seed->junction == RS_NONE ? host_of(self, footprint) : RS_NONE;
    uint32_t site = host == RS_NONE ? (uint32_t)sites->count++ : sites->of_cell[host];
    if (host == RS_NONE) {
        sites->items[site].junction = seed->junction;
        self->middles[site] = footprint->members[0].anchor;
    }
    for (size_t i = 0; i < footprint->count; i++) {
        const rs_footprint_member *member = &footprint->members[i];
        uint32_t parent =
            member->parent == RS_NONE ? host : footprint->members[member->parent].cell;
        self->claims[self->claim_count++] = (rs_site_member){member->cell, parent};
        sites->of_cell[member->cell] = site;
        sites->items[site].count++;
    }
}

/// A seed's worth falls as others take road, so one that still leads when grown again is the best.
static rs_status draw_sites(division *self, rs_context *context) {
    RS_SCOPED(rs_footprint_free) rs_footprint footprint = footprint_of(self);
    rs_heap queue = {RS_NEW(&self->pool, rs_heap_entry, self->seed_count + 1), 0};
    self->middles = RS_NEW(&self->pool, rs_xy, self->seed_count);
    self->sites->items = RS_NEW(&self->sites->pool, rs_site, self->seed_count);
    if (footprint.pool.failed || self->pool.failed || !self->sites->items)
        return rs_fail_memory(context);
    for (uint32_t i = 0; i < self->seed_count; i++)
        rs_heap_push(&queue, -self->worths[i], i);
    for (size_t step = 0; queue.count > 0 && rs_progress_at(context, step, step + queue.count);
         step++) {
        uint32_t seed = rs_heap_pop(&queue).item;
        rs_footprint_grow(&footprint, &self->seeds[seed], RS_SITE_REACH);
        if (footprint.count == 0)
            continue;
        double worth = worth_of_seed(self, seed, &footprint);
        if (-worth > rs_heap_peek(&queue))
            rs_heap_push(&queue, -worth, seed);
        else
            claim(self, &self->seeds[seed], &footprint);
    }
    return footprint.pool.failed || self->pool.failed ? rs_fail_memory(context)
                                                      : rs_check_cancelled(context);
}

/// False when out of memory.
static bool group_members(division *self) {
    rs_sites *sites = self->sites;
    uint32_t *member_of_cell = RS_NEW(&self->pool, uint32_t, self->cells->spans.count);
    sites->members = RS_NEW(&sites->pool, rs_site_member, self->claim_count);
    if (!member_of_cell || !sites->members)
        return false;
    uint32_t total = 0;
    for (rs_site *site = sites->items; site < sites->items + sites->count; site++) {
        site->first = total;
        total += site->count;
        site->count = 0;
    }
    for (size_t i = 0; i < self->claim_count; i++) {
        rs_site_member member = self->claims[i];
        rs_site *site = &sites->items[sites->of_cell[member.cell]];
        member.parent = member.parent == RS_NONE ? RS_NONE : member_of_cell[member.parent];
        RS_ASSERT(member.parent == RS_NONE || member.parent < site->count);
        member_of_cell[member.cell] = site->count;
        sites->members[site->first + site->count++] = member;
    }
    return true;
}

static void division_free(division *self) {
    rs_pool_free(&self->pool);
}

rs_status rs_sites_find(const rs_layout *layout, const double *values, rs_sites *sites,
                        rs_context *context) {
    const rs_cells *cells = layout->streets->cells;
    *sites = (rs_sites){.layout = layout};
    RS_SCOPED(division_free) division self = {.sites = sites, .cells = cells, .values = values};
    RS_TRY(rs_junctions_find(layout, &sites->junctions, context));
    sites->of_cell = RS_NEW(&sites->pool, uint32_t, cells->spans.count);
    if (!sites->of_cell || !list_seeds(&self))
        return rs_fail_memory(context);
    memset(sites->of_cell, 0xff, cells->spans.count * sizeof *sites->of_cell);
    RS_TRY(value_seeds(&self, context));
    RS_TRY(draw_sites(&self, context));
    return group_members(&self) ? RS_OK : rs_fail_memory(context);
}

void rs_sites_free(rs_sites *sites) {
    rs_segment_index_free(&sites->index);
    rs_junctions_free(&sites->junctions);
    rs_pool_free(&sites->pool);
    *sites = (rs_sites){0};
}
