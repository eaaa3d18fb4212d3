/// The stages of `--test`: accidents that the covariates do not explain.
#ifndef RS_PIPELINE_EXCESS_EXCESS_H
#define RS_PIPELINE_EXCESS_EXCESS_H

#include "pipeline/job.h"

/// Fills the job's `excess`, from the job's pool.
rs_status rs_stage_test_excess(rs_job *job);

/// Writes `envelope`, `model` and `k_function`.
rs_status rs_stage_write_excess(rs_job *job);

#endif
