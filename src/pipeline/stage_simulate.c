#include <stdlib.h>

#include "base/random.h"
#include "base/sort.h"
#include "pipeline/stages.h"
#include "reading/reading.h"

#define MOST_ACCIDENTS 1e8

typedef struct {
    rs_xy point;
    uint32_t component, road_row;
} drawn;

typedef struct {
    drawn *items;
    size_t count, capacity;
} pattern;

static rs_status parse_addition(const char *text, double *mean, const char **filter,
                                rs_context *context) {
    char *end = NULL;
    *mean = strtod(text, &end);
    *filter = *end == ':' && end[1] ? end + 1 : NULL;
    if (end != text && (*end == '\0' || *filter) && *mean >= 0 && *mean <= MOST_ACCIDENTS)
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE,
                   "--add takes a count up to %s and an optional filter, as in 300 or "
                   "\"300:feature = 1\", not \"%s\".",
                   rs_grouped(MOST_ACCIDENTS).text, text);
}

// The graph counts a road that is drawn twice once, and does not depend on the rows' order.
static rs_status build_matching(rs_job *job, const bool *matches) {
    const rs_lines *all = &job->data.roads.lines;
    rs_lines lines = {0};
    for (const rs_line *line = all->items; line < all->items + all->count; line++)
        if (matches[line->row])
            rs_lines_add(&lines, all->points + line->first, line->count, line->row);
    return rs_graph_rebuild(&lines, &job->graph, job->context);
}

static rs_status draw(rs_job *job, uint32_t component, double mean, pattern *all) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = &job->graph;
    if (graph->edge_count == 0)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "%s: no road matches --add \"%s\". Check the field's values.",
                       job->options->roads.paths.items[0], job->options->add.items[component]);
    rs_random random = rs_random_start(job->context->seed, RS_STREAM_SIMULATE, component);
    size_t count = rs_random_poisson(&random, mean);
    double *before = RS_NEW(&scratch, double, graph->edge_count);
    if (!before || !RS_RESERVE(&job->pool, all->items, all->capacity, all->count + count))
        return rs_fail_memory(job->context);
    for (uint32_t e = 1; e < graph->edge_count; e++)
        before[e] = before[e - 1] + graph->edges[e - 1].length;
    for (size_t i = 0; i < count && rs_progress_at(job->context, i, count); i++) {
        double along = rs_random_uniform(&random) * graph->length;
        uint32_t edge = (uint32_t)rs_find_last_at_most(before, graph->edge_count, along);
        rs_location location = {edge, along - before[edge]};
        all->items[all->count++] = (drawn){rs_graph_point(graph, location), component,
                                           graph->rows[rs_graph_segment(graph, location)]};
    }
    rs_buffer_print(&job->summary->text, "Component %u: %s synthetic accidents on %.1f km.\n",
                    component + 1, rs_grouped((double)count).text, graph->length / 1000);
    return rs_check_cancelled(job->context);
}

static const rs_column columns[] = {{"component", RS_INTEGER}, {"road_row", RS_INTEGER}};

static void fill(const void *data, size_t index, rs_row *row) {
    const drawn *accident = (const drawn *)data + index;
    row->shape = (rs_shape){.points = &accident->point, .point_count = 1};
    row->values[0] = rs_ordinal(accident->component);
    row->values[1] = rs_ordinal(accident->road_row);
}

rs_status rs_stage_simulate(rs_job *job) {
    const rs_list *additions = &job->options->add;
    double *means = RS_NEW(&job->pool, double, additions->count);
    const char **filters = RS_NEW(&job->pool, const char *, additions->count);
    bool **matches = RS_NEW(&job->pool, bool *, additions->count);
    if (job->pool.failed)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < additions->count; i++)
        RS_TRY(parse_addition(additions->items[i], &means[i], &filters[i], job->context));
    const rs_work work = rs_job_work(job);
    RS_TRY(rs_read_matching(&work, filters, additions->count, matches, &job->data));

    pattern all = {0};
    for (uint32_t i = 0; i < additions->count; i++) {
        RS_TRY(build_matching(job, matches[i]));
        RS_TRY(draw(job, i, means[i], &all));
    }
    rs_summary_set(job->summary, "accident_rows", rs_count(all.count));
    const rs_layer layer = {.name = "accidents",
                            .description = "Synthetic accidents",
                            .geometry = RS_POINT,
                            .columns = columns,
                            .column_count = RS_COUNT(columns),
                            .row_count = all.count,
                            .fill = fill,
                            .data = all.items};
    RS_TRY(rs_output_set_crs(job->output, &job->data.crs, job->context));
    return rs_output_write(job->output, &layer, job->context);
}
