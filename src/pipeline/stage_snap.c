#include "pipeline/stages.h"
#include "placement/placement.h"

rs_status rs_stage_snap(rs_job *job) {
    const rs_work work = rs_job_work(job);
    rs_placement placed = {.graph = &job->graph, .locator = job->locator, .pool = &job->pool};
    RS_TRY(rs_place_dataset(&work, &job->data, &placed));
    job->used = placed.used;
    job->later_used = placed.later_used;
    job->used_of_row = placed.used_of_row;
    job->snap_distances = placed.distances;
    job->snap_bases = placed.bases;
    return RS_OK;
}
