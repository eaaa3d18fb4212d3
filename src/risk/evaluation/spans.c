#include "risk/evaluation/spans.h"

#include <stdlib.h>

/// Metres. Anything shorter is a rounding error.
static const double sliver = 1e-7;

void rs_spans_add(rs_spans *spans, rs_span span, rs_pool *pool) {
    if (span.end > span.start && RS_RESERVE(pool, spans->items, spans->capacity, spans->count + 1))
        spans->items[spans->count++] = span;
}

rs_spans rs_spans_copy(const rs_spans *spans, rs_pool *pool) {
    rs_span *items = RS_NEW(pool, rs_span, spans->count);
    if (!items || spans->count == 0)
        return (rs_spans){0};
    memcpy(items, spans->items, spans->count * sizeof *items);
    return (rs_spans){items, spans->count, spans->count};
}

static int compare_spans(const void *one, const void *other) {
    const rs_span *a = one, *b = other;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return (a->start > b->start) - (a->start < b->start);
}

void rs_spans_tidy(rs_spans *spans, double gap) {
    if (spans->count == 0)
        return;
    qsort(spans->items, spans->count, sizeof *spans->items, compare_spans);
    rs_span *last = spans->items;
    for (size_t i = 1; i < spans->count; i++) {
        rs_span span = spans->items[i];
        if (span.edge == last->edge && span.start <= last->end + gap + sliver)
            last->end = rs_max(last->end, span.end);
        else
            *++last = span;
    }
    spans->count = (size_t)(last - spans->items) + 1;
}

double rs_spans_length(const rs_spans *spans) {
    double length = 0;
    for (size_t i = 0; i < spans->count; i++)
        length += spans->items[i].end - spans->items[i].start;
    return length;
}

rs_box rs_spans_box(const rs_spans *spans, const rs_graph *graph) {
    rs_box box = rs_box_empty();
    for (size_t i = 0; i < spans->count; i++) {
        const rs_span *span = &spans->items[i];
        const double offsets[] = {span->start, (span->start + span->end) / 2, span->end};
        for (size_t k = 0; k < RS_COUNT(offsets); k++)
            box = rs_box_add(box, rs_graph_point(graph, (rs_location){span->edge, offsets[k]}));
    }
    return box;
}

bool rs_claims_index(const rs_spans *roads, size_t owner_count, const rs_graph *graph,
                     rs_pool *pool, rs_claims *claims) {
    size_t count = 0;
    for (size_t owner = 0; owner < owner_count; owner++)
        count += roads[owner].count;
    uint32_t *edges = RS_NEW(pool, uint32_t, count);
    claims->spans = RS_NEW(pool, rs_span, count);
    claims->owners = RS_NEW(pool, uint32_t, count);
    if (pool->failed)
        return false;
    size_t next = 0;
    for (uint32_t owner = 0; owner < owner_count; owner++)
        for (size_t i = 0; i < roads[owner].count; i++, next++) {
            claims->spans[next] = roads[owner].items[i];
            claims->owners[next] = owner;
            edges[next] = roads[owner].items[i].edge;
        }
    return rs_group(edges, count, graph->edge_count, pool, &claims->of_edge);
}

static bool is_rival(rs_rivals rivals, uint32_t owner) {
    return owner < rivals.limit && owner != rivals.self &&
           (!rivals.labels || rivals.labels[owner] == rivals.labels[rivals.self]);
}

static void add_unless_sliver(rs_spans *spans, rs_span span, rs_pool *pool) {
    if (span.end - span.start > sliver)
        rs_spans_add(spans, span, pool);
}

rs_spans rs_claims_subtract(const rs_claims *claims, const rs_spans *road, rs_rivals rivals,
                            rs_pool *pool) {
    rs_spans left = {0}, taken = {0};
    for (size_t i = 0; i < road->count; i++) {
        rs_span rest = road->items[i];
        const rs_groups *of_edge = &claims->of_edge;
        taken.count = 0;
        for (uint32_t c = of_edge->first[rest.edge]; c < of_edge->first[rest.edge + 1]; c++) {
            rs_span claim = claims->spans[of_edge->members[c]];
            if (is_rival(rivals, claims->owners[of_edge->members[c]]) && claim.start < rest.end &&
                claim.end > rest.start)
                rs_spans_add(&taken, claim, pool);
        }
        rs_spans_tidy(&taken, 0);
        for (size_t t = 0; t < taken.count; t++) {
            add_unless_sliver(&left, (rs_span){rest.edge, rest.start, taken.items[t].start}, pool);
            rest.start = taken.items[t].end;
        }
        add_unless_sliver(&left, rest, pool);
    }
    rs_pool_release(pool, taken.items);
    return left;
}
