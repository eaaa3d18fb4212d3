#include "evaluate/evaluation.h"

#include "evaluate/periods.h"
#include "evaluate/verdicts.h"
#include "lists/ranking.h"

static rs_status list_in_input_order(rs_evaluation *self) {
    const rs_study *study = &self->study;
    self->cases = RS_NEW(&self->pool, const rs_case *, study->count);
    if (!self->cases)
        return rs_fail_memory(self->work.context);
    for (const rs_case *one = study->cases; one < study->cases + study->count; one++)
        self->cases[one->treatment - self->data->treatments.items] = one;
    return RS_OK;
}

rs_status rs_evaluate(rs_evaluation *self) {
    const rs_options *options = self->work.options;
    const rs_treatments *treatments = &self->data->treatments;
    rs_window *windows = RS_NEW(&self->pool, rs_window, treatments->count);
    if (!windows)
        return rs_fail_memory(self->work.context);
    RS_TRY(rs_find_records(self));
    for (size_t i = 0; i < treatments->count; i++)
        if (treatments->items[i].status == RS_TREATMENT_OK)
            windows[i] = rs_window_around(self, treatments->items[i].works);
    rs_study_inputs inputs = {.graph = self->graph,
                              .roads = &self->data->roads,
                              .accidents = self->used,
                              .treatments = treatments,
                              .windows = windows,
                              .rules = {options->treatment_radius, options->snap_distance}};
    RS_TRY(
        rs_take_focus(&self->work, &self->data->accidents, self->used, &self->pool, &inputs.focus));
    RS_TRY(rs_study_run(&inputs, &self->study, self->work.context));
    RS_TRY(list_in_input_order(self));
    return rs_tell_verdicts(self);
}

void rs_evaluation_free(rs_evaluation *self) {
    rs_study_free(&self->study);
    rs_pool_free(&self->pool);
}
