#include "evaluate/evaluation.h"
#include "pipeline/stages.h"

rs_status rs_stage_evaluate(rs_job *job) {
    RS_SCOPED(rs_evaluation_free)
    rs_evaluation evaluation = {
        .work = rs_job_work(job), .data = &job->data, .graph = &job->graph, .used = &job->used};
    RS_TRY(rs_evaluate(&evaluation));
    return rs_evaluation_write(&evaluation);
}
