/// Work on outputs that are already written: an earlier night's, or other regions'.
#ifndef RS_PIPELINE_COMPARE_COMPARE_H
#define RS_PIPELINE_COMPARE_COMPARE_H

#include "pipeline/job.h"

/// Marks the written hotspots against `--previous`, and lists those that are gone.
rs_status rs_stage_compare_previous(rs_job *job);

/// Writes the layers of `merge` into the job's open output.
rs_status rs_stage_merge(rs_job *job);

#endif
