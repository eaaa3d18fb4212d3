#include "lists/corridors/corridor_layer.h"

#include "lists/tracing.h"
#include "output/extension.h"
#include "reading/harm/harm.h"
#include "risk/hotspot_names.h"

enum {
    TOP_FIVE = 5
};

/// A hotspot lies on a corridor that holds at least this share of its accidents.
static const double least_held = 1.0 / 3;

/// Of the whole network, in this corridor and those before it. NaN where unknown.
typedef struct {
    double road, accidents, severe, focus;
} running_shares;

typedef struct {
    const char *zone;
    double predicted, focus_accidents;
    running_shares shares;
    rs_shape shape;
} corridor_row;

typedef struct {
    const rs_corridor *items;
    corridor_row *rows;
    const char **names;
    const rs_harm_tally *harms;
    bool focused;
} corridor_rows;

static const rs_column columns[] = {{"rank", RS_INTEGER},
                                    {"name", RS_TEXT},
                                    {"zone", RS_TEXT},
                                    {"length", RS_REAL},
                                    {"road_length", RS_REAL},
                                    {"accidents", RS_INTEGER},
                                    {"predicted", RS_REAL},
                                    {"score", RS_REAL},
                                    {"road_share", RS_REAL},
                                    {"accident_share", RS_REAL},
                                    {"severe_share", RS_REAL},
                                    {"focus_accidents", RS_INTEGER},
                                    RS_HARM_COLUMNS};

static void fill_row(const void *data, size_t index, rs_row *row) {
    const corridor_rows *all = data;
    const rs_corridor *corridor = &all->items[index];
    const corridor_row *own = &all->rows[index];
    rs_value *value = row->values;
    *value++ = rs_count(index + 1);
    *value++ = rs_text(all->names[index]);
    *value++ = rs_text(own->zone);
    *value++ = rs_real(corridor->length);
    *value++ = rs_real(corridor->road_length);
    *value++ = rs_integer(all->harms[index].accidents);
    *value++ = rs_real(own->predicted);
    *value++ = rs_real(corridor->score);
    *value++ = rs_real(own->shares.road);
    *value++ = rs_real(own->shares.accidents);
    *value++ = rs_real(own->shares.severe);
    *value++ = all->focused ? rs_count((size_t)own->focus_accidents) : rs_null();
    rs_harm_fill(&all->harms[index], value);
    row->shape = own->shape;
}

/// Fills the names, zones and shapes. False when out of memory.
static bool describe(const rs_ranking *ranking, rs_corridor_list *list, corridor_rows *all) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = &ranking->map->cells;
    const rs_zones *zones = &ranking->data->zones;
    size_t count = list->corridors.count;
    uint32_t *zone_counts = RS_NEW(&scratch, uint32_t, zones->count);
    rs_xy *line = RS_NEW(&scratch, rs_xy, rs_graph_longest_trace(cells->graph));
    rs_groups groups;
    if (scratch.failed ||
        !rs_group(list->corridors.of_cell, cells->spans.count, count, &scratch, &groups))
        return false;
    for (size_t c = 0; c < count; c++) {
        const uint32_t *members = groups.members + groups.first[c];
        size_t size = groups.first[c + 1] - groups.first[c];
        corridor_row *row = &all->rows[c];
        row->zone = zones->items[rs_main_zone(cells, members, size, zone_counts)].name;
        row->shape = rs_trace_cells(cells, members, size, line, &list->pool);
        const rs_corridor *corridor = &all->items[c];
        rs_landmarks marks = {corridor->from, corridor->to, rs_zone_in_names(ranking, row->zone),
                              rs_ground_point(&list->ground, corridor->middle)};
        all->names[c] = rs_name_by_landmarks(ranking->work.context->language, corridor->street,
                                             &marks, &list->pool);
    }
    return !list->pool.failed && rs_number_repeated_names(all->names, count, &list->pool);
}

static double severe_accidents(const rs_harm_tally *tally) {
    return tally->of_kind[0] + tally->of_kind[1];
}

