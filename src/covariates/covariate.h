/// One `--covariate`: a raster or a road field, or the logarithm of either.
#ifndef RS_COVARIATES_COVARIATE_H
#define RS_COVARIATES_COVARIATE_H

#include "covariates/profile.h"
#include "network/events.h"
#include "options/work.h"
#include "reading/dataset.h"

/// The roads and accidents that covariates are to explain.
typedef struct {
    rs_work work;
    const rs_dataset *data;
    const rs_graph *graph;
    const rs_events *used;
    rs_pool *pool; ///< For the names, which outlive the fit.
} rs_covariate_study;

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
rs_status rs_covariate_read(const rs_covariate_study *study, const char *given,
                            rs_covariate *covariate);

/// The number on a stretch that lies on one road and in one cell, before any logarithm; NaN where
/// a field is empty.
double rs_covariate_number(const rs_covariate *covariate, const rs_piece *stretch);

#endif
