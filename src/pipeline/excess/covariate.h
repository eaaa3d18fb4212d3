/// One `--covariate`: a raster or a road field, or the logarithm of either.
#ifndef RS_PIPELINE_EXCESS_COVARIATE_H
#define RS_PIPELINE_EXCESS_COVARIATE_H

#include "pipeline/excess/profile.h"
#include "pipeline/job.h"

typedef struct {
    const char *given;  ///< As the user wrote it.
    const char *source; ///< Without `log(...)`.
    const char *name;   ///< Of its term.
    bool logarithm, categorical;
    const rs_value *cells; ///< Per road row; NULL for a raster.
    char decimal_mark;     ///< Of numbers that a text field holds.
    rs_profile raster;
    double filled; ///< Length of road under which the raster has no data.
} rs_covariate;

/// A road field of that name comes before a file. Free `raster` after a failure too.
rs_status rs_covariate_read(rs_job *job, const char *given, rs_covariate *covariate);

/// The number on a stretch that lies on one road and in one cell, before any logarithm; NaN where
/// a field is empty.
double rs_covariate_number(const rs_covariate *covariate, const rs_piece *stretch);

#endif
