#include "pipeline/commands.h"

#include <omp.h>

#include "pipeline/stages.h"

typedef struct rs_stage {
    const char *name; // Neighbours with one name are timed and shown as one.
    rs_status (*run)(rs_job *job);
    double cost; // Roughly, for the progress bar.
    bool (*wanted)(const rs_options *options);
} stage;

static bool with_roads(const rs_options *options) {
    return options->roads.paths.count > 0;
}

static bool with_backtest(const rs_options *options) {
    return options->backtest.count > 0 || options->backtest_from != RS_NO_DAY;
}

static bool with_test(const rs_options *options) {
    return options->test != RS_TEST_OFF;
}

static bool with_previous(const rs_options *options) {
    return options->previous != NULL;
}

static bool with_digest(const rs_options *options) {
    return options->skip_digest != NULL;
}

static const stage run_stages[] = {
    {"reading", rs_job_open_output, 0, NULL},
    {"reading", rs_stage_read, 4, NULL},
    {"reading", rs_stage_skip_known_feeds, 0, with_digest},
    {"network", rs_stage_build_network, 2, NULL},
    {"snapping", rs_stage_snap, 1, NULL},
    {"snapping", rs_stage_guard_inputs, 0, with_previous},
    {"snapping", rs_stage_report_stacks, 0, NULL},
    {"classifying", rs_stage_classify, 3, NULL},
    {"ranking", rs_stage_limit_pieces, 0, with_roads},
    {"ranking", rs_stage_rank, 6, with_roads},
    {"diagnosis", rs_stage_diagnose, 0, with_roads},
    {"corridors", rs_stage_find_corridors, 1, with_roads},
    {"intensity", rs_stage_cut_pieces, 0, with_roads},
    {"intensity", rs_stage_intensity, 1, with_roads},
    {"testing", rs_stage_test_excess, 150, with_test},
    {"writing", rs_stage_write_layers, 5, NULL},
    {"writing", rs_stage_write_ranking, 0, with_roads},
    {"writing", rs_stage_backtest, 0, with_backtest},
    {"writing", rs_stage_write_excess, 1, with_test},
    {"writing", rs_stage_compare_previous, 0, with_roads},
    {"finishing", rs_job_commit_output, 1, NULL},
};

static const stage check_stages[] = {
    {"reading", rs_stage_read, 4, NULL},           {"network", rs_stage_build_network, 2, NULL},
    {"snapping", rs_stage_snap, 1, NULL},          {"snapping", rs_stage_report_stacks, 0, NULL},
    {"snapping", rs_stage_report_doubts, 0, NULL},
};

static const stage evaluate_stages[] = {
    {"reading", rs_job_open_output, 0, NULL},      {"reading", rs_stage_read, 4, NULL},
    {"network", rs_stage_build_network, 2, NULL},  {"snapping", rs_stage_snap, 1, NULL},
    {"snapping", rs_stage_report_stacks, 0, NULL}, {"evaluating", rs_stage_evaluate, 8, NULL},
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

const rs_command_row rs_commands[] = {
    {"run", RS_RUN, run_stages, RS_COUNT(run_stages), NULL,
     "roadspot run --roads SRC --accidents SRC [--zones SRC] -o OUT.gpkg [options]",
     "Snaps accidents to the roads, labels them feature or clutter, and ranks hotspots.",
     "  roadspot run --roads roads.zip --accidents crashes.csv -o city.gpkg --report city.html\n"
     "  roadspot run --roads roads.shp --accidents 2022.csv --accidents 2023.csv \\\n"
     "      --zones districts.shp --zone-field NAME --backtest 2024.csv -o city.gpkg\n"
     "  roadspot run --config city.ini --since 3y --previous city.gpkg -o city.gpkg\n"},
    {"check", RS_RUN | RS_CHECK, check_stages, RS_COUNT(check_stages), NULL,
     "roadspot check --roads SRC --accidents SRC [the options of run]",
     "Says what it finds in the inputs and what it doubts, and writes nothing.",
     "  roadspot check --roads city.osm.pbf --accidents crashes.csv\n"},
    {"evaluate", RS_EVALUATE, evaluate_stages, RS_COUNT(evaluate_stages), NULL,
     "roadspot evaluate --roads SRC --accidents SRC --treatments SRC -o OUT.gpkg [options]",
     "Estimates how road works changed the number of accidents.",
     "  roadspot evaluate --roads roads.zip --accidents crashes.csv --treatments works.csv \\\n"
     "      --before 3y -o works.gpkg --report works.html\n"},
    {"simulate", RS_SIMULATE, simulate_stages, RS_COUNT(simulate_stages), NULL,
     "roadspot simulate --roads SRC --add COUNT[:WHERE] ... -o OUT.gpkg [--seed N]",
     "Draws synthetic accidents, uniform on the roads that match each filter.",
     "  roadspot simulate --roads roads.shp --add 1000 --add \"300:class = 'avenue'\" -o "
     "fake.gpkg\n"},
    {"merge", RS_MERGE, merge_stages, RS_COUNT(merge_stages), "input",
     "roadspot merge IN.gpkg ... -o OUT.gpkg",
     "Joins the outputs of several regions, and ranks their hotspots together.",
     "  roadspot merge north.gpkg south.gpkg -o region.gpkg\n"},
};

const size_t rs_command_count = RS_COUNT(rs_commands);

const rs_command_row *rs_command_named(const char *name) {
    for (size_t i = 0; name && i < rs_command_count; i++)
        if (strcmp(name, rs_commands[i].name) == 0)
            return &rs_commands[i];
    return NULL;
}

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
    for (const stage *s = stages; s < stages + count && !job->finished; s++) {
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

rs_status rs_command_run(const rs_command_row *command, rs_job *job, rs_timings *timings) {
    return run_stages_of(command->stages, command->stage_count, job, timings);
}

rs_status rs_command_classify(rs_job *job, rs_timings *timings) {
    return run_stages_of(classify_stages, RS_COUNT(classify_stages), job, timings);
}
