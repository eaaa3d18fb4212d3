/// The state of one task, filled in stage by stage from top to bottom.
#ifndef RS_PIPELINE_JOB_H
#define RS_PIPELINE_JOB_H

#include "lists/corridors/corridor_list.h"
#include "lists/diagnosis/diagnosis.h"
#include "network/piece_plan.h"
#include "options/work.h"
#include "reading/dataset.h"
#include "risk/profile.h"

typedef struct {
    rs_context *context;
    const rs_options *options;
    rs_summary *summary;
    rs_pool pool; ///< Owns whatever below has no pool of its own.
    rs_output *output;
    bool finished; ///< Set by a stage that leaves nothing for the rest to do.

    // Reading
    rs_dataset data;

    // Building the network and snapping
    rs_graph graph;                  ///< Empty for the planar metric without roads.
    struct rs_zone_locator *locator; ///< NULL without --zones.
    double *zone_lengths;
    rs_events used, later_used;
    uint32_t *used_of_row;  ///< Per accident row: its place in `used`, or RS_NONE.
    double *snap_distances; ///< Per accident row.
    uint8_t *snap_bases;    ///< Per accident row, an rs_snap_basis.

    // Classifying
    struct rs_classes *classes;

    // Ranking
    double bandwidth;
    rs_piece_limits piece_limits;
    rs_risk_map risk;
    rs_layer hotspot_layer;
    rs_corridor_list corridors;
    rs_layer diagnosis[RS_DIAGNOSIS_TABLES];
    rs_pieces pieces;
    rs_risk_profile profile;

    // Intensity, per km
    uint32_t *piece_of_used;
    double *piece_intensity, *used_intensity;

    // Excess-risk test
    struct rs_excess *excess;
} rs_job;

void rs_job_free(rs_job *job);

/// What the floors below need of a job.
static inline rs_work rs_job_work(const rs_job *job) {
    return (rs_work){job->context, job->options, job->summary, job->output};
}

static inline rs_ranking rs_job_ranking(const rs_job *job) {
    return (rs_ranking){rs_job_work(job), &job->data, &job->used, &job->later_used, &job->risk};
}

static inline bool rs_job_has_roads(const rs_job *job) {
    return job->graph.edge_count > 0;
}

/// The box of the roads or, without any, of the used accidents.
rs_box rs_job_extent(const rs_job *job);

/// Opens `job->output` as the options ask, guarding every input file that they name.
rs_status rs_job_open_output(rs_job *job);

/// Writes the `run` table from the summary and the warnings, and commits the output.
rs_status rs_job_commit_output(rs_job *job);

#endif
