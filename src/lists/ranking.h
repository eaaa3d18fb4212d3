/// What every list is made from.
#ifndef RS_LISTS_RANKING_H
#define RS_LISTS_RANKING_H

#include "options/work.h"
#include "reading/dataset.h"
#include "risk/risk_map.h"

typedef struct {
    rs_work work;
    const rs_dataset *data;
    const rs_events *used;
    const rs_events *later; ///< Of the backtest; empty without one.
    const rs_risk_map *map;
} rs_ranking;

/// Estimates risk and ranks the sites as the options ask, and says in the summary what it drew on.
/// Free `map` after a failure too.
rs_status rs_rank_sites(const rs_work *work, const rs_dataset *data, const rs_graph *graph,
                        const rs_events *used, rs_risk_map *map);

/// Marks the `used` accidents that match --focus, and says how many do. Without one it sets
/// nothing.
rs_status rs_take_focus(const rs_work *work, const rs_accidents *accidents, const rs_events *used,
                        rs_pool *pool, const bool **focus);

/// Whether an event counts under --focus.
static inline bool rs_in_focus(const rs_accidents *accidents, const rs_events *events,
                               size_t event) {
    return !accidents->focus || accidents->focus[events->rows[event]];
}

#endif
