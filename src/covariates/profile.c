#include "covariates/profile.h"

bool rs_profile_extend(rs_profile *profile, const rs_graph *graph, uint32_t edge, uint32_t row,
                       double end, double value) {
    rs_pieces *stretches = &profile->stretches;
    rs_pool *pool = &stretches->pool;
    if (!stretches->first)
        stretches->first = RS_NEW(pool, uint32_t, (size_t)graph->edge_count + 1);
    size_t count = stretches->count;
    if (!stretches->first || count >= RS_NONE - 1 ||
        !RS_RESERVE(pool, stretches->items, profile->stretch_capacity, count + 1) ||
        !RS_RESERVE(pool, profile->values, profile->value_capacity, count + 1))
        return false;
    rs_piece *last =
        count && stretches->items[count - 1].edge == edge ? &stretches->items[count - 1] : NULL;
    double start = last ? last->end : 0;
    if (end <= start)
        return true;
    if (last && last->row == row && profile->values[count - 1] == value) {
        last->end = end;
        return true;
    }
    stretches->items[count] = (rs_piece){edge, row, start, end};
    profile->values[count] = value;
    stretches->first[edge + 1] = (uint32_t)++stretches->count;
    return true;
}

rs_status rs_profile_of_roads(const rs_graph *graph, rs_profile *profile, rs_context *context) {
    for (uint32_t e = 0; e < graph->edge_count; e++)
        for (uint32_t p = graph->edges[e].first; p < graph->edges[e].last; p++)
            if (!rs_profile_extend(profile, graph, e, graph->rows[p], graph->along[p + 1], 0))
                return rs_fail_memory(context);
    return RS_OK;
}

rs_status rs_profile_cut(rs_profile *profile, const rs_profile *other, const rs_graph *graph,
                         rs_context *context) {
    const rs_pieces *own = &profile->stretches, *cuts = &other->stretches;
    rs_profile cut = {0};
    // Both cover every edge in the same order. Values that all differ keep the parts apart.
    for (size_t i = 0, k = 0; i < own->count && k < cuts->count;) {
        const rs_piece *a = &own->items[i], *b = &cuts->items[k];
        if (!rs_profile_extend(&cut, graph, a->edge, a->row, rs_min(a->end, b->end),
                               (double)(i + k))) {
            rs_profile_free(&cut);
            return rs_fail_memory(context);
        }
        i += a->end <= b->end;
        k += b->end <= a->end;
    }
    rs_profile_free(profile);
    *profile = cut;
    return RS_OK;
}

void rs_profile_free(rs_profile *profile) {
    rs_pieces_free(&profile->stretches);
    *profile = (rs_profile){0};
}
