/// The stages of the commands, in order.
#ifndef RS_PIPELINE_STAGES_H
#define RS_PIPELINE_STAGES_H

#include "pipeline/job.h"

/// Reads every input that the options name.
rs_status rs_stage_read(rs_job *job);

/// Builds, repairs and cuts the graph, and completes the list of zones.
rs_status rs_stage_build_network(rs_job *job);

/// Places the accidents on the graph, and fails when too few of them are usable.
rs_status rs_stage_snap(rs_job *job);

rs_status rs_stage_report_stacks(rs_job *job);

/// Ends `check`: lists the doubts, and finishes the summary.
rs_status rs_stage_report_doubts(rs_job *job);

rs_status rs_stage_classify(rs_job *job);

/// Settles the bandwidth, and with it how long the pieces of road may be.
rs_status rs_stage_limit_pieces(rs_job *job);

/// Estimates risk, and ranks and names the hotspots.
rs_status rs_stage_rank(rs_job *job);
rs_status rs_stage_diagnose(rs_job *job);
rs_status rs_stage_find_corridors(rs_job *job);

/// Cuts the roads into the pieces that are written.
rs_status rs_stage_cut_pieces(rs_job *job);

/// Estimates the kernel intensity on each piece and at each accident.
rs_status rs_stage_intensity(rs_job *job);

/// Fills the job's `excess`, from the job's pool.
rs_status rs_stage_test_excess(rs_job *job);

/// Writes `envelope`, `model` and `k_function`.
rs_status rs_stage_write_excess(rs_job *job);

/// Writes `accidents`, `roads`, `zones` and `k_selection`.
rs_status rs_stage_write_layers(rs_job *job);

rs_status rs_stage_write_ranking(rs_job *job);

/// Scores the pieces and the lists on the later accidents, and writes the scores.
rs_status rs_stage_backtest(rs_job *job);

/// Reads the roads, draws the patterns of `--add` and writes them.
rs_status rs_stage_simulate(rs_job *job);

/// Finishes the job when `--skip-digest` says that the URLs hold nothing new.
rs_status rs_stage_skip_known_feeds(rs_job *job);

/// Fails when the inputs differ sharply from those of the output that would be replaced.
rs_status rs_stage_guard_inputs(rs_job *job);

/// Gives the written hotspots their ids, and marks them against `--previous`.
rs_status rs_stage_compare_previous(rs_job *job);

/// Estimates the effects of --treatments, and writes them.
rs_status rs_stage_evaluate(rs_job *job);

rs_status rs_stage_merge(rs_job *job);

/// The `zones` layer, which the JSON summary also lists.
rs_layer rs_zones_layer(const rs_job *job);

#endif
