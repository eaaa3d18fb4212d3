#include "output/report/report.h"

#include "output/report/parts.h"

extern const rs_file rs_report_files[];

typedef struct {
    const char *query;
    const char *needs; ///< What must hold for it to run, or NULL.
    rs_status (*read)(const rs_view *view, const char *query, rs_record *record);
} content;

/// The queries that the page shows as they are, in the order in which they run.
static const content page_contents[] = {{"limits", NULL, rs_view_values},
                                        {"heading", NULL, rs_view_values},
                                        {"totals", NULL, rs_view_values},
                                        {"own_columns", NULL, rs_view_values},
                                        {"whole_area", NULL, rs_view_list},
                                        {"zone_totals", NULL, rs_view_values},
                                        {"hotspot_totals", NULL, rs_view_values},
                                        {"corridor_totals", NULL, rs_view_values},
                                        {"doubts", NULL, rs_view_values},
                                        {"area_years", NULL, rs_view_list},
                                        {"trends", NULL, rs_view_list},
                                        {"change_totals", NULL, rs_view_values},
                                        {"changes", NULL, rs_view_list},
                                        {"first_hotspots", NULL, rs_view_list},
                                        {"next_hotspots", NULL, rs_view_list},
                                        {"last_hotspots", NULL, rs_view_list},
                                        {"first_corridors", NULL, rs_view_list},
                                        {"next_corridors", NULL, rs_view_list},
                                        {"last_corridors", NULL, rs_view_list},
                                        {"sheets", NULL, rs_view_list},
                                        {"weekdays", NULL, rs_view_list},
                                        {"list_verdict", NULL, rs_view_values},
                                        {"list_scores", "has_list_backtest", rs_view_list},
                                        {"corridor_scores", "has_list_backtest", rs_view_list},
                                        {"backtest_scores", "has_backtest", rs_view_list},
                                        {"excess_totals", "has_envelope", rs_view_values},
                                        {"model_terms", "has_model", rs_view_list},
                                        {"regions", "merged", rs_view_list},
                                        {"zones", NULL, rs_view_list},
                                        {"dot_classes", NULL, rs_view_list},
                                        {"set_aside", NULL, rs_view_list},
                                        // These quote the rows and the paths of the inputs.
                                        {"findings", "shows_accidents", rs_view_list},
                                        {"warnings", "shows_accidents", rs_view_list},
                                        {"settings", "shows_accidents", rs_view_list},
                                        {NULL, NULL, NULL}};

static const content sheet_contents[] = {{"site_setting", NULL, rs_view_values},
                                         {"site_patterns", "pattern", rs_view_list},
                                         {"site_years", NULL, rs_view_list},
                                         {"site_hours", "outline", rs_view_list},
                                         {"site_weekdays", "has_weekdays", rs_view_list},
                                         {NULL, NULL, NULL}};

static rs_status read_contents(const rs_view *view, const content *part, rs_record *record) {
    for (; part->query; part++)
        if (!part->needs || rs_record_has(record, part->needs))
            RS_TRY(part->read(view, part->query, record));
    return RS_OK;
}

rs_status rs_report_render(sqlite3 *database, rs_buffer *html, rs_context *context) {
    RS_SCOPED(rs_view_free)
    rs_view view = {.database = database, .files = rs_report_files, .context = context};
    RS_SCOPED(rs_globe_free) rs_globe globe = {0};
    RS_TRY(rs_view_start(&view));
    // Only a merge of simulated patterns has no zones.
    if (!rs_record_has(view.root, "has_zones"))
        return rs_fail(context, RS_ERROR_USAGE,
                       "these files hold no results to report on.\n  Leave out --report.");
    RS_TRY(rs_globe_start(&globe, &view));
    RS_TRY(read_contents(&view, page_contents, view.root));
    RS_TRY(rs_report_add_city_maps(&view, &globe));
    for (rs_record *site = rs_record_first(view.root, "sheets"); site; site = site->next) {
        RS_TRY(rs_report_add_site_map(&view, site));
        RS_TRY(read_contents(&view, sheet_contents, site));
        RS_TRY(rs_check_cancelled(context));
    }
    RS_TRY(rs_report_add_charts(&view));
    return rs_template_render(view.files, "report.html", view.root, html, context);
}
