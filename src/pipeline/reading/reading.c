#include "pipeline/reading/reading.h"

rs_status rs_stage_read(rs_job *job) {
    (void)job;
    return RS_OK;
}

rs_status rs_stage_report_stacks(rs_job *job) {
    (void)job;
    return RS_OK;
}

rs_status rs_stage_read_matching(rs_job *job, const char *const *filters, size_t filter_count,
                                 bool **matches) {
    (void)job, (void)filters, (void)filter_count, (void)matches;
    return RS_OK;
}
