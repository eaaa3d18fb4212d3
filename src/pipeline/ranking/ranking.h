/// The stages that estimate risk, rank hotspots and score the ranking on later accidents.
#ifndef RS_PIPELINE_RANKING_RANKING_H
#define RS_PIPELINE_RANKING_RANKING_H

#include "pipeline/job.h"

/// Fills the job's `pieces`, `piece_risk`, `piece_hotspot` and `ranking`.
rs_status rs_stage_rank(rs_job *job);

/// Writes `hotspots` and, when asked for, `backtest`.
rs_status rs_stage_write_ranking(rs_job *job);

#endif
