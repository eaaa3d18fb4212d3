#include "placement/placement.h"

#include "input/text/tables.h"
#include "placement/offset.h"
#include "reading/findings.h"

static rs_status report_bases(const rs_snapping *snapping) {
    const rs_street_fields *streets = &snapping->streets;
    rs_summary *summary = snapping->work->summary;
    size_t counts[RS_AMBIGUOUS + 1] = {0};
    for (size_t row = 0; row < snapping->accidents->count; row++)
        counts[snapping->bases[row]] += snapping->accidents->statuses[row] == RS_ROW_OK;
    rs_summary_set(summary, "snapped_by_name", rs_count(counts[RS_BY_NAME]));
    rs_summary_set(summary, "snapped_ambiguous", rs_count(counts[RS_AMBIGUOUS]));
    if (streets->count == 0 || streets->unmatched)
        return RS_OK;
    rs_listing names = {0};
    for (size_t i = 0; i < streets->count; i++)
        rs_listing_add(&names, streets->names[i]);
    rs_summary_set_list(summary, "street_field", streets->names, streets->count);
    rs_summary_set(summary, "moved_by_name", rs_count(snapping->moved));
    if (counts[RS_BY_NAME] == 0)
        return rs_warn(snapping->work->context,
                       "no street in %s is the name of a road nearby, so each accident is on its "
                       "nearest road. Check --street-field and --road-name-field.",
                       names.text);
    rs_report_finding(summary,
                      "Streets are named in %s: %s accidents are on a road that they name, and "
                      "for %s of them another road is plainly nearer.",
                      names.text, rs_grouped((double)counts[RS_BY_NAME]).text,
                      rs_grouped((double)snapping->moved).text);
    return RS_OK;
}

/// Snaps, and gives the rows that stay off the roads their status.
static rs_status settle(rs_snapping *snapping, const rs_crs *crs) {
    rs_accidents *accidents = snapping->accidents;
    RS_TRY(rs_snap_accidents(snapping));
    RS_TRY(rs_spread_rounded(snapping));
    if (!snapping->later)
        RS_TRY(rs_report_offset(snapping, crs));
    RS_TRY(rs_exclude_fallbacks(snapping));
    for (size_t row = 0; row < accidents->count; row++)
        if (accidents->statuses[row] == RS_ROW_OK && snapping->feet[row].edge == RS_NONE)
            accidents->statuses[row] = RS_ROW_TOO_FAR;
    return RS_OK;
}

static rs_status list_snapped(const rs_snapping *snapping, const rs_placement *placement,
                              rs_events *events) {
    RS_SCRATCH(scratch);
    const rs_accidents *accidents = snapping->accidents;
    rs_location *locations = RS_NEW(&scratch, rs_location, accidents->count);
    for (size_t row = 0; locations && row < accidents->count; row++)
        locations[row] = rs_foot_location(placement->graph, snapping->feet[row]);
    bool listed = locations && rs_list_events(placement, accidents, locations, events);
    return listed ? RS_OK : rs_fail_memory(snapping->work->context);
}

static rs_status place_on_roads(const rs_work *work, rs_dataset *data, rs_placement *placement) {
    RS_SCOPED(rs_atlas_free) rs_atlas atlas = {0};
    RS_SCOPED(rs_snapping_free)
    rs_snapping fitted = {.work = work, .atlas = &atlas, .accidents = &data->accidents};
    RS_SCOPED(rs_snapping_free)
    rs_snapping later = {.work = work, .atlas = &atlas, .accidents = &data->later, .later = true};
    RS_TRY(rs_atlas_build(placement->graph, &data->roads, &atlas, work->context));
    RS_TRY(settle(&fitted, &data->crs));
    RS_TRY(list_snapped(&fitted, placement, &placement->used));
    RS_TRY(rs_report_precision(&fitted, &data->rounding));
    RS_TRY(report_bases(&fitted));
    for (size_t row = 0; row < data->accidents.count; row++) {
        placement->distances[row] = fitted.feet[row].distance;
        placement->bases[row] = fitted.bases[row];
    }
    if (data->later.count == 0)
        return RS_OK;
    RS_TRY(settle(&later, &data->crs));
    return list_snapped(&later, placement, &placement->later_used);
}

rs_status rs_place_dataset(const rs_work *work, rs_dataset *data, rs_placement *placement) {
    size_t count = data->accidents.count;
    placement->used_of_row = RS_NEW(placement->pool, uint32_t, count);
    placement->distances = RS_NEW(placement->pool, double, count);
    placement->bases = RS_NEW(placement->pool, uint8_t, count);
    if (placement->pool->failed)
        return rs_fail_memory(work->context);
    for (size_t row = 0; row < count; row++)
        placement->used_of_row[row] = RS_NONE, placement->distances[row] = NAN;
    if (placement->graph->edge_count > 0)
        RS_TRY(place_on_roads(work, data, placement));
    else if (!rs_list_events(placement, &data->accidents, NULL, &placement->used))
        return rs_fail_memory(work->context);
    for (uint32_t i = 0; i < placement->used.count; i++)
        placement->used_of_row[placement->used.rows[i]] = i;
    return rs_account_for_rows(work, data, placement);
}
