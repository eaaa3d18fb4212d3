#include "risk/evaluation/history.h"

/// Metres by which an accident at the very end of its edge is drawn inside the last span.
static const double end_margin = 1e-6;

struct rs_mapped_accident {
    rs_xy point;
    int32_t day;
    bool in_focus, untreated;
};

/// Numbers squares as wide as the outer ring, row by row. Doubles hold such numbers exactly.
static double square_of(const rs_history *history, rs_xy point) {
    rs_box box = history->box;
    double columns = floor((box.high.x - box.low.x) / RS_OUTER_RING) + 1;
    return floor((point.y - box.low.y) / RS_OUTER_RING) * columns +
           rs_clamp(floor((point.x - box.low.x) / RS_OUTER_RING), 0, columns - 1);
}

static size_t count_below(const double *values, size_t count, double limit) {
    return count == 0 || values[0] >= limit ? 0
                                            : rs_find_last_at_most(values, count, limit - 0.5) + 1;
}

static bool map_accidents(rs_history *history, const bool *focus, const bool *spoiled,
                          rs_keyed *order, rs_pool *pool) {
    const rs_events *events = history->events;
    history->box = rs_box_of(events->points, events->count);
    history->map = RS_NEW(pool, struct rs_mapped_accident, events->count);
    history->squares = RS_NEW(pool, double, events->count);
    for (uint32_t i = 0; i < events->count; i++)
        order[i] = (rs_keyed){(uint64_t)square_of(history, events->points[i]), i};
    if (pool->failed || !rs_sort_keyed(order, events->count))
        return false;
    for (size_t i = 0; i < events->count; i++) {
        uint32_t e = order[i].index;
        history->squares[i] = (double)order[i].key;
        history->map[i] = (struct rs_mapped_accident){
            events->points[e], events->days[e], !focus || focus[e], !spoiled[history->unit_of[e]]};
    }
    return true;
}

static bool list_untreated(rs_history *history, const bool *spoiled, rs_keyed *order,
                           rs_pool *pool) {
    size_t count = 0;
    for (uint32_t i = 0; i < history->events->count; i++)
        if (history->days[i] != RS_NO_DAY && !spoiled[history->unit_of[i]])
            order[count++] = (rs_keyed){(uint64_t)((int64_t)history->days[i] - RS_NO_DAY), i};
    history->untreated_days = RS_NEW(pool, double, count);
    if (!history->untreated_days || !rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++)
        history->untreated_days[i] = history->days[order[i].index];
    history->untreated_count = count;
    return true;
}

static double offset_of(const rs_history *history, uint32_t event) {
    rs_location at = history->events->locations[event];
    double length = history->units->survey->graph->edges[at.edge].length;
    return rs_max(0, rs_min(at.offset, length - end_margin));
}

rs_status rs_history_index(const rs_units *units, const rs_events *events, const bool *focus,
                           const bool *spoiled, rs_history *history, rs_pool *pool,
                           rs_context *context) {
    RS_SCRATCH(scratch);
    uint32_t edge_count = units->survey->graph->edge_count;
    int32_t *days = RS_NEW(pool, int32_t, events->count);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, events->count);
    *history = (rs_history){.units = units, .events = events, .days = days};
    history->unit_of = RS_NEW(pool, uint32_t, events->count);
    history->first_of_edge = RS_NEW(pool, uint32_t, edge_count + 1);
    if (pool->failed || !order)
        return rs_fail_memory(context);
    for (uint32_t i = 0; i < events->count; i++) {
        rs_location at = {events->locations[i].edge, offset_of(history, i)};
        days[i] = !focus || focus[i] ? events->days[i] : RS_NO_DAY;
        history->unit_of[i] = units->tiles.items[rs_pieces_find(&units->tiles, at)].row;
        history->first_of_edge[at.edge + 1]++;
    }
    for (uint32_t e = 0; e < edge_count; e++)
        history->first_of_edge[e + 1] += history->first_of_edge[e];
    if (!rs_group(history->unit_of, events->count, units->count, pool, &history->of_unit) ||
        !map_accidents(history, focus, spoiled, order, pool) ||
        !list_untreated(history, spoiled, order, pool))
        return rs_fail_memory(context);
    return RS_OK;
}

