#include "pipeline/ranking/ranking.h"

#include "pipeline/ranking/backtest_table.h"
#include "pipeline/ranking/hotspot_layer.h"
#include "risk/profile.h"
#include "risk/risk.h"
#include "risk/road_classes.h"

/// The fields were chosen from the data, so the user is told which they were.
static rs_status report_fields(rs_job *job, const char *const *fields, size_t count) {
    RS_SCOPED(rs_buffer_free) rs_buffer list = {0};
    for (size_t k = 0; k < count; k++)
        rs_buffer_print(&list, "%s%s", k ? ", " : "", fields[k]);
    if (list.pool.failed)
        return rs_fail_memory(job->context);
    rs_summary_set(job->summary, "risk_fields", rs_text(count ? rs_buffer_text(&list) : NULL));
    if (count)
        rs_buffer_print(&job->summary->text, "Risk: also draws on the road field%s %s.\n",
                        count > 1 ? "s" : "", rs_buffer_text(&list));
    return RS_OK;
}

/// Works from the counts alone; weights come in afterwards.
static rs_status estimate(rs_job *job, const rs_streets *streets, double *risks,
                          rs_hotspots *hotspots) {
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_traits_free) rs_traits traits = {0};
    rs_context *context = job->context;
    rs_classings classings;
    const char *fields[RS_MOST_CLASSINGS] = {0};
    RS_TRY(rs_class_roads(&job->data.roads, streets->cells, &classings, fields, &scratch, context));
    RS_TRY(report_fields(job, fields + 1, classings.count - 1));
    RS_TRY(rs_traits_gather(streets, &classings, &traits, context));
    rs_risk_model model;
    RS_TRY(rs_risk_fit(&traits, &model, context));
    // Drawing hotspots is mostly one thread's work, so the others predict meanwhile.
    rs_status found = RS_OK;
#pragma omp parallel num_threads(context->threads)
#pragma omp master
    {
#pragma omp task
        rs_risk_predict(&model, risks, context);
        found =
            rs_hotspots_find(streets, traits.along[0], job->data.zones.count, hotspots, context);
    }
    RS_TRY(found);
    RS_TRY(rs_check_cancelled(context));
    return rs_hotspots_lift(hotspots, streets->cells, risks, context);
}

rs_status rs_stage_rank(rs_job *job) {
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_cells_free) rs_cells cells = {0};
    RS_SCOPED(rs_streets_free) rs_streets streets = {0};
    RS_SCOPED(rs_hotspots_free) rs_hotspots hotspots = {0};
    rs_context *context = job->context;
    RS_TRY(rs_cells_cut(&job->graph, job->used.locations, job->used.count, &cells, context));
    RS_TRY(rs_streets_trace(&cells, &streets, context));
    double *risks = RS_NEW(&scratch, double, cells.spans.count);
    if (!risks)
        return rs_fail_memory(context);

    RS_TRY(estimate(job, &streets, risks, &hotspots));
    if (job->used.weights)
        RS_TRY(rs_risk_weigh(&streets, job->used.weights, risks, context));
    rs_risk_normalise(&cells, risks);
    RS_TRY(rs_hotspots_rank(&hotspots, &cells, risks, job->used.weights, context));
    RS_TRY(rs_describe_hotspots(job, &streets, &hotspots));

    rs_risk_profile profile;
    RS_TRY(rs_risk_profile_cut(&cells, risks, hotspots.of_cell, &job->piece_limits, &job->pieces,
                               &profile, &job->pool, context));
    job->piece_risk = profile.risks;
    job->piece_hotspot = profile.hotspots;
    return RS_OK;
}

rs_status rs_stage_write_ranking(rs_job *job) {
    rs_layer layer = rs_hotspot_layer(job->ranking);
    RS_TRY(rs_output_write(job->output, &layer, job->context));
    bool backtest = job->options->backtest.count || job->options->backtest_from != RS_NO_DAY;
    return backtest ? rs_write_backtest(job) : RS_OK;
}
