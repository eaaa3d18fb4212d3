#include "pipeline/ranking/hotspot_layer.h"

#include "base/sort.h"
#include "risk/hotspot_names.h"

// A hotspot is a junction when this share of its accidents lies within this many metres of one.
static const double junction_share = 2.0 / 3, junction_reach = 30;

enum {
    TOP_TEN = 10
};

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
                                    {"previous_rank", RS_INTEGER}};

static const char *kind_of(const rs_hotspot_row *hotspot) {
    return hotspot->is_junction ? "junction" : "stretch";
}

/// --previous fills the last two columns later.
static void fill_row(const void *data, size_t index, rs_row *row) {
    const rs_hotspot_row *hotspot = &((const rs_ranking *)data)->rows[index];
    rs_value *value = row->values;
    *value++ = rs_count(index + 1);
    *value++ = rs_text(hotspot->name);
    *value++ = rs_text(kind_of(hotspot));
    *value++ = rs_text(hotspot->zone);
    *value++ = rs_real(hotspot->tally.length);
    *value++ = rs_count((size_t)hotspot->tally.accidents);
    *value++ = rs_real(hotspot->tally.expected);
    *value++ = rs_real(hotspot->excess);
    *value = rs_real(hotspot->weight);
    row->shape = hotspot->shape;
}

rs_layer rs_hotspot_layer(const rs_ranking *ranking) {
    return (rs_layer){.name = "hotspots",
                      .description = "Junctions and stretches to fix, ranked by excess accidents",
                      .geometry = RS_MULTI_LINE,
                      .columns = columns,
                      .column_count = RS_COUNT(columns),
                      .row_count = ranking->count,
                      .fill = fill_row,
                      .data = ranking};
}

/// One part for each unbroken run of cells on an edge. `line` has room for any edge's points.
static rs_shape trace(const rs_hotspot_location *location, rs_xy *line, rs_pool *pool) {
    const rs_cells *cells = location->streets->cells;
    uint32_t *sizes = RS_NEW(pool, uint32_t, location->cell_count);
    rs_xy *points = NULL;
    size_t capacity = 0, count = 0, parts = 0;
    for (size_t i = 0; sizes && i < location->cell_count; i++) {
        rs_piece part = cells->spans.items[location->cells[i]];
        while (i + 1 < location->cell_count && location->cells[i + 1] == location->cells[i] + 1 &&
               cells->spans.items[location->cells[i + 1]].edge == part.edge)
            part.end = cells->spans.items[location->cells[++i]].end;
        size_t size = rs_graph_trace(cells->graph, part.edge, part.start, part.end, line);
        if (!RS_RESERVE(pool, points, capacity, count + size) || !points)
            break;
        memcpy(points + count, line, size * sizeof *line);
        count += size;
        sizes[parts++] = (uint32_t)size;
    }
    return (rs_shape){
        .points = points, .point_count = count, .part_sizes = sizes, .part_count = parts};
}

/// The zone that holds most of its accidents. `counts` is per zone, and zero before and after.
static uint32_t main_zone(const rs_hotspot_location *location, uint32_t *counts) {
    const rs_cells *cells = location->streets->cells;
    uint32_t best = rs_cell_zone(cells, location->cells[0]);
    for (size_t i = 0; i < location->cell_count; i++) {
        uint32_t zone = rs_cell_zone(cells, location->cells[i]);
        counts[zone] += cells->cell_accidents[location->cells[i]];
        best = counts[zone] > counts[best] ? zone : best;
    }
    for (size_t i = 0; i < location->cell_count; i++)
        counts[rs_cell_zone(cells, location->cells[i])] = 0;
    return best;
}

/// The junction that most of its accidents lie at, or RS_NONE when it is a stretch.
static uint32_t central_junction(const rs_hotspot_location *location, double accidents) {
    const rs_cells *cells = location->streets->cells;
    uint32_t best = RS_NONE;
    double most = junction_share * accidents;
    for (size_t j = 0; j < location->cell_count; j++) {
        uint32_t junction = rs_cell_junction(cells, location->cells[j]);
        if (junction == RS_NONE)
            continue;
        rs_xy centre = rs_place_point(cells, junction);
        double near = cells->accidents[junction] / (accidents + 1); // Settles ties.
        for (size_t i = 0; i < location->cell_count; i++)
            if (cells->cell_accidents[location->cells[i]] &&
                rs_xy_distance(centre, rs_place_point(cells, location->cells[i])) <= junction_reach)
                near += cells->cell_accidents[location->cells[i]];
        if (near >= most) {
            most = near;
            best = junction;
        }
    }
    return best;
}

