/// The `corridors` layer, its part of the summary, and the field `corridor` of other layers.
#ifndef RS_LISTS_CORRIDORS_CORRIDOR_LAYER_H
#define RS_LISTS_CORRIDORS_CORRIDOR_LAYER_H

#include "lists/corridors/corridor_list.h"

/// Fills `list->layer`, and adds the field `corridor` to `hotspots`.
rs_status rs_corridor_layer(const rs_ranking *ranking, rs_corridor_list *list, rs_layer *hotspots);

/// Adds `corridor` to the layer of roads, whose pieces lie on `cells`.
rs_status rs_add_road_corridors(const rs_ranking *ranking, rs_corridor_list *list,
                                const uint32_t *cells, rs_layer *roads);

/// Adds `corridor` to the layer of all accident rows.
rs_status rs_add_accident_corridors(const rs_ranking *ranking, rs_corridor_list *list,
                                    rs_layer *accidents);

#endif
