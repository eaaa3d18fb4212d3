// The layers `treatments` and `effects`: for each, its columns and then its rows in that order.
#include "evaluate/timeline.h"
#include "evaluate/verdicts.h"

// clang-format off
#define FINDINGS_COLUMNS                                                                           \
    {"before", RS_INTEGER}, {"after", RS_INTEGER}, {"expected", RS_REAL},                          \
    {"expected_sd", RS_REAL}, {"effect", RS_REAL}, {"effect_low", RS_REAL},                        \
    {"effect_high", RS_REAL}, {"naive_effect", RS_REAL}, {"verdict", RS_TEXT},                     \
    {"months_needed", RS_INTEGER}, {"nearby_after", RS_INTEGER}, {"nearby_expected", RS_REAL},     \
    {"nearby_effect", RS_REAL}, {"nearby_low", RS_REAL}, {"nearby_high", RS_REAL}

enum { FINDINGS_COUNT = sizeof((rs_column[]){FINDINGS_COLUMNS}) / sizeof(rs_column) };

static const rs_column treatment_columns[] = {
    {"treatment", RS_INTEGER}, {"name", RS_TEXT}, {"type", RS_TEXT}, {"status", RS_TEXT},
    {"start_date", RS_DATE}, {"end_date", RS_DATE}, FINDINGS_COLUMNS, {"during", RS_INTEGER},
    {"months_before", RS_REAL}, {"months_after", RS_REAL}, {"overlaps", RS_BOOLEAN},
    {"length", RS_REAL}, {"centre_x", RS_REAL}, {"centre_y", RS_REAL}};

static const rs_column effect_columns[] = {
    {"type", RS_TEXT}, {"sites", RS_INTEGER}, FINDINGS_COLUMNS, {"placebo_sites", RS_INTEGER},
    {"placebo_effect", RS_REAL}, {"placebo_low", RS_REAL}, {"placebo_high", RS_REAL},
    {"placebo_failed", RS_BOOLEAN}};
// clang-format on

static rs_value whole(double value) {
    return isfinite(value) ? rs_integer((int64_t)value) : rs_null();
}

static rs_value *put_interval(rs_value *value, rs_effect effect) {
    *value++ = rs_real(effect.effect);
    *value++ = rs_real(effect.low);
    *value++ = rs_real(effect.high);
    return value;
}

/// Returns the value after those of FINDINGS_COLUMNS, which stay NULL without an estimate.
static rs_value *put_findings(rs_value *value, const rs_findings *findings) {
    const rs_outcome *treated = &findings->treated, *nearby = &findings->nearby;
    if (treated->sites == 0)
        return value + FINDINGS_COUNT;
    rs_effect effect = rs_effect_of(treated);
    *value++ = whole(treated->before);
    *value++ = whole(treated->after);
    *value++ = rs_real(treated->expected);
    *value++ = rs_real(sqrt(rs_outcome_variance(treated)));
    value = put_interval(value, effect);
    *value++ = rs_real(effect.naive);
    *value++ = rs_text(rs_verdict_of(effect));
    *value++ = whole(effect.months_needed);
    *value++ = whole(nearby->after);
    *value++ = rs_real(nearby->expected);
    return put_interval(value, rs_effect_of(nearby));
}

/// What a row of `treatments` points to.
typedef struct {
    rs_value start, end;
    rs_shape shape;
} drawing;

typedef struct {
    const rs_evaluation *evaluation;
    drawing *drawings;
} treatment_rows;

static rs_shape trace(const rs_graph *graph, const rs_spans *road, rs_pool *pool) {
    size_t room = 0, count = 0;
    for (size_t i = 0; i < road->count; i++)
        room +=
            graph->edges[road->items[i].edge].last - graph->edges[road->items[i].edge].first + 1;
    rs_xy *points = RS_NEW(pool, rs_xy, room);
    uint32_t *sizes = RS_NEW(pool, uint32_t, road->count);
    if (!points || !sizes || road->count == 0)
        return (rs_shape){0};
    for (size_t i = 0; i < road->count; i++) {
        const rs_span *span = &road->items[i];
        sizes[i] =
            (uint32_t)rs_graph_trace(graph, span->edge, span->start, span->end, points + count);
        count += sizes[i];
    }
    return (rs_shape){
        .points = points, .point_count = count, .part_sizes = sizes, .part_count = road->count};
}

