#include "pipeline/stages.h"
#include "placement/placement.h"
#include "reading/findings.h"
#include "reading/harm/columns.h"
#include "reading/reading.h"

rs_status rs_stage_read(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_read_dataset(&work, &job->data);
}

rs_status rs_stage_report_stacks(rs_job *job) {
    const rs_work work = rs_job_work(job);
    rs_accidents *accidents = &job->data.accidents;
    rs_harm_describe(&work, accidents, &job->used);
    RS_TRY(rs_report_stacks(&work, accidents, &job->used, job->snap_bases));
    rs_pool_release(&accidents->pool, accidents->stated_points);
    accidents->stated_points = NULL;
    return RS_OK;
}

rs_status rs_stage_report_doubts(rs_job *job) {
    rs_report_doubts(job->summary, job->context);
    return rs_summary_finish(job->summary, job->context);
}
