#include "stats/intensity.h"

#include "stats/gauss_sum.h"
#include "stats/tiles.h"

// In sigmas: road beyond the first adds under 1e-5 to c(u), and a kernel beyond the second has
// fallen to 1% of its peak.
#define ROAD_REACH 5.0
#define ACCIDENT_REACH 3.0

double rs_scott_bandwidth(const rs_xy *points, size_t count) {
    if (count < 2)
        return 0;
    double n = (double)count;
    rs_xy mean = {0, 0}, squares = {0, 0};
    for (size_t i = 0; i < count; i++) {
        mean.x += (points[i].x - points[0].x) / n;
        mean.y += (points[i].y - points[0].y) / n;
    }
    for (size_t i = 0; i < count; i++) {
        double x = points[i].x - points[0].x - mean.x, y = points[i].y - points[0].y - mean.y;
        squares.x += x * x;
        squares.y += y * y;
    }
    double wide = sqrt(rs_max(squares.x, squares.y) / (n - 1));
    double narrow = sqrt(rs_min(squares.x, squares.y) / (n - 1));
    // One straight road along an axis has no spread across it, so the 1-D rule applies.
    return narrow > wide / 1000 ? sqrt(wide * narrow) * pow(n, -1. / 6) : wide * pow(n, -1. / 5);
}

typedef struct {
    rs_pool pool;
    rs_xy *points;
    double *weights;
    size_t count, point_capacity, weight_capacity;
} quadrature;

static void quadrature_free(quadrature *q) {
    rs_pool_free(&q->pool);
}

static void add_node(quadrature *q, rs_xy point, double weight) {
    if (RS_RESERVE(&q->pool, q->points, q->point_capacity, q->count + 1) &&
        RS_RESERVE(&q->pool, q->weights, q->weight_capacity, q->count + 1)) {
        q->points[q->count] = point;
        q->weights[q->count++] = weight;
    }
}

// Two Gauss points for each part of up to one sigma, where a target is near.
static void add_segment(quadrature *q, rs_xy a, rs_xy b, double sigma, const rs_tiles *targets,
                        rs_tile_memo *memo) {
    double length = rs_xy_distance(a, b), parts = ceil(length / sigma), gauss = 0.5 / sqrt(3);
    for (size_t part = 0; part < (size_t)parts; part++) {
        double middle = (double)part + 0.5;
        if (!rs_tiles_near(targets, rs_xy_between(a, b, middle / parts), memo))
            continue;
        add_node(q, rs_xy_between(a, b, (middle - gauss) / parts), length / parts / 2);
        add_node(q, rs_xy_between(a, b, (middle + gauss) / parts), length / parts / 2);
    }
}

// Returns the point at which the run ends. Short segments share one node, at their centroid.
static uint32_t add_run(quadrature *q, const rs_graph *graph, uint32_t from, uint32_t last,
                        double sigma, const rs_tiles *targets, rs_tile_memo *memo) {
    const rs_xy *points = graph->points;
    rs_xy moment = {0, 0};
    uint32_t to = from;
    for (; to < last && graph->along[to + 1] - graph->along[from] <= sigma / 6; to++) {
        double length = graph->along[to + 1] - graph->along[to];
        moment.x += length * ((points[to].x + points[to + 1].x) / 2 - points[from].x);
        moment.y += length * ((points[to].y + points[to + 1].y) / 2 - points[from].y);
    }
    if (to == from) {
        add_segment(q, points[from], points[from + 1], sigma, targets, memo);
        return from + 1;
    }
    double length = graph->along[to] - graph->along[from];
    if (length > 0 && rs_tiles_near(targets, points[from], memo))
        add_node(q, (rs_xy){points[from].x + moment.x / length, points[from].y + moment.y / length},
                 length);
    return to;
}

rs_status rs_road_mass(const rs_graph *graph, double sigma, const rs_xy *targets,
                       size_t target_count, double *mass, rs_context *context) {
    RS_SCOPED(quadrature_free) quadrature q = {0};
    RS_SCRATCH(scratch);
    rs_tiles tiles;
    if (!rs_tiles_build(targets, target_count, ROAD_REACH * sigma, &scratch, &tiles))
        return rs_fail_memory(context);
    rs_tile_memo memo = {0};
    for (uint32_t e = 0; e < graph->edge_count && rs_progress_at(context, e, graph->edge_count);
         e++)
        for (uint32_t from = graph->edges[e].first; from < graph->edges[e].last;)
            from = add_run(&q, graph, from, graph->edges[e].last, sigma, &tiles, &memo);
    if (q.pool.failed)
        return rs_fail_memory(context);
    rs_pool_free(&scratch);
    return rs_gauss_sum(&(rs_sources){q.count, q.points, q.weights}, sigma, targets, target_count,
                        mass, context);
}

