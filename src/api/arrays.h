/// A job whose roads and accidents are the caller's arrays.
#ifndef RS_API_ARRAYS_H
#define RS_API_ARRAYS_H

#include "pipeline/job.h"

/// The arrays are those of rs_task_classify.
rs_status rs_job_load_arrays(rs_job *job, const double *segments, size_t segment_count,
                             const double *points, size_t point_count);
void rs_job_copy_scores(const rs_job *job, double *scores);

#endif