static void fill_treatment(const void *data, size_t index, rs_row *row) {
    const treatment_rows *rows = data;
    const rs_evaluation *self = rows->evaluation;
    const rs_case *one = self->cases[index];
    const rs_treatment *treatment = one->treatment;
    bool ok = one->status == RS_TREATMENT_OK, placed = treatment->figure_count > 0;
    rs_period during = {one->window.before.last + 1, one->window.after.first - 1};
    rs_value *value = row->values;
    *value++ = rs_ordinal(treatment->row);
    *value++ = rs_text(treatment->name);
    *value++ =
        rs_text(treatment->type == RS_NONE ? NULL : self->data->treatments.types[treatment->type]);
    *value++ = rs_text(rs_treatment_status_name(one->status));
    *value++ = rows->drawings[index].start;
    *value++ = rows->drawings[index].end;
    value = put_findings(value, &one->findings);
    *value++ = ok ? whole(rs_history_on_road(&self->study.history, &one->road, during)) : rs_null();
    *value++ = ok ? rs_real(rs_period_days(one->window.before) / RS_DAYS_A_MONTH) : rs_null();
    *value++ = ok ? rs_real(rs_period_days(one->window.after) / RS_DAYS_A_MONTH) : rs_null();
    *value++ = (rs_value){.type = RS_BOOLEAN, .integer = one->overlaps};
    *value++ = rs_real(rs_spans_length(&one->road));
    *value++ = placed ? rs_real(one->centre.x) : rs_null();
    *value = placed ? rs_real(one->centre.y) : rs_null();
    row->shape = rows->drawings[index].shape;
}

/// The input's own fields, for the rows that passed the filter.
static rs_table kept_fields(const rs_treatments *treatments, rs_pool *pool) {
    rs_table kept = treatments->fields;
    kept.row_count = treatments->count;
    kept.cells = RS_NEW(pool, rs_value *, kept.column_count);
    for (size_t c = 0; kept.cells && c < kept.column_count; c++) {
        kept.cells[c] = RS_NEW(pool, rs_value, kept.row_count);
        for (size_t i = 0; kept.cells[c] && i < kept.row_count; i++)
            kept.cells[c][i] = treatments->fields.cells[c][treatments->items[i].row];
    }
    return kept;
}

static rs_status write_treatments(rs_evaluation *self) {
    RS_SCRATCH(scratch);
    treatment_rows rows = {self, RS_NEW(&scratch, drawing, self->study.count)};
    for (size_t i = 0; rows.drawings && i < self->study.count; i++) {
        const rs_case *one = self->cases[i];
        rows.drawings[i] = (drawing){rs_date_value(one->treatment->works.first, &scratch),
                                     rs_date_value(one->treatment->works.last, &scratch),
                                     trace(self->graph, &one->road, &scratch)};
    }
    rs_table fields = kept_fields(&self->data->treatments, &scratch);
    if (scratch.failed)
        return rs_fail_memory(self->work.context);
    const rs_layer layer = {.name = "treatments",
                            .description = "The treated road, with the effect of its works",
                            .geometry = RS_MULTI_LINE,
                            .columns = treatment_columns,
                            .column_count = RS_COUNT(treatment_columns),
                            .source_fields = &fields,
                            .row_count = self->study.count,
                            .fill = fill_treatment,
                            .data = &rows};
    return rs_output_write(self->work.output, &layer, self->work.context);
}

static void fill_effect(const void *data, size_t index, rs_row *row) {
    const rs_evaluation *self = data;
    const rs_treatments *treatments = &self->data->treatments;
    bool all = index == treatments->type_count;
    const rs_findings *total = all ? &self->study.all : &self->study.of_type[index];
    rs_value *value = row->values;
    *value++ = rs_text(all ? "(all)" : treatments->types[index]);
    *value++ = whole(total->treated.sites);
    value = put_findings(value, total);
    *value++ = whole(total->placebo.sites);
    rs_effect placebo = rs_effect_of(&total->placebo);
    value = put_interval(value, placebo);
    *value = (rs_value){.type = RS_BOOLEAN, .integer = rs_placebo_fails(placebo)};
}

rs_status rs_evaluation_write(rs_evaluation *self) {
    const rs_work *work = &self->work;
    const rs_layer effects = {.name = "effects",
                              .description = "The effect of each type of works, and of all",
                              .columns = effect_columns,
                              .column_count = RS_COUNT(effect_columns),
                              .row_count = self->data->treatments.type_count + 1,
                              .fill = fill_effect,
                              .data = self};
    rs_summary_add_rows(work->summary, "effects", &effects, effects.row_count);
    RS_TRY(rs_output_set_crs(work->output, &self->data->crs, work->context));
    RS_TRY(write_treatments(self));
    RS_TRY(rs_output_write(work->output, &effects, work->context));
    RS_TRY(rs_write_timeline(self));
    return rs_write_treatment_accidents(self);
}
