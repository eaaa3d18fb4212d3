#include "geo/zone_cut.h"

#include <omp.h>

#include "base/sets.h"
#include "base/sort.h"
#include "geo/crossing.h"
#include "geo/segment_index.h"
#include "network/split.h"

// A road this close to a border runs along it, and cuts this close together are one.
#define TOUCH 1e-3

enum {
    BORDER_RUN = 16 // Border segments that share one query.
};

// A road segment that meets a border segment.
typedef struct {
    uint32_t edge, segment, border, zone;
} contact;

// What one thread has found.
typedef struct {
    const rs_graph *graph;
    const rs_xy *border_points;
    uint32_t first, last, zone; // The run of border being asked about.
    rs_pool pool;
    contact *contacts;
    size_t count, capacity;
    char padding[64]; // Keeps two threads off one cache line.
} finder;

typedef struct {
    rs_pool pool;
    rs_zone_locator *locator;
    const rs_graph *graph;
    rs_lines borders;
    contact *contacts; // In order of segment.
    size_t count;
    uint32_t *regions;      // Sets of the nodes that reach each other without meeting a border.
    uint32_t *region_zones; // Per set: one more than its zone, once known.
    rs_keyed *shares;
    size_t share_capacity;
    rs_zone_entry *entries;
    size_t entry_count, entry_capacity;
} cutter;

static void cutter_free(cutter *c) {
    rs_lines_free(&c->borders);
    rs_pool_free(&c->pool);
}

static bool segments_meet(rs_xy a, rs_xy b, rs_xy c, rs_xy d) {
    // Most candidates lie well to one side of the border's line.
    double side_a = (d.x - c.x) * (a.y - c.y) - (d.y - c.y) * (a.x - c.x);
    double side_b = (d.x - c.x) * (b.y - c.y) - (d.y - c.y) * (b.x - c.x);
    double margin = TOUCH * (fabs(d.x - c.x) + fabs(d.y - c.y));
    if (rs_min(side_a, side_b) > margin || rs_max(side_a, side_b) < -margin)
        return false;
    return !isnan(rs_crossing(a, b, c, d)) || rs_touches(a, b, c, TOUCH) ||
           rs_touches(a, b, d, TOUCH) || rs_touches(c, d, a, TOUCH) || rs_touches(c, d, b, TOUCH);
}

static void consider(void *data, uint32_t edge, uint32_t segment) {
    finder *f = data;
    const rs_xy *road = f->graph->points + segment;
    for (uint32_t border = f->first; border < f->last; border++)
        if (segments_meet(road[0], road[1], f->border_points[border],
                          f->border_points[border + 1]) &&
            RS_RESERVE(&f->pool, f->contacts, f->capacity, f->count + 1))
            f->contacts[f->count++] = (contact){edge, segment, border, f->zone};
}

static void follow_ring(const rs_segment_index *index, const rs_line *ring, finder *f) {
    uint32_t last = ring->first + ring->count - 1;
    f->zone = ring->row;
    for (f->first = ring->first; f->first < last; f->first = f->last) {
        // A run of long segments would have a box full of roads that it does not meet.
        const rs_xy *start = f->border_points + f->first;
        f->last = f->first + 1;
        while (f->last < last && f->last - f->first < BORDER_RUN &&
               rs_xy_distance2(*start, f->border_points[f->last + 1]) < 100 * 100)
            f->last++;
        rs_box box = rs_box_of(start, f->last - f->first + 1);
        rs_segment_index_query(index, rs_box_widen(box, TOUCH), consider, f);
    }
}

// Takes over the threads' contacts, in order of segment.
static bool collect(cutter *c, finder *finders, int threads) {
    RS_SCRATCH(scratch);
    bool failed = false;
    for (int thread = 0; thread < threads; thread++) {
        c->count += finders[thread].count;
        failed = failed || finders[thread].pool.failed;
    }
    contact *found = RS_NEW(&scratch, contact, c->count);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, c->count);
    c->contacts = RS_NEW(&c->pool, contact, c->count);
    failed = failed || scratch.failed || c->pool.failed;
    uint32_t count = 0;
    for (finder *f = finders; f < finders + threads; f++) {
        for (size_t i = 0; !failed && i < f->count; i++, count++) {
            found[count] = f->contacts[i];
            order[count] = (rs_keyed){f->contacts[i].segment, count};
        }
        rs_pool_free(&f->pool);
    }
    if (failed || !rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++)
        c->contacts[i] = found[order[i].index];
    return true;
}

static rs_status find_contacts(cutter *c, rs_context *context) {
    RS_SCOPED(rs_segment_index_free) rs_segment_index index = {0};
    RS_TRY(rs_segment_index_build(c->graph, &index, context));
    finder *finders = RS_NEW(&c->pool, finder, (size_t)context->threads);
    if (!finders)
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
    for (size_t ring = 0; ring < c->borders.count; ring++) {
        finder *f = &finders[omp_get_thread_num()];
        f->graph = c->graph;
        f->border_points = c->borders.points;
        if (rs_progress_at(context, ring, c->borders.count))
            follow_ring(&index, &c->borders.items[ring], f);
    }
    if (!collect(c, finders, context->threads))
        return rs_fail_memory(context);
    return rs_segment_index_status(&index, context);
}

