/// The table `list_backtest`: the later accidents that our lists caught, and that their rivals did.
#ifndef RS_LISTS_LIST_BACKTEST_H
#define RS_LISTS_LIST_BACKTEST_H

#include "lists/ranking.h"

typedef struct {
    const char *list, *method;
    size_t size;      ///< Entries of the list.
    double length;    ///< Metres of road; NaN for circles.
    double accidents; ///< Later ones, of the focus if there is one.
} rs_list_score;

enum {
    RS_MOST_LIST_SCORES = 32
};

typedef struct {
    size_t count;
    rs_list_score items[RS_MOST_LIST_SCORES];
} rs_list_scores;

/// Adds the rows of the hotspots and of counting, and says in the summary which won.
rs_status rs_score_hotspots(const rs_ranking *ranking, rs_list_scores *scores);

rs_status rs_write_list_backtest(const rs_work *work, const rs_list_scores *scores);

#endif
