#include "output/report/report.h"

#include "output/report/parts.h"

extern const rs_file rs_report_files[];

/// The queries of report.sql that the page shows as they are, in the order in which they run.
static const struct {
    const char *query;
    const char *needs; ///< What must hold for it to run, or NULL.
    rs_status (*read)(const rs_view *view, const char *query, rs_record *record);
} contents[] = {
    {"limits", NULL, rs_view_values},
    {"totals", NULL, rs_view_values},
    {"zone_totals", NULL, rs_view_values},
    {"hotspot_totals", "has_hotspots", rs_view_values},
    {"sites", "has_hotspots", rs_view_list},
    {"next_hotspots", "has_hotspots", rs_view_list},
    {"last_hotspots", "has_hotspots", rs_view_list},
    {"gone", "has_hotspots_gone", rs_view_list},
    {"backtest_scores", "has_backtest", rs_view_list},
    {"excess_totals", "has_envelope", rs_view_values},
    {"model_terms", "has_model", rs_view_list},
    {"regions", "merged", rs_view_list},
    {"zones", NULL, rs_view_list},
    {"dot_classes", NULL, rs_view_list},
    {"set_aside", NULL, rs_view_list},
    {"warnings", NULL, rs_view_list},
    {"settings", NULL, rs_view_list},
};

rs_status rs_report_render(sqlite3 *database, rs_buffer *html, rs_context *context) {
    RS_SCOPED(rs_view_free)
    rs_view view = {.database = database, .files = rs_report_files, .context = context};
    RS_TRY(rs_view_start(&view));
    // Only a merge of simulated patterns has no zones.
    if (!rs_record_has(view.root, "has_zones"))
        return rs_fail(context, RS_ERROR_USAGE,
                       "these files hold no results to report on.\n  Leave out --report.");
    for (size_t i = 0; i < RS_COUNT(contents); i++)
        if (!contents[i].needs || rs_record_has(view.root, contents[i].needs))
            RS_TRY(contents[i].read(&view, contents[i].query, view.root));
    rs_road_grades grades;
    RS_TRY(rs_grades_find(&view, &grades));
    RS_TRY(rs_report_add_city_maps(&view, &grades));
    RS_TRY(rs_report_add_site_maps(&view, &grades.risk));
    RS_TRY(rs_report_add_charts(&view));
    return rs_template_render(view.files, "report.html", view.root, html, context);
}
