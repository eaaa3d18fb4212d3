/// Turns the covariates into the terms of the regression.
#ifndef RS_COVARIATES_TERMS_H
#define RS_COVARIATES_TERMS_H

#include "covariates/covariate.h"
#include "stats/excess/regression.h"

typedef struct {
    rs_pool pool;
    rs_profile roads; ///< Cut wherever a covariate changes.
    rs_design design;
    uint32_t *stretch_of_used;
    const char **names; ///< Per term; from the study's pool.
    size_t name_capacity;
    rs_design_entry *entries;
} rs_terms;

/// Refuses a covariate that is constant or has no logarithm. Free `terms` after a failure too.
rs_status rs_terms_build(const rs_covariate_study *study, rs_terms *terms);
void rs_terms_free(rs_terms *terms);

#endif
