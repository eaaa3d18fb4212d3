// A pair at distance d counts 1 / m(d), where m(d) is the number of places on the network at that
// distance from the first point. m rises by a node's degree when the search reaches the node, and
// falls by two where the two fronts on an edge meet. These changes are filed by band of distance,
// so that looking m up needs no sorting.
#include "stats/excess/k_function.h"

#include "base/sort.h"

enum {
    BANDS_PER_STEP = 8,
    BAND_COUNT = (RS_K_STEPS - 1) * BANDS_PER_STEP + 1,
    WORK_PER_NODE = 16,
    WORK_PER_ORIGIN = 200,
    PARTS = 256
};

// A point on a node is reached by the roads that arrive there, whatever rounding says.
static const double SAME_DISTANCE = 1e-6;

struct rs_k_change {
    double distance;
    int32_t places;
    uint32_t next; ///< In its band, counted from 1.
};

struct rs_k_band {
    int32_t places_before;
    uint32_t first_change; ///< Counted from 1.
};

void rs_k_curve_add(rs_k_curve *sum, const rs_k_curve *curve, double factor) {
    for (size_t k = 0; k < RS_K_STEPS; k++) {
        sum->total[k] += factor * curve->total[k];
        sum->within[k] += factor * curve->within[k];
    }
}

bool rs_k_pattern_new(const rs_graph *graph, const rs_location *locations, const double *rates,
                      const uint32_t *clusters, size_t count, rs_pool *pool,
                      rs_k_pattern *pattern) {
    uint32_t *edges = RS_NEW(pool, uint32_t, count);
    rs_k_point *points = RS_NEW(pool, rs_k_point, count);
    if (!edges || !points)
        return false;
    for (size_t i = 0; i < count; i++)
        edges[i] = locations[i].edge;
    rs_groups groups;
    if (!rs_group(edges, count, graph->edge_count, pool, &groups))
        return false;
    *pattern = (rs_k_pattern){.count = count, .points = points, .first = groups.first};
    double n = (double)count, plain = count > 1 ? graph->length / sqrt(n * (n - 1)) : 1;
    for (size_t k = 0; k < count; k++) {
        uint32_t i = groups.members[k];
        points[k] = (rs_k_point){locations[i].offset, rates ? 1 / rates[i] : plain,
                                 locations[i].edge, clusters ? clusters[i] : i};
        pattern->weight += points[k].weight;
    }
    return true;
}

rs_k_counter rs_k_counter_new(const rs_graph *graph, double step, rs_pool *pool) {
    size_t changes = (size_t)graph->node_count + graph->edge_count + 4;
    return (rs_k_counter){.search = rs_search_new(graph, pool),
                          .step = step,
                          .changes = RS_NEW(pool, struct rs_k_change, changes),
                          .bands = RS_NEW(pool, struct rs_k_band, BAND_COUNT + 1),
                          .edges = RS_NEW(pool, uint32_t, graph->edge_count)};
}

static inline double reach_of(const rs_k_counter *counter) {
    return counter->step * (RS_K_STEPS - 1);
}

static inline void add_change(rs_k_counter *counter, double distance, int32_t places) {
    if (distance >= reach_of(counter))
        return;
    double position = rs_min(distance * (BANDS_PER_STEP / counter->step), BAND_COUNT - 1);
    struct rs_k_band *band = &counter->bands[(int32_t)position];
    counter->changes[++counter->change_count] =
        (struct rs_k_change){distance, places, band->first_change};
    band->first_change = (uint32_t)counter->change_count;
    band[1].places_before += places;
}

// Files the changes of m around `origin`, and lists the other edges in reach that have points.
static void explore(rs_k_counter *counter, const rs_k_pattern *pattern, const rs_k_point *origin) {
    rs_search *search = &counter->search;
    const rs_graph *graph = search->graph;
    counter->change_count = counter->edge_count = 0;
    memset(counter->bands, 0, (BAND_COUNT + 1) * sizeof *counter->bands);
    counter->bands[0].places_before = 2;
    rs_search_start(search, (rs_location){origin->edge, origin->offset}, RS_NONE);
    while (rs_search_peek(search) <= reach_of(counter)) {
        double distance = rs_search_peek(search);
        uint32_t node = rs_search_settle(search);
        int32_t places = (int32_t)rs_graph_degree(graph, node);
        for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
            const rs_arc *arc = &graph->arcs[a];
            double beyond = rs_search_distance(search, arc->node) + arc->length;
            if (arc->edge == origin->edge) {
                beyond = arc->backwards ? arc->length - origin->offset : origin->offset;
            } else if (isinf(beyond) || (arc->node == node && arc->backwards)) {
                if (pattern->first[arc->edge + 1] > pattern->first[arc->edge])
                    counter->edges[counter->edge_count++] = arc->edge;
                continue;
            }
            if (beyond > distance)
                add_change(counter, (distance + beyond) / 2, -2);
            else
                places -= 2;
        }
        add_change(counter, distance, places);
        counter->work += WORK_PER_NODE;
    }
    int32_t places = 0;
    for (struct rs_k_band *band = counter->bands; band < counter->bands + BAND_COUNT; band++)
        band->places_before = places += band->places_before;
}

