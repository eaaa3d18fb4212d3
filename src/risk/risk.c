// Risk is an empirical Bayes estimate for each place (cells.h):
//
//   count ~ Poisson(rate),  rate ~ Gamma(shape, shape / mean),  mean = usual * exp(f(traits))
//
// `usual` is the place's length times the mean rate of its kind of cell. The regression f
// (count_model.c) never sees the place's own count among its traits. A small `shape` means that
// like places differ much, so the place's own count weighs more.
#include "risk/risk.h"

#include "base/invariant.h"
#include "base/random.h"
#include "base/sort.h"

// About how many places with and without accidents each regression sees. More add nothing.
static const double sampled_struck = 16000, sampled_empty = 12000;
// Of a junction's risk, the share that is even, and the accidents that the rest starts from.
static const double even_share = 0.3, arm_prior = 4;
// Places without accidents are scaled up by at most this, so that a poor fit cannot inflate them.
static const double most_credit = 1.5;
// The fit cuts counts off at `cap_margin` above twice the count of the place that ranks at one in
// `places_per_outlier`. Real junctions stay below that, and a geocoder's stack does not.
static const double cap_margin = 10;
static const size_t places_per_outlier = 500;

enum {
    CHUNK = 4096 // Cells between two reports of progress.
};

static bool is_junction(const rs_cells *cells, uint32_t place) {
    return cells->kinds[place] == RS_CELL_JUNCTION;
}

static double usual_count(const rs_risk_model *model, uint32_t place) {
    return model->rates[model->cells->kinds[place]] * rs_place_length(model->cells, place);
}

/// Well above all but the top few counts, so that one huge stack cannot bend the fit.
static rs_status find_cap(rs_risk_model *model, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = model->cells;
    rs_keyed *counts = RS_NEW(&scratch, rs_keyed, cells->accident_count);
    if (!counts)
        return rs_fail_memory(context);
    size_t struck = 0;
    for (uint32_t c = 0; c < cells->spans.count; c++)
        if (cells->accidents[c])
            counts[struck++].key = cells->accidents[c];
    if (!rs_sort_keyed(counts, struck))
        return rs_fail_memory(context);
    size_t top = 1 + struck / places_per_outlier;
    model->cap = cap_margin + (struck > top ? 2 * (double)counts[struck - 1 - top].key : 0);
    return RS_OK;
}

/// Each kind starts from one accident at the overall rate, so none has a rate of 0.
static void find_rates(rs_risk_model *model) {
    const rs_cells *cells = model->cells;
    double counts[RS_CELL_KINDS] = {0}, lengths[RS_CELL_KINDS] = {0}, total = 0;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        counts[cells->kinds[c]] += rs_min(cells->accidents[c], model->cap);
        lengths[cells->kinds[c]] += rs_cell_length(cells, c);
    }
    for (int kind = 0; kind < RS_CELL_KINDS; kind++)
        total += counts[kind];
    for (int kind = 0; kind < RS_CELL_KINDS; kind++)
        model->rates[kind] = (counts[kind] + 1) / (lengths[kind] + cells->graph->length / total);
}

/// An empty place tells the fit more, the more accidents its street would have led one to expect.
static double interest_of(const rs_risk_model *model, uint32_t place) {
    const float *busyness = model->traits->along[0];
    rs_arms arms = rs_cell_arms(model->cells, place);
    float busiest = busyness[place];
    for (uint32_t a = 0; a < arms.count; a++)
        busiest = fmaxf(busiest, busyness[rs_arc_cell(model->cells, &arms.arcs[a])]);
    return usual_count(model, place) * (double)expf(busiest);
}

static void find_interests(const rs_risk_model *model, double *interests, int threads) {
    const rs_cells *cells = model->cells;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t c = 0; c < (uint32_t)cells->spans.count; c++)
        if (cells->place[c] == c && !cells->accidents[c])
            interests[c] = interest_of(model, c);
}

/// Draws a systematic sample: evenly of the places with accidents, by interest of those without.
/// Returns how many it drew.
static size_t draw_sample(const rs_risk_model *model, const double *interests, bool junctions,
                          uint64_t seed, uint32_t *places, rs_observation *observations) {
    const rs_cells *cells = model->cells;
    double struck = 0, interest = 0;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        if (cells->place[c] != c || is_junction(cells, c) != junctions)
            continue;
        if (cells->accidents[c])
            struck++;
        else
            interest += interests[c];
    }
    rs_random random = rs_random_start(seed, RS_STREAM_RISK, junctions);
    double due[2];
    due[0] = rs_random_uniform(&random);
    due[1] = rs_random_uniform(&random);
    size_t count = 0;
    unsigned dealt[2] = {0}; // Dealing the folds in turn gives each its share of every district.
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        if (cells->place[c] != c || is_junction(cells, c) != junctions)
            continue;
        bool any = cells->accidents[c] > 0;
        double chance =
            rs_min(1, any ? sampled_struck / struck : sampled_empty * interests[c] / interest);
        due[any] += chance;
        if (due[any] < 1)
            continue;
        due[any] -= 1;
        places[count] = c;
        observations[count++] = (rs_observation){.count = rs_min(cells->accidents[c], model->cap),
                                                 .usual = usual_count(model, c),
                                                 .weight = 1 / chance,
                                                 .fold = dealt[any]++ % RS_FOLDS};
    }
    return count;
}