static void find_regions(cutter *c) {
    size_t next = 0;
    for (uint32_t e = 0; e < c->graph->edge_count; e++) {
        if (next == c->count || c->contacts[next].edge != e)
            rs_set_join(c->regions, c->graph->edges[e].from, c->graph->edges[e].to);
        while (next < c->count && c->contacts[next].edge == e)
            next++;
    }
}

// One test of a point settles a whole region.
static uint32_t zone_of_node(cutter *c, uint32_t node, rs_xy point) {
    uint32_t *known = &c->region_zones[rs_set_find(c->regions, node)];
    if (*known == 0)
        *known = rs_zone_locator_find(c->locator, point) + 1;
    return *known - 1;
}

static uint32_t zone_of_part(cutter *c, rs_xy a, rs_xy b, const contact *contacts, size_t count) {
    uint32_t zone = rs_zone_locator_find(c->locator, rs_xy_between(a, b, 0.5));
    for (size_t i = 0; i < count; i++) {
        const rs_xy *border = c->borders.points + contacts[i].border;
        if (rs_touches(border[0], border[1], a, TOUCH) &&
            rs_touches(border[0], border[1], b, TOUCH))
            zone = rs_zone_locator_prefer(c->locator, zone, contacts[i].zone);
    }
    return zone;
}

// Lists where along the segment the zone could change, in 2^-62ths of it. Returns how many.
static size_t list_shares(cutter *c, rs_xy a, rs_xy b, const contact *contacts, size_t count) {
    if (!RS_RESERVE(&c->pool, c->shares, c->share_capacity, 3 * count))
        return 0;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const rs_xy *border = c->borders.points + contacts[i].border;
        double share = rs_crossing(a, b, border[0], border[1]);
        if (!isnan(share))
            c->shares[found++].key = (uint64_t)ldexp(share, 62);
        for (size_t end = 0; end < 2; end++)
            if (rs_touches(a, b, border[end], TOUCH))
                c->shares[found++].key = (uint64_t)ldexp(rs_xy_project(a, b, border[end]), 62);
    }
    c->pool.failed = c->pool.failed || !rs_sort_keyed(c->shares, found);
    return found;
}

// Notes the zone from a point on, unless the edge is in it already.
static void enter(cutter *c, rs_zone_entry entry) {
    if (c->entry_count) {
        const rs_zone_entry *last = &c->entries[c->entry_count - 1];
        if (last->edge == entry.edge && last->zone == entry.zone)
            return;
    }
    if (RS_RESERVE(&c->pool, c->entries, c->entry_capacity, c->entry_count + 1))
        c->entries[c->entry_count++] = entry;
}

static void cut_segment(cutter *c, const contact *contacts, size_t count) {
    uint32_t segment = contacts->segment;
    rs_xy a = c->graph->points[segment], b = c->graph->points[segment + 1], from = a;
    size_t shares = list_shares(c, a, b, contacts, count);
    for (size_t i = 0; i <= shares; i++) {
        rs_xy to = i < shares ? rs_xy_between(a, b, ldexp((double)c->shares[i].key, -62)) : b;
        if (i < shares && rs_min(rs_xy_distance(from, to), rs_xy_distance(to, b)) <= 2 * TOUCH)
            continue;
        uint32_t zone = zone_of_part(c, from, to, contacts, count);
        enter(c, (rs_zone_entry){contacts->edge, segment, zone, from});
        from = to;
    }
}

// `next` is the first contact not yet used.
static void cut_edge(cutter *c, uint32_t e, size_t *next) {
    const rs_graph *graph = c->graph;
    const rs_edge *edge = &graph->edges[e];
    for (uint32_t p = edge->first; p < edge->last;) {
        size_t first = *next;
        bool clear_to_end = first == c->count || c->contacts[first].edge != e;
        uint32_t met = clear_to_end ? edge->last : c->contacts[first].segment;
        if (met > p) {
            uint32_t zone = p == edge->first ? zone_of_node(c, edge->from, graph->points[p])
                            : clear_to_end   ? zone_of_node(c, edge->to, graph->points[p])
                                             : rs_zone_locator_find(c->locator, graph->points[p]);
            enter(c, (rs_zone_entry){e, p, zone, graph->points[p]});
        }
        while (*next < c->count && c->contacts[*next].segment == met)
            ++*next;
        if (!clear_to_end)
            cut_segment(c, c->contacts + first, *next - first);
        p = met + 1;
    }
}

rs_status rs_zones_cut(rs_zone_locator *locator, rs_graph *graph, rs_context *context) {
    RS_SCOPED(cutter_free) cutter c = {.locator = locator, .graph = graph};
    RS_TRY(rs_zone_locator_borders(locator, &c.borders, context));
    RS_TRY(find_contacts(&c, context));
    c.regions = rs_sets_new(graph->node_count, &c.pool);
    c.region_zones = RS_NEW(&c.pool, uint32_t, graph->node_count);
    if (c.pool.failed)
        return rs_fail_memory(context);
    find_regions(&c);
    size_t next = 0;
    for (uint32_t e = 0; e < graph->edge_count && rs_progress_at(context, e, graph->edge_count);
         e++)
        cut_edge(&c, e, &next);
    RS_TRY(rs_check_cancelled(context));
    RS_TRY(rs_geos_status(&locator->geos, context));
    return c.pool.failed ? rs_fail_memory(context)
                         : rs_graph_split(graph, c.entries, c.entry_count, context);
}
