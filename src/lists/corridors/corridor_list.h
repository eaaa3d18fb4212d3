/// Finds the corridors as the options ask.
#ifndef RS_LISTS_CORRIDORS_CORRIDOR_LIST_H
#define RS_LISTS_CORRIDORS_CORRIDOR_LIST_H

#include "lists/ranking.h"
#include "risk/corridors/corridors.h"

typedef enum {
    RS_BY_MODEL,
    RS_BY_WINDOW,        ///< As published, with accidents weighed by severity.
    RS_BY_WINDOW_COUNTS, ///< The same, with every accident of the focus counted once.
    RS_CORRIDOR_METHODS
} rs_corridor_method;

/// A zeroed list has no corridors.
typedef struct {
    rs_pool pool;
    rs_corridor_ground ground;
    rs_chains chains;
    rs_corridors corridors;
    rs_layer layer;
} rs_corridor_list;

/// Fills all but the layer. Free `list` after a failure too.
rs_status rs_corridor_list_find(const rs_ranking *ranking, rs_corridor_list *list);
void rs_corridor_list_free(rs_corridor_list *list);

/// The metres of road that --corridor-share allows.
double rs_corridor_budget(const rs_ranking *ranking);

/// Finds corridors on the list's ground by any method, on at most `budget` metres of road.
rs_status rs_corridors_by(const rs_ranking *ranking, const rs_corridor_list *list,
                          rs_corridor_method method, double budget, rs_corridors *corridors);

#endif
