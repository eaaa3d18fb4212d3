#include "stats/excess/process.h"

enum {
    BATCH = 64
};

rs_status rs_process_prepare(const rs_graph *graph, const rs_sampler *trend, rs_clusters clusters,
                             rs_discs *discs, rs_process *process, rs_context *context) {
    *process = (rs_process){trend, clusters.radius > 0 ? discs : NULL, clusters.size};
    return process->discs ? rs_discs_build(graph, clusters.radius, discs, context) : RS_OK;
}

rs_sampler rs_trend_new(const rs_graph *graph, const rs_design *design, const double *estimates,
                        rs_pool *pool) {
    const rs_pieces *stretches = design->stretches;
    // A span ends at the end of a stretch or of a segment.
    rs_span *spans = RS_NEW(pool, rs_span, stretches->count + graph->point_count);
    if (!spans)
        return (rs_sampler){0};
    size_t count = 0;
    for (size_t s = 0; s < stretches->count; s++) {
        const rs_piece *stretch = &stretches->items[s];
        double rate = rs_design_rate(design, estimates, s);
        uint32_t segment = rs_graph_segment(graph, (rs_location){stretch->edge, stretch->start});
        uint32_t last = graph->edges[stretch->edge].last;
        for (; segment < last && graph->along[segment] < stretch->end; segment++) {
            double start = graph->along[segment], length = graph->along[segment + 1] - start;
            if (length <= 0)
                continue;
            spans[count] = rs_span_of(graph, stretch->edge, segment,
                                      rs_max((stretch->start - start) / length, 0),
                                      rs_min((stretch->end - start) / length, 1));
            spans[count++].weight *= rate;
        }
    }
    return rs_sampler_new(spans, count, pool);
}

static bool make_room(rs_realisation *pattern, size_t more) {
    size_t needed = pattern->count + more;
    return RS_RESERVE(&pattern->pool, pattern->draws, pattern->draw_capacity, needed) &&
           RS_RESERVE(&pattern->pool, pattern->clusters, pattern->cluster_capacity, needed);
}

// Points are drawn in order along the roads, by exponential gaps in expected accidents. Whatever
// follows then walks through its tables in order too, and finds more of them in the cache.
typedef struct {
    const rs_sampler *trend;
    double mean_gap, passed;
} poisson_walk;

// Draws up to BATCH more points; none once the roads have ended.
static size_t walk_on(poisson_walk *walk, rs_random *random, rs_draw *draws) {
    double weights[BATCH], total = rs_sampler_total(walk->trend), passed = walk->passed;
    size_t count = 0;
    while (count < BATCH &&
           (passed -= log(1 - rs_random_uniform(random)) * walk->mean_gap) < total) {
        __builtin_prefetch(rs_sampler_guide(walk->trend, passed));
        weights[count++] = passed;
    }
    walk->passed = passed;
    if (count > 0)
        rs_sampler_find_all(walk->trend, weights, count, draws);
    return count;
}

static bool simulate_poisson(const rs_sampler *trend, rs_random *random, rs_realisation *pattern) {
    poisson_walk walk = {trend, 1, 0};
    while (make_room(pattern, BATCH)) {
        size_t count = walk_on(&walk, random, pattern->draws + pattern->count);
        if (count == 0)
            return true;
        for (; count > 0; count--, pattern->count++)
            pattern->clusters[pattern->count] = (uint32_t)pattern->count;
    }
    return false;
}

// A Poisson count given that it is not 0: the first event of a process on [0, mean], and the rest.
static uint32_t draw_cluster_size(rs_random *random, double mean, double occupied) {
    double first = -log(1 - rs_random_uniform(random) * occupied);
    return 1 + rs_random_poisson(random, rs_max(mean - first, 0));
}

// Centres without accidents are never drawn, so tiny clusters cost no more than large ones.
static bool simulate_matern(const rs_process *process, rs_random *random, rs_realisation *pattern) {
    double size = process->cluster_size, occupied = -expm1(-size);
    // A part of the same stream that the centres never reach.
    rs_random scatter = {.seed = random->seed,
                         .stream = random->stream,
                         .item = random->item,
                         .counter = UINT64_C(1) << 62};
    poisson_walk walk = {process->trend, size / occupied, 0};
    rs_draw centres[BATCH];
    uint32_t cluster = 0;
    for (size_t count; (count = walk_on(&walk, random, centres)) > 0;)
        for (size_t c = 0; c < count; c++, cluster++) {
            uint32_t members = draw_cluster_size(random, size, occupied);
            if (!make_room(pattern, members))
                return false;
            rs_discs_draw(process->discs, centres[c], members, &scatter,
                          pattern->draws + pattern->count);
            for (uint32_t i = 0; i < members; i++)
                pattern->clusters[pattern->count++] = cluster;
        }
    return true;
}

bool rs_process_simulate(const rs_process *process, rs_random random, rs_realisation *pattern) {
    pattern->count = 0;
    return process->discs ? simulate_matern(process, &random, pattern)
                          : simulate_poisson(process->trend, &random, pattern);
}

void rs_pattern_free(rs_realisation *pattern) {
    rs_pool_free(&pattern->pool);
    *pattern = (rs_realisation){0};
}
