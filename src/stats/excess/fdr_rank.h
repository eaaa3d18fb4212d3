/// Chooses the rank g of the IATSE envelope.
#ifndef RS_STATS_EXCESS_FDR_RANK_H
#define RS_STATS_EXCESS_FDR_RANK_H

#include "base/memory.h"
#include "base/numeric.h"

/// Where one location's observed value stands among its simulated ones.
typedef struct {
    float observed;
    float above; ///< The smallest that is at least as large.
    float below; ///< The largest that is smaller.
    float least;
    uint32_t at_least; ///< How many are at least as large. Ties thus count against significance.
    double sum;
} rs_standing;

typedef struct {
    size_t whole;
    double fraction;
} rs_fdr_rank;

/// The envelope at a location whose values of rank `whole` and `whole + 1` are `higher` and
/// `lower`. Below rank 1 it is extrapolated from the range of the values.
static inline double rs_fdr_height(rs_fdr_rank rank, double higher, double lower, double least) {
    return rank.whole ? higher - rank.fraction * (higher - lower)
                      : lower - log(rank.fraction) * (lower - least);
}

/// Both stages of IATSE. False when out of memory.
bool rs_fdr_choose(const rs_standing *standings, size_t locations, size_t simulations, double fdr,
                   rs_fdr_rank *rank, double *null_share);

#endif
