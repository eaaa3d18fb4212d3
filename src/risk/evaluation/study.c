#include "risk/evaluation/study.h"

/// With fewer untreated accidents in a period, the city's own change cannot be told.
static const double least_exposure = 20;

static rs_treatment_status judge_periods(const rs_history *history, rs_window window) {
    if (rs_period_days(window.after) == 0)
        return RS_TREATMENT_NO_TIME_AFTER;
    if (rs_period_days(window.before) == 0)
        return RS_TREATMENT_NO_TIME_BEFORE;
    if (rs_history_exposure(history, window.before) < least_exposure ||
        rs_history_exposure(history, window.after) < least_exposure)
        return RS_TREATMENT_NO_COMPARISON;
    return RS_TREATMENT_OK;
}

rs_status rs_study_run(const rs_study_inputs *inputs, rs_study *study, rs_context *context) {
    *study = (rs_study){0};
    study->of_type = RS_NEW(&study->pool, rs_findings, inputs->treatments->type_count);
    if (!study->of_type)
        return rs_fail_memory(context);
    RS_TRY(rs_survey_make(inputs->graph, inputs->roads, inputs->treatments,
                          inputs->rules.snap_distance, &study->survey, context));
    RS_TRY(rs_units_cut(&study->survey, &study->units, &study->pool, context));
    RS_TRY(rs_study_lay_out(inputs, study, context));
    RS_TRY(rs_history_index(&study->units, inputs->accidents, inputs->focus, study->spoiled,
                            &study->history, &study->pool, context));
    for (rs_case *one = study->cases; one < study->cases + study->count; one++)
        if (one->status == RS_TREATMENT_OK)
            one->status = judge_periods(&study->history, one->window);
    RS_TRY(rs_study_estimate(study, context));
    return rs_segment_index_status(&study->survey.index, context);
}

void rs_study_free(rs_study *study) {
    rs_survey_free(&study->survey);
    rs_pool_free(&study->pool);
}
