/// The `hotspots` layer, and the top ten of the summary.
#ifndef RS_LISTS_HOTSPOTS_HOTSPOT_LAYER_H
#define RS_LISTS_HOTSPOTS_HOTSPOT_LAYER_H

#include "lists/ranking.h"

/// Names and traces the hotspots, and adds them to the summary. The layer lasts as long as `pool`
/// and the ranking's map.
rs_status rs_hotspot_layer(const rs_ranking *ranking, rs_pool *pool, rs_layer *layer);

#endif
