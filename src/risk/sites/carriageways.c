#include "risk/sites/carriageways.h"

/// A wide boulevard has 45 m. Beyond this, a pair must be one-way and share a name.
static const double wide_median = 50;
/// No row of buildings fits between two centre lines that are this close, whatever their names.
static const double narrow_median = 20;
/// Two one-way roads this close are a pair, also when each direction has a name of its own.
static const double one_way_median = 30;
/// The search looks this far to either side, to see whether a pair stands alone.
static const double look_across = 100;

enum {
    MOST_CROSSED = 24 ///< Parallel roads kept from one search; the nearest stay.
};

bool rs_are_twins(const rs_roads *roads, uint32_t one, uint32_t other, double gap, bool alone) {
    if (gap > RS_WIDEST_MEDIAN || !rs_roads_are_level(roads, one, other))
        return false;
    const char *name = roads->names[one], *other_name = roads->names[other];
    bool one_way =
        rs_road_is(roads, one, RS_ROAD_ONE_WAY) && rs_road_is(roads, other, RS_ROAD_ONE_WAY);
    if (name && name == other_name)
        return one_way || gap <= wide_median;
    if (name && other_name)
        return gap <= (one_way && alone ? one_way_median
                       : alone          ? narrow_median
                                        : narrow_median / 2);
    return gap <= (alone ? wide_median : one_way ? narrow_median : narrow_median / 2);
}

/// A parallel road where the line across meets it.
typedef struct {
    double aside; ///< Metres to the left, or negative to the right.
    rs_location location;
    uint32_t row;
} crossed;

typedef struct {
    const rs_graph *graph;
    rs_xy origin, heading;
    crossed items[MOST_CROSSED]; ///< Nearest first.
    size_t count;
} section;

static bool is_nearer(const crossed *a, const crossed *b) {
    return fabs(a->aside) < fabs(b->aside) ||
           (fabs(a->aside) == fabs(b->aside) && a->location.edge < b->location.edge);
}

static void meet_segment(void *data, uint32_t edge, uint32_t segment) {
    section *cut = data;
    const rs_graph *graph = cut->graph;
    rs_xy a = graph->points[segment], b = graph->points[segment + 1], h = cut->heading;
    double from = (a.x - cut->origin.x) * h.x + (a.y - cut->origin.y) * h.y;
    double to = (b.x - cut->origin.x) * h.x + (b.y - cut->origin.y) * h.y;
    double length = graph->along[segment + 1] - graph->along[segment];
    if ((from > 0) == (to > 0) || fabs(to - from) < RS_PARALLEL * length)
        return;
    double share = from / (from - to);
    rs_xy point = rs_xy_between(a, b, share);
    crossed met = {(point.y - cut->origin.y) * h.x - (point.x - cut->origin.x) * h.y,
                   {edge, graph->along[segment] + share * length},
                   graph->rows[segment]};
    const double own_line = 1e-3;
    if (fabs(met.aside) < own_line || fabs(met.aside) > look_across)
        return;
    size_t at = cut->count < MOST_CROSSED ? cut->count++ : MOST_CROSSED;
    for (; at > 0 && is_nearer(&met, &cut->items[at - 1]); at--)
        if (at < MOST_CROSSED)
            cut->items[at] = cut->items[at - 1];
    if (at < MOST_CROSSED)
        cut->items[at] = met;
}

/// Whether no other parallel road lies within twice the gap of either of the pair.
static bool stands_alone(const section *cut, size_t twin) {
    double aside = cut->items[twin].aside;
    for (size_t i = 0; i < cut->count; i++)
        if (i != twin && fabs(cut->items[i].aside - aside / 2) < 2.5 * fabs(aside))
            return false;
    return true;
}

size_t rs_find_twins(const rs_layout *layout, const rs_segment_index *index, rs_location location,
                     rs_location twins[RS_MOST_TWINS]) {
    const rs_graph *graph = index->graph;
    uint32_t segment = rs_graph_segment(graph, location), row = graph->rows[segment];
    rs_xy a = graph->points[segment], b = graph->points[segment + 1];
    double length = rs_xy_distance(a, b);
    if (!(length > 0))
        return 0;
    section cut = {.graph = graph,
                   .origin = rs_graph_point(graph, location),
                   .heading = {(b.x - a.x) / length, (b.y - a.y) / length}};
    rs_xy across = {-cut.heading.y * look_across, cut.heading.x * look_across};
    const rs_xy ends[] = {{cut.origin.x - across.x, cut.origin.y - across.y},
                          {cut.origin.x + across.x, cut.origin.y + across.y}};
    rs_segment_index_query(index, rs_box_of(ends, 2), meet_segment, &cut);

    size_t count = 0;
    bool open[2] = {true, true}; // A side ends at the first road there that is no twin.
    for (size_t i = 0; i < cut.count && count < RS_MOST_TWINS; i++) {
        const crossed *met = &cut.items[i];
        bool *side = &open[met->aside > 0];
        *side = *side &&
                rs_are_twins(layout->roads, row, met->row, fabs(met->aside), stands_alone(&cut, i));
        if (*side)
            twins[count++] = met->location;
    }
    return count;
}
