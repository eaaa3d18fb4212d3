#include "pipeline/compare/compare.h"

rs_status rs_stage_compare_previous(rs_job *job) {
    (void)job;
    return RS_OK;
}

rs_status rs_stage_merge(rs_job *job) {
    (void)job;
    return RS_OK;
}
