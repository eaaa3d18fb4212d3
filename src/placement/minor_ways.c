#include "placement/minor_ways.h"

#include "geo/repair.h"
#include "placement/snapping.h"
#include "reading/findings.h"

// Metres. Lines join where they share a vertex, so all minor ways move together by this much.
static const double nudge = 0.001;

static bool is_minor(const rs_roads *roads, uint32_t row) {
    return roads->forms[row] & RS_ROAD_MINOR;
}

/// Returns whether there are any.
static bool part_from_streets(rs_roads *roads) {
    rs_lines *lines = &roads->lines;
    bool any = false;
    for (const rs_line *line = lines->items; line < lines->items + lines->count; line++) {
        if (!is_minor(roads, line->row))
            continue;
        any = true;
        roads->levels[line->row] |= RS_LEVEL_APART;
        for (rs_xy *at = lines->points + line->first;
             at < lines->points + line->first + line->count; at++)
            *at = (rs_xy){at->x + nudge, at->y + nudge};
    }
    return any;
}

/// Snaps the accidents on trial, to all the lines.
static rs_status find_claims(const rs_work *work, rs_dataset *data, bool *claimed) {
    RS_SCOPED(rs_graph_free) rs_graph graph = {0};
    RS_SCOPED(rs_atlas_free) rs_atlas atlas = {0};
    RS_SCOPED(rs_snapping_free)
    rs_snapping trial = {.work = work, .atlas = &atlas, .accidents = &data->accidents};
    RS_TRY(rs_graph_build(&data->roads.lines, &graph, work->context));
    RS_TRY(rs_atlas_build(&graph, &data->roads, &atlas, work->context));
    RS_TRY(rs_snap_accidents(&trial));
    for (size_t row = 0; row < data->accidents.count; row++)
        if (trial.feet[row].edge != RS_NONE)
            claimed[graph.rows[trial.feet[row].segment]] = true;
    return RS_OK;
}

static void drop_unclaimed(rs_roads *roads, const bool *claimed) {
    rs_lines *lines = &roads->lines;
    size_t count = lines->count;
    lines->count = lines->point_count = 0; // Each line moves down, within its own arrays.
    for (size_t i = 0; i < count; i++) {
        rs_line line = lines->items[i];
        if (is_minor(roads, line.row) && !claimed[line.row])
            continue;
        for (size_t at = 0; at < line.count; at++)
            rs_lines_add_point(lines, lines->points[line.first + at]);
        rs_lines_end(lines, line.row);
    }
}

rs_status rs_settle_minor_ways(const rs_work *work, rs_dataset *data) {
    RS_SCRATCH(scratch);
    rs_roads *roads = &data->roads;
    if (!roads->forms || !roads->levels || !part_from_streets(roads))
        return RS_OK;
    bool *claimed = RS_NEW(&scratch, bool, roads->fields.row_count);
    if (!claimed)
        return rs_fail_memory(work->context);
    RS_TRY(find_claims(work, data, claimed));
    drop_unclaimed(roads, claimed);
    size_t kept = 0, dropped = 0;
    for (uint32_t row = 0; row < roads->fields.row_count; row++) {
        kept += is_minor(roads, row) && claimed[row];
        dropped += is_minor(roads, row) && !claimed[row];
    }
    rs_summary_set(work->summary, "minor_ways_used", rs_count(kept));
    rs_summary_set(work->summary, "minor_ways_left_out", rs_count(dropped));
    rs_report_finding(work->summary,
                      "Paths and service ways: %s with accidents that are plainly theirs, and %s "
                      "left out.",
                      rs_grouped((double)kept).text, rs_grouped((double)dropped).text);
    return RS_OK;
}
