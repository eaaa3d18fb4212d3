#include "pipeline/commands.h"

#include <omp.h>

#include "pipeline/compare/compare.h"
#include "pipeline/excess/excess.h"
#include "pipeline/ranking/ranking.h"
#include "pipeline/reading/reading.h"
#include "pipeline/stages.h"

typedef struct {
    const char *name; // Neighbours with one name are timed and shown as one.
    rs_status (*run)(rs_job *job);
    double cost; // Roughly, for the progress bar.
    bool (*wanted)(const rs_options *options);
} stage;

static bool with_roads(const rs_options *options) {
    return options->roads.paths.count > 0;
}

static bool with_test(const rs_options *options) {
    return options->test != RS_TEST_OFF;
}

static bool with_previous(const rs_options *options) {
    return options->previous != NULL;
}

static const stage run_stages[] = {
    {"reading", rs_job_open_output, 0, NULL},
    {"reading", rs_stage_read, 4, NULL},
    {"network", rs_stage_build_network, 2, NULL},
    {"snapping", rs_stage_snap, 1, NULL},
    {"snapping", rs_stage_report_stacks, 0, NULL},
    {"classifying", rs_stage_classify, 3, NULL},
    {"ranking", rs_stage_limit_pieces, 0, with_roads},
    {"ranking", rs_stage_rank, 6, with_roads},
    {"intensity", rs_stage_intensity, 1, with_roads},
    {"testing", rs_stage_test_excess, 150, with_test},
    {"writing", rs_stage_write_layers, 5, NULL},
    {"writing", rs_stage_write_ranking, 0, with_roads},
    {"writing", rs_stage_write_excess, 1, with_test},
    {"writing", rs_stage_compare_previous, 0, with_previous},
    {"finishing", rs_job_commit_output, 1, NULL},
};

static const stage simulate_stages[] = {
    {"simulating", rs_job_open_output, 0, NULL},
    {"simulating", rs_stage_simulate, 9, NULL},
    {"finishing", rs_job_commit_output, 1, NULL},
};

static const stage merge_stages[] = {
    {"merging", rs_job_open_output, 0, NULL},
    {"merging", rs_stage_merge, 9, NULL},
    {"finishing", rs_job_commit_output, 1, NULL},
};

static const stage classify_stages[] = {
    {"network", rs_stage_build_network, 2, NULL},
    {"snapping", rs_stage_snap, 1, NULL},
    {"classifying", rs_stage_classify, 3, NULL},
};

_Static_assert(RS_COUNT(run_stages) <= RS_MOST_STAGES, "the timings need a place for each stage");

static void add_time(rs_timings *timings, const char *name, double seconds) {
    if (timings->count == 0 || strcmp(timings->items[timings->count - 1].stage, name) != 0)
        timings->items[timings->count++].stage = name;
    timings->items[timings->count - 1].seconds += seconds;
}

static rs_status run_stages_of(const stage *stages, size_t count, rs_job *job,
                               rs_timings *timings) {
    double total = 0;
    for (const stage *s = stages; s < stages + count; s++)
        total += !s->wanted || s->wanted(job->options) ? s->cost : 0;
    for (const stage *s = stages; s < stages + count; s++) {
        if (s->wanted && !s->wanted(job->options))
            continue;
        rs_context_begin_stage(job->context, s->name, s->cost / total);
        RS_TRY(rs_check_cancelled(job->context));
        double start = omp_get_wtime();
        rs_pools_clear_on(job->context->threads);
        rs_status status = s->run(job);
        rs_pools_clear_on(1);
        RS_TRY(status);
        add_time(timings, s->name, omp_get_wtime() - start);
    }
    rs_progress(job->context, 1);
    return RS_OK;
}

rs_status rs_command_run(rs_command command, rs_job *job, rs_timings *timings) {
    if (command == RS_RUN)
        return run_stages_of(run_stages, RS_COUNT(run_stages), job, timings);
    if (command == RS_SIMULATE)
        return run_stages_of(simulate_stages, RS_COUNT(simulate_stages), job, timings);
    return run_stages_of(merge_stages, RS_COUNT(merge_stages), job, timings);
}

rs_status rs_command_classify(rs_job *job, rs_timings *timings) {
    return run_stages_of(classify_stages, RS_COUNT(classify_stages), job, timings);
}
