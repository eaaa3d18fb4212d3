#include "pipeline/stages.h"
#include "reading/harm/columns.h"
#include "reading/reading.h"

rs_status rs_stage_read(rs_job *job) {
    const rs_work work = rs_job_work(job);
    return rs_read_dataset(&work, &job->data);
}

rs_status rs_stage_report_stacks(rs_job *job) {
    const rs_work work = rs_job_work(job);
    rs_harm_describe(&work, &job->data.accidents, &job->used);
    return rs_report_stacks(&work, &job->data.accidents, &job->used);
}
