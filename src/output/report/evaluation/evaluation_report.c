#include "output/report/evaluation/evaluation_report.h"

#include "output/report/chart.h"

extern const rs_file rs_evaluation_files[];

static const rs_xy timeline_size = {340, 110};

static const char *const lists[] = {"types",    "intervals", "scale",   "sites",
                                    "unjudged", "warnings",  "settings"};

static void set_path(rs_record *record, const char *name, const rs_buffer *path) {
    record->pool->failed |= path->pool.failed;
    rs_record_set(record, name, rs_text(rs_text_copy(record->pool, rs_buffer_text(path))));
}

static void draw_steps(const rs_chart *chart, const rs_record *steps) {
    const double gap = 0.06; // Of a bar, on each side.
    RS_SCOPED(rs_buffer_free) rs_buffer before = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer after = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer line = {0};
    for (const rs_record *step = steps; step; step = step->next) {
        double from = rs_record_number(step, "from_year"), to = rs_record_number(step, "to_year");
        double expected = rs_record_number(step, "step_expected"), margin = gap * (to - from);
        rs_chart_add_bar(chart, from + margin, to - margin, rs_record_number(step, "accidents"),
                         isnan(expected) ? &before : &after);
        rs_chart_add_point(chart, (rs_xy){from, expected}, &line);
        rs_chart_add_point(chart, (rs_xy){to, expected}, &line);
    }
    set_path(chart->record, "bars_before", &before);
    set_path(chart->record, "bars_after", &after);
    set_path(chart->record, "expected_line", &line);
}

static rs_status add_timeline(const rs_view *view, rs_record *site) {
    RS_TRY(rs_view_list(view, "steps", site));
    RS_TRY(rs_view_values(view, "step_range", site));
    RS_TRY(rs_view_list(view, "calendar", site));
    rs_chart chart =
        rs_chart_new(site, "chart", (rs_chart_plan){timeline_size, rs_record_box(site), false});
    if (!chart.record)
        return rs_fail_memory(view->context);
    draw_steps(&chart, rs_record_first(site, "steps"));
    rs_chart_mark(&chart, "works_left", rs_record_number(site, "works_from"));
    rs_chart_mark(&chart, "works_right", rs_record_number(site, "works_to"));
    for (rs_record *tick = rs_record_first(site, "calendar"); tick; tick = tick->next)
        rs_record_set_place(
            tick, rs_viewport_place(&chart.plot, (rs_xy){rs_record_number(tick, "year"), 0}));
    return RS_OK;
}

rs_status rs_evaluation_report_render(sqlite3 *database, rs_buffer *html, rs_context *context) {
    RS_SCOPED(rs_view_free)
    rs_view view = {.database = database, .files = rs_evaluation_files, .context = context};
    RS_TRY(rs_view_start(&view));
    RS_TRY(rs_view_values(&view, "study", view.root));
    RS_TRY(rs_view_values(&view, "placebo", view.root));
    for (size_t i = 0; i < RS_COUNT(lists); i++)
        RS_TRY(rs_view_list(&view, lists[i], view.root));
    for (rs_record *site = rs_record_first(view.root, "sites"); site; site = site->next) {
        RS_TRY(add_timeline(&view, site));
        RS_TRY(rs_check_cancelled(context));
    }
    return rs_template_render(view.files, "evaluation.html", view.root, html, context);
}
