// The report's charts, from rows that report.sql gives.
#include <gsl/gsl_randist.h>

#include "output/report/chart.h"
#include "output/report/parts.h"

enum {
    DENSITY_POINTS = 72
};

static const rs_xy zone_chart_size = {250, 125}, wide_chart_size = {520, 240};

/// The records of a list from `first` up to `end`.
typedef struct {
    const rs_record *first, *end;
} row_range;

static rs_xy point_of(const rs_record *row, const char *y) {
    return (rs_xy){rs_record_number(row, "x"), rs_record_number(row, y)};
}

/// Draws each of the columns `series`, up to a NULL, against the column `x`.
static rs_chart add_line_chart(rs_record *parent, const char *name, rs_xy size, row_range rows,
                               const char *const *series) {
    rs_box range = {{0, 0}, {0, 0}};
    for (const rs_record *row = rows.first; row != rows.end; row = row->next)
        for (const char *const *y = series; *y; y++)
            if (isfinite(point_of(row, *y).y))
                range = rs_box_add(range, point_of(row, *y));
    rs_chart chart = rs_chart_new(parent, name, (rs_chart_plan){.size = size, .range = range});
    for (const char *const *y = series; *y; y++) {
        rs_buffer points = {0};
        for (const rs_record *row = rows.first; row != rows.end; row = row->next)
            rs_chart_add_point(&chart, point_of(row, *y), &points);
        rs_record_take_text(chart.record, *y, &points);
    }
    return chart;
}

static void add_entropy_chart(rs_record *zone, row_range rows) {
    static const char *const series[] = {"entropy", "fitted", NULL};
    double changepoint = rs_record_number(zone, "changepoint");
    if (rows.first == rows.end || isnan(changepoint))
        return;
    rs_chart chart = add_line_chart(zone, "entropy_chart", zone_chart_size, rows, series);
    rs_chart_mark(&chart, "bend", changepoint);
}

/// One Gamma part of the mixture, as accidents in a bin of the logarithm of the volume.
typedef struct {
    const char *name;
    double order, rate, weight;
} component;

static double accidents_in_bin(const component *part, double log_volume) {
    double volume = pow(10, log_volume);
    return part->weight * M_LN10 * volume * gsl_ran_gamma_pdf(volume, part->order, 1 / part->rate);
}

static void add_density(const rs_chart *chart, const component *part) {
    const rs_box *range = &chart->plot.world;
    rs_buffer points = {0};
    for (int i = 0; i <= DENSITY_POINTS; i++) {
        double x = range->low.x + (range->high.x - range->low.x) * i / DENSITY_POINTS;
        double y = accidents_in_bin(part, x);
        if (y > range->high.y / 1000)
            rs_chart_add_point(chart, (rs_xy){x, y}, &points);
    }
    rs_record_take_text(chart->record, part->name, &points);
}

static void add_bars(const rs_chart *chart, row_range bins, double bin_width, const char *column) {
    rs_buffer path = {0};
    for (const rs_record *bin = bins.first; bin != bins.end; bin = bin->next) {
        rs_xy corner = point_of(bin, column);
        rs_chart_add_bar(chart, corner.x, corner.x + bin_width, corner.y, &path);
    }
    rs_record_take_text(chart->record, column, &path);
}

static void add_volume_chart(rs_record *zone, row_range bins) {
    if (bins.first == bins.end)
        return;
    double bin_width = rs_record_number(zone, "bin_width"), total = 0;
    rs_box range = rs_box_empty();
    for (const rs_record *bin = bins.first; bin != bins.end; bin = bin->next) {
        rs_xy corner = point_of(bin, "all_bars");
        range = rs_box_add(rs_box_add(range, (rs_xy){corner.x - bin_width, corner.y}),
                           (rs_xy){corner.x + 2 * bin_width, 0});
        total += corner.y;
    }
    double order = rs_record_number(zone, "k"), share = rs_record_number(zone, "feature_share");
    double per_km = rs_record_has(zone, "is_planar") ? 1e6 : 1e3;
    const component parts[] = {
        {"feature_density", order, rs_record_number(zone, "feature_rate") / per_km,
         total * bin_width * share},
        {"clutter_density", order, rs_record_number(zone, "clutter_rate") / per_km,
         total * bin_width * (1 - share)}};
    for (size_t i = 0; i < RS_COUNT(parts); i++)
        range.high.y =
            rs_max(accidents_in_bin(&parts[i], log10(order / parts[i].rate)), range.high.y);
    rs_chart chart =
        rs_chart_new(zone, "volume_chart", (rs_chart_plan){zone_chart_size, range, .log_x = true});
    add_bars(&chart, bins, bin_width, "all_bars");
    add_bars(&chart, bins, bin_width, "feature_bars");
    for (size_t i = 0; i < RS_COUNT(parts); i++)
        add_density(&chart, &parts[i]);
}

/// The query gives the rows of all charted zones at once, in the order of the zones.
static rs_status chart_each_zone(const rs_view *view, const char *query,
                                 void (*add)(rs_record *, row_range)) {
    RS_SCRATCH(scratch);
    rs_record *holder = rs_record_new(&scratch, view->root);
    RS_TRY(rs_view_list(view, query, holder));
    row_range rows = {.end = rs_record_first(holder, query)};
    for (rs_record *zone = rs_record_first(view->root, "charts"); zone; zone = zone->next) {
        rows.first = rows.end;
        while (rows.end &&
               rs_record_number(rows.end, "position") == rs_record_number(zone, "position"))
            rows.end = rows.end->next;
        add(zone, rows);
    }
    return RS_OK;
}

static rs_status add_wide_chart(const rs_view *view, const char *query, const char *name,
                                const char *const *series) {
    RS_TRY(rs_view_list(view, query, view->root));
    row_range rows = {rs_record_first(view->root, query), NULL};
    if (rows.first)
        add_line_chart(view->root, name, wide_chart_size, rows, series);
    return RS_OK;
}

rs_status rs_report_add_charts(const rs_view *view) {
    static const char *const rankings[] = {"by_risk", "by_counts", "by_intensity", "by_lot", NULL};
    static const char *const k_functions[] = {"observed", "fitted", NULL};
    RS_TRY(rs_view_list(view, "charts", view->root));
    RS_TRY(chart_each_zone(view, "entropies", add_entropy_chart));
    RS_TRY(chart_each_zone(view, "volume_bins", add_volume_chart));
    if (rs_record_has(view->root, "has_backtest") && !rs_record_has(view->root, "merged"))
        RS_TRY(add_wide_chart(view, "backtest_points", "backtest_chart", rankings));
    if (rs_record_has(view->root, "has_k_function") && !rs_record_has(view->root, "merged"))
        RS_TRY(add_wide_chart(view, "k_function_points", "k_function_chart", k_functions));
    return RS_OK;
}
