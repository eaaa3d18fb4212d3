#include <omp.h>

#include "network/search.h"
#include "stats/neighbourhood.h"

// The accidents on one location.
typedef struct {
    rs_location location;
    uint32_t first, count;
} stack;

typedef struct {
    uint32_t first, end;
} span;

typedef struct {
    const rs_graph *graph;
    stack *stacks;
    uint32_t stack_count;
    span *on_edge;
} layout;

// One thread's scratch. Locations wait in their own queue, each with its direction of travel, and
// meeting one queues the next on its edge: a crowded edge is read only as far as needed.
typedef struct {
    rs_search search;
    rs_heap waiting;
    uint32_t *met; // Per stack: the search that last met it.
    uint32_t *settled;
    size_t settled_count;
    rs_neighbourhood around;
    char padding[64]; // Keeps two threads off one cache line.
} walker;

static void queue_location(walker *w, uint32_t index, bool backwards, double distance) {
    if (w->met[index] != w->search.number)
        rs_heap_push(&w->waiting, distance, index << 1 | backwards);
}

static void queue_next(const layout *all, walker *w, uint32_t index, bool backwards,
                       double distance) {
    const stack *here = &all->stacks[index];
    span others = all->on_edge[here->location.edge];
    if (backwards ? index == others.first : index + 1 == others.end)
        return;
    uint32_t next = backwards ? index - 1 : index + 1;
    queue_location(w, next, backwards,
                   distance + fabs(all->stacks[next].location.offset - here->location.offset));
}

static void meet_location(const layout *all, walker *w) {
    rs_heap_entry entry = rs_heap_pop(&w->waiting);
    uint32_t index = entry.item >> 1;
    if (w->met[index] == w->search.number)
        return;
    w->met[index] = w->search.number;
    rs_neighbourhood_add(&w->around, entry.key, all->stacks[index].count);
    queue_next(all, w, index, entry.item & 1, entry.key);
}

static void settle_node(const layout *all, walker *w) {
    const rs_graph *graph = all->graph;
    double distance = rs_search_peek(&w->search);
    uint32_t node = w->settled[w->settled_count++] = rs_search_settle(&w->search);
    for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
        const rs_arc *arc = &graph->arcs[a];
        span others = all->on_edge[arc->edge];
        if (others.first == others.end || !rs_search_follows(&w->search, arc))
            continue;
        uint32_t index = arc->backwards ? others.end - 1 : others.first;
        double offset = all->stacks[index].location.offset;
        queue_location(w, index, arc->backwards,
                       distance + (arc->backwards ? arc->length - offset : offset));
    }
}

static void find_neighbours(const layout *all, walker *w, uint32_t index) {
    const rs_neighbour_rule *rule = w->around.rule;
    const stack *start = &all->stacks[index];
    uint32_t zone = rule->within_zone ? all->graph->edges[start->location.edge].zone : RS_NONE;
    rs_search_start(&w->search, start->location, zone);
    rs_neighbourhood_start(&w->around);
    w->waiting.count = w->settled_count = 0;
    w->met[index] = w->search.number;
    rs_neighbourhood_add(&w->around, 0, start->count - 1);
    queue_next(all, w, index, false, 0);
    queue_next(all, w, index, true, 0);
    for (;;) {
        double node = rs_search_peek(&w->search), accident = rs_heap_peek(&w->waiting);
        if (!rs_neighbourhood_wants(&w->around, rs_min(node, accident)))
            break;
        if (accident < node)
            meet_location(all, w);
        else
            settle_node(all, w);
    }
    while (w->around.on_spot && rs_search_peek(&w->search) < rule->position_error)
        settle_node(all, w);
}

// Adds a stretch whose ends lie at distances a and b, of which b may be infinite.
RS_INLINE void add_stretch(const double *restrict radii, double *restrict sizes, size_t count,
                           double length, double a, double b) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        double from_b = radii[k] > b ? radii[k] - b : 0;
        sizes[k] += rs_min(length, rs_max(radii[k] - a, 0) + from_b);
    }
}