static void summarise(const rs_job *job) {
    const rs_ranking *ranking = job->ranking;
    rs_summary *summary = job->summary;
    rs_layer layer = rs_hotspot_layer(ranking);
    rs_tally all = {0};
    for (size_t h = 0; h < ranking->count; h++)
        all = rs_tally_add(all, ranking->rows[h].tally);
    rs_summary_set(summary, "hotspots", rs_count(ranking->count));
    rs_summary_add_rows(summary, "top_hotspots", &layer, TOP_TEN);
    if (ranking->count == 0) {
        rs_buffer_print(&summary->text, "Hotspots: none clearly exceeds the background.\n");
        return;
    }
    rs_buffer_print(&summary->text,
                    "Hotspots: %s, with %.0f%% of the accidents on %.2g%% of the road.\n"
                    "  Rank  Accidents   Excess  Place\n",
                    rs_grouped((double)ranking->count).text,
                    100 * all.accidents / (double)job->used.count,
                    100 * all.length / job->graph.length);
    for (size_t h = 0; h < ranking->count && h < TOP_TEN; h++) {
        const rs_hotspot_row *hotspot = &ranking->rows[h];
        rs_buffer_print(&summary->text, "  %4zu  %9s  %7.1f  %s", h + 1,
                        rs_grouped(hotspot->tally.accidents).text, hotspot->excess, hotspot->name);
        if (!hotspot->is_junction)
            rs_buffer_print(&summary->text, " (%.0f m)", hotspot->tally.length);
        rs_buffer_print(&summary->text, "\n");
    }
}

rs_status rs_describe_hotspots(rs_job *job, const rs_streets *streets,
                               const rs_hotspots *hotspots) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = streets->cells;
    uint32_t *zone_counts = RS_NEW(&scratch, uint32_t, job->data.zones.count);
    rs_xy *line = RS_NEW(&scratch, rs_xy, rs_graph_longest_trace(&job->graph));
    const char **names = RS_NEW(&scratch, const char *, hotspots->count);
    rs_hotspot_row *rows = RS_NEW(&job->pool, rs_hotspot_row, hotspots->count);
    rs_search search = rs_search_new(&job->graph, &scratch);
    job->ranking = RS_NEW(&job->pool, rs_ranking, 1);
    if (scratch.failed || job->pool.failed)
        return rs_fail_memory(job->context);
    rs_groups groups;
    if (!rs_group(hotspots->of_cell, cells->spans.count, hotspots->count, &scratch, &groups))
        return rs_fail_memory(job->context);

    rs_hotspot_location location = {.streets = streets, .road_names = job->data.roads.names};
    for (size_t row = 0; row < job->data.roads.fields.row_count && !location.search; row++)
        location.search = job->data.roads.names[row] ? &search : NULL;
    for (size_t h = 0; h < hotspots->count; h++) {
        const rs_hotspot *hotspot = &hotspots->items[h];
        location.cells = groups.members + groups.first[h];
        location.cell_count = groups.first[h + 1] - groups.first[h];
        const char *zone = job->data.zones.items[main_zone(&location, zone_counts)].name;
        location.zone =
            job->options->zones.paths.count && strcmp(zone, "(outside)") != 0 ? zone : NULL;
        uint32_t junction = central_junction(&location, hotspot->tally.accidents);
        names[h] = junction == RS_NONE ? rs_name_stretch(&location, &job->pool)
                                       : rs_name_junction(&location, junction, &job->pool);
        rows[h] = (rs_hotspot_row){.zone = zone,
                                   .is_junction = junction != RS_NONE,
                                   .tally = hotspot->tally,
                                   .excess = hotspot->excess,
                                   .weight = job->used.weights ? hotspot->weight : (double)NAN,
                                   .shape = trace(&location, line, &job->pool)};
    }
    if (job->pool.failed || !rs_number_repeated_names(names, hotspots->count, &job->pool))
        return rs_fail_memory(job->context);
    for (size_t h = 0; h < hotspots->count; h++)
        rows[h].name = names[h];
    *job->ranking = (rs_ranking){hotspots->count, rows};
    summarise(job);
    return RS_OK;
}