static rs_status correct_at_accidents(const rs_kernel *kernel, const rs_xy *targets,
                                      size_t target_count, double *intensity, rs_context *context) {
    RS_SCRATCH(scratch);
    double *weights = RS_NEW(&scratch, double, kernel->count);
    if (!weights)
        return rs_fail_memory(context);
    RS_TRY(rs_road_mass(kernel->graph, kernel->sigma, kernel->accidents, kernel->count, weights,
                        context));
    for (size_t i = 0; i < kernel->count; i++)
        weights[i] = 1 / weights[i];
    return rs_gauss_sum(&(rs_sources){kernel->count, kernel->accidents, weights}, kernel->sigma,
                        targets, target_count, intensity, context);
}

/// The targets that some accident reaches, which in a city is all of them. NULL without memory.
static const rs_xy *list_reached(const rs_xy *targets, size_t target_count, const double *sums,
                                 rs_pool *pool, size_t *count) {
    *count = 0;
    for (size_t i = 0; i < target_count; i++)
        *count += sums[i] > 0;
    if (*count == target_count)
        return targets;
    rs_xy *reached = RS_NEW(pool, rs_xy, *count);
    for (size_t i = 0, kept = 0; reached && i < target_count; i++)
        if (sums[i] > 0)
            reached[kept++] = targets[i];
    return reached;
}

static rs_status correct_at_targets(const rs_kernel *kernel, const rs_xy *targets,
                                    size_t target_count, double *intensity, rs_context *context) {
    RS_SCRATCH(scratch);
    RS_TRY(rs_gauss_sum(&(rs_sources){kernel->count, kernel->accidents, NULL}, kernel->sigma,
                        targets, target_count, intensity, context));
    // Empty country needs no correction, and so no quadrature.
    size_t count = 0;
    const rs_xy *reached = list_reached(targets, target_count, intensity, &scratch, &count);
    double *mass = RS_NEW(&scratch, double, count);
    if (scratch.failed)
        return rs_fail_memory(context);
    RS_TRY(rs_road_mass(kernel->graph, kernel->sigma, reached, count, mass, context));
    count = 0;
    for (size_t i = 0; i < target_count; i++)
        if (intensity[i] > 0)
            intensity[i] /= mass[count++];
    return RS_OK;
}

rs_status rs_intensity(const rs_kernel *kernel, const rs_xy *targets, size_t target_count,
                       double *intensity, rs_context *context) {
    return (kernel->diggle ? correct_at_accidents
                           : correct_at_targets)(kernel, targets, target_count, intensity, context);
}

static bool edge_is_near(const rs_graph *graph, const rs_edge *edge, const rs_tiles *accidents,
                         rs_tile_memo *memo) {
    for (uint32_t p = edge->first; p < edge->last; p++) {
        double parts = ceil(3 * (graph->along[p + 1] - graph->along[p]) / accidents->size);
        for (size_t part = 0; part < (size_t)parts; part++) {
            double share = ((double)part + 0.5) / parts;
            if (rs_tiles_near(accidents,
                              rs_xy_between(graph->points[p], graph->points[p + 1], share), memo))
                return true;
        }
    }
    return false;
}

rs_status rs_intensity_reach(const rs_kernel *kernel, bool *varying, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = kernel->graph;
    rs_tiles tiles;
    if (!rs_tiles_build(kernel->accidents, kernel->count, ACCIDENT_REACH * kernel->sigma, &scratch,
                        &tiles))
        return rs_fail_memory(context);
    rs_tile_memo memo = {0};
#pragma omp parallel for num_threads(context->threads) schedule(static) firstprivate(memo)
    for (uint32_t e = 0; e < graph->edge_count; e++)
        varying[e] = edge_is_near(graph, &graph->edges[e], &tiles, &memo);
    return RS_OK;
}
