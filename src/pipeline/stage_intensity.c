#include "pipeline/stages.h"
#include "stats/intensity.h"

#define MOST_STEPS 2e8         // Along the whole network, of one bandwidth or one piece.
#define FALLBACK_BANDWIDTH 100 // Metres.

static rs_status settle_bandwidth(rs_job *job) {
    bool scott = isnan(job->options->bandwidth);
    job->bandwidth =
        scott ? rs_scott_bandwidth(job->used.points, job->used.count) : job->options->bandwidth;
    rs_box box = rs_job_extent(job);
    double farthest = rs_max(rs_max(-box.low.x, box.high.x), rs_max(-box.low.y, box.high.y));
    double smallest = rs_max(job->graph.length / MOST_STEPS, farthest / 1e9);
    if (job->bandwidth < smallest && !scott)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "--bandwidth %s is too small for this network. Give at least %.2g m.",
                       rs_shortest(job->bandwidth).text, 1.1 * smallest);
    if (job->bandwidth < smallest) {
        job->bandwidth = rs_max(FALLBACK_BANDWIDTH, smallest);
        RS_TRY(rs_warn(job->context,
                       "all accidents lie on one spot, so Scott's rule gives no bandwidth.\n"
                       "  Using %.0f m; --bandwidth sets another.",
                       job->bandwidth));
    }
    rs_summary_set(job->summary, "bandwidth", rs_real(job->bandwidth));
    rs_summary_set(job->summary, "bandwidth_rule", rs_text(scott ? "scott" : "given"));
    return RS_OK;
}

static rs_kernel kernel_of(const rs_job *job) {
    return (rs_kernel){&job->graph, job->used.points, job->used.count, job->bandwidth,
                       job->options->correction == RS_CORRECTION_DIGGLE};
}

rs_status rs_stage_limit_pieces(rs_job *job) {
    double longest = job->options->piece_length;
    if (job->graph.length / longest > MOST_STEPS)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "--piece-length %s would cut the roads into more than %s pieces. Raise it.",
                       rs_shortest(longest).text, rs_grouped(MOST_STEPS).text);
    RS_TRY(settle_bandwidth(job));
    bool *varying = RS_NEW(&job->pool, bool, job->graph.edge_count);
    if (!varying)
        return rs_fail_memory(job->context);
    job->piece_limits = (rs_piece_limits){.longest = isnan(longest) ? (double)INFINITY : longest,
                                          .varying = varying,
                                          .longest_there = job->bandwidth};
    rs_kernel kernel = kernel_of(job);
    return rs_intensity_reach(&kernel, varying, job->context);
}

static rs_status evaluate(rs_job *job, const rs_kernel *kernel) {
    RS_SCRATCH(scratch);
    size_t pieces = job->pieces.count, count = pieces + job->used.count;
    rs_xy *targets = RS_NEW(&scratch, rs_xy, count);
    double *values = RS_NEW(&job->pool, double, count);
    if (!targets || !values)
        return rs_fail_memory(job->context);
#pragma omp parallel for num_threads(job->context->threads) schedule(static)
    for (size_t i = 0; i < pieces; i++)
        targets[i] = rs_graph_point(&job->graph, rs_piece_middle(&job->pieces.items[i]));
    memcpy(targets + pieces, job->used.points, job->used.count * sizeof *targets);
    RS_TRY(rs_intensity(kernel, targets, count, values, job->context));
    for (size_t i = 0; i < count; i++)
        values[i] *= 1000;
    job->piece_intensity = values;
    job->used_intensity = values + pieces;
    return RS_OK;
}

rs_status rs_stage_intensity(rs_job *job) {
    job->piece_of_used = RS_NEW(&job->pool, uint32_t, job->used.count);
    if (!job->piece_of_used)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < job->used.count; i++)
        job->piece_of_used[i] = rs_pieces_find(&job->pieces, job->used.locations[i]);
    rs_kernel kernel = kernel_of(job);
    RS_TRY(evaluate(job, &kernel));
    rs_summary_set(job->summary, "pieces", rs_count(job->pieces.count));
    rs_buffer_print(&job->summary->text, "Intensity: bandwidth %s m, on %s pieces of road.\n",
                    job->bandwidth < 100 ? rs_shortest(round(job->bandwidth * 100) / 100).text
                                         : rs_grouped(job->bandwidth).text,
                    rs_grouped((double)job->pieces.count).text);
    return RS_OK;
}
