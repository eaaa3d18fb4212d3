#include "lists/tracing.h"

rs_shape rs_trace_cells(const rs_cells *cells, const uint32_t *members, size_t member_count,
                        rs_xy *line, rs_pool *pool) {
    uint32_t *sizes = RS_NEW(pool, uint32_t, member_count);
    rs_xy *points = NULL;
    size_t capacity = 0, count = 0, parts = 0;
    for (size_t i = 0; sizes && i < member_count; i++) {
        rs_piece part = cells->spans.items[members[i]];
        while (i + 1 < member_count && members[i + 1] == members[i] + 1 &&
               cells->spans.items[members[i + 1]].edge == part.edge)
            part.end = cells->spans.items[members[++i]].end;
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

uint32_t rs_main_zone(const rs_cells *cells, const uint32_t *members, size_t member_count,
                      uint32_t *counts) {
    uint32_t best = rs_cell_zone(cells, members[0]);
    for (size_t i = 0; i < member_count; i++) {
        uint32_t zone = rs_cell_zone(cells, members[i]);
        counts[zone] += cells->cell_accidents[members[i]];
        best = counts[zone] > counts[best] ? zone : best;
    }
    for (size_t i = 0; i < member_count; i++)
        counts[rs_cell_zone(cells, members[i])] = 0;
    return best;
}

const char *rs_zone_in_names(const rs_ranking *ranking, const char *zone) {
    return ranking->work.options->zones.paths.count && strcmp(zone, "(outside)") != 0 ? zone : NULL;
}
