#include "pipeline/job.h"

#include <strings.h>

#include "geo/zone_locator.h"

void rs_job_free(rs_job *job) {
    rs_output_free(job->output);
    if (job->locator)
        rs_zone_locator_free(job->locator);
    rs_risk_map_free(&job->risk);
    rs_corridor_list_free(&job->corridors);
    rs_pieces_free(&job->pieces);
    rs_graph_free(&job->graph);
    rs_dataset_free(&job->data);
    rs_pool_free(&job->pool);
}

rs_box rs_job_extent(const rs_job *job) {
    return rs_job_has_roads(job) ? rs_box_of(job->graph.points, job->graph.point_count)
                                 : rs_box_of(job->used.points, job->used.count);
}

static rs_status warn_of_misleading_name(const char *path, rs_context *context) {
    const char *ending = strrchr(path, '.');
    if (!ending || strchr(ending, '/') || strcasecmp(ending, ".gpkg") == 0 ||
        strcasecmp(ending, ".sqlite") == 0)
        return RS_OK;
    return rs_warn(context,
                   "%s: will be a GeoPackage in spite of its name.\n"
                   "  End it in .gpkg or .sqlite; ogr2ogr converts a layer to other formats.",
                   path);
}

static rs_status warn_of_misleading_report(const char *path, rs_context *context) {
    const char *ending = path ? strrchr(path, '.') : NULL;
    if (!ending || strpbrk(ending, "/\\") || strcasecmp(ending, ".html") == 0 ||
        strcasecmp(ending, ".htm") == 0)
        return RS_OK;
    return rs_warn(context,
                   "%s: will be an HTML page in spite of its name.\n"
                   "  End it in .html. For a PDF, open that in a browser, print it, and choose "
                   "\"Save as PDF\".",
                   path);
}

rs_status rs_job_open_output(rs_job *job) {
    const rs_options *options = job->options;
    const char *config = options->config;
    const rs_list lists[] = {options->roads.paths, options->accidents.paths,
                             options->zones.paths, options->treatments.paths,
                             options->backtest,    options->covariates,
                             options->inputs,      {&config, !!config, 0}};
    rs_list inputs = {0};
    for (const rs_list *list = lists; list < lists + RS_COUNT(lists); list++) {
        if (!RS_RESERVE(&job->pool, inputs.items, inputs.capacity, inputs.count + list->count))
            return rs_fail_memory(job->context);
        for (size_t i = 0; i < list->count; i++)
            inputs.items[inputs.count++] = list->items[i];
    }
    rs_output_request request = {.path = options->output,
                                 .report = options->report,
                                 .table = options->table,
                                 .overwrite = options->overwrite,
                                 .inputs = inputs.items,
                                 .input_count = inputs.count};
    RS_TRY(rs_output_open(&request, &job->output, job->context));
    RS_TRY(warn_of_misleading_report(options->report, job->context));
    return warn_of_misleading_name(options->output, job->context);
}

rs_status rs_job_commit_output(rs_job *job) {
    rs_layer layer;
    RS_TRY(rs_summary_layer(job->summary, &job->pool, &layer, job->context));
    RS_TRY(rs_output_write(job->output, &layer, job->context));
    // Nothing may fail once the earlier output is gone.
    RS_TRY(rs_summary_finish(job->summary, job->context));
    return rs_output_commit(job->output, job->context);
}
