#include "pipeline/ranking/ranking.h"

rs_status rs_stage_rank(rs_job *job) {
    (void)job;
    return RS_OK;
}

rs_status rs_stage_write_ranking(rs_job *job) {
    (void)job;
    return RS_OK;
}
