/// The stage that reads the inputs and settles each accident row's status.
#ifndef RS_PIPELINE_READING_READING_H
#define RS_PIPELINE_READING_READING_H

#include "pipeline/job.h"

/// Fills the job's `crs`, `roads`, `zones`, `accidents` and `later`, each when its option is given.
rs_status rs_stage_read(rs_job *job);

/// Reads the roads and marks the rows that match each filter, for `simulate`. `matches[i]` gets
/// one flag per road row, from the job's pool; a NULL filter matches all.
rs_status rs_stage_read_matching(rs_job *job, const char *const *filters, size_t filter_count,
                                 bool **matches);

/// After snapping: lists the largest stacks of accidents, and warns of one that stands out.
rs_status rs_stage_report_stacks(rs_job *job);

#endif
