#include "stats/excess/fdr_rank.h"

enum {
    FRACTIONS = 17
};

typedef struct {
    const rs_standing *standings;
    size_t locations, simulations;
    size_t *rejected; ///< Per whole rank, up to one beyond the simulations: R(g).
} ranking;

static bool qualifies(const ranking *ranks, double rank, size_t rejected, double level) {
    double expected = (double)ranks->locations * rank / (double)ranks->simulations;
    return expected / rs_max((double)rejected, 1) <= level;
}

// Only a location that passes the next whole rank, and not this one, depends on the fraction.
static size_t count_rejected(const ranking *ranks, rs_fdr_rank rank) {
    size_t rejected = ranks->rejected[rank.whole];
    for (size_t i = 0; i < ranks->locations; i++) {
        const rs_standing *at = &ranks->standings[i];
        if (at->at_least == rank.whole)
            rejected += at->observed > rs_fdr_height(rank, at->above, at->below, at->least);
    }
    return rejected;
}

// The largest rank that qualifies, or else the smallest that is tried.
static rs_fdr_rank largest_rank(const ranking *ranks, double level) {
    size_t whole = 3 * ranks->simulations / 4;
    while (whole > 0 && !qualifies(ranks, (double)whole, ranks->rejected[whole], level))
        whole--;
    double spacing = 1.0 / FRACTIONS, first = 0;
    size_t steps = FRACTIONS - 1;
    if (whole == 0) { // GET's steps below rank 1
        spacing =
            rs_clamp(level * (double)ranks->simulations / (double)ranks->locations, 1e-4, 0.0075);
        first = spacing / 2;
        steps = (size_t)((1 - spacing) / spacing + 1e-10);
    }
    // A lower rank rejects no more, so the last count rules most fractions out unseen.
    size_t rejected = ranks->rejected[whole + 1];
    for (; steps > 0; steps--) {
        rs_fdr_rank rank = {whole, first + (double)steps * spacing};
        if (!qualifies(ranks, (double)whole + rank.fraction, rejected, level))
            continue;
        rejected = count_rejected(ranks, rank);
        if (qualifies(ranks, (double)whole + rank.fraction, rejected, level))
            return rank;
    }
    return (rs_fdr_rank){whole, first};
}

bool rs_fdr_choose(const rs_standing *standings, size_t locations, size_t simulations, double fdr,
                   rs_fdr_rank *rank, double *null_share) {
    RS_SCRATCH(scratch);
    ranking ranks = {standings, locations, simulations, RS_NEW(&scratch, size_t, simulations + 2)};
    if (scratch.failed)
        return false;
    for (size_t i = 0; i < locations; i++)
        ranks.rejected[standings[i].at_least + 1]++;
    for (size_t g = 1; g < simulations + 2; g++)
        ranks.rejected[g] += ranks.rejected[g - 1];

    *rank = largest_rank(&ranks, fdr);
    *null_share = 1;
    size_t rejected = count_rejected(&ranks, *rank);
    if (rejected > 0) {
        double tail = ((double)rank->whole + rank->fraction) / (double)simulations;
        *null_share = rs_min(1, (1 - (double)rejected / (double)locations) / (1 - tail));
        *rank = largest_rank(&ranks, fdr / *null_share);
    }
    return true;
}
