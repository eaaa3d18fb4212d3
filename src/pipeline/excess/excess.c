#include "pipeline/excess/excess.h"

rs_status rs_stage_test_excess(rs_job *job) {
    (void)job;
    return RS_OK;
}

rs_status rs_stage_write_excess(rs_job *job) {
    (void)job;
    return RS_OK;
}
