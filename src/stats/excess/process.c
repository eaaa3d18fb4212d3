// The accidents have the rate rho(u) per metre. In a Poisson pattern they are independent. In a
// Matérn pattern, centres are Poisson with the rate rho / alpha, and each has Poisson(alpha)
// accidents, uniform on the road within the radius R.
#include "stats/excess/process.h"

enum {
    BATCH = RS_DISC_BATCH,
    TABULATED_COUNTS = 64, ///< A power of two.
    SPARE_OWNERS = 16      ///< Written at a time, so that most clusters take one step.
};

// Up to this mean, a cluster outgrows the table once in 10^14 times.
static const double LARGEST_TABULATED_MEAN = 20;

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

static inline bool make_room(rs_realisation *pattern, size_t more) {
    size_t needed = pattern->count + more;
    return RS_RESERVE(&pattern->pool, pattern->draws, pattern->draw_capacity, needed) &&
           RS_RESERVE(&pattern->pool, pattern->clusters, pattern->cluster_capacity, needed);
}

// Points are drawn in order along the roads, by exponential gaps in expected accidents. Whatever
// follows then walks through its tables in order too, and finds more of them in the cache.
typedef struct {
    const rs_sampler *trend;
    rs_quick_random random;
    double mean_gap, passed;
} poisson_walk;

// Draws up to BATCH more points; none once the roads have ended.
static size_t walk_on(poisson_walk *walk, rs_draw *draws) {
    double weights[BATCH], total = rs_sampler_total(walk->trend), passed = walk->passed;
    size_t count = 0;
    while (count < BATCH &&
           (passed -= log(1 - rs_quick_uniform(&walk->random)) * walk->mean_gap) < total) {
        __builtin_prefetch(rs_sampler_guide(walk->trend, passed));
        weights[count++] = passed;
    }
    walk->passed = passed;
    if (count > 0)
        rs_sampler_find_all(walk->trend, weights, count, draws);
    return count;
}

/// The Poisson distribution given that the count is not 0.
typedef struct {
    double mean, occupied;            ///< Before that condition: the mean, and the chance of it.
    double at_most[TABULATED_COUNTS]; ///< The chance of each count or a lower one.
} cluster_sizes;

static cluster_sizes tabulate_sizes(double mean) {
    cluster_sizes sizes = {.mean = mean, .occupied = -expm1(-mean)};
    double chance = exp(-mean) / sizes.occupied;
    for (size_t count = 1; count < TABULATED_COUNTS; count++) {
        chance *= mean / (double)count;
        sizes.at_most[count] = sizes.at_most[count - 1] + chance;
    }
    return sizes;
}

static uint32_t draw_size(const cluster_sizes *sizes, double uniform, rs_random *random) {
    if (sizes->mean > LARGEST_TABULATED_MEAN) {
        // The first event of a process on [0, mean], and the rest.
        double first = -log(1 - uniform * sizes->occupied);
        return 1 + rs_random_poisson(random, rs_max(sizes->mean - first, 0));
    }
    uint32_t passed = 0;
#pragma GCC unroll 6
    for (uint32_t step = TABULATED_COUNTS / 2; step > 0; step /= 2)
        passed += step & -(uint32_t)(sizes->at_most[passed + step] <= uniform);
    return passed + 1;
}

static bool add_members(rs_realisation *pattern, uint32_t cluster, size_t members) {
    if (!make_room(pattern, members + SPARE_OWNERS))
        return false;
    uint32_t *owners = pattern->clusters + pattern->count;
    for (size_t done = 0; done < members; done += SPARE_OWNERS)
        for (size_t i = 0; i < SPARE_OWNERS; i++)
            owners[done + i] = cluster;
    pattern->count += members;
    return true;
}

typedef struct {
    const rs_discs *discs;
    poisson_walk walk;
    cluster_sizes sizes;
    rs_random random;
    rs_quick_random scatter;
    uint32_t next_cluster;
} simulation;

static simulation start_simulation(const rs_process *process, double copies, rs_random random) {
    simulation state = {.discs = process->discs,
                        .walk = {process->trend, rs_quick_random_from(&random), 1 / copies, 0}};
    state.scatter = rs_quick_random_from(&random);
    state.random = random;
    if (process->discs) {
        // Centres without accidents are never drawn, so tiny clusters cost no more than large ones.
        state.sizes = tabulate_sizes(process->cluster_size);
        state.walk.mean_gap *= state.sizes.mean / state.sizes.occupied;
    }
    return state;
}

static bool add_lone_points(simulation *state, rs_realisation *pattern) {
    size_t count =
        make_room(pattern, BATCH) ? walk_on(&state->walk, pattern->draws + pattern->count) : 0;
    for (size_t i = 0; i < count; i++)
        pattern->clusters[pattern->count++] = state->next_cluster++;
    return count > 0;
}

static bool add_clusters(simulation *state, rs_realisation *pattern) {
    rs_draw centres[BATCH];
    uint32_t members[BATCH];
    size_t count = walk_on(&state->walk, centres), first = pattern->count;
    for (size_t c = 0; c < count; c++)
        members[c] =
            draw_size(&state->sizes, rs_quick_uniform(&state->walk.random), &state->random);
    for (size_t c = 0; c < count; c++)
        if (!add_members(pattern, state->next_cluster++, members[c]))
            return false;
    if (count > 0)
        rs_discs_draw(state->discs, centres, pattern->clusters + first, pattern->count - first,
                      &state->scatter, pattern->draws + first);
    return count > 0;
}

// False once the roads have ended, or the pattern's pool has failed.
static bool add_batch(simulation *state, rs_realisation *pattern) {
    return state->discs ? add_clusters(state, pattern) : add_lone_points(state, pattern);
}

bool rs_process_simulate(const rs_process *process, rs_random random, rs_realisation *pattern) {
    simulation state = start_simulation(process, 1, random);
    pattern->count = 0;
    while (add_batch(&state, pattern))
        continue;
    return !pattern->pool.failed;
}

bool rs_process_stream(const rs_process *process, double copies, rs_random random,
                       rs_batch_fn *take, void *data) {
    simulation state = start_simulation(process, copies, random);
    RS_SCOPED(rs_pattern_free) rs_realisation batch = {0};
    for (; add_batch(&state, &batch); batch.count = 0)
        take(&batch, data);
    return !batch.pool.failed;
}

void rs_pattern_free(rs_realisation *pattern) {
    rs_pool_free(&pattern->pool);
    *pattern = (rs_realisation){0};
}
