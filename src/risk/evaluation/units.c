#include "risk/evaluation/units.h"

#include <stdlib.h>

/// With no `items` yet it only counts.
static void add_tile(rs_units *units, rs_piece tile) {
    const rs_streets *streets = &units->survey->streets;
    uint32_t index = (uint32_t)units->tiles.count++, unit = tile.row;
    if (!units->tiles.items)
        return;
    units->tiles.items[index] = tile;
    if (units->lengths[unit] == 0 || streets->lengths[streets->of_edge[tile.edge]] >
                                         streets->lengths[rs_unit_street(units, unit)])
        units->tile[unit] = index;
    units->lengths[unit] += (float)rs_piece_length(&tile);
}

static void add_link(rs_units *units, rs_piece link) {
    size_t count = (size_t)ceil(rs_piece_length(&link) / RS_UNIT_LENGTH);
    double width = rs_piece_length(&link) / (double)count;
    for (size_t i = 0; i < count; i++)
        add_tile(units,
                 (rs_piece){link.edge, (uint32_t)units->count++, link.start + (double)i * width,
                            i + 1 < count ? link.start + (double)(i + 1) * width : link.end});
}

static void cut_edges(rs_units *units) {
    const rs_pieces *cells = &units->survey->cells.spans;
    const uint32_t *junction_of = units->survey->junctions.of_cell;
    units->count = units->survey->junctions.count;
    units->tiles.count = 0;
    for (uint32_t edge = 0; edge < units->survey->graph->edge_count; edge++) {
        for (uint32_t c = cells->first[edge]; c < cells->first[edge + 1];) {
            rs_piece run = {edge, junction_of[c], cells->items[c].start, 0};
            while (c < cells->first[edge + 1] && junction_of[c] == run.row)
                run.end = cells->items[c++].end;
            if (run.row == RS_NONE)
                add_link(units, run);
            else
                add_tile(units, run);
        }
        units->tiles.first[edge + 1] = (uint32_t)units->tiles.count;
    }
}

rs_status rs_units_cut(const rs_survey *survey, rs_units *units, rs_pool *pool,
                       rs_context *context) {
    *units = (rs_units){.survey = survey};
    if (survey->graph->length / RS_UNIT_LENGTH + (double)survey->cells.spans.count >= RS_NONE)
        return rs_fail(context, RS_ERROR_DATA,
                       "the roads are too many for one run. Evaluate region by region.");
    units->tiles.first = RS_NEW(pool, uint32_t, survey->graph->edge_count + 1);
    if (!units->tiles.first)
        return rs_fail_memory(context);
    cut_edges(units);
    units->tiles.items = RS_NEW(pool, rs_piece, units->tiles.count);
    units->tile = RS_NEW(pool, uint32_t, units->count);
    units->lengths = RS_NEW(pool, float, units->count);
    if (pool->failed)
        return rs_fail_memory(context);
    cut_edges(units);
    return RS_OK;
}

rs_xy rs_unit_centre(const rs_units *units, uint32_t unit) {
    if (rs_unit_is_junction(units, unit))
        return units->survey->junctions.centres[unit];
    return rs_graph_point(units->survey->graph,
                          rs_piece_middle(&units->tiles.items[units->tile[unit]]));
}

static int compare_portions(const void *one, const void *other) {
    const rs_portion *a = one, *b = other;
    if (a->unit != b->unit)
        return a->unit < b->unit ? -1 : 1;
    if (a->span.edge != b->span.edge)
        return a->span.edge < b->span.edge ? -1 : 1;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

void rs_units_divide(const rs_units *units, const rs_spans *road, rs_portions *portions,
                     rs_pool *pool) {
    const rs_pieces *tiles = &units->tiles;
    portions->count = 0;
    for (size_t i = 0; i < road->count; i++) {
        rs_span span = road->items[i];
        for (uint32_t t = rs_pieces_find(tiles, (rs_location){span.edge, span.start});
             t < tiles->first[span.edge + 1] && tiles->items[t].start < span.end; t++) {
            const rs_piece *tile = &tiles->items[t];
            rs_span shared = {span.edge, rs_max(span.start, tile->start),
                              rs_min(span.end, tile->end)};
            if (shared.end > shared.start &&
                RS_RESERVE(pool, portions->items, portions->capacity, portions->count + 1))
                portions->items[portions->count++] = (rs_portion){tile->row, shared};
        }
    }
    if (portions->count > 1)
        qsort(portions->items, portions->count, sizeof *portions->items, compare_portions);
}
