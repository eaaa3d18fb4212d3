#include "lists/corridors/corridor_backtest.h"
#include "lists/corridors/corridor_layer.h"
#include "lists/hotspots/backtest_table.h"
#include "lists/hotspots/hotspot_layer.h"
#include "lists/list_backtest.h"
#include "pipeline/stages.h"
#include "risk/profile.h"

rs_status rs_stage_rank(rs_job *job) {
    const rs_work work = rs_job_work(job);
    RS_TRY(rs_rank_sites(&work, &job->data, &job->graph, &job->used, &job->risk));
    const rs_ranking ranking = rs_job_ranking(job);
    return rs_hotspot_layer(&ranking, &job->pool, &job->hotspot_layer);
}

rs_status rs_stage_diagnose(rs_job *job) {
    const rs_ranking ranking = rs_job_ranking(job);
    return rs_diagnose(&ranking, &job->pool, &job->hotspot_layer, job->diagnosis);
}

rs_status rs_stage_find_corridors(rs_job *job) {
    const rs_ranking ranking = rs_job_ranking(job);
    RS_TRY(rs_corridor_list_find(&ranking, &job->corridors));
    return rs_corridor_layer(&ranking, &job->corridors, &job->hotspot_layer);
}

rs_status rs_stage_cut_pieces(rs_job *job) {
    const rs_risk_map *map = &job->risk;
    // Under a focus the roads keep the risk of all accidents; weights alone change it.
    const rs_cell_values values = {job->data.accidents.focus ? map->risks : map->worths,
                                   map->hotspots.of_cell, job->corridors.corridors.of_cell};
    return rs_risk_profile_cut(&map->cells, &values, &job->piece_limits, &job->pieces,
                               &job->profile, &job->pool, job->context);
}

rs_status rs_stage_write_ranking(rs_job *job) {
    RS_TRY(rs_output_write(job->output, &job->hotspot_layer, job->context));
    RS_TRY(rs_output_write(job->output, &job->corridors.layer, job->context));
    for (size_t i = 0; i < RS_DIAGNOSIS_TABLES; i++)
        RS_TRY(rs_output_write(job->output, &job->diagnosis[i], job->context));
    return RS_OK;
}

rs_status rs_stage_backtest(rs_job *job) {
    const rs_ranking ranking = rs_job_ranking(job);
    const rs_scored_pieces scored = {&job->pieces, job->profile.risks, job->piece_intensity};
    rs_list_scores scores = {0};
    RS_TRY(rs_score_hotspots(&ranking, &scores));
    RS_TRY(rs_score_corridors(&ranking, &job->corridors, &scores));
    RS_TRY(rs_write_backtest(&ranking, &scored));
    return rs_write_list_backtest(&ranking.work, &scores);
}
