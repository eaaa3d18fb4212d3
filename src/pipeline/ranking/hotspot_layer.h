/// The `hotspots` layer, and the top ten of the summary.
#ifndef RS_PIPELINE_RANKING_HOTSPOT_LAYER_H
#define RS_PIPELINE_RANKING_HOTSPOT_LAYER_H

#include "pipeline/job.h"
#include "risk/hotspots.h"

typedef struct {
    const char *name, *zone;
    bool is_junction;
    rs_tally tally;
    double excess;
    double weight; ///< Of its accidents; NaN without weights.
    rs_shape shape;
} rs_hotspot_row;

/// In order of rank.
typedef struct rs_ranking {
    size_t count;
    rs_hotspot_row *rows;
} rs_ranking;

/// Fills `job->ranking` from the job's pool, and adds it to the summary.
rs_status rs_describe_hotspots(rs_job *job, const rs_streets *streets, const rs_hotspots *hotspots);

rs_layer rs_hotspot_layer(const rs_ranking *ranking);

#endif
