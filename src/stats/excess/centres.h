/// Recovers the trend of the cluster centres from that of their accidents.
#ifndef RS_STATS_EXCESS_CENTRES_H
#define RS_STATS_EXCESS_CENTRES_H

#include "stats/excess/k_study.h"

/// Accidents lie up to a radius from their centre, which flattens the regression on them. This
/// looks for centres whose accidents give the study's regression back, and sets `trend` to theirs.
/// It leaves `trend` alone where the covariates vary too finely for that to succeed.
rs_status rs_centres_recover(const rs_k_study *study, double radius, rs_pool *pool,
                             rs_sampler *trend, rs_context *context);

#endif
