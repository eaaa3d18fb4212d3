#include "lists/hotspots/hotspot_layer.h"

#include "lists/tracing.h"
#include "reading/harm/columns.h"
#include "risk/hotspot_names.h"

enum {
    TOP_TEN = 10
};

typedef struct {
    const rs_hotspot *items;
    const char **names, **zones;
    rs_shape *shapes;
    bool weighted, focused;
} hotspot_rows;

static const rs_column columns[] = {{"rank", RS_INTEGER},
                                    {"name", RS_TEXT},
                                    {"kind", RS_TEXT},
                                    {"zone", RS_TEXT},
                                    {"length", RS_REAL},
                                    {"accidents", RS_INTEGER},
                                    {"expected", RS_REAL},
                                    {"excess", RS_REAL},
                                    {"weight", RS_REAL},
                                    {"trend", RS_TEXT},
                                    {"previous_rank", RS_INTEGER},
                                    {"site_id", RS_TEXT},
                                    {"centre_x", RS_REAL},
                                    {"centre_y", RS_REAL},
                                    {"predicted", RS_REAL},
                                    {"predicted_low", RS_INTEGER},
                                    {"predicted_high", RS_INTEGER},
                                    {"rank_low", RS_INTEGER},
                                    {"rank_high", RS_INTEGER},
                                    {"focus_accidents", RS_INTEGER}};

static void fill_row(const void *data, size_t index, rs_row *row) {
    const hotspot_rows *rows = data;
    const rs_hotspot *hotspot = &rows->items[index];
    rs_value *value = row->values;
    *value++ = rs_count(index + 1);
    *value++ = rs_text(rows->names[index]);
    *value++ = rs_text(hotspot->is_junction ? "junction" : "stretch");
    *value++ = rs_text(rows->zones[index]);
    *value++ = rs_real(hotspot->length);
    *value++ = rs_count((size_t)hotspot->accidents);
    *value++ = rs_real(hotspot->expected);
    *value++ = rs_real(hotspot->excess);
    *value++ = rows->weighted ? rs_real(hotspot->weight) : rs_null();
    value += 3; // compare/ fills trend, previous_rank and site_id in the written layer.
    *value++ = rs_real(hotspot->centre.x);
    *value++ = rs_real(hotspot->centre.y);
    *value++ = rs_real(hotspot->predicted);
    *value++ = rs_count((size_t)hotspot->predicted_low);
    *value++ = rs_count((size_t)hotspot->predicted_high);
    *value++ = rs_count(hotspot->rank_low);
    *value++ = rs_count(hotspot->rank_high);
    *value = rows->focused ? rs_count((size_t)hotspot->focus_accidents) : rs_null();
    row->shape = rows->shapes[index];
}

static const char *name_of(const rs_risk_map *map, const rs_hotspot *hotspot,
                           const rs_hotspot_area *area, rs_pool *pool) {
    if (!hotspot->is_junction)
        return rs_name_stretch(area, pool);
    const rs_groups *cores = &map->sites.junctions.cells;
    const uint32_t *first = cores->first + map->sites.items[hotspot->site].junction;
    return rs_name_junction(area, cores->members + first[0], first[1] - first[0], pool);
}

/// Fills the names, zones and shapes. False when out of memory.
static bool describe(const rs_ranking *ranking, hotspot_rows *rows, rs_pool *pool) {
    RS_SCRATCH(scratch);
    const rs_risk_map *map = ranking->map;
    const rs_dataset *data = ranking->data;
    size_t count = map->hotspots.count;
    uint32_t *zone_counts = RS_NEW(&scratch, uint32_t, data->zones.count);
    rs_xy *line = RS_NEW(&scratch, rs_xy, rs_graph_longest_trace(map->cells.graph));
    rs_search search = rs_search_new(map->cells.graph, &scratch);
    rs_groups groups;
    if (scratch.failed ||
        !rs_group(map->hotspots.of_cell, map->cells.spans.count, count, &scratch, &groups))
        return false;
    rs_hotspot_area area = {.streets = &map->streets,
                            .road_names = data->roads.names,
                            .language = ranking->work.context->language};
    for (size_t row = 0; row < data->roads.fields.row_count && !area.search; row++)
        area.search = data->roads.names[row] ? &search : NULL;
    for (size_t h = 0; h < count; h++) {
        area.cells = groups.members + groups.first[h];
        area.cell_count = groups.first[h + 1] - groups.first[h];
        const char *zone = rows->zones[h] =
            data->zones.items[rs_main_zone(&map->cells, area.cells, area.cell_count, zone_counts)]
                .name;
        area.zone = rs_zone_in_names(ranking, zone);
        rows->names[h] = name_of(map, &rows->items[h], &area, pool);
        rows->shapes[h] = rs_trace_cells(&map->cells, area.cells, area.cell_count, line, pool);
    }
    return !pool->failed && rs_number_repeated_names(rows->names, count, pool);
}

