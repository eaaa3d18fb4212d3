#include "stats/uniformity.h"

#include <gsl/gsl_cdf.h>

rs_status rs_unroll_network(const rs_graph *graph, size_t zone_count, const rs_location *locations,
                            size_t count, double *positions, rs_context *context) {
    RS_SCRATCH(scratch);
    double *before = RS_NEW(&scratch, double, graph->edge_count);
    double *lengths = RS_NEW(&scratch, double, zone_count);
    if (scratch.failed)
        return rs_fail_memory(context);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        before[e] = lengths[graph->edges[e].zone];
        lengths[graph->edges[e].zone] += graph->edges[e].length;
    }
    for (size_t i = 0; i < count; i++)
        positions[i] = (before[locations[i].edge] + locations[i].offset) /
                       lengths[graph->edges[locations[i].edge].zone];
    return RS_OK;
}

rs_status rs_uniformity_test(const double *positions, size_t count, double *p,
                             rs_context *context) {
    RS_SCRATCH(scratch);
    size_t cell_count = count < 8 ? 2 : count / 4;
    double cells = (double)cell_count, *counts = RS_NEW(&scratch, double, cell_count);
    if (!counts)
        return rs_fail_memory(context);
    for (size_t i = 0; i < count; i++)
        counts[(size_t)rs_clamp(positions[i] * cells, 0, cells - 1)]++;
    double expected = (double)count / cells, statistic = 0;
    for (size_t cell = 0; cell < cell_count; cell++)
        statistic += (counts[cell] - expected) * (counts[cell] - expected) / expected;
    *p = gsl_cdf_chisq_Q(statistic, cells - 1);
    return RS_OK;
}