// Adds to the step that each pair falls in; `accumulate` makes a curve of those.
static inline void count_edge(rs_k_counter *counter, const rs_k_pattern *pattern, uint32_t e,
                              const rs_k_point *origin, double factor, rs_k_curve *steps) {
    const rs_edge *edge = &counter->search.graph->edges[e];
    double from = rs_search_distance(&counter->search, edge->from);
    double to = rs_search_distance(&counter->search, edge->to) + edge->length;
    double reach = reach_of(counter), bands_per_metre = BANDS_PER_STEP / counter->step;
    const rs_k_point *end = pattern->points + pattern->first[e + 1];
    for (const rs_k_point *point = pattern->points + pattern->first[e]; point < end; point++) {
        double distance = rs_min(from + point->offset, to - point->offset);
        if (e == origin->edge)
            distance = rs_min(distance, fabs(point->offset - origin->offset));
        distance -= SAME_DISTANCE;
        if (distance >= reach || point == origin)
            continue;
        int32_t places = 1;
        uint32_t step = 0;
        if (distance > 0) {
            uint32_t b = (uint32_t)rs_min(distance * bands_per_metre, BAND_COUNT - 2);
            places = counter->bands[b].places_before;
            for (uint32_t c = counter->bands[b].first_change; c; c = counter->changes[c].next)
                places += counter->changes[c].distance < distance ? counter->changes[c].places : 0;
            step = b / BANDS_PER_STEP + 1;
        }
        double share = factor * point->weight / (places > 1 ? places : 1);
        steps->total[step] += share;
        if (point->cluster == origin->cluster)
            steps->within[step] += share;
    }
    counter->work += pattern->first[e + 1] - pattern->first[e];
}

static void count_origin(rs_k_counter *counter, const rs_k_pattern *pattern, size_t index,
                         double factor, rs_k_curve *steps) {
    const rs_k_point *origin = &pattern->points[index];
    explore(counter, pattern, origin);
    counter->edges[counter->edge_count++] = origin->edge;
    for (size_t k = 0; k < counter->edge_count; k++)
        count_edge(counter, pattern, counter->edges[k], origin, factor, steps);
    counter->work += WORK_PER_ORIGIN;
}

static rs_k_curve accumulate(const rs_k_curve *steps, const rs_graph *graph) {
    rs_k_curve curve = {0};
    rs_k_curve_add(&curve, steps, 1 / graph->length);
    for (size_t k = 1; k < RS_K_STEPS; k++) {
        curve.total[k] += curve.total[k - 1];
        curve.within[k] += curve.within[k - 1];
    }
    return curve;
}

typedef struct {
    double spacing; ///< Weight between picks; 0 to take every point.
    double due;     ///< Weight still to pass before the next pick.
} sieve;

static sieve sieve_start(const rs_k_pattern *pattern, size_t origins, double phase) {
    double spacing = origins < pattern->count ? pattern->weight / (double)origins : 0;
    return (sieve){spacing, spacing * phase};
}

// The weight that the next point stands for; 0 when it is passed over.
static double sieve_pass(sieve *sample, double weight) {
    if (sample->spacing == 0)
        return weight;
    sample->due -= weight;
    double picked = sample->due < 0 ? ceil(-sample->due / sample->spacing) * sample->spacing : 0;
    sample->due += picked;
    return picked;
}

rs_k_curve rs_k_sample(rs_k_counter *counter, const rs_k_pattern *pattern, size_t origins,
                       double phase) {
    rs_k_curve steps = {0};
    sieve sample = sieve_start(pattern, origins, phase);
    for (size_t i = 0; i < pattern->count; i++) {
        double factor = sieve_pass(&sample, pattern->points[i].weight);
        if (factor > 0)
            count_origin(counter, pattern, i, factor, &steps);
    }
    return accumulate(&steps, counter->search.graph);
}

rs_status rs_k_measure(const rs_graph *graph, const rs_k_pattern *pattern, double step,
                       size_t origins, rs_k_curve *curve, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_k_curve *parts = RS_NEW(&scratch, rs_k_curve, PARTS);
    double *factors = RS_NEW(&scratch, double, pattern->count);
    if (scratch.failed)
        return rs_fail_memory(context);
    sieve sample = sieve_start(pattern, origins, 0.5);
    for (size_t i = 0; i < pattern->count; i++)
        factors[i] = sieve_pass(&sample, pattern->points[i].weight);

    bool failed = false;
#pragma omp parallel num_threads(context->threads) reduction(|| : failed)
    {
        RS_SCRATCH(own);
        rs_k_counter counter = rs_k_counter_new(graph, step, &own);
        failed = own.failed;
#pragma omp for schedule(dynamic)
        for (size_t part = 0; part < PARTS; part++) {
            if (failed || !rs_progress(context, 0))
                continue;
            size_t end = pattern->count * (part + 1) / PARTS;
            for (size_t i = pattern->count * part / PARTS; i < end; i++)
                if (factors[i] > 0)
                    count_origin(&counter, pattern, i, factors[i], &parts[part]);
        }
    }
    if (failed)
        return rs_fail_memory(context);
    for (size_t part = 1; part < PARTS; part++)
        rs_k_curve_add(parts, &parts[part], 1);
    *curve = accumulate(parts, graph);
    return rs_check_cancelled(context);
}
