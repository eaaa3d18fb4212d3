#include "stats/excess/sampler.h"

enum {
    STEPS_PER_SPAN = 8, ///< With this many, the guide mostly names the right span at once.
    BATCH = 512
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

// Short loops keep many loads under way at once.
static void find_batch(const rs_sampler *shared, const double *weights, size_t count,
                       rs_draw *draws) {
    const rs_sampler sampler = *shared; // A copy that the stores cannot alias.
    double total = rs_sampler_total(&sampler);
    uint32_t spans[BATCH];
    for (size_t i = 0; i < count; i++)
        spans[i] = *rs_sampler_guide(&sampler, weights[i]);
    for (size_t i = 0; i < count; i++) {
        double weight = rs_min(weights[i], total);
        // The first step is common, and so is taken without a branch.
        uint32_t at = spans[i] + (sampler.before[spans[i] + 1] < weight);
        while (sampler.before[at + 1] < weight)
            at++;
        __builtin_prefetch(&sampler.spans[at]);
        spans[i] = at;
    }
    for (size_t i = 0; i < count; i++) {
        const rs_span *span = &sampler.spans[spans[i]];
        double share = (weights[i] - sampler.before[spans[i]]) / span->weight;
        draws[i] = (rs_draw){span, rs_min(fabs(share), 1)};
    }
}

void rs_sampler_find_all(const rs_sampler *sampler, const double *weights, size_t count,
                         rs_draw *draws) {
    for (size_t done = 0; done < count; done += BATCH)
        find_batch(sampler, weights + done, count - done < BATCH ? count - done : BATCH,
                   draws + done);
}