static rs_status fit_regressions(rs_risk_model *model, rs_context *context) {
    RS_SCRATCH(scratch);
    size_t room = (size_t)rs_min(sampled_struck + sampled_empty + 4, // Rounding may add a few.
                                 (double)model->cells->spans.count);
    uint32_t *places = RS_NEW(&scratch, uint32_t, RS_REGRESSIONS * room);
    rs_observation *observations = RS_NEW(&scratch, rs_observation, RS_REGRESSIONS * room);
    double *interests = RS_NEW(&scratch, double, model->cells->spans.count);
    if (scratch.failed)
        return rs_fail_memory(context);
    find_interests(model, interests, context->threads);
    size_t counts[RS_REGRESSIONS];
#pragma omp parallel for num_threads(context->threads) schedule(static)
    for (size_t m = 0; m < RS_REGRESSIONS; m++)
        counts[m] = draw_sample(model, interests, m, context->seed, places + m * room,
                                observations + m * room);
    rs_pool_release(&scratch, interests);

    for (size_t m = 0; m < RS_REGRESSIONS; m++, places += room, observations += room) {
        RS_ASSERT(counts[m] <= room);
        if (counts[m] == 0)
            continue;
        size_t trait_count = rs_traits_of(model->traits, places[0], observations[0].traits);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 256)
        for (size_t i = 1; i < counts[m]; i++)
            rs_traits_of(model->traits, places[i], observations[i].traits);
        RS_TRY(rs_count_model_fit(observations, counts[m], trait_count, &model->regressions[m],
                                  context));
    }
    return RS_OK;
}

/// A junction's risk leans toward the arms that had its accidents. Some always stays even, since
/// the arm that a position falls on changes with the way that it was recorded.
static void spread(const rs_cells *cells, uint32_t place, double risk, double *risks) {
    rs_arms arms = rs_cell_arms(cells, place);
    risks[place] = risk;
    for (uint32_t a = 0; a < arms.count; a++) {
        uint32_t cell = rs_arc_cell(cells, &arms.arcs[a]);
        double even = rs_cell_length(cells, cell) / rs_place_length(cells, place);
        double seen = (cells->cell_accidents[cell] + arm_prior * even) /
                      (cells->accidents[place] + arm_prior);
        risks[cell] = risk * (even_share * even + (1 - even_share) * seen);
    }
}

static void estimate_place(const rs_risk_model *model, uint32_t place, double *risks) {
    float traits[RS_MOST_TRAITS];
    rs_traits_of(model->traits, place, traits);
    double count = model->cells->accidents[place];
    const rs_count_model *regression = &model->regressions[is_junction(model->cells, place)];
    double risk =
        rs_max(rs_count_model_expect(regression, traits, usual_count(model, place), count),
               rs_risk_floor(count));
    RS_ASSERT(risk > 0 && isfinite(risk));
    spread(model->cells, place, risk, risks);
}

/// What the estimate withholds from small counts belongs to the places that had none.
static void credit_empty_places(const rs_cells *cells, double *risks) {
    double missing = (double)cells->accident_count, empty = 0;
    for (size_t c = 0; c < cells->spans.count; c++) {
        missing -= risks[c];
        empty += cells->accidents[cells->place[c]] ? 0 : risks[c];
    }
    double factor = empty > 0 ? rs_clamp(1 + missing / empty, 1, most_credit) : 1;
    for (size_t c = 0; c < cells->spans.count; c++)
        risks[c] *= cells->accidents[cells->place[c]] ? 1 : factor;
}

rs_status rs_risk_fit(const rs_traits *traits, rs_risk_model *model, rs_context *context) {
    *model = (rs_risk_model){.traits = traits, .cells = traits->streets->cells};
    if (model->cells->accident_count == 0)
        return RS_OK;
    RS_TRY(find_cap(model, context));
    find_rates(model);
    return fit_regressions(model, context);
}

void rs_risk_predict(const rs_risk_model *model, double *risks, rs_context *context) {
    const rs_cells *cells = model->cells;
    size_t count = cells->spans.count;
    if (cells->accident_count == 0)
        return;
    size_t share = rs_task_size(count, context->threads);
#pragma omp taskgroup
    for (size_t first = 0; first < count; first += share) {
#pragma omp task
        for (size_t c = first; c < count && c < first + share; c++) {
            if ((c - first) % CHUNK == 0 && !rs_progress(context, (double)c / (double)count))
                break;
            if (cells->place[c] == c)
                estimate_place(model, (uint32_t)c, risks);
        }
    }
    credit_empty_places(cells, risks);
}
