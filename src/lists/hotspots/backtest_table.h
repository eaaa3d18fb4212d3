/// The table `backtest`: scores the written pieces on the accidents that were held back.
#ifndef RS_LISTS_HOTSPOTS_BACKTEST_TABLE_H
#define RS_LISTS_HOTSPOTS_BACKTEST_TABLE_H

#include "lists/ranking.h"

typedef struct {
    const rs_pieces *pieces;
    const double *risks, *intensities; ///< Per piece.
} rs_scored_pieces;

rs_status rs_write_backtest(const rs_ranking *ranking, const rs_scored_pieces *scored);

#endif
