/// The share of each cell's accidents that can be expected to be of one kind, such as fatal.
#ifndef RS_RISK_SHARES_H
#define RS_RISK_SHARES_H

#include "risk/sites/sites.h"
#include "risk/traits.h"

enum {
    RS_FAMILIES = 16
};

typedef struct {
    const rs_sites *sites;
    const rs_classings *classings; ///< The roads by name and by their fields.
    const uint8_t *families;       ///< Per accident, below RS_FAMILIES: who was in it. May be NULL.
} rs_share_study;

/// `of_kind` has a flag for each accident. Fills `shares`, per cell, and unless it is NULL
/// `evidence`, per site: the number of accidents of the kind that its share is as sure as.
rs_status rs_shares_estimate(const rs_share_study *study, const bool *of_kind, double *shares,
                             double *evidence, rs_context *context);

enum {
    RS_MOST_LEVELS = 6
};

/// Accidents in levels of about equal weight, the lightest first. Those of weight 0 are in none.
typedef struct {
    size_t count;
    double lowest[RS_MOST_LEVELS], mean[RS_MOST_LEVELS];
} rs_levels;

rs_levels rs_levels_of(const double *weights, size_t count);

#endif
