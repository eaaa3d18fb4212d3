/// Scores our corridors and the sliding window's on later accidents, at equal road length.
#ifndef RS_LISTS_CORRIDORS_CORRIDOR_BACKTEST_H
#define RS_LISTS_CORRIDORS_CORRIDOR_BACKTEST_H

#include "lists/corridors/corridor_list.h"
#include "lists/list_backtest.h"

/// Adds a row for each method, and says in the summary how they compare.
rs_status rs_score_corridors(const rs_ranking *ranking, const rs_corridor_list *list,
                             rs_list_scores *scores);

#endif
