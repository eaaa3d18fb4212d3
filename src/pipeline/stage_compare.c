#include "compare/compare.h"
#include "pipeline/stages.h"

rs_status rs_stage_compare_previous(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_compare_previous(&work);
}

rs_status rs_stage_merge(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_merge_outputs(&work);
}
