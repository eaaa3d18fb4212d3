#include "compare/compare.h"
#include "compare/guards/guards.h"
#include "pipeline/stages.h"

rs_status rs_stage_skip_known_feeds(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_feeds_are_known(&work, &job->finished);
}

rs_status rs_stage_guard_inputs(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_guard_inputs(&work, &job->data, &job->used);
}

rs_status rs_stage_compare_previous(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_compare_previous(&work);
}

rs_status rs_stage_merge(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_merge_outputs(&work);
}
