/// Lays out a chart: its ticks for axes.html, and its series as SVG points and paths.
#ifndef RS_OUTPUT_REPORT_CHART_H
#define RS_OUTPUT_REPORT_CHART_H

#include "output/report/viewport.h"

typedef struct {
    rs_record *record;
    rs_viewport plot;
} rs_chart;

typedef struct {
    rs_xy size;   ///< Of the plot, without the axes' labels.
    rs_box range; ///< The top is raised to the next tick.
    bool log_x;   ///< x is the logarithm, base 10, of what the ticks show.
} rs_chart_plan;

/// Adds a record called `name` to `parent`.
rs_chart rs_chart_new(rs_record *parent, const char *name, rs_chart_plan plan);

/// Appends one point to the `points` of a polyline, unless it is not a number.
void rs_chart_add_point(const rs_chart *chart, rs_xy point, rs_buffer *points);

/// Appends a bar that stands on zero to a path.
void rs_chart_add_bar(const rs_chart *chart, double left, double right, double height,
                      rs_buffer *path);

/// Sets `name` to where `x` lies across the plot.
void rs_chart_mark(const rs_chart *chart, const char *name, double x);

#endif
