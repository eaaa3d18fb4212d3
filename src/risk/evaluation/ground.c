// Which road each case of a study has, which lies next to it, and which is left to compare with.
#include <stdlib.h>

#include "risk/evaluation/study.h"

/// Metres from the treated road within which accidents that only moved would turn up.
static const double nearby_reach = 100;
/// Circles of that reach are drawn about this far apart along the treated road.
static const double circle_spacing = 35;

static int compare_cases(const void *one, const void *other) {
    const rs_case *a = one, *b = other;
    const rs_treatment *s = a->treatment, *t = b->treatment;
    const double keys[][2] = {{s->works.first, t->works.first},
                              {s->works.last, t->works.last},
                              {a->centre.x, b->centre.x},
                              {a->centre.y, b->centre.y},
                              {rs_spans_length(&a->road), rs_spans_length(&b->road)},
                              {s->type, t->type},
                              {s->row, t->row}};
    for (size_t i = 0; i < RS_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static rs_case open_case(const rs_study_inputs *inputs, rs_study *study, size_t index) {
    const rs_treatment *treatment = &inputs->treatments->items[index];
    rs_case one = {.treatment = treatment, treatment->status, inputs->windows[index]};
    one.road = rs_cover_treatment(&study->survey, inputs->treatments, treatment, inputs->rules,
                                  &study->pool);
    if (one.road.count > 0) {
        rs_box box = rs_spans_box(&one.road, inputs->graph);
        one.centre = rs_xy_between(box.low, box.high, 0.5);
    } else if (treatment->figure_count > 0) {
        const rs_treatments *all = inputs->treatments;
        one.status = RS_TREATMENT_TOO_FAR;
        one.centre = all->points[all->figures[treatment->first_figure].first];
    }
    return one;
}

/// All road within reach of the case's, its own included.
static rs_spans surround(const rs_study *study, const rs_spans *road, rs_pool *pool) {
    rs_xy recent[16];
    size_t drawn = 0;
    rs_spans around = {0};
    rs_portions portions = {0};
    rs_units_divide(&study->units, road, &portions, pool);
    for (size_t i = 0; i < portions.count; i++) {
        rs_xy centre = rs_unit_centre(&study->units, portions.items[i].unit);
        bool covered = false;
        for (size_t k = 0; k < drawn && k < RS_COUNT(recent); k++)
            covered |= rs_xy_distance(recent[k], centre) < circle_spacing;
        if (covered)
            continue;
        recent[drawn++ % RS_COUNT(recent)] = centre;
        rs_cover_circle(&study->survey, centre, nearby_reach, &around, pool);
    }
    rs_spans_tidy(&around, 0);
    return around;
}

static void spoil(rs_study *study, const rs_spans *road, rs_pool *pool) {
    rs_portions portions = {0};
    rs_units_divide(&study->units, road, &portions, pool);
    for (size_t i = 0; i < portions.count; i++)
        study->spoiled[portions.items[i].unit] = true;
}

static rs_status find_neighbours(rs_study *study, uint32_t index, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_case *one = &study->cases[index];
    rs_spans alone = rs_claims_subtract(&study->treated, &one->road,
                                        (rs_rivals){index, RS_NONE, NULL}, &scratch);
    one->overlaps = rs_spans_length(&alone) < rs_spans_length(&one->road) - 1e-3;
    rs_spans around = surround(study, &one->road, &scratch);
    rs_spans untreated =
        rs_claims_subtract(&study->treated, &around, (rs_rivals){RS_NONE, RS_NONE, NULL}, &scratch);
    one->nearby = rs_spans_copy(&untreated, &study->pool);
    spoil(study, &one->road, &scratch);
    spoil(study, &one->nearby, &scratch);
    return scratch.failed || study->pool.failed ? rs_fail_memory(context)
                                                : rs_check_cancelled(context);
}

rs_status rs_study_lay_out(const rs_study_inputs *inputs, rs_study *study, rs_context *context) {
    size_t count = inputs->treatments->count;
    rs_spans *roads = RS_NEW(&study->pool, rs_spans, count);
    study->cases = RS_NEW(&study->pool, rs_case, count);
    study->spoiled = RS_NEW(&study->pool, bool, study->units.count);
    if (study->pool.failed)
        return rs_fail_memory(context);
    for (; study->count < count; study->count++) {
        study->cases[study->count] = open_case(inputs, study, study->count);
        RS_TRY(rs_check_cancelled(context));
    }
    qsort(study->cases, count, sizeof *study->cases, compare_cases);
    for (size_t i = 0; i < count; i++)
        roads[i] = study->cases[i].road;
    if (!rs_claims_index(roads, count, inputs->graph, &study->pool, &study->treated))
        return rs_fail_memory(context);
    for (uint32_t i = 0; i < count; i++) {
        RS_TRY(find_neighbours(study, i, context));
        roads[i] = study->cases[i].nearby;
    }
    return rs_claims_index(roads, count, inputs->graph, &study->pool, &study->beside)
               ? RS_OK
               : rs_fail_memory(context);
}
