/// A quantity along the whole network, constant on each of its stretches.
#ifndef RS_COVARIATES_PROFILE_H
#define RS_COVARIATES_PROFILE_H

#include "geo/crs.h"
#include "network/pieces.h"

/// A zeroed profile is empty. The stretches' pool owns the values too.
typedef struct {
    rs_pieces stretches;
    double *values;
    size_t stretch_capacity, value_capacity;
} rs_profile;

/// Extends the profile up to the offset `end` of `edge`; edges come in order. The last stretch
/// grows if it has the same row and value. False when out of memory.
bool rs_profile_extend(rs_profile *profile, const rs_graph *graph, uint32_t edge, uint32_t row,
                       double end, double value);

/// One stretch for each run of a road along an edge, with the value 0.
rs_status rs_profile_of_roads(const rs_graph *graph, rs_profile *profile, rs_context *context);

/// Cuts the stretches of `profile` wherever those of `other` end. Its values are lost.
rs_status rs_profile_cut(rs_profile *profile, const rs_profile *other, const rs_graph *graph,
                         rs_context *context);

/// The value of each cell of a raster that the roads cross. `filled` is the length of road that
/// took the nearest cell with data instead. Leaves the profile empty when `path` is no raster.
rs_status rs_profile_of_raster(const char *path, const rs_crs *crs, const rs_graph *graph,
                               rs_profile *profile, double *filled, rs_context *context);

void rs_profile_free(rs_profile *profile);

#endif