/// Fills the counts and the running shares. `corridor_of` is per used accident.
static bool add_up(const rs_ranking *ranking, rs_corridor_list *list, const uint32_t *corridor_of,
                   corridor_rows *all) {
    const rs_risk_map *map = ranking->map;
    const rs_accidents *accidents = &ranking->data->accidents;
    const rs_events *used = ranking->used;
    const rs_harm_tally *city = rs_harm_tally_groups(accidents, used, NULL, 1, &list->pool);
    all->harms =
        rs_harm_tally_groups(accidents, used, corridor_of, list->corridors.count, &list->pool);
    if (!city || !all->harms)
        return false;
    double in_focus = 0;
    for (size_t i = 0; i < used->count; i++) {
        in_focus += rs_in_focus(accidents, used, i);
        if (corridor_of[i] != RS_NONE)
            all->rows[corridor_of[i]].focus_accidents += rs_in_focus(accidents, used, i);
    }
    for (size_t cell = 0; cell < map->cells.spans.count; cell++)
        if (list->corridors.credited[cell] != RS_NONE)
            all->rows[list->corridors.credited[cell]].predicted += map->predicted[cell];
    running_shares sum = {0};
    for (size_t c = 0; c < list->corridors.count; c++) {
        sum.road += all->items[c].road_length;
        sum.accidents += all->harms[c].accidents;
        sum.severe += severe_accidents(&all->harms[c]);
        sum.focus += all->rows[c].focus_accidents;
        all->rows[c].shares = (running_shares){
            sum.road / map->cells.graph->length, sum.accidents / city->accidents,
            severe_accidents(city) > 0 ? sum.severe / severe_accidents(city) : (double)NAN,
            all->focused ? sum.focus / in_focus : (double)NAN};
    }
    return true;
}

static void print_shares(const rs_ranking *ranking, size_t count, running_shares shares) {
    rs_buffer *text = &ranking->work.summary->text;
    bool serious = rs_harm_known(&ranking->data->accidents, ranking->used) & RS_HARM_SERIOUS;
    const double small = 0.0995;
    rs_buffer_print(text, "Corridors: %s. This %.*f%% of the road has ",
                    rs_grouped((double)count).text, shares.road < small, 100 * shares.road);
    if (!isnan(shares.severe))
        rs_buffer_print(text, "%.0f%% of the %s accidents, and ", 100 * shares.severe,
                        serious ? "severe" : "fatal");
    if (!isnan(shares.focus))
        rs_buffer_print(text, "%.0f%% of those in focus, and ", 100 * shares.focus);
    rs_buffer_print(text, "%.0f%% of all accidents.\n", 100 * shares.accidents);
}

static void summarise(const rs_ranking *ranking, const rs_corridor_list *list,
                      const corridor_rows *all) {
    rs_summary *summary = ranking->work.summary;
    size_t count = list->corridors.count;
    rs_summary_set(summary, "corridors", rs_count(count));
    rs_summary_set(summary, "corridor_length", rs_real(list->corridors.road_length));
    rs_summary_add_rows(summary, "top_corridors", &list->layer, TOP_FIVE);
    if (count == 0) {
        if (rs_corridor_budget(ranking) > 0)
            rs_buffer_print(&summary->text, "Corridors: none within --corridor-share has a clear "
                                            "excess along its length.\n");
        return;
    }
    running_shares shares = all->rows[count - 1].shares;
    rs_summary_set(summary, "corridor_road_share", rs_real(shares.road));
    rs_summary_set(summary, "corridor_accident_share", rs_real(shares.accidents));
    rs_summary_set(summary, "corridor_severe_share", rs_real(shares.severe));
    print_shares(ranking, count, shares);
    rs_buffer_print(&summary->text, "  Rank  Accidents   Length  Corridor\n");
    for (size_t c = 0; c < count && c < TOP_FIVE; c++)
        rs_buffer_print(&summary->text, "  %4zu  %9s  %4.1f km  %s\n", c + 1,
                        rs_grouped(all->harms[c].accidents).text, all->items[c].length / 1000,
                        all->names[c]);
}

static void fill_link(const void *data, size_t index, rs_value *values) {
    *values = data ? rs_ordinal(((const uint32_t *)data)[index]) : rs_null();
}

/// `corridors` has one for each row; NULL leaves the field empty.
static rs_status add_link(const rs_ranking *ranking, rs_corridor_list *list,
                          const uint32_t *corridors, rs_layer *layer) {
    static const rs_column column = {"corridor", RS_INTEGER};
    if (list->pool.failed)
        return rs_fail_memory(ranking->work.context);
    return rs_layer_extend(layer, (rs_extension){&column, 1, fill_link, corridors}, &list->pool,
                           ranking->work.context);
}

