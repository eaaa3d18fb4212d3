#include "lists/corridors/corridor_list.h"

#include "reading/harm/harm.h"

/// The published scores: 3 for K and A on the KABCO scale, 1 for B, and nothing for C and O.
static double severity_score(rs_severity severity) {
    if (severity >= RS_SEVERITY_SERIOUS)
        return 3;
    return severity == RS_SEVERITY_DAMAGE || severity == RS_SEVERITY_POSSIBLE ? 0 : 1;
}

/// The user's weights replace the published scores. A focus counts even where those give nothing.
static double *weigh_for_window(const rs_ranking *ranking, bool by_severity, rs_pool *pool) {
    const rs_accidents *accidents = &ranking->data->accidents;
    const rs_events *used = ranking->used;
    double *weights = RS_NEW(pool, double, used->count), total = 0;
    for (size_t i = 0; weights && i < used->count; i++) {
        if (by_severity && rs_in_focus(accidents, used, i))
            weights[i] = used->weights
                             ? used->weights[i]
                             : severity_score(rs_harm_of(accidents, used->rows[i]).severity);
        total += weights[i];
    }
    for (size_t i = 0; weights && total == 0 && i < used->count; i++)
        weights[i] = rs_in_focus(accidents, used, i);
    return weights;
}

rs_status rs_corridors_by(const rs_ranking *ranking, const rs_corridor_list *list,
                          rs_corridor_method method, double budget, rs_corridors *corridors) {
    RS_SCRATCH(scratch);
    rs_corridor_request request = {.budget = budget, .points = ranking->used->points};
    if (method != RS_BY_MODEL)
        request.weights = weigh_for_window(ranking, method == RS_BY_WINDOW, &scratch);
    if (scratch.failed)
        return rs_fail_memory(ranking->work.context);
    return rs_corridors_find(&list->ground, &list->chains, request, corridors,
                             ranking->work.context);
}

double rs_corridor_budget(const rs_ranking *ranking) {
    return ranking->work.options->corridor_share / 100 * ranking->map->cells.graph->length;
}

rs_status rs_corridor_list_find(const rs_ranking *ranking, rs_corridor_list *list) {
    const rs_risk_map *map = ranking->map;
    const rs_accidents *accidents = &ranking->data->accidents;
    bool *in_focus = accidents->focus ? RS_NEW(&list->pool, bool, ranking->used->count) : NULL;
    for (size_t i = 0; in_focus && i < ranking->used->count; i++)
        in_focus[i] = rs_in_focus(accidents, ranking->used, i);
    list->ground = (rs_corridor_ground){.layout = &map->layout,
                                        .junctions = &map->sites.junctions,
                                        .index = &map->sites.index,
                                        .predicted = map->worths,
                                        .in_focus = in_focus};
    double budget = rs_corridor_budget(ranking);
    if (list->pool.failed ||
        (budget > 0 && !rs_chains_trace(&list->ground, &list->pool, &list->chains)))
        return rs_fail_memory(ranking->work.context);
    bool window = ranking->work.options->corridor_method == RS_CORRIDORS_WINDOW;
    return rs_corridors_by(ranking, list, window ? RS_BY_WINDOW : RS_BY_MODEL, budget,
                           &list->corridors);
}

void rs_corridor_list_free(rs_corridor_list *list) {
    rs_corridors_free(&list->corridors);
    rs_pool_free(&list->pool);
}
