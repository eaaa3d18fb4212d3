#include "stats/excess/process.h"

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
        uint32_t segment = rs_graph_segment(graph, (rs_site){stretch->edge, stretch->start});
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

static bool make_room(rs_pattern *pattern, size_t more) {
    size_t needed = pattern->count + more;
    return RS_RESERVE(&pattern->pool, pattern->draws, pattern->draw_capacity, needed) &&
           RS_RESERVE(&pattern->pool, pattern->clusters, pattern->cluster_capacity, needed);
}

// Points are drawn in order along the roads, by exponential gaps in expected accidents. Whatever
// follows then walks through its tables in order too, and finds them in the cache.
static inline double draw_gap(rs_random *random) {
    return -log(1 - rs_random_uniform(random));
}

static bool simulate_poisson(const rs_sampler *trend, rs_random *random, rs_pattern *pattern) {
    double total = rs_sampler_total(trend), passed = 0;
    while ((passed += draw_gap(random)) < total) {
        if (!make_room(pattern, 1))
            return false;
        pattern->draws[pattern->count] = rs_sampler_find(trend, passed);
        pattern->clusters[pattern->count] = (uint32_t)pattern->count;
        pattern->count++;
    }
    return true;
}

// A Poisson count given that it is not 0: the first event of a process on [0, mean], and the rest.
static uint32_t draw_cluster_size(rs_random *random, double mean, double occupied) {
    double first = -log(1 - rs_random_uniform(random) * occupied);
    return 1 + rs_random_poisson(random, rs_max(mean - first, 0));
}

// Centres without accidents are never drawn, so tiny clusters cost no more than large ones.
static bool simulate_matern(const rs_process *process, rs_random *random, rs_pattern *pattern) {
    double size = process->cluster_size, occupied = -expm1(-size);
    // A part of the same stream that the centres never reach.
    rs_random scatter = {.seed = random->seed,
                         .stream = random->stream,
                         .item = random->item,
                         .counter = UINT64_C(1) << 62};
    double total = rs_sampler_total(process->trend), passed = 0;
    for (uint32_t cluster = 0; (passed += draw_gap(random) * size / occupied) < total; cluster++) {
        rs_draw centre = rs_sampler_find(process->trend, passed);
        uint32_t members = draw_cluster_size(random, size, occupied);
        if (!make_room(pattern, members))
            return false;
        rs_discs_draw(process->discs, centre, members, &scatter, pattern->draws + pattern->count);
        for (uint32_t i = 0; i < members; i++)
            pattern->clusters[pattern->count++] = cluster;
    }
    return true;
}

bool rs_process_simulate(const rs_process *process, rs_random random, rs_pattern *pattern) {
    pattern->count = 0;
    return process->discs ? simulate_matern(process, &random, pattern)
                          : simulate_poisson(process->trend, &random, pattern);
}

void rs_pattern_free(rs_pattern *pattern) {
    rs_pool_free(&pattern->pool);
    *pattern = (rs_pattern){0};
}