/// The corridor that holds most of the accidents; the better one on a tie. `counts` is per
/// corridor, and zero before and after.
static uint32_t main_corridor(const uint32_t *accidents, size_t count, const uint32_t *corridor_of,
                              uint32_t *counts) {
    uint32_t best = RS_NONE, most = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t corridor = corridor_of[accidents[i]];
        uint32_t held = corridor == RS_NONE ? 0 : ++counts[corridor];
        best = held > most || (held == most && corridor < best) ? corridor : best;
        most = held > most ? held : most;
    }
    for (size_t i = 0; i < count; i++)
        if (corridor_of[accidents[i]] != RS_NONE)
            counts[corridor_of[accidents[i]]] = 0;
    return most >= least_held * (double)count ? best : RS_NONE;
}

static rs_status link_hotspots(const rs_ranking *ranking, rs_corridor_list *list,
                               const uint32_t *corridor_of, rs_layer *hotspots) {
    RS_SCRATCH(scratch);
    const rs_risk_map *map = ranking->map;
    size_t accidents = ranking->used->count;
    uint32_t *links = RS_NEW(&list->pool, uint32_t, map->hotspots.count);
    uint32_t *hotspot_of = RS_NEW(&scratch, uint32_t, accidents);
    uint32_t *counts = RS_NEW(&scratch, uint32_t, list->corridors.count);
    for (size_t i = 0; hotspot_of && i < accidents; i++)
        hotspot_of[i] = map->hotspots.of_cell[map->cells.cell_of_accident[i]];
    rs_groups groups;
    if (!links || scratch.failed ||
        !rs_group(hotspot_of, accidents, map->hotspots.count, &scratch, &groups))
        return rs_fail_memory(ranking->work.context);
    for (size_t h = 0; h < map->hotspots.count; h++)
        links[h] = main_corridor(groups.members + groups.first[h],
                                 groups.first[h + 1] - groups.first[h], corridor_of, counts);
    return add_link(ranking, list, links, hotspots);
}

rs_status rs_corridor_layer(const rs_ranking *ranking, rs_corridor_list *list, rs_layer *hotspots) {
    RS_SCRATCH(scratch);
    size_t count = list->corridors.count;
    uint32_t *corridor_of = RS_NEW(&scratch, uint32_t, ranking->used->count);
    corridor_rows *all = RS_NEW(&list->pool, corridor_rows, 1);
    if (!corridor_of || !all)
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < ranking->used->count; i++)
        corridor_of[i] = list->corridors.credited[ranking->map->cells.cell_of_accident[i]];
    *all = (corridor_rows){.items = list->corridors.items,
                           .rows = RS_NEW(&list->pool, corridor_row, count),
                           .names = RS_NEW(&list->pool, const char *, count),
                           .focused = ranking->data->accidents.focus != NULL};
    if (list->pool.failed || !describe(ranking, list, all) ||
        !add_up(ranking, list, corridor_of, all))
        return rs_fail_memory(ranking->work.context);
    list->layer = (rs_layer){.name = "corridors",
                             .description = "Continuous routes with much of the risk, worst first",
                             .geometry = RS_MULTI_LINE,
                             .columns = columns,
                             .column_count = RS_COUNT(columns),
                             .row_count = count,
                             .fill = fill_row,
                             .data = all};
    summarise(ranking, list, all);
    return link_hotspots(ranking, list, corridor_of, hotspots);
}

rs_status rs_add_road_corridors(const rs_ranking *ranking, rs_corridor_list *list,
                                const uint32_t *cells, rs_layer *roads) {
    uint32_t *links =
        list->corridors.count ? RS_NEW(&list->pool, uint32_t, roads->row_count) : NULL;
    for (size_t piece = 0; links && piece < roads->row_count; piece++)
        links[piece] = list->corridors.of_cell[cells[piece]];
    return add_link(ranking, list, links, roads);
}

rs_status rs_add_accident_corridors(const rs_ranking *ranking, rs_corridor_list *list,
                                    rs_layer *accidents) {
    const rs_events *used = ranking->used;
    size_t rows = accidents->row_count;
    uint32_t *links = list->corridors.count ? RS_NEW(&list->pool, uint32_t, rows) : NULL;
    if (links)
        memset(links, 0xff, rows * sizeof *links);
    for (size_t i = 0; links && i < used->count; i++)
        links[used->rows[i]] = list->corridors.credited[ranking->map->cells.cell_of_accident[i]];
    return add_link(ranking, list, links, accidents);
}
