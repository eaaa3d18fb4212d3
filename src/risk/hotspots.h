/// The sites whose accidents clearly exceed their zone's background.
#ifndef RS_RISK_HOTSPOTS_H
#define RS_RISK_HOTSPOTS_H

#include "risk/hot_road.h"
#include "risk/sites/sites.h"

typedef struct {
    uint32_t site;
    bool is_junction;
    rs_xy centre;
    double length, accidents, focus_accidents;
    double weight;   ///< The sum over its accidents.
    double expected; ///< By the background; of the focus, like the next three.
    double predicted, predicted_low, predicted_high;
    double excess;
    double
        uncertainty; ///< The variance of its true rate in another period, over `predicted` squared.
    uint32_t rank_low, rank_high; ///< Counted from 1.
} rs_hotspot;

typedef struct {
    rs_pool pool;
    size_t count;
    rs_hotspot *items;
    uint32_t *of_cell; ///< RS_NONE outside all hotspots.
} rs_hotspots;

/// Marks in `listed`, per site, those with more of the `counted` accidents than chance explains.
/// `counted` has a flag for each accident; NULL counts all, and then hot road lists a site too.
rs_status rs_sites_test(const rs_sites *sites, const rs_hot_road *hot, const bool *counted,
                        bool *listed, rs_context *context);

/// Makes a hotspot of each listed site, without the arms and ends that are as quiet as the
/// background. Sets `site`, `is_junction`, `centre`, `length` and `accidents`. Free `hotspots`
/// after a failure too.
rs_status rs_hotspots_draw(const rs_sites *sites, const bool *listed, const rs_hot_road *hot,
                           const double *values, rs_hotspots *hotspots, rs_context *context);

/// Drops the hotspots without an excess, and orders the rest by it, largest first.
rs_status rs_hotspots_rank(rs_hotspots *hotspots, size_t cell_count, rs_context *context);

void rs_hotspots_free(rs_hotspots *hotspots);

#endif
