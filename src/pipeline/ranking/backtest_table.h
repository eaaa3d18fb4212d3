/// Scores the written pieces on the accidents that were held back.
#ifndef RS_PIPELINE_RANKING_BACKTEST_TABLE_H
#define RS_PIPELINE_RANKING_BACKTEST_TABLE_H

#include "pipeline/job.h"

/// Writes the `backtest` table and adds it to the summary. Needs the pieces' risk and intensity.
rs_status rs_write_backtest(rs_job *job);

#endif
