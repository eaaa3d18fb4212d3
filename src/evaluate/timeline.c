#include "evaluate/timeline.h"

#include "evaluate/periods.h"

/// Rows that are made ahead of writing. Add freely, then check `pool.failed`.
typedef struct {
    rs_pool pool;
    size_t width, count, capacity, point_capacity;
    rs_value *values;
    rs_xy *points;
} sheet;

static void sheet_free(sheet *self) {
    rs_pool_free(&self->pool);
}

static void add_row(sheet *self, const rs_value *values, const rs_xy *point) {
    if (!RS_RESERVE(&self->pool, self->values, self->capacity, (self->count + 1) * self->width) ||
        (point && !RS_RESERVE(&self->pool, self->points, self->point_capacity, self->count + 1)))
        return;
    if (point)
        self->points[self->count] = *point;
    memcpy(self->values + self->count++ * self->width, values, self->width * sizeof *values);
}

static void fill_from_sheet(const void *data, size_t index, rs_row *row) {
    const sheet *self = data;
    memcpy(row->values, self->values + index * self->width, self->width * sizeof *row->values);
    if (self->points)
        row->shape = (rs_shape){.points = &self->points[index], .point_count = 1};
}

static rs_status write_sheet(const rs_work *work, const sheet *rows, rs_layer layer) {
    if (rows->pool.failed)
        return rs_fail_memory(work->context);
    layer.column_count = rows->width;
    layer.row_count = rows->count;
    layer.fill = fill_from_sheet;
    layer.data = rows;
    return rs_output_write(work->output, &layer, work->context);
}

rs_value rs_date_value(int32_t day, rs_pool *pool) {
    const char *text = day == RS_NO_DAY ? NULL : rs_text_copy(pool, rs_day_text(day).text);
    return text ? (rs_value){.type = RS_DATE, .text = text} : rs_null();
}

/// The shortest usual step that leaves few enough bars to read.
static int months_a_step(const rs_evaluation *self, rs_window window) {
    const double most_steps = 24;
    const int steps[] = {1, 3, 6};
    double months =
        (rs_period_days(window.before) + rs_period_days(window.after)) / RS_DAYS_A_MONTH;
    for (size_t i = 0; i < RS_COUNT(steps); i++)
        if (months <= most_steps * steps[i] && self->data->accidents.date_precision != RS_BY_YEAR)
            return steps[i];
    return 12;
}

static void add_step(const rs_evaluation *self, const rs_case *one, rs_period step, sheet *rows) {
    const rs_history *history = &self->study.history;
    bool after = step.first >= one->window.after.first;
    double share =
        rs_history_exposure(history, step) / rs_history_exposure(history, one->window.after);
    const rs_value values[] = {rs_ordinal(one->treatment->row),
                               rs_date_value(step.first, &rows->pool),
                               rs_date_value(step.last, &rows->pool),
                               rs_count((size_t)rs_history_on_road(history, &one->road, step)),
                               after ? rs_real(share * one->findings.treated.expected) : rs_null()};
    add_row(rows, values, NULL);
}

/// Steps are counted outwards from the works, so only the outermost can be short.
static void add_steps(const rs_evaluation *self, const rs_case *one, sheet *rows) {
    rs_period before = one->window.before, after = one->window.after;
    int months = months_a_step(self, one->window), earliest = -1;
    while (rs_add_months(before.last + 1, earliest * months) > before.first)
        earliest--;
    for (int i = earliest; i < 0; i++) {
        int32_t first = i == earliest ? before.first : rs_add_months(before.last + 1, i * months);
        add_step(self, one,
                 (rs_period){first, rs_add_months(before.last + 1, (i + 1) * months) - 1}, rows);
    }
    for (int i = 0; rs_add_months(after.first, i * months) <= after.last; i++) {
        rs_period step = {rs_add_months(after.first, i * months),
                          rs_add_months(after.first, (i + 1) * months) - 1};
        step.last = step.last < after.last ? step.last : after.last;
        add_step(self, one, step, rows);
    }
}

rs_status rs_write_timeline(rs_evaluation *self) {
    static const rs_column columns[] = {{"treatment", RS_INTEGER},
                                        {"first_day", RS_DATE},
                                        {"last_day", RS_DATE},
                                        {"accidents", RS_INTEGER},
                                        {"expected", RS_REAL}};
    RS_SCOPED(sheet_free) sheet rows = {.width = RS_COUNT(columns)};
    for (size_t i = 0; i < self->study.count; i++)
        if (self->cases[i]->status == RS_TREATMENT_OK)
            add_steps(self, self->cases[i], &rows);
    return write_sheet(&self->work, &rows,
                       (rs_layer){.name = "timeline",
                                  .description = "Each treatment's accidents over time",
                                  .columns = columns});
}

static void add_accidents(const rs_evaluation *self, const rs_case *one, rs_span span,
                          sheet *rows) {
    const rs_history *history = &self->study.history;
    rs_period studied = {one->window.before.first, one->window.after.last};
    rs_event_range range = rs_history_on_span(history, span);
    for (uint32_t e = range.first; e < range.end; e++) {
        int32_t day = history->days[e];
        if (!rs_period_holds(studied, day))
            continue;
        const char *period = day <= one->window.before.last  ? "before"
                             : day < one->window.after.first ? "during"
                                                             : "after";
        const rs_value values[] = {rs_ordinal(one->treatment->row), rs_text(period),
                                   rs_date_value(day, &rows->pool),
                                   rs_ordinal(self->used->rows[e])};
        add_row(rows, values, &self->used->points[e]);
    }
}

rs_status rs_write_treatment_accidents(rs_evaluation *self) {
    static const rs_column columns[] = {{"treatment", RS_INTEGER},
                                        {"period", RS_TEXT},
                                        {"date", RS_DATE},
                                        {"source_row", RS_INTEGER}};
    RS_SCOPED(sheet_free) sheet rows = {.width = RS_COUNT(columns)};
    for (size_t i = 0; i < self->study.count; i++) {
        const rs_case *one = self->cases[i];
        for (size_t s = 0; one->status == RS_TREATMENT_OK && s < one->road.count; s++)
            add_accidents(self, one, one->road.items[s], &rows);
    }
    return write_sheet(&self->work, &rows,
                       (rs_layer){.name = "treatment_accidents",
                                  .description = "The accidents that each treatment was judged on",
                                  .geometry = RS_POINT,
                                  .columns = columns});
}
