#include "stats/excess/sampler.h"

// With this many steps for each span, the guide mostly names the right one at once.
enum {
    STEPS_PER_SPAN = 4
};

rs_span rs_span_of(const rs_graph *graph, uint32_t edge, uint32_t segment, double from, double to) {
    rs_xy a = graph->points[segment], b = graph->points[segment + 1];
    double start = graph->along[segment], end = graph->along[segment + 1], length = end - start;
    return (rs_span){.from = rs_xy_between(a, b, from),
                     .to = rs_xy_between(a, b, to),
                     .start = start + length * from,
                     .end = rs_min(start + length * to, end),
                     .weight = length * (to - from),
                     .edge = edge};
}

rs_sampler rs_sampler_new(const rs_span *spans, size_t count, rs_pool *pool) {
    size_t steps = STEPS_PER_SPAN * count;
    // Rounding can carry the total weight one step further.
    rs_sampler sampler = {.spans = spans,
                          .count = count,
                          .before = RS_NEW(pool, double, count + 1),
                          .guide = RS_NEW(pool, uint32_t, steps + 2)};
    if (pool->failed)
        return sampler;
    for (size_t i = 0; i < count; i++)
        sampler.before[i + 1] = sampler.before[i] + spans[i].weight;
    sampler.steps_per_weight = (double)steps / sampler.before[count];
    uint32_t at = 0;
    for (size_t step = 0; step < steps + 2; step++) {
        while (at + 1 < count && sampler.before[at + 1] * sampler.steps_per_weight < (double)step)
            at++;
        sampler.guide[step] = at;
    }
    return sampler;
}

void rs_sampler_find_all(const rs_sampler *sampler, const double *weights, size_t count,
                         rs_draw *draws) {
    for (size_t i = 0; i < count; i++) {
        uint32_t at = *rs_sampler_guide(sampler, weights[i]);
        __builtin_prefetch(&sampler->before[at + 1]);
        __builtin_prefetch(&sampler->spans[at].from);
        __builtin_prefetch(&sampler->spans[at].weight);
    }
    for (size_t i = 0; i < count; i++)
        draws[i] = rs_sampler_find(sampler, weights[i]);
}