static uint32_t first_from(const rs_history *history, uint32_t edge, double offset) {
    uint32_t low = history->first_of_edge[edge], high = history->first_of_edge[edge + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (offset_of(history, middle) < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

rs_event_range rs_history_on_span(const rs_history *history, rs_span span) {
    return (rs_event_range){first_from(history, span.edge, span.start),
                            first_from(history, span.edge, span.end)};
}

double rs_history_on_road(const rs_history *history, const rs_spans *road, rs_period period) {
    size_t count = 0;
    for (size_t i = 0; i < road->count; i++) {
        rs_event_range range = rs_history_on_span(history, road->items[i]);
        for (uint32_t e = range.first; e < range.end; e++)
            count += rs_period_holds(period, history->days[e]);
    }
    return (double)count;
}

double rs_history_on_unit(const rs_history *history, uint32_t unit, rs_period period) {
    size_t count = 0;
    for (uint32_t i = history->of_unit.first[unit]; i < history->of_unit.first[unit + 1]; i++)
        count += rs_period_holds(period, history->days[history->of_unit.members[i]]);
    return (double)count;
}

double rs_history_others_on_unit(const rs_history *history, uint32_t unit, rs_period period) {
    size_t count = 0;
    for (uint32_t i = history->of_unit.first[unit]; i < history->of_unit.first[unit + 1]; i++) {
        uint32_t event = history->of_unit.members[i];
        count += history->days[event] == RS_NO_DAY &&
                 rs_period_holds(period, history->events->days[event]);
    }
    return (double)count;
}

double rs_history_exposure(const rs_history *history, rs_period period) {
    const double *days = history->untreated_days;
    return rs_max(0, (double)count_below(days, history->untreated_count, period.last + 1.0) -
                         (double)count_below(days, history->untreated_count, period.first));
}

/// The part of `map` that lies in the row of squares through `middle`, within `reach` to each side.
static rs_event_range row_around(const rs_history *history, rs_xy middle, double reach) {
    size_t count = history->events->count;
    double first = square_of(history, (rs_xy){middle.x - reach, middle.y});
    double last = square_of(history, (rs_xy){middle.x + reach, middle.y});
    return (rs_event_range){(uint32_t)count_below(history->squares, count, first),
                            (uint32_t)count_below(history->squares, count, last + 1)};
}

rs_surroundings rs_history_around(const rs_history *history, rs_xy centre, rs_period period) {
    size_t inner = 0, both = 0, others = 0;
    for (int row = -1; row <= 1; row++) {
        rs_event_range range =
            row_around(history, (rs_xy){centre.x, centre.y + row * RS_OUTER_RING}, RS_OUTER_RING);
        for (size_t i = range.first; i < range.end; i++) {
            const struct rs_mapped_accident *accident = &history->map[i];
            double distance2 = rs_xy_distance2(accident->point, centre);
            size_t timely = rs_period_holds(period, accident->day);
            size_t close = timely & (distance2 <= RS_INNER_RING * RS_INNER_RING);
            inner += close & accident->in_focus;
            others += close & !accident->in_focus;
            both += timely & accident->in_focus & (distance2 <= RS_OUTER_RING * RS_OUTER_RING);
        }
    }
    return (rs_surroundings){(double)inner, (double)(both - inner), (double)others};
}

double rs_history_in_district(const rs_history *history, rs_xy centre, rs_period period) {
    const int rows = (int)(RS_DISTRICT_REACH / RS_OUTER_RING);
    size_t count = 0;
    for (int row = -rows; row <= rows; row++) {
        rs_event_range range = row_around(
            history, (rs_xy){centre.x, centre.y + row * RS_OUTER_RING}, RS_DISTRICT_REACH);
        for (size_t i = range.first; i < range.end; i++) {
            const struct rs_mapped_accident *accident = &history->map[i];
            count +=
                accident->in_focus && accident->untreated && rs_period_holds(period, accident->day);
        }
    }
    return (double)count;
}