static void print_row(const hotspot_rows *rows, size_t h, rs_buffer *text) {
    const rs_hotspot *hotspot = &rows->items[h];
    rs_buffer_print(text, "  %4zu  %9s", h + 1, rs_grouped(hotspot->accidents).text);
    if (rows->focused)
        rs_buffer_print(text, "  %8s", rs_grouped(hotspot->focus_accidents).text);
    rs_buffer_print(text, "  %6s to %-5s  %s", rs_grouped(hotspot->predicted_low).text,
                    rs_grouped(hotspot->predicted_high).text, rows->names[h]);
    if (!hotspot->is_junction)
        rs_buffer_print(text, " (%.0f m)", hotspot->length);
    rs_buffer_print(text, "\n");
}

static void summarise(const rs_ranking *ranking, const hotspot_rows *rows, const rs_layer *layer) {
    rs_summary *summary = ranking->work.summary;
    size_t count = layer->row_count;
    double accidents = 0, length = 0;
    for (size_t h = 0; h < count; h++) {
        accidents += rows->items[h].accidents;
        length += rows->items[h].length;
    }
    rs_summary_set(summary, "hotspots", rs_count(count));
    rs_summary_add_rows(summary, "top_hotspots", layer, TOP_TEN);
    if (count == 0) {
        rs_buffer_print(&summary->text, "Hotspots: none clearly exceeds the background.\n");
        return;
    }
    rs_buffer_print(&summary->text,
                    "Hotspots: %s, with %.0f%% of the accidents on %.*f%% of the road.\n"
                    "  Rank  Accidents%s      Next period  Place\n",
                    rs_grouped((double)count).text, 100 * accidents / (double)ranking->used->count,
                    100 * length < ranking->map->cells.graph->length ? 2 : 1,
                    100 * length / ranking->map->cells.graph->length,
                    rows->focused ? "  In focus" : "");
    for (size_t h = 0; h < count && h < TOP_TEN; h++)
        print_row(rows, h, &summary->text);
}

static rs_status add_harm(const rs_ranking *ranking, rs_layer *layer, rs_pool *pool) {
    RS_SCRATCH(scratch);
    const rs_risk_map *map = ranking->map;
    uint32_t *groups = RS_NEW(&scratch, uint32_t, ranking->used->count);
    if (!groups)
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < ranking->used->count; i++)
        groups[i] = map->hotspots.of_cell[map->cells.cell_of_accident[i]];
    const rs_harm_tally *tallies = rs_harm_tally_groups(&ranking->data->accidents, ranking->used,
                                                        groups, layer->row_count, pool);
    return rs_add_harm_counts(layer, tallies, pool, ranking->work.context);
}

rs_status rs_hotspot_layer(const rs_ranking *ranking, rs_pool *pool, rs_layer *layer) {
    const rs_hotspots *hotspots = &ranking->map->hotspots;
    hotspot_rows *rows = RS_NEW(pool, hotspot_rows, 1);
    if (!rows)
        return rs_fail_memory(ranking->work.context);
    *rows = (hotspot_rows){.items = hotspots->items,
                           .names = RS_NEW(pool, const char *, hotspots->count),
                           .zones = RS_NEW(pool, const char *, hotspots->count),
                           .shapes = RS_NEW(pool, rs_shape, hotspots->count),
                           .weighted = ranking->used->weights != NULL,
                           .focused = ranking->data->accidents.focus != NULL};
    if (pool->failed || !describe(ranking, rows, pool))
        return rs_fail_memory(ranking->work.context);
    *layer = (rs_layer){.name = "hotspots",
                        .description = "Junctions and stretches to fix, ranked by excess accidents",
                        .geometry = RS_MULTI_LINE,
                        .columns = columns,
                        .column_count = RS_COUNT(columns),
                        .row_count = hotspots->count,
                        .fill = fill_row,
                        .data = rows};
    RS_TRY(add_harm(ranking, layer, pool));
    summarise(ranking, rows, layer);
    return RS_OK;
}