RS_VECTORISED static void measure_road(const rs_graph *graph, walker *w, rs_location location) {
    const rs_search *search = &w->search;
    size_t skipped = w->around.rule->first_k - 1, count = w->around.rule->last_k + 1 - skipped;
    const double *radii = w->around.radii + skipped;
    double *sizes = w->around.sizes + skipped;

    const rs_edge *own = &graph->edges[location.edge];
    add_stretch(radii, sizes, count, location.offset, 0, rs_search_distance(search, own->from));
    add_stretch(radii, sizes, count, own->length - location.offset, 0,
                rs_search_distance(search, own->to));
    for (size_t i = 0; i < w->settled_count; i++) {
        uint32_t node = w->settled[i];
        double near = rs_search_distance(search, node);
        for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
            const rs_arc *arc = &graph->arcs[a];
            double far = rs_search_distance(search, arc->node);
            bool counted_from_other_end = arc->backwards && far < (double)INFINITY;
            if (!counted_from_other_end && arc->edge != location.edge &&
                rs_search_follows(search, arc))
                add_stretch(radii, sizes, count, arc->length, near, far);
        }
    }
}

static void list_locations(const rs_pattern *pattern, layout *all) {
    for (uint32_t i = 0; i < pattern->count; i++) {
        rs_location location = pattern->locations[i];
        bool new_edge = i == 0 || location.edge != pattern->locations[i - 1].edge;
        if (new_edge)
            all->on_edge[location.edge].first = all->stack_count;
        if (new_edge || location.offset != pattern->locations[i - 1].offset)
            all->stacks[all->stack_count++] = (stack){location, i, 0};
        all->stacks[all->stack_count - 1].count++;
        all->on_edge[location.edge].end = all->stack_count;
    }
}

static uint32_t stacks_before(const layout *all, size_t accident) {
    uint32_t count = 0;
    while (count < all->stack_count && all->stacks[count].first < accident)
        count++;
    return count;
}

static walker walker_new(const layout *all, const rs_neighbour_rule *rule, rs_pool *pool) {
    return (walker){.search = rs_search_new(all->graph, pool),
                    .waiting = {RS_NEW(pool, rs_heap_entry, 4 * (size_t)all->stack_count + 2), 0},
                    .met = RS_NEW(pool, uint32_t, all->stack_count),
                    .settled = RS_NEW(pool, uint32_t, all->graph->node_count),
                    .around = rs_neighbourhood_new(rule, pool)};
}

rs_status rs_volumes_on_network(const rs_graph *graph, const rs_pattern *pattern,
                                const rs_neighbour_rule *rule, rs_volumes *volumes,
                                rs_context *context) {
    RS_SCRATCH(scratch);
    layout all = {.graph = graph,
                  .stacks = RS_NEW(&scratch, stack, pattern->count),
                  .on_edge = RS_NEW(&scratch, span, graph->edge_count)};
    walker *walkers = RS_NEW(&scratch, walker, (size_t)context->threads);
    if (scratch.failed)
        return rs_fail_memory(context);
    list_locations(pattern, &all);
    for (int thread = 0; thread < context->threads; thread++)
        walkers[thread] = walker_new(&all, rule, &scratch);
    if (scratch.failed)
        return rs_fail_memory(context);

    uint32_t first = stacks_before(&all, volumes->first);
    uint32_t end = stacks_before(&all, volumes->first + volumes->count);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 64)
    for (uint32_t i = first; i < end; i++) {
        if (!rs_progress_at(context, i, all.stack_count))
            continue;
        walker *w = &walkers[omp_get_thread_num()];
        const stack *here = &all.stacks[i];
        find_neighbours(&all, w, i);
        measure_road(graph, w, here->location);
        rs_neighbourhood_store(&w->around, here->first, here->count, volumes);
    }
    return rs_check_cancelled(context);
}
