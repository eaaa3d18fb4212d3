#include "output/report/chart.h"

#define UNITS_PER_X_TICK 55.0
#define UNITS_PER_Y_TICK 34.0

// Room for the axes' labels.
static const rs_box margins = {{54, 12}, {20, 42}};

static double tick_step(double span, double most_ticks) {
    return rs_round_step(2.5 * span / most_ticks);
}

static void add_tick(const rs_chart *chart, const char *axis, rs_xy at, double value) {
    rs_record *tick = rs_record_append(chart->record, axis);
    if (!tick)
        return;
    rs_record_set_place(tick, rs_viewport_place(&chart->plot, at));
    bool millions = fabs(value) >= 1e6, thousands = fabs(value) >= 1e5;
    rs_record_set(tick, "label", rs_real(value / (millions ? 1e6 : thousands ? 1e3 : 1)));
    rs_record_set(tick, "multiple", rs_text(millions ? "M" : thousands ? "k" : ""));
}

static void add_linear_ticks(const rs_chart *chart, const char *axis, double low, double high,
                             double step) {
    double first = ceil(low / step - 1e-9);
    for (int i = 0; (first + i) * step <= high + step * 1e-9; i++) {
        double value = (first + i) * step + 0.0; // Never -0.
        add_tick(chart, axis, (rs_xy){value, value}, value);
    }
}

static void add_log_ticks(const rs_chart *chart, double low, double high, double most_ticks) {
    static const double multiples[] = {1, 3};
    size_t per_decade = 2 * (high - low) <= most_ticks ? 2 : 1;
    int stride = (int)ceil((high - low) / (most_ticks + 1));
    for (int decade = (int)floor(low); decade <= high; decade += stride)
        for (size_t i = 0; i < per_decade; i++) {
            double x = decade + log10(multiples[i]);
            if (x >= low && x <= high)
                add_tick(chart, "x_ticks", (rs_xy){x, 0}, multiples[i] * pow(10, decade));
        }
}

/// A range with no width, or none at all, still gives a chart.
static void widen_if_flat(double *low, double *high) {
    if (!isfinite(*low))
        *low = 0;
    if (!(isfinite(*high) && *high - *low > 1e-9 * fabs(*low)))
        *high = *low + rs_max(1, fabs(*low));
}

rs_chart rs_chart_new(rs_record *parent, const char *name, rs_chart_plan plan) {
    rs_box range = plan.range;
    widen_if_flat(&range.low.x, &range.high.x);
    widen_if_flat(&range.low.y, &range.high.y);
    double y_step = tick_step(range.high.y - range.low.y, plan.size.y / UNITS_PER_Y_TICK + 1);
    range.low.y = floor(range.low.y / y_step) * y_step;
    range.high.y = ceil(range.high.y / y_step) * y_step;
    rs_chart chart = {rs_record_append(parent, name), {.world = range, .size = plan.size}};

    double x_ticks = plan.size.x / UNITS_PER_X_TICK;
    if (plan.log_x)
        add_log_ticks(&chart, range.low.x, range.high.x, x_ticks + 1);
    else
        add_linear_ticks(&chart, "x_ticks", range.low.x, range.high.x,
                         tick_step(range.high.x - range.low.x, x_ticks + 2));
    add_linear_ticks(&chart, "y_ticks", range.low.y, range.high.y, y_step);

    rs_record_set(chart.record, "width", rs_real(plan.size.x));
    rs_record_set(chart.record, "height", rs_real(plan.size.y));
    rs_record_set(chart.record, "centre", rs_real(plan.size.x / 2));
    rs_record_set(chart.record, "middle", rs_real(plan.size.y / 2));
    if (chart.record)
        rs_record_set(
            chart.record, "view_box",
            rs_text(rs_text_format(chart.record->pool, "%g %g %g %g", -margins.low.x,
                                   -margins.low.y, plan.size.x + margins.low.x + margins.high.x,
                                   plan.size.y + margins.low.y + margins.high.y)));
    return chart;
}

void rs_chart_add_point(const rs_chart *chart, rs_xy point, rs_buffer *points) {
    rs_xy at = rs_viewport_place(&chart->plot, point);
    if (isfinite(at.x) && isfinite(at.y))
        rs_buffer_print(points, "%.1f,%.1f ", at.x, at.y);
}

void rs_chart_add_bar(const rs_chart *chart, double left, double right, double height,
                      rs_buffer *path) {
    rs_xy foot = rs_viewport_place(&chart->plot, (rs_xy){left, 0});
    rs_xy top = rs_viewport_place(&chart->plot, (rs_xy){right, height});
    if (height > 0)
        rs_buffer_print(path, "M%.1f %.0fV%.1fH%.1fV%.0f", foot.x, foot.y, top.y, top.x, foot.y);
}

void rs_chart_mark(const rs_chart *chart, const char *name, double x) {
    rs_record_set(chart->record, name,
                  rs_real(round(10 * rs_viewport_place(&chart->plot, (rs_xy){x, 0}).x) / 10));
}
